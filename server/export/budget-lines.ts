import type { EmissionLine, PathBudget } from "../analysis/path/budget.js";

export interface BudgetLine {
  label: string;
  value: number;
  unit: "dB" | "dBi" | "dBm";
  /** Whether the line is a sum of the lines before it, or a result derived from them. */
  total?: boolean;
  /** Whether the value is an upper limit, and so must be rounded down. */
  limit?: boolean;
}

/** An array's leakage and own channel, each from the power that the radar's filter passes to its EIRP; then their sum. */
function arrayLines({
  leakage,
  ownChannel,
  powerDbm,
  txFeederLossDb,
  txGainDbi,
  fdrDb,
}: PathBudget): BudgetLine[] | undefined {
  if (leakage === undefined || ownChannel === undefined) return undefined;
  const fedDbm = powerDbm - txFeederLossDb;
  const linesOf = (name: string, line: EmissionLine): BudgetLine[] => [
    { label: `${name}: power that the radar's filter passes`, value: fedDbm - line.rejectionDb, unit: "dBm" },
    { label: `${name}: gain along the path`, value: line.txGainDbi, unit: "dBi" },
    { label: `${name}: EIRP`, value: fedDbm - line.rejectionDb + line.txGainDbi, unit: "dBm", total: true },
  ];
  return [
    ...linesOf("Leakage", leakage),
    ...linesOf("Own channel", ownChannel),
    { label: "Both EIRPs, added as powers", value: fedDbm - fdrDb + txGainDbi, unit: "dBm", total: true },
  ];
}

/** A link budget as lines to add up. Losses are negative, and optional losses of 0 dB are left out. */
export function budgetLines(budget: PathBudget): BudgetLine[] {
  const loss = (label: string, lossDb: number): BudgetLine => ({ label, value: 0 - lossDb, unit: "dB" });
  const ifAny = (label: string, lossDb: number): BudgetLine[] => (lossDb === 0 ? [] : [loss(label, lossDb)]);
  const peak = budget.pulsed ? ", at peak" : "";
  // `lowFlierDb` is part of the excess loss. It gets its own line because it is our addition to P.528.
  const { lowFlierDb = 0 } = budget;
  const excess =
    budget.mechanism === "line-of-sight" || budget.terrainLossDb > 0
      ? "Multipath and other effects"
      : `Beyond free space${lowFlierDb === 0 ? `, by ${budget.mechanism}` : ""}`;
  const twoLines = arrayLines(budget);
  return [
    ...(twoLines ?? [
      { label: `Transmitter power${peak}`, value: budget.powerDbm, unit: "dBm" },
      ...ifAny("Transmitter feeder", budget.txFeederLossDb),
      { label: "Transmitter gain along the path", value: budget.txGainDbi, unit: "dBi" },
    ]),
    ...ifAny("Clutter at the transmitter (P.2108)", budget.clutterLossDb),
    loss("Free space", budget.freeSpaceLossDb),
    loss("Gases", budget.gasLossDb),
    loss(`${excess} (${budget.model})`, budget.excessLossDb - lowFlierDb),
    ...(budget.model === "P.528-5" ? [loss("Terrain (our addition to P.528)", budget.terrainLossDb)] : []),
    ...ifAny("Ducting for a low flier (our addition to P.528)", lowFlierDb),
    { label: "Radar gain along the path", value: budget.rxGainDbi, unit: "dBi" },
    ...ifAny("Radar feeder", budget.rxFeederLossDb),
    ...ifAny("Polarisation", budget.polarisationLossDb),
    ...(twoLines ? [] : [loss("On-tune rejection", budget.otrDb), ...ifAny("Off-tune rejection", budget.ofrDb)]),
    { label: `Interference${peak}`, value: budget.interferenceDbm, unit: "dBm", total: true },
    { label: "Radar noise", value: budget.noiseDbm, unit: "dBm" },
    { label: `I/N${peak}`, value: budget.iOverNDb, unit: "dB", total: true },
    ...(budget.pulsed ? [{ label: "I/N, mean", value: budget.meanIOverNDb, unit: "dB" } as const] : []),
    ...(budget.worstCaseIOverNDb === undefined
      ? []
      : [{ label: "I/N at the worst pointing", value: budget.worstCaseIOverNDb, unit: "dB" } as const]),
    { label: "Margin to the criterion", value: budget.marginDb, unit: "dB", total: true },
    { label: "Highest power that would pass", value: budget.maxPowerDbm, unit: "dBm", limit: true },
  ];
}
