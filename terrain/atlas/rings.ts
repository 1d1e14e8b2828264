import type { Position } from "geojson";
import { type Bounds, wrapDeg } from "../geodesy.js";

export type Line = Position[];

/** The line without jumps at the antimeridian. Its first longitude is within 180° of `near`. */
export function unrolled(line: Line, near: number): Line {
  let previous = near;
  return line.map(([longitude, latitude]) => [(previous += wrapDeg(longitude - previous)), latitude]);
}

export function unrolledPolygon(rings: Line[]): Line[] {
  // The atlas gives Antarctica as a ring along its southern limit, with the coast as a hole in it.
  const circlesPole = (ring: Line): boolean => Math.abs(unrolled(ring, ring[0][0]).at(-1)![0] - ring[0][0]) > 180;
  const polar = rings.filter(circlesPole).sort((a, b) => boxOf(b)[3] - boxOf(a)[3]);
  if (polar.length === 0) {
    const outer = unrolled(rings[0], rings[0][0][0]);
    const [west, , east] = boxOf(outer);
    return [outer, ...rings.slice(1).map((hole) => unrolled(hole, (west + east) / 2))];
  }
  const coast = unrolled(polar[0], polar[0][0][0]);
  return [[...coast, [coast.at(-1)![0], -90], [coast[0][0], -90], coast[0]]];
}

export function boxOf(line: Line): Bounds {
  const box: [number, number, number, number] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of line) {
    box[0] = Math.min(box[0], x);
    box[1] = Math.min(box[1], y);
    box[2] = Math.max(box[2], x);
    box[3] = Math.max(box[3], y);
  }
  return box;
}
