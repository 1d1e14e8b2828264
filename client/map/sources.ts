import { effect, signal, untracked } from "@preact/signals";
import type { Feature, FeatureCollection, Geometry, Position } from "geojson";
import type { GeoJSONSource, MapLibreMap } from "maplibre-gl";
import type { LonLat } from "../../terrain/geodesy.js";
import type { SourceName } from "./layers.js";

/** Counts the base maps loaded, since each new one needs our layers again; 0 while there is none. */
export const styleCount = signal(0);

/** Runs `draw` when a signal that it reads changes, and again on each new base map. */
export function whenStyled(draw: () => void | (() => void)): void {
  effect(() => (styleCount.value === 0 ? undefined : draw()));
}

export const collection = (features: Feature[]): FeatureCollection => ({ type: "FeatureCollection", features });

export function feature(kind: string, geometry: Geometry, more?: object): Feature {
  return { type: "Feature", properties: { kind, ...more }, geometry };
}

export function pointFeature(kind: string, at: LonLat | Position, more?: object): Feature {
  return feature(kind, { type: "Point", coordinates: [at[0], at[1]] }, more);
}

export function lineFeature(kind: string, coordinates: Position[]): Feature {
  return feature(kind, { type: "LineString", coordinates });
}

export function setFeatures(map: MapLibreMap, source: string, features: Feature[]): void {
  untracked(() => void map.getSource<GeoJSONSource>(source)?.setData(collection(features)));
}

/** For small sources. Features that have not changed cost no frame, which matters where the map has no GPU. */
export function keepSource(map: MapLibreMap, source: SourceName, features: () => Feature[]): void {
  let held = "";
  whenStyled(() => {
    const next = features();
    const key = `${styleCount.peek()} ${JSON.stringify(next)}`;
    if (key !== held) setFeatures(map, source, next);
    held = key;
  });
}
