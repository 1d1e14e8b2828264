import type { FeatureCollection, Geometry } from "geojson";
import { geometryOf, type Outline } from "../analysis/contours/outline.js";
import { outlineJson } from "./outline-json.js";

/** A GeoJSON feature whose polygons may still be flat, as they are traced. */
export interface ShapeFeature<Properties> {
  properties: Properties;
  shape: Geometry | Outline;
}

export function collectionOf<Properties extends object>(
  features: ShapeFeature<Properties>[],
): FeatureCollection<Geometry, Properties> {
  return {
    type: "FeatureCollection",
    features: features.map(({ properties, shape }) => ({
      type: "Feature",
      properties,
      geometry: Array.isArray(shape) ? geometryOf(shape) : shape,
    })),
  };
}

/** What `collectionOf` gives, as the bytes of a file, in pieces. */
export function collectionBytes(features: ShapeFeature<object>[]): Uint8Array[] {
  const body = features.flatMap(({ properties, shape }, index) => [
    `${index === 0 ? "" : ","}{"type":"Feature","properties":${JSON.stringify(properties)},"geometry":`,
    ...(Array.isArray(shape)
      ? ['{"type":"MultiPolygon","coordinates":', outlineJson(shape), "}"]
      : [JSON.stringify(shape)]),
    "}",
  ]);
  const pieces = ['{"type":"FeatureCollection","features":[', ...body, "]}\n"];
  return pieces.map((piece) => (typeof piece === "string" ? new TextEncoder().encode(piece) : piece));
}
