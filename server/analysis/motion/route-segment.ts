import type { LonLat } from "../../../terrain/geodesy.js";
import { clamp } from "../../radio/antennas/antenna-pattern.js";
import type { Radar } from "../../radio/stations.js";
import { heldAt, summitOf, surfaceStance } from "./checkpoint.js";
import type { Stance } from "./radar-state.js";
import { courseOver, facingsOf, type RouteSpot } from "./route-checkpoint.js";
import { type GroundAt, narrowed, type Vicinity } from "./segment.js";

/** All of a route within `slackKm`, along it, of one of its stances. */
export function routeVicinity(radar: Radar, spots: RouteSpot[], stance: Stance, slackKm: number): Vicinity {
  const { alongKm, astern } = stance.course!;
  const [fromKm, toKm] = [Math.max(0, alongKm - slackKm), Math.min(spots.at(-1)!.alongKm, alongKm + slackKm)];
  const quarterKm = (toKm - fromKm) / 4;
  const parts: Vicinity["parts"] = (layer, groundAt) =>
    [fromKm + quarterKm, toKm - quarterKm].flatMap((middleKm) => {
      const part = stanceOver(radar, spots, [middleKm, quarterKm], layer, groundAt);
      return part === undefined ? [] : routeVicinity(radar, spots, part, quarterKm);
    });
  const positions: Vicinity["positions"] = (layer) => {
    const inner = spots.slice(firstFrom(spots, fromKm), firstFrom(spots, toKm + 1e-9));
    const places = [[spotAt(spots, alongKm)], sharpestTurn(inner), summitOf(radar, inner)];
    return places.flatMap((place) => (place.length === 0 ? [] : [held(radar, place, astern, layer)]));
  };
  return { stance, slackKm, parts, positions };
}

/** Turns that are gentler than this are no corner to the zone. */
const LEAST_TURN_DEG = 5;

/** The two spots at a corner of the route: before the turn and after it. */
function sharpestTurn(spots: RouteSpot[]): RouteSpot[] {
  let [corner, sharpestDeg]: [RouteSpot[], number] = [[], LEAST_TURN_DEG];
  for (let i = 1; i < spots.length; i++) {
    const turnDeg = Math.abs(spots[i].headingDeg - spots[i - 1].headingDeg);
    if (turnDeg > sharpestDeg) [corner, sharpestDeg] = [spots.slice(i - 1, i + 1), turnDeg];
  }
  return corner;
}

/** The radar at one place, turning through the headings of the spots there. */
function held(radar: Radar, place: RouteSpot[], astern: boolean, layer?: Stance): Stance {
  const { position, altitudesM, alongKm } = place[0];
  // Only a climb on the spot has more than one altitude at a place, and then the layer says which.
  const altitudeM = layer?.flies ? clamp(altitudesM![0], layer.levelM - layer.sinkM, layer.levelM) : altitudesM?.[0];
  return { ...heldAt(radar, position, altitudeM), course: courseOver(radar, place, alongKm, astern) };
}

export function anyOnRoute(radar: Radar, spots: RouteSpot[], near: RouteSpot, random: () => number): Stance {
  const facings = facingsOf(radar);
  const next = spots[firstFrom(spots, near.alongKm + 1e-9)] ?? near;
  const spot = spotAt(spots, near.alongKm + random() * (next.alongKm - near.alongKm));
  return held(radar, [spot], facings[Math.floor(random() * facings.length)]);
}

function stanceOver(
  radar: Radar,
  spots: RouteSpot[],
  [middleKm, halfKm]: [number, number],
  layer: Stance,
  groundAt: GroundAt,
): Stance | undefined {
  const [fromKm, toKm] = [middleKm - halfKm, middleKm + halfKm];
  // A hair past the end, to take in a turn or a climb made on the spot there.
  const inner = spots.slice(firstFrom(spots, fromKm), firstFrom(spots, toKm + 1e-9));
  const around = [spotAt(spots, fromKm), ...inner, spotAt(spots, toKm)];
  const { position } = spotAt(spots, middleKm);
  const altitudesM = around.map((spot) => spot.altitudesM?.[0] ?? NaN);
  const stance = layer.flies
    ? narrowed(
        layer,
        position,
        altitudesM.reduce((a, b) => Math.min(a, b)),
        altitudesM.reduce((a, b) => Math.max(a, b)),
      )
    : surfaceStance(
        radar,
        position,
        groundAt(position).heightM,
        inner.map((spot) => spot.groundM),
      );
  return stance && { ...stance, course: courseOver(radar, around, middleKm, layer.course!.astern) };
}

function firstFrom(spots: RouteSpot[], alongKm: number): number {
  let low = 0;
  for (let high = spots.length; low < high;) {
    const middle = (low + high) >> 1;
    if (spots[middle].alongKm < alongKm) low = middle + 1;
    else high = middle;
  }
  return low;
}

function spotAt(spots: RouteSpot[], alongKm: number): RouteSpot {
  const next = Math.min(spots.length - 1, Math.max(1, firstFrom(spots, alongKm)));
  const [before, after] = [spots[next - 1], spots[next]];
  const share = after.alongKm > before.alongKm ? (alongKm - before.alongKm) / (after.alongKm - before.alongKm) : 0;
  const between = (of: (spot: RouteSpot) => number): number => of(before) + share * (of(after) - of(before));
  const position: LonLat = [between((spot) => spot.position[0]), between((spot) => spot.position[1])];
  const altitudeM = before.altitudesM && between((spot) => spot.altitudesM![0]);
  return {
    ...before,
    position,
    alongKm,
    headingDeg: between((spot) => spot.headingDeg),
    altitudesM: altitudeM === undefined ? undefined : [altitudeM, altitudeM],
  };
}
