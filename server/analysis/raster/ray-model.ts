import { RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import { footM, type RayProfile, type RaySpacing } from "../../propagation/bullington-sweep.js";
import { lowFlierDb, lowFlierShare } from "../../propagation/low-flier.js";
import { scatterCouplingDb, totalLossDb } from "../../propagation/p452/losses.js";
import { RaySweep } from "../../propagation/p452/ray-sweep.js";
import { AirSweep } from "../../propagation/p528/air-sweep.js";
import { lowestHeightM, radarAltitudeM, type RadarState } from "../motion/radar-state.js";
import { mediumOf } from "../path/trace-path.js";
import { clutterLossOf, isAirPath, NEAREST_KM, type PropagationChannel, txAltitudeM } from "../scene/channel.js";
import { p452Kernel } from "./kernel.js";

// A ray's losses are six blocks of numbers in this order, each with one number for each sample. A change of power or
// pointing needs nothing else. Troposcatter is kept apart from the other losses because it depends on the gains.
export const LOSS = 0;
export const SCATTER = 1;
export const RADAR_ELEVATION = 2;
export const TX_ELEVATION = 3;
export const SIGHT = 4;
/** The transmitter's altitude less the radar's, in metres. */
export const TX_OVER_RADAR = 5;
export const SAMPLE_SIZE = 6;

/** A troposcatter loss so high that it adds nothing, for paths with no separate troposcatter term. */
const NO_SCATTER_DB = 9999;

/** Fills `out` with the losses to the points of a ray at `indices`, which must be in rising order. */
export type RayModel = (
  profile: RayProfile,
  latitudesDeg: Float64Array,
  radarState: RadarState,
  indices: Int32Array,
  out: Float32Array,
) => void;

/** What `tracePath` gives for one path, for many along a ray. */
export function rayModel(channel: PropagationChannel, spacing: RaySpacing, radarFlies: boolean): RayModel {
  const parts = isAirPath(channel, radarFlies)
    ? [airModel(channel, spacing), ...(channel.lowFlierDucting ? [lowFlierModel(channel, spacing)] : [])]
    : [groundModel(channel, spacing)];
  if (channel.clutterPercent !== undefined) parts.push(clutterModel(channel, spacing, radarFlies));
  return (profile, latitudesDeg, radarState, indices, out) => {
    if (indices.length === 0) return;
    for (const part of parts) part(profile, latitudesDeg, radarState, indices, out);
  };
}

/** The transmitter's height for P.452's sweep. It is 0 for one that flies, whose height goes in `liftsM`. */
const mastM = ({ transmitter }: PropagationChannel): number => ("heightM" in transmitter ? transmitter.heightM : 0);

const overProfileM = (profile: RayProfile, radarState: RadarState): number =>
  radarAltitudeM(radarState, footM(profile, 0)) - profile.heightsM[0];

/** Without clutter loss. For each of `morePercents` of the time, `out` gets two more blocks, as `LOSS` and `SCATTER`. */
export function groundModel(
  channel: PropagationChannel,
  spacing: RaySpacing,
  morePercents: readonly number[] = [],
): RayModel {
  const medium = mediumOf(channel);
  const sweep = new RaySweep(p452Kernel(), medium, spacing, mastM(channel), morePercents);
  return (profile, latitudesDeg, radarState, indices, out) => {
    const count = indices.length;
    let k = 0;
    // With no point between the antennas there is no profile to analyse, and the path is free space.
    for (; k < count && indices[k] < 2; k++) {
      const distanceKm = Math.max(NEAREST_KM, indices[k] * spacing.stepKm);
      const riseM = txAltitudeM(channel, footM(profile, indices[k])) - radarAltitudeM(radarState, footM(profile, 0));
      const riseKm = (out[TX_OVER_RADAR * count + k] = riseM) / 1000;
      const elevationDeg = Math.atan2(riseKm, distanceKm) / RADIANS_PER_DEGREE;
      out[LOSS * count + k] = medium.freeSpaceAt1KmDb + 20 * Math.log10(Math.hypot(distanceKm, riseKm));
      out[SCATTER * count + k] = NO_SCATTER_DB;
      out[RADAR_ELEVATION * count + k] = elevationDeg;
      out[TX_ELEVATION * count + k] = -elevationDeg;
      out[SIGHT * count + k] = 1;
    }
    const swept = sweep.sweep(profile, latitudesDeg, overProfileM(profile, radarState), indices.subarray(k));
    out.set(swept.lossDb, LOSS * count + k);
    out.set(swept.uncoupledScatterDb, SCATTER * count + k);
    out.set(swept.radarElevationDeg, RADAR_ELEVATION * count + k);
    out.set(swept.txElevationDeg, TX_ELEVATION * count + k);
    out.set(swept.sight, SIGHT * count + k);
    out.set(swept.riseM, TX_OVER_RADAR * count + k);
    swept.more.forEach((lossesDb, block) => {
      const [like, to] = [(block % 2 === 0 ? LOSS : SCATTER) * count, (SAMPLE_SIZE + block) * count];
      out.copyWithin(to, like, like + k).set(lossesDb, to + k);
    });
  };
}

function airModel(channel: PropagationChannel, spacing: RaySpacing): RayModel {
  const sweep = new AirSweep(channel.conditions, spacing, channel.transmitter);
  return (profile, _latitudesDeg, radarState, indices, out) => {
    const count = indices.length;
    const radarM = radarAltitudeM(radarState, footM(profile, 0));
    sweep.start(profile, radarM, radarState.flies);
    out.fill(NO_SCATTER_DB, SCATTER * count, (SCATTER + 1) * count);
    for (let k = 0; k < count; k++) {
      sweep.reach(indices[k]);
      out[LOSS * count + k] = sweep.lossDb;
      out[RADAR_ELEVATION * count + k] = sweep.radarElevationDeg;
      out[TX_ELEVATION * count + k] = sweep.txElevationDeg;
      out[SIGHT * count + k] = sweep.lineOfSight ? 1 : 0;
      out[TX_OVER_RADAR * count + k] = txAltitudeM(channel, footM(profile, indices[k])) - radarM;
    }
  };
}

/** Lowers an air path's losses toward P.452's. */
function lowFlierModel(channel: PropagationChannel, spacing: RaySpacing): RayModel {
  const sweep = new RaySweep(p452Kernel(), mediumOf(channel), spacing, mastM(channel));
  const txFlies = "altitudeM" in channel.transmitter;
  const flownM = new Float64Array(spacing.capacity);
  const shares = new Float64Array(spacing.capacity);
  const [samples, points] = [new Int32Array(spacing.capacity), new Int32Array(spacing.capacity)];
  const couplingDb = scatterCouplingDb(0);
  return (profile, latitudesDeg, radarState, indices, out) => {
    const radarShare = radarState.flies ? lowFlierShare(lowestHeightM(radarState, footM(profile, 0))) : 1;
    let low = 0;
    for (let k = 0; k < indices.length && radarShare > 0; k++) {
      const index = indices[k];
      const altitudeM = txAltitudeM(channel, footM(profile, index));
      flownM[index] = altitudeM - profile.heightsM[index];
      shares[low] = txFlies ? Math.min(radarShare, lowFlierShare(altitudeM - footM(profile, index))) : radarShare;
      samples[low] = k;
      points[low] = index;
      if (shares[low] > 0 && index >= 2) low++;
    }
    if (low === 0) return;
    const lifted = txFlies ? { ...profile, liftsM: flownM } : profile;
    const swept = sweep.sweep(lifted, latitudesDeg, overProfileM(profile, radarState), points.subarray(0, low));
    for (let i = 0; i < low; i++) {
      const at = LOSS * indices.length + samples[i];
      out[at] += lowFlierDb(shares[i], out[at], totalLossDb(swept.lossDb[i], swept.uncoupledScatterDb[i] + couplingDb));
    }
  };
}

function clutterModel(channel: PropagationChannel, { stepKm }: RaySpacing, radarFlies: boolean): RayModel {
  const clutterDb = clutterLossOf(channel, radarFlies);
  return ({ zones }, _latitudesDeg, _radarState, indices, out) => {
    const count = indices.length;
    for (let k = 0; k < count; k++) {
      const lossDb = clutterDb(indices[k] * stepKm, out[TX_ELEVATION * count + k], zones[indices[k]]);
      out[LOSS * count + k] += lossDb;
      out[SCATTER * count + k] += lossDb;
    }
  };
}
