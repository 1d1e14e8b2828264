import { type LonLat, RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";

/** Where a radar is at one moment. For a moving radar it also stands for the moments around it. */
export interface Stance {
  position: LonLat;
  flies: boolean;
  /** The antenna: above sea level if the radar flies, and above the surface otherwise. */
  levelM: number;
  /** How much lower than `levelM` it may be. */
  sinkM: number;
  /** On a route: how far along, the heading, and how far either side of it the radar turns. */
  course?: { alongKm: number; headingDeg: number; turnDeg: number };
}

/** A radar's stances. Every place where it can be is within `slackKm` of one. */
export interface Stances {
  list: Stance[];
  spacingKm: number;
  slackKm: number;
}

/** How much the elevation toward an aircraft falls when the aircraft sinks. */
export function dipDeg(elevationDeg: number, distanceKm: number, sinkM: number): number {
  const sunk = Math.atan(Math.tan(elevationDeg * RADIANS_PER_DEGREE) - sinkM / Math.max(1, 1000 * distanceKm));
  return elevationDeg - sunk / RADIANS_PER_DEGREE;
}

/** The antenna above sea level. Thinned terrain keeps its peaks and may rise above a low aircraft, which is lifted. */
export function radarAltitudeM({ flies, levelM }: Stance, groundM: number): number {
  return flies ? Math.max(levelM, groundM + 1) : groundM + levelM;
}
