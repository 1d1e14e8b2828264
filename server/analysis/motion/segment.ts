import type { LonLat } from "../../../terrain/geodesy.js";
import type { RadarState } from "./radar-state.js";

/** The surface at a place. */
export type GroundAt = (place: LonLat) => { heightM: number; zone: number };

/** A stretch of a route or a patch of an area, with a range of altitudes. Paths are traced from its middle, `radarState`. */
export interface Segment {
  radarState: RadarState;
  /** How far from the middle the radar may be. */
  slackKm: number;
  /** Cuts it into smaller segments on the ground, each with the altitudes of `layer`. */
  parts(layer: RadarState, groundAt: GroundAt): Segment[];
  /** Where the radar can really be, within `layer`: at the middle, and then at any corner, edge or summit. */
  positions(layer: RadarState): RadarState[];
}

/** An aircraft's state, moved to `position`, with its range of levels cut to a band; undefined if they do not overlap. */
export function narrowed(layer: RadarState, position: LonLat, lowM: number, highM: number): RadarState | undefined {
  const levelM = Math.min(layer.levelM, highM);
  const floorM = Math.max(layer.levelM - layer.levelRangeM, lowM);
  return floorM > levelM ? undefined : { position, flies: true, levelM, levelRangeM: levelM - floorM };
}

/** Cuts it across its longest extent, which for an aircraft may be its altitudes. */
export function divided(segment: Segment, groundAt: GroundAt): Segment[] {
  const { radarState, slackKm } = segment;
  if (!radarState.flies || radarState.levelRangeM <= 1000 * slackKm) return segment.parts(radarState, groundAt);
  const levelRangeM = radarState.levelRangeM / 2;
  return [radarState.levelM, radarState.levelM - levelRangeM].map((levelM) => ({
    ...segment,
    radarState: { ...radarState, levelM, levelRangeM },
  }));
}
