import { InputError } from "../../../terrain/input-error.js";
import { distanceM, dot, type Fix, fixText, median, ofLegs, secondsBetween, vectorBetween } from "./fixes.js";

// To leave out a real position would shrink the zone, so a point is taken as false only on strong evidence.

/** About Mach 4. No platform of a radar is faster. */
const FASTEST_M_PER_S = 1200;
/** A line whose usual speed is higher than this has times that cannot be trusted. */
const FASTEST_CRUISE_M_PER_S = 400;
/** No ship or vehicle is faster. */
const FASTEST_ON_SURFACE_M_PER_S = 50;
/** A receiver's ordinary error is never taken for a jump. */
const SCATTER_M = 1000;
/** If more of a track than this share is out of reach, its times are wrong or it mixes several vessels. */
const MOST_LOST_SHARE = 0.2;
const MOST_POINTS_IN_SPIKE = 3;
/** How many legs on each side of a spike show how the line usually moves. */
const LEGS_AROUND = 3;
const LEAST_SPIKE_M = 5000;

/** The points of a line where the radar cannot have been. `recorded` tells a receiver's log from a drawn line. */
export function lostFixes(fixes: Fix[], recorded: boolean): Fix[] {
  const lost = new Set(falseOrigins(fixes));
  const rest = (): Fix[] => fixes.filter((fix) => !lost.has(fix));
  const stretches = stretchesByTime(rest());
  for (const fix of outOfReach(stretches ?? [])) lost.add(fix);
  for (const spike of spikesIn(rest())) {
    const isLost = stretches === undefined ? isOutOfScale(spike, recorded) : isTooSudden(spike);
    if (isLost) for (const fix of spike.tip) lost.add(fix);
  }
  return fixes.filter((fix) => lost.has(fix));
}

/** Points that look false, on evidence that may be too weak to leave them out. */
export function doubtfulFixes(fixes: Fix[]): Fix[] {
  const spikes = spikesIn(fixes).filter(({ reachM, usualLegM }) => reachM > Math.max(20_000, 20 * usualLegM));
  return [...new Set([...falseOrigins(fixes), ...spikes.flatMap(({ tip }) => tip)])];
}

/** A receiver without a fix writes 0, 0. That place is in the Gulf of Guinea, where a real route may also pass. */
function falseOrigins(fixes: Fix[]): Fix[] {
  const isOrigin = ({ point }: Fix): boolean => Math.hypot(point[0], point[1]) < 1e-4;
  const origins = fixes.filter(isOrigin);
  if (origins.length === 0) return [];
  const others = fixes.filter((fix) => !isOrigin(fix));
  const nearestM = others.reduce((least, fix) => Math.min(least, distanceM(origins[0], fix)), Infinity);
  return nearestM > Math.max(200_000, 3 * median(ofLegs(others, distanceM))) ? origins : [];
}

interface Stretch {
  fixes: Fix[];
  /** Whether there was time to travel between the two. */
  reaches: (from: Fix, to: Fix) => boolean;
}

/** The line, cut at each leg that is too fast. Undefined if it has no times, or times that are not those of a journey. */
function stretchesByTime(fixes: Fix[]): Stretch[] | undefined {
  if (fixes.some(({ timeS }) => timeS === undefined)) return undefined;
  // A spreadsheet often drops the seconds.
  const resolutionS = fixes.every(({ timeS }) => timeS! % 60 === 0) ? 60 : 1;
  const reaches = (from: Fix, to: Fix): boolean =>
    distanceM(from, to) <= SCATTER_M + FASTEST_M_PER_S * (secondsBetween(from, to) + resolutionS);
  const stretches: Stretch[] = [];
  for (const [index, fix] of fixes.entries()) {
    if (index === 0 || !reaches(fixes[index - 1], fix)) stretches.push({ fixes: [], reaches });
    stretches.at(-1)!.fixes.push(fix);
  }
  // A planning program may stamp each point with the moment at which it was drawn or saved.
  const speeds = ofLegs(fixes, (from, to) => distanceM(from, to) / Math.max(resolutionS, secondsBetween(from, to)));
  const isStamped = fixes.every(({ timeS }) => timeS === fixes[0].timeS) || median(speeds) > FASTEST_CRUISE_M_PER_S;
  return isStamped ? undefined : stretches;
}

