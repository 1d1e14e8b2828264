import type { LonLat } from "../../../terrain/geodesy.js";

/** A radar's position, level and heading at one moment. The level and the heading may each be a range. */
export interface RadarState {
  position: LonLat;
  flies: boolean;
  /** The antenna: above sea level if the radar flies, and above the surface otherwise. */
  levelM: number;
  /** How much lower than `levelM` the antenna may be. */
  levelRangeM: number;
  /** The highest ground under an aircraft's segment. The nearer the ground, the more ducting its paths get. */
  highestGroundM?: number;
  /** On a route: the distance along it, the radar's heading, and how far that heading turns to either side. */
  course?: { alongKm: number; headingDeg: number; turnDeg: number; astern: boolean };
}

/** Evenly spaced states of a radar. Every place where it can be is within `slackKm` of one. */
export interface RadarStates {
  list: RadarState[];
  spacingKm: number;
  slackKm: number;
}

/** The antenna above sea level. An aircraft whose band runs into a hill is lifted just clear of it. */
export function radarAltitudeM({ flies, levelM }: RadarState, groundM: number): number {
  return flies ? Math.max(levelM, groundM + 1) : groundM + levelM;
}

/** The least height above the ground that an aircraft in this state can have. */
export function lowestHeightM(
  { levelM, levelRangeM, highestGroundM = -Infinity }: RadarState,
  groundM: number,
): number {
  return levelM - levelRangeM - Math.max(groundM, highestGroundM);
}
