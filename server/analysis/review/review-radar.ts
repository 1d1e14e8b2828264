import { rounded } from "../../../terrain/numbers.js";
import { isHighDuty } from "../../radio/link-budget.js";
import { noiseDbm } from "../../radio/receivers/receiver.js";
import { adjusted, type Aggregate, type Measure, type Scene, sumOf, worstSum } from "../aggregate/aggregate.js";
import { decibelsOf, ratioOf } from "../aggregate/decibels.js";
import { type Measures, measuresByMode } from "../aggregate/measures.js";
import { wrapped } from "../scene/wording.js";
import type { Station } from "../sites/gather-sites.js";
import type { Traced } from "../sites/trace-sites.js";
import { type Condition, leastReduction, sitesToRemove, without } from "./remedies.js";
import type { RadarReview, Remedies } from "./review-types.js";
import { shareOver, sumsByAzimuth } from "./scan-figures.js";
import { type Findings, overloadOf, radarVerdict, siteResult } from "./verdicts.js";

/** Stands for a share of the scan too small to measure. */
const LEAST_PERCENT = 0.0001;

const levelOf = (sum: Aggregate | undefined): number | null => (sum === undefined ? null : decibelsOf(sum.total));

function highest(sums: (Aggregate | undefined)[]): Aggregate | undefined {
  return sums.reduce((one, other) => ((other?.total ?? 0) > (one?.total ?? 0) ? other : one));
}

/** The highest of a sum over the radar's IF modes. */
function highestDb(scene: Scene, modes: Measures[], measureOf: (mode: Measures) => Measure): number | null {
  return levelOf(highest(modes.map((mode) => worstSum(scene, measureOf(mode)))));
}

function ofHighDuty(measure: Measure, { dutyCycles }: Measures): Measure {
  return without(measure, (site) => !isHighDuty(dutyCycles[site]));
}

/** One IF mode's sums: `cautious` adds the pulses' uncertainty, which a pass must allow for, and `peak` does not. */
interface ModeSums {
  mode: Measures;
  cautious: Condition;
  peak: Condition;
}

/** One radar's part of a review. At least one site must be within range of it. */
export function reviewRadar(traced: Traced, stations: Station[], criterionDb: number): RadarReview {
  const { scene, paths, radarStates } = traced;
  const { radar } = scene;
  const modes = measuresByMode(
    radar,
    stations.map(({ transmitter }) => transmitter),
  );
  const conditionOf = (measure: Measure, limitDb: number): Condition => ({
    measure,
    limit: ratioOf(limitDb),
    worst: worstSum(scene, measure)!,
    existing: worstSum(
      scene,
      without(measure, (site) => stations[site].site.status !== "existing"),
    ),
  });

  const sums = modes.map((mode): ModeSums => {
    const cautious = conditionOf(mode.cautious, criterionDb);
    return { mode, cautious, peak: mode.peak === mode.cautious ? cautious : conditionOf(mode.peak, criterionDb) };
  });
  const worst = highest(sums.map(({ peak }) => peak.worst))!;
  const existing = highest(sums.map(({ peak }) => peak.existing));
  const { ifBandwidthMhz } = sums.find(({ peak }) => peak.worst === worst)!.mode;
  const thresholdDbm = radar.overloadThresholdDbm;
  // The front end comes before the IF, so it is alike in every mode.
  const frontEnd = thresholdDbm === undefined ? undefined : conditionOf(modes[0].frontEnd(), thresholdDbm);
  const overload = frontEnd && overloadOf(radar, levelOf(frontEnd.worst)!);
  const pulsedSites = modes[0].pulsed.filter((pulsed, site) => pulsed && paths[site]).length;
  const sites = paths.flatMap((path, site) =>
    path ? [siteResult(stations[site], path, radar, (100 * worst.powers[site]) / worst.total)] : [],
  );

  const findings: Omit<Findings, "steadyOverload" | "jointDutyCycle" | "sites"> = {
    name: radar.name,
    aggregateIOverNDb: levelOf(worst)!,
    marginDb: criterionDb - levelOf(highest(sums.map(({ cautious }) => cautious.worst)))!,
    noiseDbm: noiseDbm(ifBandwidthMhz, radar.noiseFigureDb),
    worst: {
      azimuthDeg: rounded(worst.azimuthDeg, 4) % 360,
      elevationDeg: rounded(worst.elevationDeg, 4),
      frequencyGhz: rounded(worst.tuningMhz / 1000, 7),
      ifBandwidthMhz,
      position: wrapped(worst.sightings.radarState.position),
      altitudeM: worst.sightings.altitudeM,
    },
    ...(pulsedSites > 0 && { pulsed: { sites: pulsedSites, ...pulsedSums(scene, modes) } }),
    ...(existing && { existingIOverNDb: levelOf(existing)! }),
    ...worstFigures(sums.map(({ peak }) => scanFigures(scene, peak))),
    ...(radarStates.spacingKm > 0 && {
      positions: { count: radarStates.list.length, spacingKm: rounded(radarStates.spacingKm, 3) },
    }),
    ...(overload && { overload }),
  };
  const steadyOverload =
    overload?.overloaded === true &&
    (highestDb(scene, modes, (mode) => ofHighDuty(frontEnd!.measure, mode)) ?? -Infinity) > thresholdDbm!;
  const jointDutyCycle = Math.max(...sums.map(jointDutyCycleOf));
  const { verdict, reason } = radarVerdict(radar, { ...findings, sites, steadyOverload, jointDutyCycle }, criterionDb);
  const conditions = [...sums.map(({ cautious }) => cautious), ...(frontEnd ? [frontEnd] : [])];
  const { name, aggregateIOverNDb, ...rest } = findings;
  return {
    name,
    aggregateIOverNDb,
    verdict,
    reason,
    ...rest,
    ...(verdict !== "pass" && { remedies: remediesOf(traced, stations, conditions, modes) }),
    sites,
  };
}

