import {
  adjusted,
  type Aggregate,
  type Measure,
  rankedStates,
  type Scene,
  signalsOf,
  sumOf,
  worstSum,
} from "../aggregate/aggregate.js";
import type { Pointing } from "../aggregate/beam.js";
import type { BeamSum } from "../aggregate/beam-sum.js";
import { decibelsOf } from "../aggregate/decibels.js";
import { searchPointings } from "../aggregate/pointing-search.js";

/** A sum that must stay at or under a limit for the radar to pass. */
export interface Condition {
  measure: Measure;
  limit: number;
  /** The highest sums before any remedy: of all the sites, and of the existing ones alone. */
  worst: Aggregate;
  existing?: Aggregate;
}

/** Testing whether a removed site can be put back takes a full search, so it is skipped beyond these sizes. */
const MOST_PUT_BACK = 40;
const MOST_PATHS_PUT_BACK = 20_000;

export function without(measure: Measure, isOut: (site: number) => boolean): Measure {
  return adjusted(measure, (site) => (isOut(site) ? -Infinity : 0));
}

/**
 * Sites whose removal meets every condition. The existing sites are first made to pass by themselves. After that only
 * applications are removed, so no existing site is removed to make room for an application.
 */
export function sitesToRemove(scene: Scene, conditions: Condition[], exists: readonly boolean[]): Set<number> {
  const removed = new Set<number>();
  for (const existing of [true, false]) {
    const mayGo = (site: number): boolean => exists[site] === existing;
    const left = ({ measure }: Condition): Measure =>
      without(measure, (site) => removed.has(site) || (existing && !exists[site]));
    const broken = conditions.filter((rule) => ((existing ? rule.existing : rule.worst)?.total ?? 0) > rule.limit);
    for (const rule of broken) {
      for (const sightings of scene.sightings) {
        for (const { site, most } of signalsOf(scene, sightings, left(rule)))
          if (most > rule.limit && mayGo(site)) removed.add(site);
      }
    }

    const forced = removed.size;
    for (const rule of broken) {
      for (const { sightings, bound } of rankedStates(scene, left(rule))) {
        if (bound <= rule.limit) break;
        const sum = sumOf(scene, sightings, left(rule));
        searchPointings(sum, rule.limit, (at) => relieve(sum, at, rule.limit, mayGo, removed));
      }
      // The quick search above is approximate, so repeat the full search until it finds the limit met.
      for (let worst; (worst = worstSum(scene, left(rule))) && worst.total > rule.limit;) {
        const going = strongestOver(worst.powers, worst.total - rule.limit, mayGo);
        // Rounding can leave the sum just over the limit with no application left. Then the strongest site goes.
        for (const site of going.length > 0 ? going : strongestOver(worst.powers, 1e-300, () => true))
          removed.add(site);
      }
    }

    const chosen = [...removed].slice(forced, -1).reverse();
    const paths = chosen.length * exists.length * scene.sightings.length;
    for (const site of chosen.length <= MOST_PUT_BACK && paths <= MOST_PATHS_PUT_BACK ? chosen : []) {
      removed.delete(site);
      if (broken.some((rule) => (worstSum(scene, left(rule))?.total ?? 0) > rule.limit)) removed.add(site);
    }
  }
  return removed;
}

/** Removes signals until the sum at one pointing meets the limit. Returns the limit, as the search's next threshold. */
function relieve(
  sum: BeamSum,
  at: Pointing,
  limit: number,
  mayGo: (site: number) => boolean,
  removed: Set<number>,
): number {
  for (let total, going = true; going && (total = sum.quick(at, limit)) > limit;) {
    const parts = sum.parts(at);
    const signals = [...parts.keys()];
    const indices = strongestOver(Float64Array.from(parts.values()), total - limit, (i) => mayGo(signals[i].site));
    for (const index of indices) {
      sum.remove(signals[index]);
      removed.add(signals[index].site);
    }
    going = indices.length > 0;
  }
  return limit;
}

/** The indices of the fewest powers that add up to `excess`, the strongest first. */
function strongestOver(powers: Float64Array, excess: number, mayGo: (index: number) => boolean): number[] {
  const candidates: number[] = [];
  powers.forEach((power, index) => {
    if (power > 0 && mayGo(index)) candidates.push(index);
  });
  candidates.sort((one, other) => powers[other] - powers[one]);
  let count = 0;
  for (let rest = excess; rest > 0 && count < candidates.length;) rest -= powers[candidates[count++]];
  return candidates.slice(0, count);
}

/** The least cut in power, rounded up to 0.01 dB, that meets every condition; and whether existing sites are spared. */
export function leastReduction(
  scene: Scene,
  conditions: Condition[],
  exists: readonly boolean[],
): { reductionDb: number; spared: boolean } {
  const spared = conditions.every(({ existing, limit }) => (existing?.total ?? 0) < limit * 0.999);
  const isCut = (site: number): boolean => !spared || !exists[site];
  let reductionDb = 0;
  for (const { measure, limit, worst: first } of conditions) {
    const search = (): Aggregate =>
      worstSum(
        scene,
        adjusted(measure, (site) => (isCut(site) ? -reductionDb : 0)),
      )!;
    // Each round cuts enough for the last round's worst sum. A few rounds are enough (Dinkelbach's method).
    for (let worst = reductionDb === 0 ? first : search(); worst.total > limit; worst = search()) {
      const kept = worst.powers.reduce((sum, power, site) => (isCut(site) ? sum : sum + power), 0);
      const moreDb = kept < limit ? decibelsOf((worst.total - kept) / (limit - kept)) : Infinity;
      if (moreDb === Infinity) return leastReduction(scene, conditions.map(unspared), exists);
      reductionDb = Math.floor(100 * (reductionDb + moreDb) + 1) / 100;
    }
  }
  return { reductionDb, spared };
}

function unspared(condition: Condition): Condition {
  return { ...condition, existing: condition.worst };
}
