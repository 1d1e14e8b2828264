import type { Reach } from "../../../terrain/window.js";
import type { Spot } from "./spot.js";
import type { Stances } from "./stance.js";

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
  stancesAt(spacingKm: number): Stances;
}
