import type { LonLat } from "../../../terrain/geodesy.js";
import type { RadarState } from "./radar-state.js";

/** The surface at a place. */
export type GroundAt = (place: LonLat) => { heightM: number; zone: number };

/** A stretch of a route or a patch of an area, with a range of altitudes. `radarState` is its middle. */
export interface Segment {
  radarState: RadarState;
  /** How far from the middle the radar may be. */
  slackKm: number;
  /** Cuts the segment horizontally into smaller ones, each with the altitudes of `layer`. */
  parts(layer: RadarState, groundAt: GroundAt): Segment[];
  /** Real positions of the radar within `layer`: the middle first, then any corner, edge or summit. */
  positions(layer: RadarState): RadarState[];
}

/** An aircraft's state, moved to `position`, with its levels cut to a band; undefined if they do not overlap. */
export function withinBand(
  layer: RadarState,
  position: LonLat,
  [lowM, highM]: [number, number],
  highestGroundM: number,
): RadarState | undefined {
  const levelM = Math.min(layer.levelM, highM);
  const floorM = Math.max(layer.levelM - layer.levelRangeM, lowM);
  return floorM > levelM ? undefined : { position, flies: true, levelM, levelRangeM: levelM - floorM, highestGroundM };
}

/** Cuts a segment across its longest extent, which for an aircraft may be its range of altitudes. */
export function divided(segment: Segment, groundAt: GroundAt): Segment[] {
  const { radarState, slackKm } = segment;
  if (!radarState.flies || radarState.levelRangeM <= 1000 * slackKm) return segment.parts(radarState, groundAt);
  const levelRangeM = radarState.levelRangeM / 2;
  return [radarState.levelM, radarState.levelM - levelRangeM].map((levelM) => ({
    ...segment,
    radarState: { ...radarState, levelM, levelRangeM },
  }));
}

/** Places that are closer together than this have the same view. */
const CLOSEST_KM = 0.02;

/** At least `count` places where the radar can be, spread over some segments; or fewer, if those are very small. */
export function placesIn(segments: Segment[], count: number, groundAt: GroundAt): LonLat[] {
  const isEnough = segments.length >= count || 2 * segments[0].slackKm < CLOSEST_KM;
  const parts = isEnough ? [] : segments.flatMap((segment) => segment.parts(segment.radarState, groundAt));
  if (parts.length > 0) return placesIn(parts, count, groundAt);
  return segments.flatMap((segment) => segment.positions(segment.radarState).map(({ position }) => position));
}
