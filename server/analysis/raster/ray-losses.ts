import type { Track } from "../../../terrain/geodesy.js";
import { fillProfile, hasClutter } from "../../../terrain/profile.js";
import type { TerrainWindow } from "../../../terrain/window.js";
import type { RayProfile } from "../../propagation/bullington-sweep.js";
import { medianRadiusKm } from "../../propagation/p452/conditions.js";
import { type Channel, clutterLossOf } from "../channel.js";
import { radarAltitudeM, type Stance } from "../stances/stance.js";
import { type Fan, sampleCount } from "./fan.js";
import { type RayModel, rayModel } from "./ray-model.js";

// A sample's place in a buffer of losses. These are all that a change of power or pointing needs.
export const LOSS = 0;
export const SCATTER = 1;
export const RADAR_ELEVATION = 2;
export const TX_ELEVATION = 3;
export const SIGHT = 4;
export const SAMPLE_SIZE = 5;

/** Works out the losses along ray after ray of one fan. */
export class RayLosses {
  private readonly model: RayModel;
  private readonly clutterDb: ReturnType<typeof clutterLossOf>;
  private readonly bare: RayProfile;
  private readonly cluttered: RayProfile;
  private readonly dropPerStep2: number;

  constructor(
    private readonly channel: Channel,
    private readonly fan: Fan,
    radarFlies: boolean,
  ) {
    const { stepKm, points } = fan;
    this.model = rayModel(channel, { stepKm, capacity: points }, radarFlies);
    this.clutterDb = clutterLossOf(channel, radarFlies);
    this.bare = { heightsM: new Float64Array(points), zones: new Uint8Array(points) };
    this.cluttered = { ...this.bare, clutterM: new Float64Array(points) };
    this.dropPerStep2 = (500 * stepKm * stepKm) / medianRadiusKm(channel.conditions.deltaN);
  }

  /** Reads the ground under a track. Returns the index of the first point on land without heights, or −1. */
  begin(window: TerrainWindow, track: Track, stance: Stance): number {
    const profile = hasClutter(window) ? this.cluttered : this.bare;
    const gapIndex = fillProfile(window, track, profile);
    this.model.start(profile, track.latitudes, stance);
    return gapIndex;
  }

  /** Writes the samples from `first` on, among the ray's first `points` points, into `out` at `offset`. */
  write(stance: Stance, first: number, points: number, out: Float32Array, offset: number): void {
    const { model, fan } = this;
    const { stride, stepKm } = fan;
    const radarM = radarAltitudeM(stance, this.bare.heightsM[0]);
    const hasClutterLoss = this.channel.clutterPercent !== undefined;
    const end = sampleCount(fan, points);
    for (let sample = first, at = offset; sample < end; sample++, at += SAMPLE_SIZE) {
      const index =
        stride === 1 || sample === 0
          ? sample
          : this.mostExposed((sample - 1) * stride + 1, Math.min(sample * stride, points - 1), radarM);
      model.reach(index);
      const clutterDb = hasClutterLoss ? this.clutterDb(index * stepKm, model.txElevationDeg) : 0;
      out[at + LOSS] = model.lossDb + clutterDb;
      out[at + SCATTER] = model.uncoupledScatterDb + clutterDb;
      out[at + RADAR_ELEVATION] = model.radarElevationDeg;
      out[at + TX_ELEVATION] = model.txElevationDeg;
      out[at + SIGHT] = model.lineOfSight ? 1 : 0;
    }
  }

  /** The point at which the transmitter stands highest in the radar's view. */
  private mostExposed(from: number, to: number, radarM: number): number {
    const { transmitter } = this.channel;
    if (!("heightM" in transmitter)) return from;
    const { heightsM } = this.bare;
    const raiseM = transmitter.heightM - radarM;
    let best = from;
    let bestSlope = -Infinity;
    for (let i = from; i <= to; i++) {
      const slope = (heightsM[i] + raiseM) / i - this.dropPerStep2 * i;
      if (slope > bestSlope) {
        bestSlope = slope;
        best = i;
      }
    }
    return best;
  }
}
