import { rounded } from "../../../terrain/numbers.js";
import { isHighDuty } from "../../radio/link-budget.js";
import { noiseDbm } from "../../radio/receivers/receiver.js";
import { adjusted, type Aggregate, type Measure, type Scene, searchWorstSum } from "../aggregate/aggregate.js";
import { decibelsOf, ratioOf } from "../aggregate/decibels.js";
import { type Measures, measuresByMode } from "../aggregate/measures.js";
import { between, partsOf, type Steps } from "../aggregate/steps.js";
import { wrapped } from "../scene/wording.js";
import type { Station } from "../sites/gather-sites.js";
import type { Traced } from "../sites/trace-sites.js";
import { type Condition, cutsOf, leastReduction, sitesToRemove, without } from "./remedies.js";
import type { RadarReview, Remedies } from "./review-types.js";
import { scanSumOf, shareOver, sumsByAzimuth } from "./scan-figures.js";
import { type Findings, overloadOf, radarVerdict, siteResult } from "./verdicts.js";

/** Stands for a share of the scan too small to measure. */
const LEAST_PERCENT = 0.0001;

const levelOf = (sum: Aggregate | undefined): number | null => (sum === undefined ? null : decibelsOf(sum.total));

function highest(sums: (Aggregate | undefined)[]): Aggregate | undefined {
  return sums.reduce((one, other) => ((other?.total ?? 0) > (one?.total ?? 0) ? other : one));
}

/** The highest of a sum over the radar's IF modes. */
function* highestDb(scene: Scene, modes: Measures[], measureOf: (mode: Measures) => Measure): Steps<number | null> {
  const part = partsOf(modes.length);
  const sums = [];
  for (const mode of modes) sums.push(yield* part(searchWorstSum(scene, measureOf(mode))));
  return levelOf(highest(sums));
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

/** One radar's part of a review, with the sums that it rests on. */
export interface JudgedRadar {
  review: RadarReview;
  traced: Traced;
  modes: Measures[];
  /** What a pass needs: one for each IF mode, then the front end's if the radar has a threshold. */
  conditions: Condition[];
}

/** A plot against azimuth takes about as long as this many searches for the highest sum. */
const SCAN_WEIGHT = 6;

/** Judges one radar, without its remedies. At least one site must be within range of it. */
export function* judgeRadar(traced: Traced, stations: Station[], criterionDb: number): Steps<JudgedRadar> {
  const { scene, paths, radarStates } = traced;
  const { radar } = scene;
  const modes = measuresByMode(
    radar,
    stations.map(({ transmitter }) => transmitter),
  );
  yield 0;
  const thresholdDbm = radar.overloadThresholdDbm;
  const pulsedSites = modes[0].pulsed.filter((pulsed, site) => pulsed && paths[site]).length;
  const part = partsOf(
    modes.length * (2 + SCAN_WEIGHT + (pulsedSites > 0 ? 5 : 0)) + (thresholdDbm === undefined ? 0 : 3),
  );
  function* conditionOf(measure: Measure, limitDb: number): Steps<Condition> {
    const ofExisting = without(measure, (site) => stations[site].site.status !== "existing");
    const limit = ratioOf(limitDb);
    const worst = (yield* part(searchWorstSum(scene, measure)))!;
    const isAll = stations.every(({ site }) => site.status === "existing");
    return { measure, limit, worst, existing: isAll ? worst : yield* part(searchWorstSum(scene, ofExisting)) };
  }

  const sums: ModeSums[] = [];
  const scans: ScanFigures[] = [];
  for (const mode of modes) {
    const cautious = yield* conditionOf(mode.cautious, criterionDb);
    const peak = mode.peak === mode.cautious ? cautious : yield* conditionOf(mode.peak, criterionDb);
    sums.push({ mode, cautious, peak });
    scans.push(yield* part(scanFigures(scene, peak), SCAN_WEIGHT));
  }
  const worst = highest(sums.map(({ peak }) => peak.worst))!;
  const existing = highest(sums.map(({ peak }) => peak.existing));
  const { ifBandwidthMhz } = sums.find(({ peak }) => peak.worst === worst)!.mode;
  // The front end comes before the IF, so it is alike in every mode.
  const frontEnd = thresholdDbm === undefined ? undefined : yield* conditionOf(modes[0].frontEnd(), thresholdDbm);
  const overload = frontEnd && overloadOf(radar, levelOf(frontEnd.worst)!);
  yield 0;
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
    ...(pulsedSites > 0 && {
      pulsed: { sites: pulsedSites, ...(yield* part(pulsedSums(scene, modes), 3 * modes.length)) },
    }),
    ...(existing && { existingIOverNDb: levelOf(existing)! }),
    ...worstFigures(scans),
    ...(radarStates.spacingKm > 0 && {
      positions: { count: radarStates.list.length, spacingKm: rounded(radarStates.spacingKm, 3) },
    }),
    ...(overload && { overload }),
  };
  const steadyOverload =
    overload?.overloaded === true &&
    ((yield* part(highestDb(scene, modes, (mode) => ofHighDuty(frontEnd!.measure, mode)))) ?? -Infinity) >
      thresholdDbm!;
  const jointDutyCycle = Math.max(...sums.map(jointDutyCycleOf));
  const { verdict, reason } = radarVerdict(radar, { ...findings, sites, steadyOverload, jointDutyCycle }, criterionDb);
  const conditions = [...sums.map(({ cautious }) => cautious), ...(frontEnd ? [frontEnd] : [])];
  const { name, aggregateIOverNDb, ...rest } = findings;
  return { review: { name, aggregateIOverNDb, verdict, reason, ...rest, sites }, traced, modes, conditions };
}

