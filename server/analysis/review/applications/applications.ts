// Decides the applications in the list's order. Each one that is granted joins the sums that the next must fit into.
import { adjusted, searchWorstSum } from "../../aggregate/aggregate.js";
import { decibelsOf } from "../../aggregate/decibels.js";
import { between, openParts, partsOf, type Steps } from "../../aggregate/steps.js";
import type { Station } from "../../sites/gather-sites.js";
import type { JudgedRadar } from "../review-radar.js";
import { leastLowering, leastTurn } from "./alternatives.js";
import type { Application } from "./application.js";
import { decisionOn, type PulseShares } from "./decision.js";
import { freeRangesGhz } from "./free-ranges.js";
import { highestPower } from "./highest-power.js";
import { RadarLimit } from "./radar-limit.js";
import { Trial } from "./trial.js";

/** So many applications from the top of the list, and as many that do not pass, are searched thoroughly. */
const MOST_THOROUGH = { fixed: 100, moving: 20 };
/** The running sums stay this share under their limits, which covers the error of their searches. */
const SEARCH_ERROR = 2e-5;
const MOST_ROUNDS = 4;

export interface Decided {
  applications: Application[];
  /** For each radar: its margin with the existing sites and all that is granted. Null if no site is in that sum. */
  grantedMarginsDb: (number | null)[];
}

export function* decideApplications(radars: JudgedRadar[], stations: Station[]): Steps<Decided> {
  const exists = stations.map(({ site }) => site.status === "existing");
  const later = openParts();
  for (let round = 0, share = 1 - SEARCH_ERROR; round < MOST_ROUNDS; round++) {
    const steps = decidedWithin(share, radars, stations, exists);
    const { excess, ...decided } = yield* round === 0 ? steps : later(steps);
    if (excess <= 1) return decided;
    share /= excess * (1 + 10 ** round * SEARCH_ERROR);
  }
  throw new Error("The applications that were granted do not pass when they are summed again");
}

/** `excess` is the highest ratio of a sum to its limit, when all that is granted is summed again by the review's own search. */
function* decidedWithin(
  share: number,
  radars: JudgedRadar[],
  stations: Station[],
  exists: boolean[],
): Steps<Decided & { excess: number }> {
  const applied = [...exists.keys()].filter((site) => !exists[site]);
  const conditions = radars.flatMap((radar) => radar.conditions.map((condition) => ({ radar, condition })));
  const limits: RadarLimit[] = [];
  const part = partsOf(20 * conditions.length);
  for (const { radar, condition } of applied.length > 0 ? conditions : [])
    limits.push(yield* part(RadarLimit.of(radar, condition, exists, share)));
  const applications = yield* part(decidedInTurn(applied, stations, limits), 18 * conditions.length);

  const changesDb = new Float64Array(stations.length);
  applications.forEach(({ grantedPowerDbm, powerDbm }, index) => {
    changesDb[applied[index]] = (grantedPowerDbm ?? -Infinity) - powerDbm;
  });
  const isChanged = changesDb.some((changeDb) => changeDb !== 0);
  const marginsDb = new Map<JudgedRadar, number>();
  let excess = 0;
  for (const { radar, condition } of conditions) {
    const granted = adjusted(condition.measure, (site) => changesDb[site]);
    const worst = isChanged ? yield* part(searchWorstSum(radar.traced.scene, granted)) : condition.worst;
    if (worst === undefined) continue;
    const ratio = worst.total / condition.limit;
    if ((condition.existing?.total ?? 0) < condition.limit * share) excess = Math.max(excess, ratio);
    if (radar.conditions.indexOf(condition) < radar.modes.length)
      marginsDb.set(radar, Math.min(marginsDb.get(radar) ?? Infinity, -decibelsOf(ratio)));
  }
  return { applications, grantedMarginsDb: radars.map((radar) => marginsDb.get(radar) ?? null), excess };
}

function* decidedInTurn(applied: number[], stations: Station[], limits: RadarLimit[]): Steps<Application[]> {
  const moves = limits.some(({ radar }) => radar.traced.scene.sightings.length > 1);
  const mostThorough = MOST_THOROUGH[moves ? "moving" : "fixed"];
  const pulseShares: PulseShares = new Map();
  let failures = 0;

  function* decided(site: number, isEarly: boolean): Steps<Application> {
    const trial = new Trial(stations[site], site, limits);
    const power = yield* highestPower(trial, isEarly);
    const { allowedPowerDbm, passes } = power;
    const { decision, reason } = yield* decisionOn(trial, power, pulseShares);
    const thorough = (!passes && failures++ < mostThorough) || isEarly;
    const ranges = yield* freeRangesGhz(trial, passes, thorough);
    const radar = power.limit?.radar;
    const seeks = thorough && !passes;
    const turn = seeks && (yield* leastTurn(trial, radar!.traced.paths[site]!.budget.radarPosition));
    const lowering = seeks && (yield* leastLowering(trial));

    const { powerDbm, frequencyGhz, bandwidthMhz, heightM } = trial.station.transmitter;
    const grantedPowerDbm = allowedPowerDbm === null ? null : Math.min(powerDbm, allowedPowerDbm);
    for (const { limit } of grantedPowerDbm === null ? [] : trial.claims) {
      limit.sum.add(limit.newcomerOf(site, grantedPowerDbm! - powerDbm));
      yield* limit.sum.tighten();
    }
    return {
      name: trial.station.site.name,
      decision,
      allowedPowerDbm,
      freeRangesGhz: ranges,
      reason,
      grantedPowerDbm,
      powerDbm,
      frequencyGhz,
      bandwidthMhz,
      ...(heightM !== undefined && { heightM }),
      ...(radar && { radar: radar.review.name }),
      ...(turn && { turn }),
      ...(lowering && { lowering }),
      thorough,
    };
  }

  const applications: Application[] = [];
  for (const [index, site] of applied.entries()) {
    const done = index / applied.length;
    yield done;
    applications.push(yield* between(done, done, decided(site, index < mostThorough)));
  }
  return applications;
}
