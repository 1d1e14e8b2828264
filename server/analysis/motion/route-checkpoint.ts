import { compassDeg } from "../../../terrain/geodesy.js";
import type { Radar } from "../../radio/stations.js";
import type { Spot } from "./checkpoint.js";
import type { Stance } from "./radar-state.js";
import { turnsWithRoute } from "./state-gain.js";

export interface RouteSpot extends Spot {
  alongKm: number;
  /** Without jumps at north, so that a turn is a difference. */
  headingDeg: number;
  /** The index of the route's point at which this leg starts. */
  leg: number;
}

/** For each way in which a radar may face on its route, whether that is astern. */
export function facingsOf(radar: Radar): boolean[] {
  if (!turnsWithRoute(radar)) return [false];
  return radar.facing === "both-ways" ? [false, true] : [radar.facing === "astern"];
}

/** The course of a stance that stands for a stretch of a route. */
export function courseOver(radar: Radar, stretch: RouteSpot[], alongKm: number, astern: boolean): Stance["course"] {
  const leftDeg = stretch.reduce((least, spot) => Math.min(least, spot.headingDeg), Infinity);
  const rightDeg = stretch.reduce((most, spot) => Math.max(most, spot.headingDeg), -Infinity);
  return {
    alongKm,
    headingDeg: compassDeg((leftDeg + rightDeg) / 2 + (astern ? 180 : 0)),
    turnDeg: radar.facing === "any" ? 180 : Math.min(180, (rightDeg - leftDeg) / 2),
    astern,
  };
}
