import type { Caveat } from "../../../terrain/caveat.js";
import { InputError } from "../../../terrain/input-error.js";
import { shown } from "../fault.js";
import { positionFault } from "../quantities.js";

export const MOST_POINTS: number = 10000;

export interface Line {
  points: unknown;
  /** Whether it is a receiver's log, and not a line that someone drew or planned. */
  recorded?: boolean;
  /** For each point, seconds since 1970. */
  timesS?: (number | undefined)[];
  /** The indices of the points at which the log starts again after a break. */
  breaks?: Set<number>;
  /** In a file that we exported, the radar whose route or area this is. */
  radar?: string;
  /** What was assumed or left out in reading it. */
  caveats?: Caveat[];
}

/** The lines and polygons of a file, whatever its format. Their points are not yet checked. */
export interface Shapes {
  lines: Line[];
  polygons: { rings: unknown; zone?: unknown; radar?: string; caveats?: Caveat[] }[];
}

/** The caveats of some lines or polygons, each once. */
export function caveatsOf(shapes: { caveats?: Caveat[] }[]): Caveat[] {
  return [...new Map(shapes.flatMap(({ caveats = [] }) => caveats).map((one) => [one.message, one])).values()];
}

/** At most `most` valid points, without one that repeats the one before it. */
export function checkedPoints(given: unknown, what: string, most: number = MOST_POINTS): number[][] {
  const points = validPoints(given, what).filter(
    (point, index, all) => index === 0 || !samePlace(point, all[index - 1]) || point[2] !== all[index - 1][2],
  );
  if (points.length > most)
    throw new InputError(`${what} has ${points.length} points; simplify it to ${most} or fewer`);
  return points;
}

/** Each is [longitude, latitude] or [longitude, latitude, altitude]. */
export function validPoints(given: unknown, what: string): number[][] {
  if (!Array.isArray(given))
    throw new InputError(`the coordinates of ${what} must be a list of points, not ${shown(given)}`);
  return given.map((point: unknown, index) => {
    const where = `point ${index + 1} of ${what}`;
    if (!Array.isArray(point) || point.length < 2 || !point.slice(0, 3).every(Number.isFinite)) {
      throw new InputError(
        `${where} must be [longitude, latitude] or [longitude, latitude, altitude], in numbers without quotes`,
      );
    }
    const numbers = point.slice(0, 3) as number[];
    const fault = positionFault([numbers[0], numbers[1]]);
    if (fault !== undefined) throw new InputError(`${where}: ${fault}`);
    // Adding 0 turns −0 into 0, as writing it to JSON would.
    return numbers.map((number) => number + 0);
  });
}

function samePlace(one: number[], other: number[]): boolean {
  return one[0] === other[0] && one[1] === other[1];
}

/** Closed rings of [longitude, latitude]. */
export function checkedRings(given: unknown, what: string, most: number = MOST_POINTS): number[][][] {
  if (!Array.isArray(given) || given.length === 0 || typeof (given as unknown[][])[0]?.[0] === "number") {
    throw new InputError(`the coordinates of ${what} must be a list of rings: [[[longitude, latitude], …]]`);
  }
  return given.map((points: unknown, index) => {
    const name = index === 0 ? what : `hole ${index} in ${what}`;
    const ring = checkedPoints(
      checkedPoints(points, name, most).map((point) => point.slice(0, 2)),
      name,
      most,
    );
    if (ring.length > 0 && !samePlace(ring[0], ring[ring.length - 1])) ring.push([...ring[0]]);
    if (ring.length < 4) throw new InputError(`${name} needs at least three different corners`);
    return checkedPoints(ring, name, most);
  });
}
