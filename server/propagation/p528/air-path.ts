import type { AirConditions, AirEnds, AirPathResult, AirProfile } from "./air-types.js";

export type { AirConditions, AirEnds, AirPathResult, AirProfile };

export declare function airPath(conditions: AirConditions, profile: AirProfile, ends: AirEnds): AirPathResult;
