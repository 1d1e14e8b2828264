import type { RayProfile, RaySpacing } from "../bullington-sweep.js";
import type { AirConditions } from "./air-types.js";

export declare function leastAirLossDb(conditions: AirConditions, slantKm: number): number;

export declare class AirSweep {
  lossDb: number;
  terrainLossDb: number;
  radarElevationDeg: number;
  txElevationDeg: number;
  lineOfSight: boolean;
  constructor(conditions: AirConditions, spacing: RaySpacing, transmitter: { heightM: number } | { altitudeM: number });
  start(profile: RayProfile, radarAltitudeM: number, radarFlies: boolean): void;
  reach(index: number): void;
}
