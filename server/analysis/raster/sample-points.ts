import { at, atOrNone } from "../../../terrain/workspace.js";
import { CLEAR_NU, CLUTTER_FREE_KM } from "../../propagation/bullington.js";
import { footM, type RayProfile } from "../../propagation/bullington-sweep.js";
import type { Medium } from "../../propagation/p452/conditions.js";
import { radarAltitudeM, type RadarState } from "../motion/radar-state.js";
import { type PropagationChannel, txLevels } from "../scene/channel.js";
import { counting, type Fan, sampleCount } from "./fan.js";
import { rasterKernel } from "./kernel.js";

/** Chooses the point at which each sample of a ray is worked out: the one that is least hidden from the radar. */
export class SamplePoints {
  private readonly indices: Int32Array;

  constructor(
    private readonly medium: Medium,
    private readonly channel: PropagationChannel,
    private readonly fan: Fan,
  ) {
    this.indices = counting(fan.points);
  }

  /** The chosen point of each sample from `first` on, using only the ray's first `points` points. */
  choose(profile: RayProfile, radarState: RadarState, first: number, points: number): Int32Array {
    const { indices, channel, fan } = this;
    const { stepKm, stride } = fan;
    if (stride > 1) {
      const { medianRadiusKm, wavelengthM } = this.medium;
      const { mastM, floorM } = txLevels(channel);
      const radarM = radarAltitudeM(radarState, footM(profile, 0));
      // P.2108's loss, which a transmitter at sea does not have, outweighs any difference in the view.
      const zonesAt = channel.clutterPercent === undefined ? 0 : at(profile.zones);
      // The score is the knife-edge ν², without this factor.
      const nuScale = 0.002 / (wavelengthM * stepKm);
      // prettier-ignore
      rasterKernel().findLeastHidden(
        at(profile.heightsM), atOrNone(profile.liftsM), atOrNone(profile.clutterM), zonesAt,
        points, stride, first, Math.ceil(CLUTTER_FREE_KM / stepKm) - 1, radarM, mastM, floorM,
        (500 * stepKm ** 2) / medianRadiusKm, (CLEAR_NU * CLEAR_NU) / nuScale, at(indices),
      );
    }
    return indices.subarray(first, sampleCount(fan, points));
  }
}
