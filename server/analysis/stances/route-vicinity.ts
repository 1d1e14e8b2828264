import type { LonLat } from "../../../terrain/geodesy.js";
import type { Radar } from "../../radio/stations.js";
import { courseOver, type RouteSpot } from "./route-spot.js";
import { surfaceStance } from "./spot.js";
import type { Stance } from "./stance.js";
import { type GroundAt, narrowed, type Vicinity } from "./vicinity.js";

/** All of a route within `slackKm`, along it, of one of its stances. */
export function routeVicinity(radar: Radar, spots: RouteSpot[], stance: Stance, slackKm: number): Vicinity {
  const { alongKm } = stance.course!;
  const [fromKm, toKm] = [Math.max(0, alongKm - slackKm), Math.min(spots.at(-1)!.alongKm, alongKm + slackKm)];
  const quarterKm = (toKm - fromKm) / 4;
  const parts: Vicinity["parts"] = (layer, groundAt) =>
    [fromKm + quarterKm, toKm - quarterKm].flatMap((middleKm) => {
      const part = stanceOver(radar, spots, [middleKm, quarterKm], layer, groundAt);
      return part === undefined ? [] : routeVicinity(radar, spots, part, quarterKm);
    });
  return { stance, slackKm, parts };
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
  return stance && { ...stance, course: courseOver(around, middleKm) };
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
