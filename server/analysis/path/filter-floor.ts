import { type Caveat, caveat } from "../../../terrain/caveat.js";
import type { Radar, Transmitter } from "../../radio/stations.js";
import { restsOnAssumedFloor } from "../../study/link-caveats.js";
import type { PathBudget } from "./budget.js";

/** A caveat if an array is over the criterion only because of what the filter's assumed floor lets in. */
export function filterFloorCaveats(
  radar: Radar,
  transmitter: Transmitter,
  budget: PathBudget,
  field?: string,
): Caveat[] {
  const { leakage, marginDb, iOverNDb } = budget;
  if (leakage === undefined || marginDb >= 0 || leakage.iOverNDb >= iOverNDb + marginDb) return [];
  if (!restsOnAssumedFloor(radar, transmitter)) return [];
  const message = `The verdict rests on the assumed floor of the radar's filter. The leakage alone, at ${leakage.iOverNDb.toFixed(1)} dB, would pass. Ask the radar's operator for its real selectivity.`;
  return [
    caveat("verdict-rests-on-filter-floor", "may-overstate", message, field && `${field}.selectivity.maxRejectionDb`),
  ];
}
