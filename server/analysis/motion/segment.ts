import type { LonLat } from "../../../terrain/geodesy.js";
import type { Stance } from "./radar-state.js";

/** The surface at a place. */
export type GroundAt = (place: LonLat) => { heightM: number; zone: number };

/** A part of a route or an area, and the stance that stands for it. */
export interface Vicinity {
  stance: Stance;
  /** How far from the stance the radar may be. */
  slackKm: number;
  /** Smaller ones that cover its ground between them, in the altitudes of `layer`. */
  parts(layer: Stance, groundAt: GroundAt): Vicinity[];
  /** Where the radar can really be, within `layer`: at the stance, and then at any corner, edge or summit. */
  positions(layer: Stance): Stance[];
}

/** What is left of a flying stance's layer within a band, at another place; undefined if nothing is. */
export function narrowed(layer: Stance, position: LonLat, lowM: number, highM: number): Stance | undefined {
  const levelM = Math.min(layer.levelM, highM);
  const floorM = Math.max(layer.levelM - layer.sinkM, lowM);
  return floorM > levelM ? undefined : { position, flies: true, levelM, sinkM: levelM - floorM };
}

/** Cuts it across its longest extent, which for an aircraft may be its altitudes. */
export function divided(vicinity: Vicinity, groundAt: GroundAt): Vicinity[] {
  const { stance, slackKm } = vicinity;
  if (!stance.flies || stance.sinkM <= 1000 * slackKm) return vicinity.parts(stance, groundAt);
  const sinkM = stance.sinkM / 2;
  return [stance.levelM, stance.levelM - sinkM].map((levelM) => ({
    ...vicinity,
    stance: { ...stance, levelM, sinkM },
  }));
}
