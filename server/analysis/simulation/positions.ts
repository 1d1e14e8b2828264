import { firstIndexWhere } from "../../../terrain/numbers.js";
import { lowFlierShare } from "../../propagation/low-flier.js";
import { altitudeSpanM } from "../../radio/stations.js";
import type { Study } from "../../study/schema.js";
import type { AreaCheckpoint } from "../motion/area-segment.js";
import { heldAt } from "../motion/checkpoint.js";
import type { Platform } from "../motion/platform.js";
import type { RadarState } from "../motion/radar-state.js";
import type { RouteCheckpoint } from "../motion/route-checkpoint.js";
import { type Purpose, Stream } from "./random.js";
import { AIR_PERCENTS, GROUND_PERCENTS, LOW_FLIER_PERCENTS } from "./weather.js";

export const MOVING_POSITIONS = 48;
/** An area's band of altitudes is stood for by this many, since P.528's tables are slow to make for each. */
const ALTITUDES = 6;

/** Equally likely positions of a radar: one at random in each equal part of its route or area. */
export function radarPositions({ radar, motion, moving }: Platform, seed: number, purpose: Purpose): RadarState[] {
  const stream = new Stream(seed, purpose, "position", 0);
  const random = (): number => stream.next();
  if (!moving) return [motion.anyAt(motion.checkpoints[0], random)];
  const shares = Array.from({ length: MOVING_POSITIONS }, (_, part) => (part + random()) / MOVING_POSITIONS);
  if (motion.key === "route") {
    const checkpoints = motion.checkpoints as RouteCheckpoint[];
    return shares.map((share) => {
      const alongKm = share * checkpoints.at(-1)!.alongKm;
      const next = firstIndexWhere(1, checkpoints.length - 1, (i) => checkpoints[i].alongKm > alongKm);
      return motion.anyAt(checkpoints[next - 1], random);
    });
  }
  const inner = motion.checkpoints.filter((checkpoint) => (checkpoint as AreaCheckpoint).node !== undefined);
  const places = inner.length > 0 ? inner : motion.checkpoints;
  return shares.map((share, part) => {
    const { position, altitudesM } = places[Math.floor(share * places.length)];
    const altitudeM =
      altitudesM && altitudesM[0] + (((part % ALTITUDES) + 0.5) / ALTITUDES) * (altitudesM[1] - altitudesM[0]);
    return heldAt(radar, position, altitudeM);
  });
}

/** The percentages of the time at which this radar's paths are computed. */
export function percentsFor(
  { propagation }: Study,
  { radar, motion }: Platform,
  weatherIsFixed: boolean,
): readonly number[] {
  if (weatherIsFixed) return [propagation.timePercent];
  if (altitudeSpanM(radar) === undefined) return GROUND_PERCENTS;
  const isLow = motion.checkpoints.some(({ altitudesM, groundM }) => lowFlierShare(altitudesM![0] - groundM) > 0);
  return isLow && propagation.lowFlierDucting ? LOW_FLIER_PERCENTS : AIR_PERCENTS;
}
