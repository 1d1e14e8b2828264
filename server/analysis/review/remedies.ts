import { firstIndexWhere } from "../../../terrain/numbers.js";
import {
  adjusted,
  type Aggregate,
  type Measure,
  rankedStates,
  type Scene,
  signalsOf,
  sumOf,
} from "../aggregate/aggregate.js";
import type { Pointing } from "../aggregate/beam.js";
import type { BeamSum } from "../aggregate/beam-sum.js";
import { searchAgainst } from "../aggregate/close-call.js";
import { decibelsOf, ratioOf } from "../aggregate/decibels.js";
import { searchPointings } from "../aggregate/pointing-search.js";
import { between, openParts, partsOf, type Steps } from "../aggregate/steps.js";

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
export function* sitesToRemove(scene: Scene, conditions: Condition[], exists: readonly boolean[]): Steps<Set<number>> {
  const removed = new Set<number>();
  const isBroken = (rule: Condition, existing: boolean): boolean =>
    ((existing ? rule.existing : rule.worst)?.total ?? 0) > rule.limit;
  const turns = [true, false].filter((existing) => conditions.some((rule) => isBroken(rule, existing)));
  const turn = partsOf(turns.length);
  for (const existing of turns) {
    const broken = conditions.filter((rule) => isBroken(rule, existing));
    const left = ({ measure }: Condition): Measure =>
      without(measure, (site) => removed.has(site) || (existing && !exists[site]));
    yield* turn(removeUntilMet(scene, broken, { removed, left, mayGo: (site) => exists[site] === existing }));
  }
  return removed;
}

interface Removal {
  removed: Set<number>;
  /** A condition's sum without the sites that are removed so far. */
  left: (rule: Condition) => Measure;
  mayGo: (site: number) => boolean;
}

function* removeUntilMet(scene: Scene, broken: Condition[], removal: Removal): Steps {
  const { removed, left, mayGo } = removal;
  for (const rule of broken) {
    for (const sightings of scene.sightings) {
      for (const { site, most } of signalsOf(scene, sightings, left(rule)))
        if (most > rule.limit && mayGo(site)) removed.add(site);
      yield 0;
    }
  }

  const forced = removed.size;
  const part = partsOf(2 * broken.length);
  for (const rule of broken) {
    yield* part(removeAtEachPointing(scene, rule, removal));
    yield* part(removeAtWorst(scene, rule, removal));
  }

  const chosen = [...removed].slice(forced, -1).reverse();
  const paths = chosen.length * broken[0].measure.levelsDb.length * scene.sightings.length;
  for (const site of chosen.length <= MOST_PUT_BACK && paths <= MOST_PATHS_PUT_BACK ? chosen : []) {
    removed.delete(site);
    for (const rule of broken) {
      const worst = removed.has(site) ? undefined : yield* between(1, 1, searchAgainst(scene, left(rule), rule.limit));
      if (worst && worst.total > rule.limit) removed.add(site);
    }
  }
}

function* removeAtEachPointing(scene: Scene, rule: Condition, { removed, left, mayGo }: Removal): Steps {
  const states = (yield* rankedStates(scene, left(rule))).filter(({ bound }) => bound > rule.limit);
  const part = partsOf(states.length);
  for (const { sightings } of states) {
    const sum = sumOf(scene, sightings, left(rule));
    yield 0;
    yield* part(searchPointings(sum, rule.limit, (at) => relieve(sum, at, rule.limit, mayGo, removed)));
  }
}

/** The search at each pointing is approximate, so the full search is repeated until it finds the limit met. */
function* removeAtWorst(scene: Scene, rule: Condition, { removed, left, mayGo }: Removal): Steps {
  const round = openParts();
  for (let worst; (worst = yield* round(searchAgainst(scene, left(rule), rule.limit))) && worst.total > rule.limit;) {
    const going = strongestOver(worst.powers, worst.total - rule.limit, mayGo);
    // Rounding can leave the sum just over the limit with no application left. Then the strongest site goes.
    for (const site of going.length > 0 ? going : strongestOver(worst.powers, 1e-300, () => true)) removed.add(site);
  }
}

