import type { LonLat } from "../../../terrain/geodesy.js";

/** Where a radar is at one moment. For a moving radar it also stands for the moments around it. */
export interface Stance {
  position: LonLat;
  flies: boolean;
  /** The antenna: above sea level if the radar flies, and above the surface otherwise. */
  levelM: number;
  /** How much lower than `levelM` it may be. */
  sinkM: number;
  /** On a route: how far along, the way that it faces, and how far either side of it the radar turns. */
  course?: { alongKm: number; headingDeg: number; turnDeg: number; astern: boolean };
}

/** A radar's stances. Every place where it can be is within `slackKm` of one. */
export interface Stances {
  list: Stance[];
  spacingKm: number;
  slackKm: number;
}

/** The antenna above sea level. An aircraft whose band runs into a hill is lifted just clear of it. */
export function radarAltitudeM({ flies, levelM }: Stance, groundM: number): number {
  return flies ? Math.max(levelM, groundM + 1) : groundM + levelM;
}

/** The least height above the ground that a flying stance stands for. */
export function lowestHeightM({ levelM, sinkM }: Stance, groundM: number): number {
  return levelM - sinkM - groundM;
}
