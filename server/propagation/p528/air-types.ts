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

/** Altitudes are above sea level, up to 20 000 m. At least one end flies. */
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
  /** P.528's whole loss, which includes `freeSpaceLossDb` and `gasLossDb`. */
  smoothEarthLossDb: number;
  freeSpaceLossDb: number;
  gasLossDb: number;
  /** The loss that terrain adds. It is our own term, not part of P.528. */
  terrainLossDb: number;
  mode: P528Mode;
  /** Judged over the terrain and its clutter, whether or not they add loss. */
  lineOfSight: boolean;
  /** Of the refracted ray toward the other end, or toward the horizon where the path is obstructed. */
  radarElevationDeg: number;
  txElevationDeg: number;
  /** The point that cuts most deeply into the ray's Fresnel zone, where terrain blocks the ray or adds loss. */
  obstacleIndex?: number;
  /** The terrain term's straight ray: its Earth's radius, then its altitudes at the radar and the transmitter. */
  earthRadiusKm: number;
  sightAltitudesM: [number, number];
  warnings: string[];
}
