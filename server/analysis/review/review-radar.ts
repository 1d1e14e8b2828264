import { rounded, wrapped } from "../wording.js";
import { adjusted, type Aggregate, type Measure, type Scene, sumOf, worstSum } from "./aggregate.js";
import { decibelsOf, ratioOf } from "./decibels.js";
import type { Station } from "./gather-sites.js";
import { measuresOf } from "./measures.js";
import { type Condition, leastReduction, sitesToRemove, without } from "./remedies.js";
import type { RadarReview, Remedies } from "./review-types.js";
import { shareOver, sumsByAzimuth } from "./scan-figures.js";
import type { Traced } from "./trace-sites.js";
import { type Findings, overloadOf, radarVerdict, siteResult } from "./verdicts.js";

/** Stands for a share of the scan too small to measure. */
const LEAST_PERCENT = 0.0001;

const levelOf = (sum: Aggregate | undefined): number | null => (sum === undefined ? null : decibelsOf(sum.total));

/** One radar's part of a review. At least one site must be within range of it. */
export function reviewRadar(traced: Traced, stations: Station[], criterionDb: number): RadarReview {
  const { scene, paths, stances } = traced;
  const { radar } = scene;
  const measures = measuresOf(
    radar,
    stations.map(({ transmitter }) => transmitter),
  );
  const exists = stations.map(({ site }) => site.status === "existing");
  const ofExisting = (measure: Measure): Aggregate | undefined =>
    worstSum(
      scene,
      without(measure, (site) => !exists[site]),
    );
  const ofContinuous = (measure: Measure): number | null =>
    levelOf(
      worstSum(
        scene,
        without(measure, (site) => measures.pulsed[site]),
      ),
    );
  const conditionOf = (measure: Measure, limitDb: number): Condition => ({
    measure,
    limit: ratioOf(limitDb),
    worst: worstSum(scene, measure)!,
    existing: ofExisting(measure),
  });

  const noise = conditionOf(measures.cautious, criterionDb);
  const { worst, existing } = measures.peak === measures.cautious ? noise : conditionOf(measures.peak, criterionDb);
  const thresholdDbm = radar.overloadThresholdDbm;
  const frontEnd = thresholdDbm === undefined ? undefined : conditionOf(measures.frontEnd(), thresholdDbm);
  const overload = frontEnd && overloadOf(radar, levelOf(frontEnd.worst)!);
  const pulsedSites = measures.pulsed.filter((pulsed, site) => pulsed && paths[site]).length;
  const sites = paths.flatMap((path, site) =>
    path ? [siteResult(stations[site], path, radar, (100 * worst.powers[site]) / worst.total)] : [],
  );

  const findings: Omit<Findings, "steadyOverload" | "sites"> = {
    name: radar.name,
    aggregateIOverNDb: levelOf(worst)!,
    marginDb: criterionDb - levelOf(noise.worst)!,
    noiseDbm: sites[0].budget.noiseDbm,
    worst: {
      azimuthDeg: rounded(worst.azimuthDeg, 4) % 360,
      elevationDeg: rounded(worst.elevationDeg, 4),
      frequencyGhz: rounded(worst.tuningMhz / 1000, 7),
      position: wrapped(worst.sightings.stance.position),
      altitudeM: worst.sightings.altitudeM,
    },
    ...(pulsedSites > 0 && {
      pulsed: {
        sites: pulsedSites,
        continuousIOverNDb: ofContinuous(measures.peak),
        meanIOverNDb: levelOf(worstSum(scene, measures.mean()))!,
      },
    }),
    ...(existing && { existingIOverNDb: levelOf(existing)! }),
    ...scanFigures(scene, measures.peak, worst, noise.limit),
    ...(stances.spacingKm > 0 && {
      positions: { count: stances.list.length, spacingKm: rounded(stances.spacingKm, 3) },
    }),
    ...(overload && { overload }),
  };
  const steadyOverload =
    overload?.overloaded === true && (ofContinuous(frontEnd!.measure) ?? -Infinity) > thresholdDbm!;
  const { verdict, reason } = radarVerdict(radar, { ...findings, sites, steadyOverload }, criterionDb);
  const conditions = frontEnd === undefined ? [noise] : [noise, frontEnd];
  const { name, aggregateIOverNDb, ...rest } = findings;
  return {
    name,
    aggregateIOverNDb,
    verdict,
    reason,
    ...rest,
    ...(verdict !== "pass" && { remedies: remediesOf(traced, stations, conditions, measures.peak) }),
    sites,
  };
}

function scanFigures(
  scene: Scene,
  measure: Measure,
  worst: Aggregate,
  limit: number,
): Pick<RadarReview, "byAzimuth" | "scanOverLimitPercent"> {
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

function remediesOf({ scene, paths }: Traced, stations: Station[], conditions: Condition[], peak: Measure): Remedies {
  const exists = stations.map(({ site }) => site.status === "existing");
  const removed = sitesToRemove(scene, conditions, exists);
  const { reductionDb, spared } = leastReduction(scene, conditions, exists);
  const reduced = adjusted(peak, (site) => (spared && exists[site] ? 0 : -reductionDb));
  return {
    removal: {
      sites: [...removed]
        .sort((one, other) => paths[other]!.budget.iOverNDb - paths[one]!.budget.iOverNDb)
        .map((site) => stations[site].site.name),
      aggregateIOverNDb: levelOf(
        worstSum(
          scene,
          without(peak, (site) => removed.has(site)),
        ),
      ),
    },
    reduction: {
      reductionDb,
      appliesTo: spared ? "applied-for" : "all",
      aggregateIOverNDb: levelOf(worstSum(scene, reduced))!,
    },
  };
}
