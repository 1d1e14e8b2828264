import type { Track } from "../../../terrain/geodesy.js";
import { fillProfile, type ProfileBuffers, profileBuffers, type TerrainWindow } from "../../../terrain/profile.js";
import type { Fan } from "./fan.js";

/** The ground under one ray of a fan at a time. */
export class RayGround {
  readonly profile: ProfileBuffers;

  constructor(
    private readonly window: TerrainWindow,
    private readonly fan: Fan,
  ) {
    this.profile = profileBuffers(window, fan.points);
    if (fan.pointsPerGroundStep > 1) this.profile.liftsM ??= new Float64Array(fan.points);
  }

  /** Returns the index of the first point on land without heights, or −1. */
  read(track: Track): number {
    const gapIndex = fillProfile(this.window, track, this.profile);
    if (this.fan.pointsPerGroundStep > 1) this.clearExtraPoints(track.count);
    return gapIndex;
  }

  /**
   * Small cells add points between the ground's own steps, which a single path does not have. Those points must not be
   * obstacles, so any height above the line between the steps is moved to `liftsM`, where it only raises the
   * transmitter.
   */
  private clearExtraPoints(count: number): void {
    const { heightsM, liftsM, clutterM } = this.profile;
    const every = this.fan.pointsPerGroundStep;
    for (let from = 0; from < count - 1; from += every) {
      const to = Math.min(from + every, count - 1);
      for (let i = from + 1; i < to; i++) {
        const overM = Math.max(
          0,
          heightsM[i] - heightsM[from] - ((heightsM[to] - heightsM[from]) * (i - from)) / (to - from),
        );
        heightsM[i] -= overM;
        liftsM![i] += overM;
        if (clutterM !== undefined) clutterM[i] = 0;
      }
    }
  }
}
