import type { ProfileBuffers, TerrainWindow } from "../../../terrain/profile.js";
import { RayReader } from "../../../terrain/ray-reader.js";
import type { Fan } from "./fan.js";

/** Reads the ground under one ray of a fan at a time. */
export class FanReader extends RayReader {
  constructor(
    window: TerrainWindow,
    private readonly fan: Fan,
  ) {
    super(window, fan.points, fan.pointsPerGroundStep > 1);
  }

  override read(): number {
    const gapIndex = super.read();
    clearExtraPoints(this.profile, this.fan, this.track.count);
    return gapIndex;
  }
}

/**
 * Small cells add points between the ground's own steps, which a single path does not have. Those points must not be
 * obstacles, so any height above the line between the steps is moved to `liftsM`, where it only raises the transmitter.
 */
function clearExtraPoints({ heightsM, liftsM, clutterM }: ProfileBuffers, fan: Fan, count: number): void {
  const every = fan.pointsPerGroundStep;
  for (let from = 0; every > 1 && from < count - 1; from += every) {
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
