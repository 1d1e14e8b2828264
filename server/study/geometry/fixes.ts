import { parallelM, RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import { rounded } from "../../../terrain/numbers.js";

/** Metres from the Earth's centre. Distances in this frame need no special case at 180° or near a pole. */
export type Vector = readonly [number, number, number];

/** A point of a line, with what its file says about it. */
export interface Fix {
  /** [longitude, latitude] or [longitude, latitude, altitude]. */
  point: number[];
  /** The place at sea level. */
  at: Vector;
  timeS?: number;
  /** Whether the file has a break in the line just before this point. */
  afterBreak?: boolean;
}

export function fixAt(point: number[], timeS?: number, afterBreak?: boolean): Fix {
  const [radiusM, northM] = parallelM(point[1]);
  const longitude = point[0] * RADIANS_PER_DEGREE;
  return { point, at: [radiusM * Math.cos(longitude), radiusM * Math.sin(longitude), northM], timeS, afterBreak };
}

export function vectorBetween({ at: from }: Fix, { at: to }: Fix): Vector {
  return [to[0] - from[0], to[1] - from[1], to[2] - from[2]];
}

export function dot(one: Vector, other: Vector): number {
  return one[0] * other[0] + one[1] * other[1] + one[2] * other[2];
}

/** Along the chord, which is 0.1 % short of the geodesic at 1000 km. */
export function distanceM(from: Fix, to: Fix): number {
  const chord = vectorBetween(from, to);
  return Math.sqrt(dot(chord, chord));
}

/** NaN if either has no time. */
export function secondsBetween(from: Fix, to: Fix): number {
  return Math.abs((to.timeS ?? NaN) - (from.timeS ?? NaN));
}

/** A measure of each leg of a line, such as `distanceM`. */
export function ofLegs(fixes: Fix[], measure: (from: Fix, to: Fix) => number): number[] {
  return fixes.slice(1).map((to, leg) => measure(fixes[leg], to));
}

/** The lower of two middle values; NaN if there are none. */
export function median(values: number[]): number {
  return Float64Array.from(values).sort()[(values.length - 1) >> 1] ?? NaN;
}

export function fixText({ point }: Fix): string {
  return `[${rounded(point[0], 5)}, ${rounded(point[1], 5)}]`;
}

export function lengthText(metres: number): string {
  return metres < 1000 ? `${Math.round(metres)} m` : `${rounded(metres / 1000, 1)} km`;
}
