import { courseBetween, type LonLat, metresPerDegree } from "../../../../terrain/geodesy.js";
import { RayReader } from "../../../../terrain/ray-reader.js";
import { transmitterGain } from "../../../radio/pointing/transmitter-gain.js";
import { headroomPenalty } from "../../aggregate/headroom.js";
import type { Checkpoint } from "../../motion/checkpoint.js";
import type { Platform } from "../../motion/platform.js";
import type { RadarState } from "../../motion/radar-state.js";
import { budgetOf } from "../../path/budget.js";
import { readProfile, tracePath } from "../../path/trace-path.js";
import { channelOf } from "../../scene/channel.js";
import type { Run } from "../plan.js";
import type { RadarZone } from "../radar-zone.js";

/**
 * The highest I/N found from a place to one radar, with the penalty for existing sites. The search may stop once I/N is
 * over `enoughDb`. −Infinity where the map claims nothing for this radar.
 */
export type PlaceJudge = (at: LonLat, enoughDb: number) => number;

/** A moving radar is tried at its nearest checkpoint, then at random ones, then ever closer to the worst so far. */
const RANDOM_TRIES = 10;
const CLOSER_TRIES = 6;
/** A place in the zone gets up to this many rounds of tries, to find a position that puts it over the limit. */
const ROUNDS_INSIDE = 4;
const MOST_CHECKPOINTS = 2000;

/** Gives a function that makes a judge. It is called within `inWorkspace`, and the judge lasts as long as that. */
export function placeJudges(run: Run, zone: RadarZone, random: () => number): () => PlaceJudge {
  const { platform, radiusKm } = zone.plan;
  const [ground, reachKm] = zone.exclusion.complete
    ? [zone.survey.ground, zone.survey.readKm]
    : [zone.ground, radiusKm];
  const trace = pathTracer(run, { ...zone, ground }, reachKm);
  return () => {
    const reader = new RayReader(ground.window, Math.ceil((1000 * reachKm) / ground.recipe.stepM) + 4);
    return judgeOf(platform, (radarState, at) => trace(radarState, at, reader), reachKm, random);
  };
}

function judgeOf(
  { motion, moving }: Platform,
  trace: (radarState: RadarState, at: LonLat) => number,
  reachKm: number,
  random: () => number,
): PlaceJudge {
  if (!moving) return (at) => trace(motion.anyAt(motion.checkpoints[0], random), at);

  const every = Math.ceil(motion.checkpoints.length / MOST_CHECKPOINTS);
  const checkpoints = motion.checkpoints.filter((_, index) => index % every === 0);
  const anyOf = (some: Checkpoint[]): Checkpoint => some[Math.floor(random() * some.length)];
  return (at, enoughDb) => {
    const toPlace = kmFrom(at);
    const inRange = checkpoints.filter((checkpoint) => toPlace(checkpoint) <= reachKm);
    if (inRange.length === 0) return -Infinity;
    let worst = { checkpoint: inRange.reduce((a, b) => (toPlace(b) < toPlace(a) ? b : a)), iOverNDb: -Infinity };
    const attempt = (checkpoint: Checkpoint): void => {
      if (worst.iOverNDb > enoughDb) return;
      const iOverNDb = trace(motion.anyAt(checkpoint, random), at);
      if (iOverNDb > worst.iOverNDb) worst = { checkpoint, iOverNDb };
    };
    attempt(worst.checkpoint);
    for (let round = 0; round < (enoughDb < Infinity ? ROUNDS_INSIDE : 1) && worst.iOverNDb <= enoughDb; round++) {
      for (let i = 0; i < RANDOM_TRIES; i++) attempt(anyOf(inRange));
      let near = inRange;
      for (let i = 0; i < CLOSER_TRIES; i++) {
        const toWorst = kmFrom(worst.checkpoint.position);
        const halfKm = near.reduce((far, checkpoint) => Math.max(far, toWorst(checkpoint)), 0) / 2;
        attempt(anyOf((near = near.filter((checkpoint) => toWorst(checkpoint) <= halfKm))));
      }
    }
    return worst.iOverNDb;
  };
}

/** On a flat Earth, which is accurate enough for choosing checkpoints. */
function kmFrom([longitude, latitude]: LonLat): (checkpoint: Checkpoint) => number {
  const { east, north } = metresPerDegree(latitude);
  return ({ position }) =>
    Math.sqrt(((position[0] - longitude) * east) ** 2 + ((position[1] - latitude) * north) ** 2) / 1000;
}

function pathTracer(
  { study, climateAt }: Run,
  zone: RadarZone,
  reachKm: number,
): (radarState: RadarState, at: LonLat, reader: RayReader) => number {
  const { plan, ground, terms, load } = zone;
  const { transmitter, criterionDb } = study;
  const { radar } = plan.platform;
  const link = { radar, terms, txGain: transmitterGain(transmitter, radar), criterionDb, slackKm: 0 };
  const penalty = load && headroomPenalty(radar, load);
  return (radarState, at, reader) => {
    const course = courseBetween(radarState.position, at);
    if (course.distanceKm > reachKm) return -Infinity;
    const profile = readProfile(ground, radarState.position, at, course, reader);
    if (plan.stopAtGaps && profile.gapAt !== undefined) return -Infinity;
    const budget = budgetOf(
      tracePath(channelOf(study, transmitter, climateAt(profile.middle)), radarState, profile),
      link,
    );
    if (load?.broken) return Math.max(budget.iOverNDb, load.aggregateIOverNDb, criterionDb + Number.EPSILON * 64);
    return budget.iOverNDb + (penalty?.(budget.azimuthDeg, budget.radarElevationDeg, 0, 0) ?? 0);
  };
}
