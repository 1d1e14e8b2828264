// From snapshots to the figures of a result.
import { firstIndexWhere, rounded } from "../../../terrain/numbers.js";
import type { Pointing } from "../aggregate/beam.js";
import { decibelsOf } from "../aggregate/decibels.js";
import type { Findings, Levels, ShareOverLimit } from "./simulation-types.js";
import type { SnapshotResults } from "./snapshot-task.js";
import { exceeded, shareIntervalPercent } from "./statistics.js";

const DISTRIBUTION_PERCENTS = [
  99, 95, 90, 80, 70, 60, 50, 40, 30, 20, 15, 10, 7, 5, 3, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001,
];
const DISTANCE_STEPS = 60;

export const percentFigure = (percent: number): number => Number(percent.toPrecision(5));

const levelOf = (ratio: number): number | null =>
  ratio > 0 && ratio < Infinity ? rounded(decibelsOf(ratio), 3) : null;

const countOver = (rising: Float64Array, value: number): number =>
  rising.length - firstIndexWhere(0, rising.length, (i) => rising[i] > value);

export function shareOverLimit(count: number, total: number, exceedPercent: number): ShareOverLimit {
  const [low, high] = shareIntervalPercent(count, total);
  return {
    verdict: high <= exceedPercent ? "pass" : low > exceedPercent ? "fail" : "undecided",
    overLimitPercent: percentFigure((100 * count) / total),
    overLimitIntervalPercent: [percentFigure(low), percentFigure(high)],
  };
}

/** What the first `count` snapshots show. */
export function findingsOf(
  { sums, heldSums, distancesKm }: SnapshotResults,
  count: number,
  { name, held, limit, exceedPercent }: { name: string; held: Pointing; limit: number; exceedPercent: number },
): Findings {
  return {
    name,
    ...levelsOf(sums.subarray(0, count), limit, exceedPercent),
    worstAzimuth: {
      azimuthDeg: rounded(held.azimuthDeg, 3),
      elevationDeg: rounded(held.elevationDeg, 3),
      ...levelsOf(heldSums.subarray(0, count), limit, exceedPercent),
    },
    ...distancesOf(distancesKm.subarray(0, count), exceedPercent),
  };
}

/** `sums` and `limit` are I/N as ratios. */
export function levelsOf(sums: Float64Array, limit: number, exceedPercent: number): Levels {
  const rising = sums.toSorted();
  const at = (percent: number): Levels["distribution"][number] => {
    const { value, interval } = exceeded(rising, percent);
    return {
      exceedPercent: percent,
      iOverNDb: levelOf(value),
      intervalDb: [levelOf(interval[0]), levelOf(interval[1])],
    };
  };
  const { iOverNDb, intervalDb } = at(exceedPercent);
  return {
    ...shareOverLimit(countOver(rising, limit), sums.length, exceedPercent),
    meanIOverNDb: levelOf(rising.reduce((sum, value) => sum + value) / sums.length),
    iOverNDb,
    iOverNIntervalDb: intervalDb,
    distribution: DISTRIBUTION_PERCENTS.filter((percent) => percent * sums.length >= 100).map(at),
  };
}

/** Rounded up to 10 m, since a station at the distance itself must go too. */
const distanceFigure = (km: number): number => (km > 0 ? (Math.floor(100 * km) + 1) / 100 : 0);

/** Each of `distancesKm` is how far one snapshot must be cleared, so their quantile is the protection distance. */
export function distancesOf(
  distancesKm: Float64Array,
  exceedPercent: number,
): Pick<Findings, "protectionDistanceKm" | "protectionDistanceIntervalKm" | "byDistance"> {
  const rising = distancesKm.toSorted();
  const { value, interval } = exceeded(rising, exceedPercent);
  const farthestKm = rising[rising.length - 1];
  const steps = Array.from({ length: DISTANCE_STEPS + 1 }, (_, step) =>
    distanceFigure(farthestKm * (step / DISTANCE_STEPS) ** 2),
  );
  return {
    protectionDistanceKm: distanceFigure(value),
    protectionDistanceIntervalKm: [
      distanceFigure(interval[0]),
      interval[1] < Infinity ? distanceFigure(interval[1]) : null,
    ],
    byDistance: [...new Set([...steps, distanceFigure(value)])]
      .sort((one, other) => one - other)
      .map((distanceKm) => {
        const { overLimitPercent, overLimitIntervalPercent } = shareOverLimit(
          countOver(rising, distanceKm),
          rising.length,
          exceedPercent,
        );
        return { distanceKm, overLimitPercent, overLimitIntervalPercent };
      }),
  };
}
