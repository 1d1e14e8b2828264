import { compassDeg } from "../../../terrain/geodesy.js";
import type { Spot } from "./spot.js";
import type { Stance } from "./stance.js";

export interface RouteSpot extends Spot {
  alongKm: number;
  /** Without jumps at north, so that a turn is a difference. */
  headingDeg: number;
  /** The index of the route's point at which this leg starts. */
  leg: number;
}

/** The course of a stance that stands for a stretch of a route. */
export function courseOver(stretch: RouteSpot[], alongKm: number): Stance["course"] {
  const leftDeg = stretch.reduce((least, spot) => Math.min(least, spot.headingDeg), Infinity);
  const rightDeg = stretch.reduce((most, spot) => Math.max(most, spot.headingDeg), -Infinity);
  return {
    alongKm,
    headingDeg: compassDeg((leftDeg + rightDeg) / 2),
    turnDeg: Math.min(180, (rightDeg - leftDeg) / 2),
  };
}
