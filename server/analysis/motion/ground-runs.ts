import { type Caveat, caveat } from "../../../terrain/caveat.js";
import { altitudeSpanM, type Radar } from "../../radio/stations.js";
import { placeText } from "../scene/wording.js";
import { extentOf } from "./checkpoint.js";
import type { Motion } from "./motion.js";
import type { RouteCheckpoint } from "./route-checkpoint.js";

/** The antenna of an aircraft on its wheels is no higher than this. */
const ON_WHEELS_M = 10;
/** A logged altitude and a DEM may differ by this much on an airfield, from the geoid, the air pressure or trees. */
const ALTITUDE_ERROR_M = 100;
/** Many logs write an altitude of 0 on the ground. From a high airfield, the climb from 0 may take this long. */
const LONGEST_FROM_ZERO_KM = 20;

const altitudeM = ({ altitudesM }: RouteCheckpoint): number => altitudesM![0];
const clearanceM = (checkpoint: RouteCheckpoint): number => altitudeM(checkpoint) - checkpoint.groundM;

/**
 * Raises a flight to just above the ground where it takes off, lands or stops. A flight into a hill is left as it is,
 * to be refused, and so is one whose altitudes are far under the ground.
 */
export function liftGroundRuns(radar: Radar, motion: Motion, field: string): Caveat[] {
  if (motion.key !== "route" || radar.altitudeM !== undefined) return [];
  const checkpoints = motion.checkpoints as RouteCheckpoint[];
  const [, topM] = altitudeSpanM(radar)!;
  const lifted = lowStretches(checkpoints)
    .filter(([first, end]) => isGroundRun(checkpoints, first, end))
    .flatMap(([first, end]) => checkpoints.slice(first, end))
    // The search for the radius relies on the route's highest altitude, so nothing is raised above it.
    .filter((checkpoint) => clearanceM(checkpoint) < ON_WHEELS_M && checkpoint.groundM + ON_WHEELS_M <= topM);
  if (lifted.length === 0) return [];
  const deepest = lifted.reduce((one, other) => (clearanceM(other) < clearanceM(one) ? other : one));
  const depthM = -clearanceM(deepest);
  for (const checkpoint of lifted)
    checkpoint.altitudesM = [checkpoint.groundM + ON_WHEELS_M, checkpoint.groundM + ON_WHEELS_M];
  const raised = `Where the flight is on the ground, as at ${placeText(deepest.position)}, the antenna is raised to ${ON_WHEELS_M} m above it.`;
  const doubt = `The route is ${Math.round(depthM)} m under the ground there. If its altitudes are above the ground and not above sea level, the whole flight is too low.`;
  return depthM > ON_WHEELS_M
    ? [caveat("route-lifted", "may-understate", `${raised} ${doubt}`, `${field}.route`)]
    : [caveat("route-lifted", "note", raised, `${field}.route`)];
}

/** Each stretch that stays near the ground or under it, as the index of its first checkpoint and of the next after it. */
function lowStretches(checkpoints: RouteCheckpoint[]): [number, number][] {
  const stretches: [number, number][] = [];
  checkpoints.forEach((checkpoint, index) => {
    if (clearanceM(checkpoint) > ALTITUDE_ERROR_M) return;
    if (stretches.at(-1)?.[1] === index) stretches.at(-1)![1]++;
    else stretches.push([index, index + 1]);
  });
  return stretches;
}

function isGroundRun(checkpoints: RouteCheckpoint[], first: number, end: number): boolean {
  const stretch = checkpoints.slice(first, end);
  const buried = stretch.filter((checkpoint) => clearanceM(checkpoint) <= 0);
  if (buried.length === 0) return false;
  // An aircraft comes down to an airfield and climbs away from it; a hill rises to meet the aircraft.
  const [lowestM] = extentOf(buried.map(altitudeM));
  const sides = [first - 1, end].flatMap((index) => checkpoints[index] ?? []);
  const isStop = sides.length > 0 && sides.every((side) => altitudeM(side) >= lowestM + ALTITUDE_ERROR_M / 2);
  const isEnd = [checkpoints[0], checkpoints.at(-1)!].some(
    (one) => stretch.includes(one) && clearanceM(one) < ON_WHEELS_M,
  );
  if (!isStop && !isEnd) return false;
  const deep = buried.filter((checkpoint) => clearanceM(checkpoint) < -ALTITUDE_ERROR_M);
  const zeros = stretch.filter((checkpoint) => altitudeM(checkpoint) === 0);
  const [fromKm, toKm] = [zeros.at(0)?.alongKm ?? NaN, zeros.at(-1)?.alongKm ?? NaN];
  return deep.every(
    ({ alongKm }) => alongKm >= fromKm - LONGEST_FROM_ZERO_KM && alongKm <= toKm + LONGEST_FROM_ZERO_KM,
  );
}
