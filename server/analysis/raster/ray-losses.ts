import type { Track } from "../../../terrain/geodesy.js";
import { fillProfile, hasClutter } from "../../../terrain/profile.js";
import type { TerrainWindow } from "../../../terrain/window.js";
import type { RayProfile } from "../../propagation/bullington-sweep.js";
import { medianRadiusKm } from "../../propagation/p452/conditions.js";
import { type Channel, clutterLossOf } from "../channel.js";
import { radarAltitudeM, type Stance } from "../stances/stance.js";
import { type Fan, sampleCount } from "./fan.js";
import { LOSS, type RayModel, rayModel, SCATTER, TX_ELEVATION } from "./ray-model.js";

/** Works out the losses along ray after ray of one fan. */
export class RayLosses {
  private readonly model: RayModel;
  private readonly clutterDb: ReturnType<typeof clutterLossOf>;
  private readonly bare: RayProfile;
  private readonly cluttered: RayProfile;
  private readonly dropPerStep2: number;
  /** The point at which each sample is evaluated. */
  private readonly indices: Int32Array;
  private profile: RayProfile;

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
    this.profile = this.bare;
    this.indices = Int32Array.from({ length: points }, (_, index) => index);
    this.dropPerStep2 = (500 * stepKm * stepKm) / medianRadiusKm(channel.conditions.deltaN);
  }

  /** Reads the ground under a track. Returns the index of the first point on land without heights, or −1. */
  read(window: TerrainWindow, track: Track): number {
    this.profile = hasClutter(window) ? this.cluttered : this.bare;
    return fillProfile(window, track, this.profile);
  }

  /** Fills `out` with the losses of the samples from `first` on, among the ray's first `points` points. */
  write(track: Track, stance: Stance, first: number, points: number, out: Float32Array): void {
    const indices = this.pointsOfSamples(stance, first, points);
    const count = indices.length;
    if (count === 0) return;
    this.model(this.profile, track.latitudes, stance, indices, out);
    if (this.channel.clutterPercent === undefined) return;
    for (let k = 0; k < count; k++) {
      const clutterDb = this.clutterDb(indices[k] * this.fan.stepKm, out[TX_ELEVATION * count + k]);
      out[LOSS * count + k] += clutterDb;
      out[SCATTER * count + k] += clutterDb;
    }
  }

  private pointsOfSamples(stance: Stance, first: number, points: number): Int32Array {
    const { indices, fan } = this;
    const { stride } = fan;
    const end = sampleCount(fan, points);
    const radarM = radarAltitudeM(stance, this.bare.heightsM[0]);
    for (let sample = Math.max(1, first); stride > 1 && sample < end; sample++) {
      indices[sample] = this.mostExposed((sample - 1) * stride + 1, Math.min(sample * stride, points - 1), radarM);
    }
    return indices.subarray(first, end);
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
