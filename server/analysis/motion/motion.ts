import type { Reach } from "../../../terrain/window.js";
import type { Spot } from "./checkpoint.js";
import type { Stance, Stances } from "./radar-state.js";
import type { Vicinity } from "./segment.js";

/** Everywhere that a radar can be: one place, a route or an area. */
export interface Motion {
  /** The key of the radar that gives it. */
  key: "position" | "route" | "operatingArea";
  spots: Spot[];
  /** The terrain under the spots, and how finely it must be read. */
  reaches: Reach[];
  spotSpacingKm: number;
  /** About how many places `stancesAt` would take, before altitudes. */
  placesAt(spacingKm: number): number;
  /** `altitudeRatio` is the most by which a layer's top may exceed its floor. */
  stancesAt(spacingKm: number, altitudeRatio?: number): Stances;
  /** The part of it that one of those stances stands for. */
  vicinityOf(stance: Stance, among: Stances): Vicinity;
  /** For an area, the stretches of a parallel that lie in it, each from west to east. */
  spansAt?(latitude: number): number[][];
  /** The radar somewhere by a spot, at any altitude and facing that it may have there. */
  anyAt(spot: Spot, random: () => number): Stance;
}

/** Evenly spaced stances: `leastKm` apart, or as close as `mostPlaces` allow. */
export function evenStances(motion: Motion, leastKm: number, mostPlaces: number, altitudeRatio?: number): Stances {
  let spacingKm = leastKm;
  while (motion.placesAt(spacingKm) > mostPlaces) spacingKm *= 1.25;
  return motion.stancesAt(spacingKm, altitudeRatio);
}
