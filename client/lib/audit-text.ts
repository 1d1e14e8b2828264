import type { ZonesSummary } from "../../server/export/summary.js";
import { counted, fixed } from "../../server/study/figures.js";
import { plain } from "./format.js";

/** An audit's outcome in a sentence or two. Each figure is rounded so that the map never looks better than it is. */
export function auditText(audit: NonNullable<ZonesSummary["audit"]>): string {
  const { places, interfering, heldPercent, worstMissDb, excessPercent } = audit;
  const opening = `Audit of ${counted(places, "place")}:`;
  if (interfering === 0) return `${opening} none is over the criterion.`;
  const held = `the zone holds ${plain(Math.floor(100 * heldPercent + 1e-9) / 100)}\u00a0% of the interfering area`;
  const excess =
    excessPercent !== null && excessPercent > 0 ? `, and is ${Math.ceil(excessPercent)}\u00a0% too large` : "";
  const miss =
    worstMissDb > 0 ? ` The worst miss is ${fixed(Math.ceil(10 * worstMissDb - 1e-9) / 10, 1)}\u00a0dB over.` : "";
  return `${opening} ${held}${excess}.${miss}`;
}
