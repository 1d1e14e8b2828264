// A result for the map, with no more detail than the screen can show.
import type { FeatureCollection, Geometry } from "geojson";
import type { ZonesSummary } from "../../server/export/summary.js";
import type { ZonesGeoJson } from "../../server/export/zones-geojson.js";
import { unpackedValues } from "../../server/study/picture-values.js";
import type { Field } from "../lib/field.js";
import type { LayerName } from "../lib/scales.js";
import { call, callJson } from "./http.js";

export type Outlines = FeatureCollection<
  Geometry,
  { kind: ZonesGeoJson["features"][number]["properties"]["kind"]; thresholdDb?: number }
>;

export interface Pictured {
  id: string;
  summary: ZonesSummary;
  /** How many of the result's cells make the side of one of the picture's. */
  every: number;
}

/** However far away the map is, a picture keeps this many cells a side, since the map soon moves to the zone. */
const FEWEST_CELLS = 512;

/** A power of two, so that zooming in fetches a result only a few times. */
export function cellsPerPixel({ raster }: ZonesSummary, pixelDeg: number): number {
  const most = Math.min(pixelDeg / raster.cellWidthDeg, Math.max(raster.width, raster.height) / FEWEST_CELLS);
  return 2 ** Math.max(0, Math.floor(Math.log2(most)));
}

export function fetchOutlines({ id, every }: Pictured, signal?: AbortSignal): Promise<Outlines> {
  return callJson(`results/${id}/pictures/outlines`, { query: { every: String(every) }, signal });
}

export async function fetchField(
  { id, summary, every }: Pictured,
  name: LayerName,
  signal?: AbortSignal,
): Promise<Field> {
  const response = await call(`results/${id}/pictures/${name}`, { query: { every: String(every) }, signal });
  const { raster, thresholdDb } = summary;
  return {
    grid: {
      ...raster,
      cellM: every * raster.cellM,
      cellWidthDeg: every * raster.cellWidthDeg,
      cellHeightDeg: every * raster.cellHeightDeg,
      width: Math.ceil(raster.width / every),
      height: Math.ceil(raster.height / every),
    },
    values: unpackedValues(await response.arrayBuffer(), name, thresholdDb, raster.noData),
  };
}
