import { wrapDeg } from "../../../terrain/geodesy.js";
import type { Fix } from "./fixes.js";
import { checkedRings, type Shapes } from "./shapes.js";

// GeoJSON and KML cut a shape in two where it crosses 180°. A study holds it whole.

/** About 10 cm: files round their coordinates. */
const ROUNDING_DEG = 1e-6;
const ROUNDING_M = 0.01;

/** Joins each line that ends on 180° to the next, if that starts at the same place on the other side. */
export function rejoinedLines<Line extends { fixes: Fix[] }>(lines: Line[]): Line[] {
  const whole: Line[] = [];
  for (const line of lines) {
    const before = whole.at(-1)?.fixes ?? [];
    const [end, start] = [before.at(-1)?.point, line.fixes[0].point];
    if (end === undefined || Math.abs(start[0]) !== 180 || end[0] !== -start[0] || end[1] !== start[1]) {
      whole.push(line);
      continue;
    }
    const after = line.fixes.slice(1);
    const isAdded = before.length > 1 && after.length > 0 && liesBetween(before.at(-2)!.point, end, after[0].point);
    whole[whole.length - 1] = { ...line, fixes: [...(isAdded ? before.slice(0, -1) : before), ...after] };
  }
  return whole;
}

/** Whether a point on 180° is only where the straight line between two others was cut. */
function liesBetween(from: number[], cut: number[], to: number[]): boolean {
  const share = (cut[0] - from[0]) / (wrapDeg(to[0] - from[0]) || 1);
  const missBy = (axis: number): number => Math.abs(from[axis] + share * (to[axis] - from[axis]) - cut[axis]);
  return share >= 0 && share <= 1 && missBy(1) <= ROUNDING_DEG && !(missBy(2) > ROUNDING_M);
}

/** One polygon in place of several, if they are its parts on both sides of 180°. */
export async function rejoinedPolygons(polygons: Shapes["polygons"]): Promise<Shapes["polygons"]> {
  if (polygons.length < 2 || polygons.length > 100) return polygons;
  const parts = polygons.map(({ rings }, index) => checkedRings(rings, `polygon ${index + 1}`));
  if (!parts.every(([outline]) => outline.some(([longitude]) => Math.abs(longitude) === 180))) return polygons;
  const { featureCollection, polygon, union } = await import("@turf/turf");
  const moved = (rings: number[][][], move: (longitude: number) => number): number[][][] =>
    rings.map((ring) => ring.map(([longitude, latitude]) => [Number(move(longitude).toFixed(9)), latitude]));
  const eastward = parts.map((rings) => polygon(moved(rings, (longitude) => longitude + (longitude < 0 ? 360 : 0))));
  const whole = union(featureCollection(eastward))?.geometry;
  return whole?.type === "Polygon" ? [{ rings: moved(whole.coordinates, wrapDeg) }] : polygons;
}
