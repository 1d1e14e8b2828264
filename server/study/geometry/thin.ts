import { InputError } from "../../../terrain/input-error.js";
import { clamp } from "../../../terrain/numbers.js";
import { distanceM, dot, type Fix, vectorBetween } from "./fixes.js";
import { MOST_POINTS } from "./shapes.js";

/** How far a point that was left out may be from the thinned route. */
export interface Tolerance {
  horizontalM: number;
  verticalM: number;
}

/** Tried in turn, until few enough points remain. */
const TOLERANCES: Tolerance[] = [5, 10, 20, 50, 100, 200].map((metres) => ({
  horizontalM: metres,
  verticalM: metres / 2.5,
}));

/** Over a leg this long, the arithmetic below is within 0.1 m of that along the geodesic. */
const LONGEST_LEG_M = 25_000;
const LEAST_POINTS_IN_PIECE = 256;

/** At most `MOST_POINTS` of a line's points, by Douglas and Peucker's method. turf's version ignores altitude. */
export function thinned(fixes: Fix[]): { fixes: Fix[]; tolerance: Tolerance } {
  for (const tolerance of TOLERANCES) {
    const kept = keptWithin(fixes, tolerance);
    if (kept !== undefined) return { fixes: kept, tolerance };
  }
  throw new InputError(
    `its ${fixes.length} points cannot be thinned to ${MOST_POINTS} within ${TOLERANCES.at(-1)!.horizontalM} m; split it among several radars, or give an operating area`,
  );
}

/** Undefined if too many points are needed. */
function keptWithin(fixes: Fix[], tolerance: Tolerance): Fix[] | undefined {
  // On many laps of one circuit the method's time grows as the square of the points, so it starts from short pieces.
  const piece = Math.max(LEAST_POINTS_IN_PIECE, Math.ceil((10 * fixes.length) / MOST_POINTS));
  const kept = [fixes[0]];
  const ends: number[] = [];
  for (let from = 0; from < fixes.length - 1;) {
    if (ends.length === 0) ends.push(Math.min(from + piece, fixes.length - 1));
    const split = splitOf(fixes, from, ends.at(-1)!, tolerance);
    if (split !== undefined) ends.push(split);
    else if (kept.push(fixes[(from = ends.pop()!)]) > MOST_POINTS) return undefined;
  }
  return kept;
}

/** The point between two others that most needs keeping; undefined if one leg may replace them all. */
function splitOf(fixes: Fix[], first: number, last: number, { horizontalM, verticalM }: Tolerance): number | undefined {
  const [from, to] = [fixes[first], fixes[last]];
  const [leg, lengthM] = [vectorBetween(from, to), distanceM(from, to)];
  let split = lengthM > LONGEST_LEG_M && last > first + 1 ? (first + last) >> 1 : undefined;
  let [worstError, share] = [1, 0];
  for (let index = first + 1; index < last; index++) {
    const { at, point } = fixes[index];
    const offset = vectorBetween(from, fixes[index]);
    // The share never falls, so a turn back along the same line counts as an error, and its heading is kept.
    if (lengthM > 0) share = clamp(dot(offset, leg) / lengthM ** 2, share, 1);
    const miss = [offset[0] - share * leg[0], offset[1] - share * leg[1], offset[2] - share * leg[2]] as const;
    // The chord runs under the surface, and its depth there is no error.
    const asideM = Math.sqrt(Math.max(0, dot(miss, miss) - dot(miss, at) ** 2 / dot(at, at)));
    const aboveM = Math.abs(point[2] - from.point[2] - share * (to.point[2] - from.point[2])) || 0;
    const error = Math.max((asideM + 0.1) / horizontalM, aboveM / verticalM);
    if (error > worstError) [worstError, split] = [error, index];
  }
  return split;
}
