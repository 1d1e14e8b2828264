import type { Polarisation } from "../p452/conditions.js";

/** The mechanism that carries the signal over P.528's smooth Earth. */
export type P528Mode = "line-of-sight" | "diffraction" | "troposcatter";

export interface P528Conditions {
  /** 0.1 to 30. */
  frequencyGhz: number;
  /** The share of the time for which the loss is not exceeded: 1 to 99. */
  timePercent: number;
  polarisation: Polarisation;
}

export interface AirConditions extends P528Conditions {
  /** Whether terrain adds loss and raises horizons. Without it the loss is P.528's alone. */
  terrain: boolean;
}

/** Above sea level, up to 20 000 m. Either end flies, or both. */
export interface AirEnds {
  radarAltitudeM: number;
  radarFlies: boolean;
  txAltitudeM: number;
  txFlies: boolean;
}

/** Two or more points, from the radar to the transmitter. The step is 0 where one is straight over the other. */
export interface AirProfile {
  stepKm: number;
  heightsM: Float64Array;
  clutterM?: Float64Array;
}

export interface AirPathResult {
  /** `smoothEarthLossDb` and `terrainLossDb` together. */
  lossDb: number;
  /** P.528, of which free space and gases are two parts. */
  smoothEarthLossDb: number;
  freeSpaceLossDb: number;
  gasLossDb: number;
  /** Our addition to P.528. */
  terrainLossDb: number;
  mode: P528Mode;
  /** Over the terrain and its clutter, whether or not they add loss. */
  lineOfSight: boolean;
  /** Of the refracted ray toward the other end, or toward the horizon where the path is obstructed. */
  radarElevationDeg: number;
  txElevationDeg: number;
  /** The point that cuts most deeply into the ray's Fresnel zone, where terrain blocks the ray or adds loss. */
  obstacleIndex?: number;
  /** The Earth on which the terrain term drew a straight ray, and that ray's ends: the radar's, the transmitter's. */
  earthRadiusKm: number;
  sightAltitudesM: [number, number];
  warnings: string[];
}
