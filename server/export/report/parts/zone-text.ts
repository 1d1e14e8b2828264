import type { AuditFigures } from "../../../analysis/zones/audit/audit.js";
// The words for how far a zone can be relied on, which the report, KML and the terminal share.
import { counted, roundedUp } from "../../../study/figures.js";
import { exact } from "../figures.js";

export type Stamp = "FALLS SHORT" | "TRUNCATED" | "NOT COMPLETE" | "DRAFT";

/** `complete` is absent for a contour. */
export interface Extent {
  truncated: boolean;
  complete?: boolean;
}

/** A truncated zone is never complete, and needs no second stamp to say so. */
export function extentStamp({ truncated, complete }: Extent): "TRUNCATED" | "NOT COMPLETE" | undefined {
  return truncated ? "TRUNCATED" : complete === false ? "NOT COMPLETE" : undefined;
}

/** The warnings to stamp on a zone, the most serious first. */
export function stampsOf(zone: Extent, { audit, draft }: { audit?: AuditFigures; draft?: boolean }): Stamp[] {
  const stamps = [audit?.fallsShort && "FALLS SHORT", extentStamp(zone), draft && "DRAFT"] as const;
  return stamps.filter((stamp) => typeof stamp === "string");
}

/** "complete", or all that is wrong with a study's zone, in capitals. */
export function standingOf(zones: { exclusion: Extent; audit?: AuditFigures; draft?: boolean }): string {
  return stampsOf(zones.exclusion, zones).join(", ").replace("TRUNCATED", "NOT COMPLETE (TRUNCATED)") || "complete";
}

/** What each stamp means, in a sentence. */
export const STAMP_TEXTS: Record<Stamp, string> = {
  "FALLS SHORT": "The audit found places over the criterion outside the zone.",
  TRUNCATED: "The zone reaches the edge of what was computed and goes on beyond it.",
  "NOT COMPLETE": "Places that were not computed may be over the criterion.",
  DRAFT: "This is a quick look on coarser cells than the study’s.",
};

/** Rounded down, so that a zone that misses a little never reads 100. */
export const heldFigure = (heldPercent: number): string => exact(Math.floor(100 * heldPercent + 1e-9) / 100);

export function auditText({ places, interfering, heldPercent, worstMissDb, excessPercent }: AuditFigures): string {
  const opening = `Of ${counted(places, "place")} traced on their own profiles,`;
  if (interfering === 0) return `${opening} none is over the criterion.`;
  const excess =
    excessPercent !== null && excessPercent > 0 ? `, and is ${roundedUp(excessPercent, 0)} % too large` : "";
  const miss = worstMissDb > 0 ? ` The worst miss is ${roundedUp(worstMissDb, 1)} dB over the criterion.` : "";
  return `${opening} ${counted(interfering, "is", "are")} over the criterion. The zone holds ${heldFigure(heldPercent)} % of the interfering area${excess}.${miss}`;
}
