import type { Caveat } from "../../terrain/caveat.js";
import type { LonLat } from "../../terrain/geodesy.js";
import type { Zones } from "../analysis/zones/zones.js";
import type { ZoneFigures, ZonesSummary } from "./summary.js";

/** The default for an audit that the user asks for. Every result but a draft includes a smaller audit. */
export const DEEP_AUDIT_PLACES = 10_000;

export interface AuditDepth {
  /** How many places to trace, from 100 to 1 000 000. */
  places?: number;
  /** Seeds the random choice of places. */
  seed?: number;
}

export type AuditFigures = NonNullable<ZonesSummary["audit"]>;

/** As `radarzone audit --json` gives it. */
export interface AuditReport extends AuditFigures {
  /** The share of the zone that is in cells at its edge, which may be only partly over the criterion. */
  edgeCellsPercent: number;
  /** Places over the criterion that lie outside the zone, the worst first. At most 20. */
  misses: { at: LonLat; iOverNDb: number }[];
  /** The zone that was audited. */
  zone: ZoneFigures;
  caveats: Caveat[];
  warnings: string[];
}

/** `zones` must not be a draft, since a draft has no audit. */
export function auditReportOf(zones: Zones, summary: ZonesSummary): AuditReport {
  const { audit, thresholdDb, areaKm2, maxRangeKm, truncated, complete, caveats, warnings } = summary;
  const zone = { thresholdDb, areaKm2, maxRangeKm, truncated, complete };
  const { edgeCellsPercent, misses } = zones.audit!;
  return { ...audit!, edgeCellsPercent, misses, zone, caveats, warnings };
}
