import type { Geometry } from "geojson";
import type { ZoneFigures, ZonesSummary } from "../../server/export/summary.js";
import type { StudyInput } from "../../server/study/schema.js";
import { keptSignal } from "../lib/storage.js";
import type { Result } from "./zones.js";

export interface Pinned extends ZoneFigures {
  of: StudyInput;
  /** The study `of`, with its defaults filled in. */
  resolved: ZonesSummary["study"];
  geometry: Geometry;
  audit?: ZonesSummary["audit"];
}

/** An earlier zone, held on the map to compare the next with. */
export const pinned = keptSignal<Pinned | undefined>("pinned", undefined);

export function pin({ of, summary, zones }: Result): void {
  const { thresholdDb, areaKm2, maxRangeKm, truncated, complete, audit, study } = summary;
  const { geometry } = zones.features.find(({ properties }) => properties.kind === "exclusion")!;
  pinned.value = { of, resolved: study, geometry, thresholdDb, areaKm2, maxRangeKm, truncated, complete, audit };
}
