import type { LonLat } from "../../../terrain/geodesy.js";
import { clamp, firstIndexWhere } from "../../../terrain/numbers.js";
import type { Radar } from "../../radio/stations.js";
import { extentOf, heldAt, summitOf, surfaceState } from "./checkpoint.js";
import type { RadarState } from "./radar-state.js";
import { courseOver, facingsOf, type RouteCheckpoint } from "./route-checkpoint.js";
import { type GroundAt, type Segment, withinBand } from "./segment.js";

/** All of a route within `slackKm`, along it, of one of its positions. */
export function routeSegment(
  radar: Radar,
  checkpoints: RouteCheckpoint[],
  radarState: RadarState,
  slackKm: number,
): Segment {
  const { alongKm, astern } = radarState.course!;
  const [fromKm, toKm] = [Math.max(0, alongKm - slackKm), Math.min(checkpoints.at(-1)!.alongKm, alongKm + slackKm)];
  const quarterKm = (toKm - fromKm) / 4;
  const parts: Segment["parts"] = (layer, groundAt) =>
    [fromKm + quarterKm, toKm - quarterKm].flatMap((middleKm) => {
      const part = stateOver(radar, checkpoints, [middleKm, quarterKm], layer, groundAt);
      return part === undefined ? [] : routeSegment(radar, checkpoints, part, quarterKm);
    });
  const positions: Segment["positions"] = (layer) => {
    const inner = checkpoints.slice(firstFrom(checkpoints, fromKm), firstFrom(checkpoints, toKm + 1e-9));
    const places = [[checkpointAt(checkpoints, alongKm)], sharpestTurn(inner), summitOf(radarState.flies ? [] : inner)];
    return places.flatMap((place) => (place.length === 0 ? [] : [held(radar, place, astern, layer)]));
  };
  return { radarState, slackKm, parts, positions };
}

/** A gentler turn than this is not traced as a corner. */
const LEAST_TURN_DEG = 5;

/** The two checkpoints at a corner of the route: before the turn and after it. */
function sharpestTurn(checkpoints: RouteCheckpoint[]): RouteCheckpoint[] {
  let [corner, sharpestDeg]: [RouteCheckpoint[], number] = [[], LEAST_TURN_DEG];
  for (let i = 1; i < checkpoints.length; i++) {
    const turnDeg = Math.abs(checkpoints[i].headingDeg - checkpoints[i - 1].headingDeg);
    if (turnDeg > sharpestDeg) [corner, sharpestDeg] = [checkpoints.slice(i - 1, i + 1), turnDeg];
  }
  return corner;
}

/** The radar at one place, turning through the headings of the checkpoints there. */
function held(radar: Radar, place: RouteCheckpoint[], astern: boolean, layer?: RadarState): RadarState {
  const { position, altitudesM, alongKm } = place[0];
  // Only a vertical climb has more than one altitude at a place, and then the layer says which.
  const altitudeM = layer?.flies
    ? clamp(altitudesM![0], layer.levelM - layer.levelRangeM, layer.levelM)
    : altitudesM?.[0];
  return { ...heldAt(radar, position, altitudeM), course: courseOver(radar, place, alongKm, astern) };
}

export function anyOnRoute(
  radar: Radar,
  checkpoints: RouteCheckpoint[],
  near: RouteCheckpoint,
  random: () => number,
): RadarState {
  const facings = facingsOf(radar);
  const next = checkpoints[firstFrom(checkpoints, near.alongKm + 1e-9)] ?? near;
  const checkpoint = checkpointAt(checkpoints, near.alongKm + random() * (next.alongKm - near.alongKm));
  return held(radar, [checkpoint], facings[Math.floor(random() * facings.length)]);
}

function stateOver(
  radar: Radar,
  checkpoints: RouteCheckpoint[],
  [middleKm, halfKm]: [number, number],
  layer: RadarState,
  groundAt: GroundAt,
): RadarState | undefined {
  const [fromKm, toKm] = [middleKm - halfKm, middleKm + halfKm];
  // Just past the end, to include a turn or a vertical climb made there.
  const inner = checkpoints.slice(firstFrom(checkpoints, fromKm), firstFrom(checkpoints, toKm + 1e-9));
  const around = [checkpointAt(checkpoints, fromKm), ...inner, checkpointAt(checkpoints, toKm)];
  const { position } = checkpointAt(checkpoints, middleKm);
  const altitudesM = around.map((checkpoint) => checkpoint.altitudesM?.[0] ?? NaN);
  const [groundM, groundsM] = [groundAt(position).heightM, inner.map((checkpoint) => checkpoint.groundM)];
  const radarState = layer.flies
    ? withinBand(layer, position, extentOf(altitudesM), extentOf([groundM, ...groundsM])[1])
    : surfaceState(radar, position, groundM, groundsM);
  return radarState && { ...radarState, course: courseOver(radar, around, middleKm, layer.course!.astern) };
}

function firstFrom(checkpoints: RouteCheckpoint[], alongKm: number): number {
  return firstIndexWhere(0, checkpoints.length, (i) => checkpoints[i].alongKm >= alongKm);
}

function checkpointAt(checkpoints: RouteCheckpoint[], alongKm: number): RouteCheckpoint {
  const next = Math.min(checkpoints.length - 1, Math.max(1, firstFrom(checkpoints, alongKm)));
  const [before, after] = [checkpoints[next - 1], checkpoints[next]];
  const share = after.alongKm > before.alongKm ? (alongKm - before.alongKm) / (after.alongKm - before.alongKm) : 0;
  const between = (of: (checkpoint: RouteCheckpoint) => number): number =>
    of(before) + share * (of(after) - of(before));
  const position: LonLat = [
    between((checkpoint) => checkpoint.position[0]),
    between((checkpoint) => checkpoint.position[1]),
  ];
  const altitudeM = before.altitudesM && between((checkpoint) => checkpoint.altitudesM![0]);
  return {
    ...before,
    position,
    alongKm,
    headingDeg: between((checkpoint) => checkpoint.headingDeg),
    altitudesM: altitudeM === undefined ? undefined : [altitudeM, altitudeM],
  };
}
