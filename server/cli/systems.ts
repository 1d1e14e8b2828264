import { InputError } from "../../terrain/input-error.js";
import { describeSystems, type SystemDescription } from "../radio/table-1/systems.js";

/** `radarzone systems [N] [--json]`: a list of all six, or one system in full. */
export function systemsCommand(number: string | undefined, options: { json?: boolean }): void {
  const systems = describeSystems();
  if (number === undefined) {
    console.log(options.json ? JSON.stringify(systems, null, 2) : overview(systems));
    return;
  }
  const system = systems.find((candidate) => String(candidate.system) === number);
  if (system === undefined)
    throw new InputError(`There is no system ${JSON.stringify(number)}; M.1730-2 has systems 1 to 6`);
  console.log(options.json ? JSON.stringify(system, null, 2) : inFull(system));
}

function columns(rows: string[][]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

function overview(systems: SystemDescription[]): string {
  const row = (label: string, cell: (system: SystemDescription) => string | number): string[] => [
    label,
    ...systems.map((system) => String(cell(system))),
  ];
  const table = columns([
    row("System", ({ system }) => system),
    row("Platform", ({ carrier }) => carrier),
    row("Tuning, GHz", ({ values }) => values.tuningRangeGhz.join("–")),
    row("Gain, dBi", ({ values }) => values.antenna.gainDbi),
    row(
      "Beam, az × el °",
      ({ values: { antenna } }) => `${antenna.azimuthBeamwidthDeg} × ${antenna.elevationBeamwidthDeg}`,
    ),
    row("Scan sector, °", ({ values }) => values.scan.sectorDeg),
    row("Elevation, °", ({ values: { scan } }) =>
      [...new Set([scan.minElevationDeg, scan.maxElevationDeg])].join(" to "),
    ),
    row("Height, m", ({ values }) => values.heightM ?? "flies"),
    row(
      "IF, MHz",
      ({ values }) => `${values.ifBandwidthMhz}${values.wideIfMode ? ` or ${values.wideIfBandwidthMhz}` : ""}`,
    ),
    row("Noise figure, dB", ({ values }) => values.noiseFigureDb),
    row("Noise, dBm", ({ noiseDbm }) => noiseDbm.toFixed(2)),
    row("Threshold, dBm", ({ thresholdDbm }) => thresholdDbm.toFixed(2)),
  ]);
  return [
    "ITU-R M.1730-2, Table 1. The threshold is the interference at which I/N is -6 dB.",
    table,
    "Some cells are assumed, among them System 3's noise figure and the heights of Systems 3 and 4.\n`radarzone systems N` shows one system in full, with its assumptions.",
  ].join("\n\n");
}

/** Each value beside the study key that overrides it. */
function keyRows(values: object, prefix: string): string[][] {
  return Object.entries(values).flatMap(([key, value]: [string, unknown]) => {
    if (Array.isArray(value)) return [[prefix + key, value.join(key === "tuningRangeGhz" ? " to " : ", ")]];
    if (typeof value !== "object" || value === null) return [[prefix + key, String(value)]];
    if (!("max" in value)) return keyRows(value, `${prefix}${key}.`);
    return [[prefix + key, `${"min" in value ? String(value.min) : "up"} to ${String(value.max)}`]];
  });
}

function inFull({ system, values, noiseDbm, thresholdDbm, notes }: SystemDescription): string {
  return [
    `ITU-R M.1730-2, System ${system}: noise ${noiseDbm.toFixed(2)} dBm, threshold ${thresholdDbm.toFixed(2)} dBm (I/N -6 dB).\nA study overrides a value under the key shown.`,
    columns(keyRows(values, "")),
    ["Assumptions", ...notes.map(({ key, text }) => `- ${key}: ${text}`)].join("\n"),
  ].join("\n\n");
}
