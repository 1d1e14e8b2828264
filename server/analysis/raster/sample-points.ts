import { SEA } from "../../../terrain/surface.js";
import { CLEAR_NU, CLUTTER_FREE_KM } from "../../propagation/bullington.js";
import { footM, type RayProfile } from "../../propagation/bullington-sweep.js";
import type { Medium } from "../../propagation/p452/conditions.js";
import { radarAltitudeM, type RadarState } from "../motion/radar-state.js";
import { type PropagationChannel, txAltitudeM } from "../scene/channel.js";
import { counting, type Fan, sampleCount } from "./fan.js";

/** Chooses the point at which each sample of a ray is worked out: the one that is least hidden from the radar. */
export class SamplePoints {
  private readonly indices: Int32Array;
  private readonly dropPerStep2: number;
  /** Turns the squared clearance slope (metres per step), times a distance in steps, into the knife-edge ν². */
  private readonly nuScale: number;
  private readonly clutterFreePoints: number;

  constructor(
    { medianRadiusKm, wavelengthM }: Medium,
    private readonly channel: PropagationChannel,
    private readonly fan: Fan,
  ) {
    this.indices = counting(fan.points);
    this.dropPerStep2 = (500 * fan.stepKm ** 2) / medianRadiusKm;
    this.nuScale = 0.002 / (wavelengthM * fan.stepKm);
    this.clutterFreePoints = Math.ceil(CLUTTER_FREE_KM / fan.stepKm) - 1;
  }

  /** The chosen point of each sample from `first` on, using only the ray's first `points` points. */
  choose(profile: RayProfile, radarState: RadarState, first: number, points: number): Int32Array {
    const { indices, fan } = this;
    if (fan.stride > 1) this.findLeastHidden(profile, radarAltitudeM(radarState, footM(profile, 0)), first, points);
    return indices.subarray(first, sampleCount(fan, points));
  }

  /** Ranks points by the diffraction parameter ν at the radar's horizon. Of those in clear view, the nearest wins. */
  private findLeastHidden(profile: RayProfile, radarM: number, first: number, points: number): void {
    const { indices, channel, dropPerStep2, clutterFreePoints } = this;
    const { heightsM, clutterM, zones } = profile;
    const { stride } = this.fan;
    const clearest = (CLEAR_NU * CLEAR_NU) / this.nuScale;
    // P.2108's loss, which a transmitter at sea does not have, outweighs any difference in the view.
    const prefersSea = channel.clutterPercent !== undefined;
    let horizonSlope = -Infinity;
    let horizon = 0;
    for (let sample = 1, i = 1; i < points; sample++) {
      let best = -Infinity;
      for (const end = Math.min(sample * stride, points - 1); i <= end; i++) {
        const baseM = radarM + dropPerStep2 * i * i;
        if (sample >= first) {
          const over = (txAltitudeM(channel, footM(profile, i)) - baseM) / i - horizonSlope;
          let score =
            horizon === 0 ? clearest : Math.min(clearest, (over * Math.abs(over) * i * horizon) / (i - horizon));
          if (prefersSea && zones[i] === SEA) score = Infinity;
          if (score > best) {
            best = score;
            indices[sample] = i;
          }
        }
        const topM = heightsM[i] + (clutterM !== undefined && i > clutterFreePoints ? clutterM[i] : 0) - baseM;
        if (topM > horizonSlope * i) {
          horizonSlope = topM / i;
          horizon = i;
        }
      }
    }
  }
}
