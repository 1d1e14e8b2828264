import { RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import type { RayProfile, RaySpacing } from "../../propagation/bullington-sweep.js";
import { Medium } from "../../propagation/p452/conditions.js";
import { RaySweep } from "../../propagation/p452/ray-sweep.js";
import { AirSweep } from "../../propagation/p528/air-sweep.js";
import { type Channel, isAirPath, NEAREST_KM } from "../channel.js";
import { radarAltitudeM, type Stance } from "../stances/stance.js";
import { p452Kernel } from "./kernel.js";

// A ray's losses are these five runs of numbers, one after another, each with one number for each sample. They are all
// that a change of power or pointing needs. Troposcatter is apart from the rest because it depends on the gains.
export const LOSS = 0;
export const SCATTER = 1;
export const RADAR_ELEVATION = 2;
export const TX_ELEVATION = 3;
export const SIGHT = 4;
export const SAMPLE_SIZE = 5;

/** Stands for troposcatter's loss where it plays no part of its own. */
const NO_SCATTER_DB = 9999;

/** Fills `out` with the losses to some points of a ray, whose indices rise. */
export type RayModel = (
  profile: RayProfile,
  latitudesDeg: Float64Array,
  stance: Stance,
  indices: Int32Array,
  out: Float32Array,
) => void;

export function rayModel(channel: Channel, spacing: RaySpacing, radarFlies: boolean): RayModel {
  const { transmitter } = channel;
  if (isAirPath(channel, radarFlies) || !("heightM" in transmitter)) return airModel(channel, spacing);
  return groundModel(new Medium(channel.conditions), spacing, transmitter.heightM);
}

function groundModel(medium: Medium, spacing: RaySpacing, txHeightM: number): RayModel {
  const sweep = new RaySweep(p452Kernel(), medium, spacing, txHeightM);
  return (profile, latitudesDeg, { levelM }, indices, out) => {
    const count = indices.length;
    let k = 0;
    // With no point between the antennas there is no profile to analyse, and the path is free space.
    for (; k < count && indices[k] < 2; k++) {
      const distanceKm = Math.max(NEAREST_KM, indices[k] * spacing.stepKm);
      const riseKm = (profile.heightsM[indices[k]] + txHeightM - profile.heightsM[0] - levelM) / 1000;
      const elevationDeg = Math.atan2(riseKm, distanceKm) / RADIANS_PER_DEGREE;
      out[LOSS * count + k] = medium.freeSpaceAt1KmDb + 20 * Math.log10(Math.hypot(distanceKm, riseKm));
      out[SCATTER * count + k] = NO_SCATTER_DB;
      out[RADAR_ELEVATION * count + k] = elevationDeg;
      out[TX_ELEVATION * count + k] = -elevationDeg;
      out[SIGHT * count + k] = 1;
    }
    const swept = sweep.sweep(profile, latitudesDeg, levelM, indices.subarray(k));
    out.set(swept.lossDb, LOSS * count + k);
    out.set(swept.uncoupledScatterDb, SCATTER * count + k);
    out.set(swept.radarElevationDeg, RADAR_ELEVATION * count + k);
    out.set(swept.txElevationDeg, TX_ELEVATION * count + k);
    out.set(swept.sight, SIGHT * count + k);
  };
}

function airModel({ conditions, transmitter }: Channel, spacing: RaySpacing): RayModel {
  const sweep = new AirSweep(conditions, spacing, transmitter);
  return (profile, _latitudesDeg, stance, indices, out) => {
    const count = indices.length;
    sweep.start(profile, radarAltitudeM(stance, profile.heightsM[0]), stance.flies);
    out.fill(NO_SCATTER_DB, SCATTER * count, (SCATTER + 1) * count);
    for (let k = 0; k < count; k++) {
      sweep.reach(indices[k]);
      out[LOSS * count + k] = sweep.lossDb;
      out[RADAR_ELEVATION * count + k] = sweep.radarElevationDeg;
      out[TX_ELEVATION * count + k] = sweep.txElevationDeg;
      out[SIGHT * count + k] = sweep.lineOfSight ? 1 : 0;
    }
  };
}
