import { RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import type { RayProfile, RaySpacing } from "../../propagation/bullington-sweep.js";
import { Medium } from "../../propagation/p452/conditions.js";
import { Losses } from "../../propagation/p452/losses.js";
import { DEGREES_PER_MRAD } from "../../propagation/p452/p452.js";
import { RaySweep } from "../../propagation/p452/ray-sweep.js";
import { AirSweep } from "../../propagation/p528/air-sweep.js";
import { type Channel, isAirPath, NEAREST_KM } from "../channel.js";
import { radarAltitudeM, type Stance } from "../stances/stance.js";

/** Stands for troposcatter's loss where it plays no part of its own. */
export const NO_SCATTER_DB = 9999;

/** A propagation model walking out along one ray. The fields describe the point last reached. */
export interface RayModel {
  start(profile: RayProfile, latitudesDeg: Float64Array, stance: Stance): void;
  reach(index: number): void;
  /** Every mechanism but P.452's troposcatter, which depends on the antennas' gains and so is kept apart. */
  lossDb: number;
  uncoupledScatterDb: number;
  radarElevationDeg: number;
  txElevationDeg: number;
  lineOfSight: boolean;
}

export function rayModel(channel: Channel, spacing: RaySpacing, radarFlies: boolean): RayModel {
  const { transmitter } = channel;
  if (isAirPath(channel, radarFlies) || !("heightM" in transmitter)) return new AirRay(channel, spacing);
  return new GroundRay(new Medium(channel.conditions), spacing, transmitter.heightM);
}

class GroundRay implements RayModel {
  lossDb: number = NaN;
  uncoupledScatterDb: number = NaN;
  radarElevationDeg: number = NaN;
  txElevationDeg: number = NaN;
  lineOfSight: boolean = false;
  private readonly sweep: RaySweep;
  private readonly losses: Losses;
  private heightsM: Float64Array = new Float64Array(0);

  constructor(
    private readonly medium: Medium,
    private readonly spacing: RaySpacing,
    private readonly txHeightM: number,
  ) {
    this.sweep = new RaySweep(medium, spacing, txHeightM);
    this.losses = new Losses(medium);
  }

  start(profile: RayProfile, latitudesDeg: Float64Array, stance: Stance): void {
    this.heightsM = profile.heightsM;
    this.sweep.start(profile, latitudesDeg, stance.levelM);
  }

  reach(index: number): void {
    if (index < 2) return this.reachInFreeSpace(index);
    const path = this.sweep.reach(index);
    const losses = this.losses.compute(path);
    this.lossDb = losses.blendedDb;
    this.uncoupledScatterDb = losses.uncoupledScatterDb;
    this.radarElevationDeg = path.rx.elevationMrad * DEGREES_PER_MRAD;
    this.txElevationDeg = path.tx.elevationMrad * DEGREES_PER_MRAD;
    this.lineOfSight = path.lineOfSight;
  }

  /** With no point between the antennas there is no profile to analyse. */
  private reachInFreeSpace(index: number): void {
    const distanceKm = Math.max(NEAREST_KM, index * this.spacing.stepKm);
    const riseKm = (this.heightsM[index] + this.txHeightM - this.sweep.path.rx.altitudeM) / 1000;
    this.lossDb = this.medium.freeSpaceAt1KmDb + 20 * Math.log10(Math.hypot(distanceKm, riseKm));
    this.uncoupledScatterDb = NO_SCATTER_DB;
    this.radarElevationDeg = Math.atan2(riseKm, distanceKm) / RADIANS_PER_DEGREE;
    this.txElevationDeg = -this.radarElevationDeg;
    this.lineOfSight = true;
  }
}

class AirRay implements RayModel {
  lossDb: number = NaN;
  uncoupledScatterDb: number = NO_SCATTER_DB;
  radarElevationDeg: number = NaN;
  txElevationDeg: number = NaN;
  lineOfSight: boolean = false;
  private readonly sweep: AirSweep;

  constructor({ conditions, transmitter }: Channel, spacing: RaySpacing) {
    this.sweep = new AirSweep(conditions, spacing, transmitter);
  }

  start(profile: RayProfile, _latitudesDeg: Float64Array, stance: Stance): void {
    this.sweep.start(profile, radarAltitudeM(stance, profile.heightsM[0]), stance.flies);
  }

  reach(index: number): void {
    const { sweep } = this;
    sweep.reach(index);
    this.lossDb = sweep.lossDb;
    this.radarElevationDeg = sweep.radarElevationDeg;
    this.txElevationDeg = sweep.txElevationDeg;
    this.lineOfSight = sweep.lineOfSight;
  }
}
