import { LRUCache } from "lru-cache";
import { type Caveat, caveat } from "../../../terrain/caveat.js";
import type { Course } from "../../../terrain/geodesy.js";
import { footM } from "../../propagation/bullington-sweep.js";
import { lowFlierDb, lowFlierShare } from "../../propagation/low-flier.js";
import { type Conditions, Medium } from "../../propagation/p452/conditions.js";
import { EvenPath } from "../../propagation/p452/even-path.js";
import { Losses, scatterCouplingDb, totalLossDb } from "../../propagation/p452/losses.js";
import { describeLosses, type P452Result } from "../../propagation/p452/p452.js";
import { airPath, type AirPathResult } from "../../propagation/p528/air-path.js";
import { lowestHeightM, radarAltitudeM, type RadarState } from "../motion/radar-state.js";
import { clutterLossOf, isAirPath, type PropagationChannel, txAltitudeM } from "../scene/channel.js";
import type { PathProfile } from "./read-profile.js";

export { type PathProfile, readProfile } from "./read-profile.js";

/** One path's propagation. It does not depend on power, bandwidth or where the antennas point. */
export interface TracedPath extends Course {
  radarState: RadarState;
  radarAltitudeM: number;
  txAltitudeM: number;
  txGroundM: number;
  lineOfSight: boolean;
  /** Toward the other antenna, or toward the horizon where that is hidden. */
  radarElevationDeg: number;
  txElevationDeg: number;
  /** The loss that does not depend on the gains, and troposcatter without its coupling loss; see `pathLossDb`. */
  steadyLossDb: number;
  uncoupledScatterDb: number;
  clutterLossDb: number;
  /** Both are present only for a low flier. P.452's total and troposcatter are for antennas of 0 dBi. */
  p452?: P452Result;
  p528?: AirPathResult;
}

const media = new LRUCache<string, Medium>({ max: 256 });
let last: { conditions: Conditions; medium: Medium } | undefined;

export function mediumOf({ conditions }: PropagationChannel): Medium {
  if (conditions === last?.conditions) return last.medium;
  const key = Object.values(conditions).join();
  const medium = media.get(key) ?? new Medium(conditions);
  media.set(key, medium);
  last = { conditions, medium };
  return medium;
}

/** Runs the propagation model on one path's own profile. `rayModel` is the faster form that maps use. */
export function tracePath(channel: PropagationChannel, radarState: RadarState, profile: PathProfile): TracedPath {
  const end = profile.heightsM.length - 1;
  const txGroundM = footM(profile, end);
  const ends = {
    radarAltitudeM: radarAltitudeM(radarState, footM(profile, 0)),
    txAltitudeM: txAltitudeM(channel, txGroundM),
  };
  const modelled = isAirPath(channel, radarState.flies)
    ? throughAir(channel, radarState, profile, ends)
    : overGround(channel, profile, ends);
  const { distanceKm, azimuthDeg, backAzimuthDeg } = profile.course;
  const clutterLossDb = clutterLossOf(channel, radarState.flies)(
    distanceKm,
    modelled.txElevationDeg,
    profile.zones[end],
  );
  // Spreading the parts into one object would take a tenth of a path's time.
  return {
    radarState,
    distanceKm,
    azimuthDeg,
    backAzimuthDeg,
    radarAltitudeM: ends.radarAltitudeM,
    txAltitudeM: ends.txAltitudeM,
    txGroundM,
    lineOfSight: modelled.lineOfSight,
    radarElevationDeg: modelled.radarElevationDeg,
    txElevationDeg: modelled.txElevationDeg,
    steadyLossDb: modelled.steadyLossDb,
    uncoupledScatterDb: modelled.uncoupledScatterDb,
    clutterLossDb,
    p452: modelled.p452,
    p528: modelled.p528,
  };
}

/** Caveats for a path that lies outside what P.528 was made for. */
export function airPathCaveats({ p528 }: TracedPath): Caveat[] {
  return (p528?.warnings ?? []).map((message) => caveat("air-model-limit", "note", message));
}

/** The whole loss, with clutter. It needs the gains because troposcatter has a coupling loss that grows with them. */
export function pathLossDb(path: TracedPath, gainSumDbi: number): number {
  if (path.p528 !== undefined) return path.steadyLossDb + path.clutterLossDb;
  return totalLossDb(path.steadyLossDb, path.uncoupledScatterDb + scatterCouplingDb(gainSumDbi)) + path.clutterLossDb;
}

type Modelled = Pick<
  TracedPath,
  "lineOfSight" | "radarElevationDeg" | "txElevationDeg" | "steadyLossDb" | "uncoupledScatterDb" | "p452" | "p528"
>;

type Ends = Pick<TracedPath, "radarAltitudeM" | "txAltitudeM">;

function throughAir(channel: PropagationChannel, radarState: RadarState, profile: PathProfile, ends: Ends): Modelled {
  const txFlies = "altitudeM" in channel.transmitter;
  const p528 = airPath(channel.conditions, profile, { ...ends, radarFlies: radarState.flies, txFlies });
  const { lineOfSight, radarElevationDeg, txElevationDeg, lossDb } = p528;
  const highestM = Math.max(
    radarState.flies ? lowestHeightM(radarState, footM(profile, 0)) : 0,
    txFlies ? ends.txAltitudeM - footM(profile, profile.heightsM.length - 1) : 0,
  );
  const share = channel.lowFlierDucting ? lowFlierShare(highestM) : 0;
  const p452 = share > 0 ? overGround(channel, profile, ends).p452 : undefined;
  const steadyLossDb = lossDb + (p452 ? lowFlierDb(share, lossDb, p452.lossDb) : 0);
  return { lineOfSight, radarElevationDeg, txElevationDeg, steadyLossDb, uncoupledScatterDb: Infinity, p528, p452 };
}

function overGround(channel: PropagationChannel, profile: PathProfile, ends: Ends): Modelled {
  const medium = mediumOf(channel);
  profile.analysed ??= new EvenPath(profile, profile.stepKm, profile.middle[1]);
  const record = profile.analysed.record(medium, ends.txAltitudeM, ends.radarAltitudeM);
  const losses = new Losses(medium).compute(record);
  const p452 = describeLosses(medium, record, 0, losses);
  const { lineOfSight, rxElevationDeg, txElevationDeg } = p452;
  return {
    lineOfSight,
    radarElevationDeg: rxElevationDeg,
    txElevationDeg,
    steadyLossDb: losses.blendedDb,
    uncoupledScatterDb: losses.uncoupledScatterDb,
    p452,
  };
}
