import { firstIndexWhere } from "../../../terrain/numbers.js";
import { adjusted, type Aggregate, type Measure, type Scene, searchWorstSum } from "../aggregate/aggregate.js";
import { decibelsOf, ratioOf } from "../aggregate/decibels.js";
import { between, openParts, partsOf, type Steps } from "../aggregate/steps.js";
import { type Excess, SumSearch } from "../aggregate/sum-search.js";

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

/** A remedy aims this share under a limit, so that another search, with its own small error, finds it met too. */
const TO_SPARE = 3e-5;

/** `fixed` is the highest sum of the sites that the remedy cannot change. */
function targetOf(limit: number, fixed: number = 0): number {
  return fixed < limit ? Math.max(limit * (1 - TO_SPARE), (fixed + limit) / 2) : limit;
}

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
  for (const rule of broken)
    for (const site of yield* new SumSearch(scene, left(rule)).sitesOver(rule.limit))
      if (mayGo(site)) removed.add(site);

  const forced = removed.size;
  const part = partsOf(broken.length);
  for (const rule of broken) {
    const search = new SumSearch(scene, left(rule));
    const target = targetOf(rule.limit, rule.existing?.total);
    const remove = (excess: Excess, isLast: boolean): boolean => {
      const over = excess.total - target;
      const all = (): number[] => excess.sites(true);
      let going = strongestOver(excess, excess.sites(false).filter(mayGo), over);
      // Sites that are far from the beam are looked at only if one of them could be stronger than these.
      if (going.length === 0 || excess.mostFar > excess.partOf(going.at(-1)!))
        going = strongestOver(excess, all().filter(mayGo), over);
      // Rounding can leave the sum just over the limit with no application left. Then the strongest site goes.
      if (going.length === 0 && isLast) going = strongestOver(excess, all(), over).slice(0, 1);
      for (const site of going) {
        removed.add(site);
        search.lower(site, Infinity);
      }
      return going.length > 0;
    };
    yield* part(mendAll(search, target, remove));
  }

  const chosen = [...removed].slice(forced, -1).reverse();
  const paths = chosen.length * broken[0].measure.levelsDb.length * scene.sightings.length;
  for (const site of chosen.length <= MOST_PUT_BACK && paths <= MOST_PATHS_PUT_BACK ? chosen : []) {
    removed.delete(site);
    for (const rule of broken) {
      const worst = removed.has(site) ? undefined : yield* between(1, 1, searchWorstSum(scene, left(rule)));
      if (worst && worst.total > rule.limit) removed.add(site);
    }
  }
}

/**
 * Mends a sum wherever it is over a limit, and then at its highest until that meets the limit. `mend` returns false if
 * it lowers no site; `isLast` tells it that nothing else will. Returns whether the limit is met.
 */
function* mendAll(
  search: SumSearch,
  limit: number,
  mend: (excess: Excess, isLast: boolean) => boolean,
): Steps<boolean> {
  yield* between(
    0,
    0.8,
    search.relieve(limit, (excess) => mend(excess, false)),
  );
  const round = openParts();
  for (let worst; (worst = yield* between(0.8, 1, round(search.highest()))) && worst.total > limit;) {
    if (!mend(excessOf(worst), true)) return false;
  }
  return true;
}

function excessOf({ total, powers }: Aggregate): Excess {
  return { total, mostFar: 0, sites: () => [...powers.keys()], partOf: (site) => powers[site] };
}

/** The fewest of some sites whose parts add up to `over`, the strongest first. */
function strongestOver(excess: Excess, sites: number[], over: number): number[] {
  const candidates = sites.map((site) => ({ site, part: excess.partOf(site) })).filter(({ part }) => part > 0);
  candidates.sort((one, other) => other.part - one.part);
  let count = 0;
  for (let rest = over; rest > 0 && count < candidates.length;) rest -= candidates[count++].part;
  return candidates.slice(0, count).map(({ site }) => site);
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
        searchWorstSum(
          scene,
          adjusted(measure, (site) => (isCut(site) ? -reductionDb : 0)),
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
  const part = partsOf(conditions.length);
  let commonDb = 0;
  for (const { measure, limit } of conditions) {
    const fullest = yield* between(
      0,
      0,
      searchWorstSum(
        scene,
        without(measure, (site) => marginsDb.has(site)),
      ),
    );
    const target = targetOf(limit, fullest?.total);
    const search = new SumSearch(scene, measure);
    const apply = (): void => marginsDb.forEach((_, site) => search.lower(site, cutDb(site, commonDb)));
    const deepen = (excess: Excess): boolean => {
      if (commonDb >= DEEPEST_CUT_DB) return false;
      const parts = [...marginsDb].map(([site, marginDb]) => ({
        power: excess.partOf(site),
        fromDb: Math.max(commonDb, marginDb),
      }));
      const isMet = (hundredths: number): boolean => {
        let sum = excess.total;
        for (const { power, fromDb } of parts)
          sum -= power * (1 - ratioOf(Math.min(0, fromDb - commonDb - hundredths / 100)));
        return sum < target;
      };
      commonDb += firstIndexWhere(1, 100 * DEEPEST_CUT_DB, isMet) / 100;
      apply();
      return true;
    };
    apply();
    // The deepest cut is nearly always needed where the other sites leave least room, so that place comes first.
    const there = fullest && (yield* between(0, 0, search.at(fullest)));
    if (there !== undefined && there.total > target) deepen(excessOf(there));
    if (!(yield* part(mendAll(search, target, deepen))) || commonDb >= DEEPEST_CUT_DB) return undefined;
  }
  const cuts = [...marginsDb.keys()].map((site): [number, number] => [site, cutDb(site, commonDb)]);
  return new Map(cuts.filter(([, byDb]) => byDb > 0));
}
