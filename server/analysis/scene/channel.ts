import { SEA } from "../../../terrain/surface.js";
import { clutterLoss } from "../../propagation/p2108.js";
import type { Conditions } from "../../propagation/p452/conditions.js";
import type { AirConditions } from "../../propagation/p528/air-path.js";
import { LOWEST_M } from "../../propagation/p528/medium.js";
import type { Study, Transmitter } from "../../study/schema.js";

export interface Refractivity {
  deltaN: number;
  n0: number;
}

/** All that path loss depends on, apart from the terrain and the radar's position. Power and antennas are not in it. */
export interface PropagationChannel {
  conditions: Conditions & AirConditions;
  transmitter: { heightM: number } | { altitudeM: number };
  /** P.2108's percentage of locations, where the study asks for that loss. */
  clutterPercent?: number;
  lowFlierDucting: boolean;
}

export function channelOf(
  { propagation }: Study,
  transmitter: Transmitter,
  { deltaN, n0 }: Refractivity,
): PropagationChannel {
  const { timePercent, timeBasis, pressureHpa, temperatureC, terrainUnderAirPaths: terrain } = propagation;
  const { frequencyGhz, polarisation, heightM, altitudeM } = transmitter;
  return {
    conditions: { frequencyGhz, polarisation, timePercent, timeBasis, pressureHpa, temperatureC, deltaN, n0, terrain },
    transmitter: altitudeM === undefined ? { heightM: heightM! } : { altitudeM },
    clutterPercent: transmitter.clutter?.locationPercent,
    lowFlierDucting: propagation.lowFlierDucting,
  };
}

/** P.528 is used when either end flies, and P.452 otherwise. */
export function isAirPath({ transmitter }: PropagationChannel, radarFlies: boolean): boolean {
  return radarFlies || "altitudeM" in transmitter;
}

/** The transmitter's altitude. One that flies is lifted just clear of any ground that rises above it. */
export function txAltitudeM({ transmitter }: PropagationChannel, groundM: number): number {
  return "heightM" in transmitter ? groundM + transmitter.heightM : Math.max(transmitter.altitudeM, groundM + LOWEST_M);
}

/** The same, for a loop over many places: the transmitter is `mastM` over the ground, and no lower than `floorM`. */
export function txLevels({ transmitter }: PropagationChannel): { mastM: number; floorM: number } {
  return "heightM" in transmitter
    ? { mastM: transmitter.heightM, floorM: -Infinity }
    : { mastM: LOWEST_M, floorM: transmitter.altitudeM };
}

type ClutterLoss = (km: number, elevationDeg: number, zone: number) => number;

/** P.2108's clutter loss at the transmitter, by the path's length and its elevation there. At sea there is none. */
export function clutterLossOf({ conditions, clutterPercent }: PropagationChannel, radarFlies: boolean): ClutterLoss {
  if (clutterPercent === undefined) return () => 0;
  const onLandDb = clutterLoss(conditions.frequencyGhz, clutterPercent, radarFlies ? "slant" : "terrestrial");
  return (km, elevationDeg, zone) => (zone === SEA ? 0 : onLandDb(km, elevationDeg));
}

/** A transmitter and a radar are never taken as nearer than this, which keeps the loss under the radar finite. */
export const NEAREST_KM = 0.01;
