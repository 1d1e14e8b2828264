import type { Reach } from "../../../terrain/window.js";
import type { Checkpoint } from "./checkpoint.js";
import type { RadarState, RadarStates } from "./radar-state.js";
import type { Segment } from "./segment.js";

/** Everywhere that a radar can be: one place, a route or an area. */
export interface Motion {
  /** The study key that it comes from. */
  key: "position" | "route" | "operatingArea";
  checkpoints: Checkpoint[];
  /** The terrain under the checkpoints, and how finely it must be read. */
  reaches: Reach[];
  checkpointSpacingKm: number;
  /** About how many positions `statesAt` would give, not counting altitude layers. */
  placesAt(spacingKm: number): number;
  /** `altitudeRatio` is the highest ratio of a layer's top to its floor. */
  statesAt(spacingKm: number, altitudeRatio?: number): RadarStates;
  /** The segment round one of the states that `statesAt` gave. */
  segmentOf(radarState: RadarState, among: RadarStates): Segment;
  /** For an area, the stretches of a parallel that lie in it, each from west to east. */
  spansAt?(latitude: number): number[][];
  /** A random state of the radar near a checkpoint, with any altitude and facing that it may have there. */
  anyAt(checkpoint: Checkpoint, random: () => number): RadarState;
}

/** Evenly spaced positions: `leastKm` apart, or as close as `mostPlaces` allow. */
export function evenStates(motion: Motion, leastKm: number, mostPlaces: number, altitudeRatio?: number): RadarStates {
  let spacingKm = leastKm;
  while (motion.placesAt(spacingKm) > mostPlaces) spacingKm *= 1.25;
  return motion.statesAt(spacingKm, altitudeRatio);
}
