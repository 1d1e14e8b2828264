import type { Reach } from "../../../terrain/window.js";
import type { Spot } from "./spot.js";
import type { Stance, Stances } from "./stance.js";
import type { Vicinity } from "./vicinity.js";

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
  /** The part of it that one of those stances stands for. */
  vicinityOf(stance: Stance, among: Stances): Vicinity;
}