function pulsedSums(scene: Scene, modes: Measures[]): Omit<NonNullable<RadarReview["pulsed"]>, "sites"> {
  return {
    continuousIOverNDb: highestDb(scene, modes, ({ peak, pulsed }) => without(peak, (site) => pulsed[site])),
    highDutyIOverNDb: highestDb(scene, modes, (mode) => ofHighDuty(mode.peak, mode)),
    meanIOverNDb: highestDb(scene, modes, (mode) => mode.mean())!,
  };
}

/** The share of time in which some site that is over the limit transmits. Pulse trains are taken as independent. */
function jointDutyCycleOf({ mode, peak: { worst, limit } }: ModeSums): number {
  return (
    1 - mode.dutyCycles.reduce((quiet, duty, site) => (worst.powers[site] > limit ? quiet * (1 - duty) : quiet), 1)
  );
}

type ScanFigures = Pick<RadarReview, "byAzimuth" | "scanOverLimitPercent">;

function worstFigures(byMode: ScanFigures[]): ScanFigures {
  const levelsDb = new Map<number, number>();
  for (const { azimuthDeg, iOverNDb } of byMode.flatMap(({ byAzimuth }) => byAzimuth))
    levelsDb.set(azimuthDeg, Math.max(iOverNDb, levelsDb.get(azimuthDeg) ?? -Infinity));
  return {
    byAzimuth: [...levelsDb]
      .sort(([one], [other]) => one - other)
      .map(([azimuthDeg, iOverNDb]) => ({ azimuthDeg, iOverNDb })),
    scanOverLimitPercent: Math.max(...byMode.map(({ scanOverLimitPercent }) => scanOverLimitPercent)),
  };
}

function scanFigures(scene: Scene, { measure, worst, limit }: Condition): ScanFigures {
  const { pointing, scan } = scene.radar;
  const sum = sumOf(scene, worst.sightings, measure, limit);
  const byAzimuth = sumsByAzimuth(sum).map(({ azimuthDeg, value }) => {
    const holdsWorst = sum.sweep.spanDeg === 0 || azimuthDeg === Math.round(worst.azimuthDeg) % 360;
    return { azimuthDeg, iOverNDb: rounded(decibelsOf(holdsWorst ? worst.total : Math.min(worst.total, value)), 2) };
  });
  if (worst.total <= limit) return { byAzimuth, scanOverLimitPercent: 0 };
  const share = pointing.mode === "fixed" ? 1 : shareOver(sum, limit, scan.sectorDeg);
  return { byAzimuth, scanOverLimitPercent: Math.max(LEAST_PERCENT, rounded(100 * share, 4)) };
}

function remediesOf(
  { scene, paths }: Traced,
  stations: Station[],
  conditions: Condition[],
  modes: Measures[],
): Remedies {
  const exists = stations.map(({ site }) => site.status === "existing");
  const removed = sitesToRemove(scene, conditions, exists);
  const { reductionDb, spared } = leastReduction(scene, conditions, exists);
  const changeDb = (site: number): number => (spared && exists[site] ? 0 : -reductionDb);
  return {
    removal: {
      sites: [...removed]
        .sort((one, other) => paths[other]!.budget.iOverNDb - paths[one]!.budget.iOverNDb)
        .map((site) => stations[site].site.name),
      aggregateIOverNDb: highestDb(scene, modes, ({ peak }) => without(peak, (site) => removed.has(site))),
    },
    reduction: {
      reductionDb,
      appliesTo: spared ? "applied-for" : "all",
      aggregateIOverNDb: highestDb(scene, modes, ({ peak }) => adjusted(peak, changeDb))!,
    },
  };
}
