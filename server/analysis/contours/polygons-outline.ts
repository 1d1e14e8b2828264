import type { MultiPolygon } from "geojson";
import { unrolledPolygon } from "../../../terrain/atlas/rings.js";
import type { Outline } from "./outline.js";

/** A polygon that runs across 180° is given twice, once for each side. */
export function outlineOf({ coordinates }: MultiPolygon): Outline {
  return coordinates.flatMap((given) => {
    const rings = unrolledPolygon(given);
    const turnsDeg = [-360, 0, 360].filter(
      (turnDeg) => turnDeg === 0 || rings[0].some(([longitude]) => Math.abs(longitude + turnDeg) < 180),
    );
    return turnsDeg.map((turnDeg) => rings.map((ring) => ring.flatMap(([x, y]) => [x + turnDeg, y])));
  });
}