function* pulsedSums(scene: Scene, modes: Measures[]): Steps<Omit<NonNullable<RadarReview["pulsed"]>, "sites">> {
  const part = partsOf(3);
  const levelDb = (measureOf: (mode: Measures) => Measure): Steps<number | null> =>
    part(highestDb(scene, modes, measureOf));
  return {
    continuousIOverNDb: yield* levelDb(({ peak, pulsed }) => without(peak, (site) => pulsed[site])),
    highDutyIOverNDb: yield* levelDb((mode) => ofHighDuty(mode.peak, mode)),
    meanIOverNDb: (yield* levelDb((mode) => mode.mean()))!,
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

function* scanFigures(scene: Scene, { measure, worst, limit }: Condition): Steps<ScanFigures> {
  const { pointing, scan } = scene.radar;
  yield 0;
  const sum = scanSumOf(scene, worst.sightings, measure, limit);
  yield 0;
  const byAzimuth = (yield* between(0, 0.5, sumsByAzimuth(sum))).map(({ azimuthDeg, value }) => {
    const holdsWorst = sum.sweep.spanDeg === 0 || azimuthDeg === Math.round(worst.azimuthDeg) % 360;
    return { azimuthDeg, iOverNDb: rounded(decibelsOf(holdsWorst ? worst.total : Math.min(worst.total, value)), 2) };
  });
  if (worst.total <= limit) return { byAzimuth, scanOverLimitPercent: 0 };
  const share = pointing.mode === "fixed" ? 1 : yield* between(0.5, 1, shareOver(sum, limit, scan.sectorDeg));
  return { byAzimuth, scanOverLimitPercent: Math.max(LEAST_PERCENT, rounded(100 * share, 4)) };
}

export function* remediesOf({ traced, modes, conditions }: JudgedRadar, stations: Station[]): Steps<Remedies> {
  const { scene, paths } = traced;
  const exists = stations.map(({ site }) => site.status === "existing");
  const part = partsOf(15);
  const sumAfter = (changeDb: (site: number) => number): Steps<number | null> =>
    part(highestDb(scene, modes, ({ peak }) => adjusted(peak, changeDb)));

  const removed = yield* part(sitesToRemove(scene, conditions, exists), 6);
  const ranked = [...removed].sort((one, other) => paths[other]!.budget.iOverNDb - paths[one]!.budget.iOverNDb);
  const removal = {
    sites: ranked.map((site) => stations[site].site.name),
    aggregateIOverNDb: yield* sumAfter((site) => (removed.has(site) ? -Infinity : 0)),
  };

  const powerDbm = (site: number): number => stations[site].transmitter.powerDbm;
  // `maxPowerDbm` is in hundredths and allows for overload, so the powers that follow from it are and do too.
  const marginsDb = new Map(ranked.map((site) => [site, paths[site]!.budget.maxPowerDbm - powerDbm(site)]));
  const cutsDb = yield* part(cutsOf(scene, conditions, marginsDb), 3);
  const cuts = cutsDb && {
    sites: [...cutsDb].map(([site, byDb]) => ({
      name: stations[site].site.name,
      reductionDb: rounded(byDb, 2),
      powerDbm: rounded(powerDbm(site) - byDb, 2),
    })),
    aggregateIOverNDb: (yield* sumAfter((site) => -(cutsDb.get(site) ?? 0)))!,
  };

  const { reductionDb, spared } = yield* part(leastReduction(scene, conditions, exists), 3);
  const reduction: Remedies["reduction"] = {
    reductionDb,
    appliesTo: spared ? "applied-for" : "all",
    aggregateIOverNDb: (yield* sumAfter((site) => (spared && exists[site] ? 0 : -reductionDb)))!,
  };

  return { removal, reduction, ...(cuts && { cuts }) };
}