/** Trusts the stretch with the most points, and works outward from it in both directions. */
function outOfReach(stretches: Stretch[]): Fix[] {
  if (stretches.length < 2) return [];
  const trusted = stretches.reduce((most, one) => (one.fixes.length > most.fixes.length ? one : most));
  const lost: Fix[][] = [];
  for (const step of [-1, 1]) {
    const [near, far] = step > 0 ? [0, -1] : [-1, 0];
    let last = trusted.fixes.at(far)!;
    for (let index = stretches.indexOf(trusted) + step; index in stretches; index += step) {
      const { fixes, reaches } = stretches[index];
      if (reaches(last, fixes.at(near)!)) last = fixes.at(far)!;
      else lost.push(fixes);
    }
  }
  const all = lost.flat();
  const count = stretches.reduce((sum, { fixes }) => sum + fixes.length, 0);
  if (all.length > Math.max(2, MOST_LOST_SHARE * count)) {
    throw new InputError(
      `${all.length} of its ${count} points, such as ${fixText(all[0])}, are too far from the others to be reached in the time given; keep one vessel's points, or correct the times`,
    );
  }
  return all;
}

/** A few points far from a line, which returns to where it left off. */
interface Spike {
  before: Fix[];
  tip: Fix[];
  after: Fix[];
  /** The shorter of the legs out and back. */
  reachM: number;
  /** The usual length of the legs around it, or of those that would replace it if they are longer. */
  usualLegM: number;
}

function spikesIn(fixes: Fix[]): Spike[] {
  const legsM = ofLegs(fixes, distanceM);
  const spikes: Spike[] = [];
  for (let out = 0; out < legsM.length; out++) {
    if (legsM[out] < LEAST_SPIKE_M) continue;
    for (let back = out + 1; back <= out + MOST_POINTS_IN_SPIKE && back < legsM.length; back++) {
      const reachM = Math.min(legsM[out], legsM[back]);
      const before = fixes.slice(Math.max(0, out - LEGS_AROUND), out + 1);
      const after = fixes.slice(back + 1, back + 2 + LEGS_AROUND);
      const usualLegM = Math.max(
        median([...ofLegs(before, distanceM), ...ofLegs(after, distanceM)]),
        distanceM(fixes[out], after[0]) / (back - out + 1),
      );
      if (!(reachM > Math.max(LEAST_SPIKE_M, 10 * usualLegM))) continue;
      spikes.push({ before, tip: fixes.slice(out + 1, back + 1), after, reachM, usualLegM });
      out = back;
      break;
    }
  }
  return spikes;
}

/** With times: the log has no pause in which the trip could have been made, and the speed leaps tenfold. */
function isTooSudden({ before, tip, after }: Spike): boolean {
  const speed = (from: Fix, to: Fix): number => distanceM(from, to) / Math.max(1, secondsBetween(from, to));
  const usual = (measure: typeof speed): number => median([...ofLegs(before, measure), ...ofLegs(after, measure)]);
  return [
    [before.at(-1)!, tip[0]],
    [tip.at(-1)!, after[0]],
  ].every(
    ([from, to]) =>
      secondsBetween(from, to) <= 5 * usual(secondsBetween) &&
      speed(from, to) > Math.max(FASTEST_ON_SURFACE_M_PER_S, 10 * usual(speed)),
  );
}

/**
 * Without times: the line carries on as if nothing had happened, whereas a real trip out and back returns the way it
 * came. A drawn line may well have one long leg among short ones, so there the spike must be far longer.
 */
function isOutOfScale({ before, after, reachM, usualLegM }: Spike, recorded: boolean): boolean {
  const carriesOn = dot(vectorBetween(before[0], before.at(-1)!), vectorBetween(after[0], after.at(-1)!)) > 0;
  return carriesOn && reachM > Math.max(recorded ? 20_000 : 500_000, 50 * usualLegM);
}
