import { compassDeg } from "../../../terrain/geodesy.js";
import type { Radar } from "../../radio/stations.js";
import type { Checkpoint } from "./checkpoint.js";
import type { RadarState } from "./radar-state.js";
import { turnsWithRoute } from "./state-gain.js";

export interface RouteCheckpoint extends Checkpoint {
  alongKm: number;
  /** Not wrapped at 360°, so that the difference of two headings is the turn between them. */
  headingDeg: number;
  /** The index of the route's point at which this leg starts. */
  leg: number;
}

/** The ways in which a radar may face on its route: false for ahead, true for astern. */
export function facingsOf(radar: Radar): boolean[] {
  if (!turnsWithRoute(radar)) return [false];
  return radar.facing === "both-ways" ? [false, true] : [radar.facing === "astern"];
}

/** The middle heading over a stretch of a route, and how far the radar turns to either side of it. */
export function courseOver(
  radar: Radar,
  stretch: RouteCheckpoint[],
  alongKm: number,
  astern: boolean,
): RadarState["course"] {
  const leftDeg = stretch.reduce((least, checkpoint) => Math.min(least, checkpoint.headingDeg), Infinity);
  const rightDeg = stretch.reduce((most, checkpoint) => Math.max(most, checkpoint.headingDeg), -Infinity);
  return {
    alongKm,
    headingDeg: compassDeg((leftDeg + rightDeg) / 2 + (astern ? 180 : 0)),
    turnDeg: radar.facing === "any" ? 180 : Math.min(180, (rightDeg - leftDeg) / 2),
    astern,
  };
}
