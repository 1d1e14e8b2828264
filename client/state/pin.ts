import type { Geometry } from "geojson";
import type { ZoneFigures, ZonesSummary } from "../../server/export/summary.js";
import type { ZonesGeoJson } from "../../server/export/zones-geojson.js";
import type { StudyInput } from "../../server/study/schema.js";
import { callJson, isGone } from "../api/http.js";
import type { Outlines } from "../api/pictures.js";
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

/** The map's own outline may be thinned, so the exact one is fetched, if the server still has it. */
export async function pin({ id, of, summary, zones: shown }: Result): Promise<void> {
  const { thresholdDb, areaKm2, maxRangeKm, truncated, complete, audit, study } = summary;
  const zones = await callJson<ZonesGeoJson>(`results/${id}/zones.geojson`).catch((error: unknown) => {
    if (isGone(error)) return shown;
    throw error;
  });
  const features: Outlines["features"] = zones.features;
  const { geometry } = features.find(({ properties }) => properties.kind === "exclusion")!;
  pinned.value = { of, resolved: study, geometry, thresholdDb, areaKm2, maxRangeKm, truncated, complete, audit };
}
