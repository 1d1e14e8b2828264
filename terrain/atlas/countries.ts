import { readFileSync } from "node:fs";
import path from "node:path";
import type { Bounds } from "../geodesy.js";
import { ATLAS_FOLDER } from "./atlas-folder.js";

/** One polygon of a country. `starts` has the index in countries.bin at which each ring starts, and the last one's end. */
export type CountryPart = [name: string, box: Bounds, starts: number[]];

export const BORDERS_NOTICE: string = "The borders are Natural Earth's, and are not authoritative";

let atlas: { parts: CountryPart[]; points: Float32Array } | undefined;

/** The countries near a box, each as closed rings of longitude, latitude, longitude, … in the box's own longitudes. */
export function countriesNear([west, south, east, north]: Bounds): Map<string, Float32Array[]> {
  atlas ??= {
    parts: JSON.parse(readFileSync(path.join(ATLAS_FOLDER, "countries.json"), "utf8")) as CountryPart[],
    points: new Float32Array(readFileSync(path.join(ATLAS_FOLDER, "countries.bin")).buffer),
  };
  const { parts, points } = atlas;
  const countries = new Map<string, Float32Array[]>();
  for (const [name, box, starts] of parts) {
    for (const turnDeg of [-360, 0, 360]) {
      if (box[0] + turnDeg > east || box[2] + turnDeg < west || box[1] > north || box[3] < south) continue;
      const rings = starts.slice(1).map((end, ring) => points.slice(starts[ring], end));
      if (turnDeg !== 0) for (const ring of rings) for (let i = 0; i < ring.length; i += 2) ring[i] += turnDeg;
      countries.set(name, [...(countries.get(name) ?? []), ...rings]);
    }
  }
  return countries;
}