/** Removes signals until the sum at one pointing meets the limit. Returns the limit, as the search's next threshold. */
function* relieve(
  sum: BeamSum,
  at: Pointing,
  limit: number,
  mayGo: (site: number) => boolean,
  removed: Set<number>,
): Steps<number> {
  for (let total, going = true; going && (total = sum.quick(at, limit)) > limit;) {
    yield 0;
    const parts = sum.parts(at);
    const signals = [...parts.keys()];
    const indices = strongestOver(Float64Array.from(parts.values()), total - limit, (i) => mayGo(signals[i].site));
    for (const index of indices) {
      sum.remove(signals[index]);
      removed.add(signals[index].site);
    }
    going = indices.length > 0;
    yield 0;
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
export function* leastReduction(
  scene: Scene,
  conditions: Condition[],
  exists: readonly boolean[],
): Steps<{ reductionDb: number; spared: boolean }> {
  const spared = conditions.every(({ existing, limit }) => (existing?.total ?? 0) < limit * 0.999);
  const isCut = (site: number): boolean => !spared || !exists[site];
  const round = openParts();
  let reductionDb = 0;
  for (const { measure, limit, worst: first } of conditions) {
    const search = (): Steps<Aggregate | undefined> =>
      round(
        searchAgainst(
          scene,
          adjusted(measure, (site) => (isCut(site) ? -reductionDb : 0)),
          limit,
        ),
      );
    // Each round cuts enough for the last round's worst sum. A few rounds are enough (Dinkelbach's method).
    for (let worst = reductionDb === 0 ? first : (yield* search())!; worst.total > limit; worst = (yield* search())!) {
      const kept = worst.powers.reduce((sum, power, site) => (isCut(site) ? sum : sum + power), 0);
      const moreDb = kept < limit ? decibelsOf((worst.total - kept) / (limit - kept)) : Infinity;
      if (moreDb === Infinity) return yield* round(leastReduction(scene, conditions.map(unspared), exists));
      reductionDb = Math.floor(100 * (reductionDb + moreDb) + 1) / 100;
    }
  }
  return { reductionDb, spared };
}

function unspared(condition: Condition): Condition {
  return { ...condition, existing: condition.worst };
}

/** No site is cut by more than this. One that would need more has no remedy but its removal. */
const DEEPEST_CUT_DB = 200;

/**
 * Cuts in power that meet every condition, for the sites whose removal would. `marginsDb` has each one's own margin,
 * and all are brought to one margin, so a site that is further over is cut more. Undefined if no cut is enough.
 */
export function* cutsOf(
  scene: Scene,
  conditions: Condition[],
  marginsDb: Map<number, number>,
): Steps<Map<number, number> | undefined> {
  const cutDb = (site: number, marginDb: number): number => Math.max(0, marginDb - (marginsDb.get(site) ?? Infinity));
  const round = openParts();
  let commonDb = 0;
  for (const { measure, limit } of conditions) {
    for (;;) {
      const cut = adjusted(measure, (site) => -cutDb(site, commonDb));
      const { total, powers } = (yield* round(searchAgainst(scene, cut, limit)))!;
      if (total <= limit) break;
      const isMet = (hundredths: number): boolean => {
        let sum = total;
        for (const site of marginsDb.keys())
          sum -= powers[site] * (1 - ratioOf(cutDb(site, commonDb) - cutDb(site, commonDb + hundredths / 100)));
        return sum < limit;
      };
      commonDb += firstIndexWhere(1, 100 * DEEPEST_CUT_DB, isMet) / 100;
      if (commonDb >= DEEPEST_CUT_DB) return undefined;
    }
  }
  const cuts = [...marginsDb.keys()].map((site): [number, number] => [site, cutDb(site, commonDb)]);
  return new Map(cuts.filter(([, byDb]) => byDb > 0));
}
