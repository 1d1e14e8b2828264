import { InputError } from "../../../terrain/input-error.js";
import { rounded } from "../../../terrain/numbers.js";
import type { Radar } from "../../radio/stations.js";
import type { Study } from "../../study/schema.js";
import type { SimulationSettings } from "../../study/simulation-schema.js";
import type { Pointing } from "../aggregate/beam.js";
import { ratioOf } from "../aggregate/decibels.js";
import { contourOf } from "../contours/contour.js";
import type { Outline } from "../contours/outline.js";
import type { Platform } from "../motion/platform.js";
import { NO_DATA, type Raster } from "../raster/grid.js";
import { drawAll } from "./draw.js";
import type { Network } from "./emitters.js";
import { distancesOf, levelsOf, percentFigure, shareOverLimit } from "./figures.js";
import { groundKm2, Place } from "./places.js";
import { percentsFor } from "./positions.js";
import type { RadarMaps, RadarSimulation, TerrainZone } from "./simulation-types.js";
import type { Job, Tables } from "./snapshot.js";
import type { SnapshotResults } from "./snapshot-task.js";
import { sourcesMap } from "./sources.js";
import { exceeded } from "./statistics.js";
import { type Listed, type Run, Tracer } from "./tracer.js";
import { SEARCH_SNAPSHOTS, SEARCH_STATIONS, worstPointing } from "./worst-pointing.js";

export interface RadarOutcome extends RadarMaps {
  json: RadarSimulation;
  metGap: boolean;
}

/** What the steps for one radar share. */
interface Work {
  run: Run;
  settings: SimulationSettings;
  tracer: Tracer;
  job: Job;
}

export async function simulateRadar(
  run: Run,
  settings: SimulationSettings,
  platform: Platform,
  listed: Listed[],
): Promise<RadarOutcome> {
  const { study } = run;
  const { deployment } = study;
  const { snapshots, exceedPercent, weather, seed } = settings;
  const tracer = await Tracer.open(run, platform, listed);
  const percents = percentsFor(study, platform, weather === "fixed");
  const networks = networksOf(study, settings, listed);
  const [sitesPerKm2, limit] = [deployment?.sitesPerKm2 ?? 0, ratioOf(study.criterionDb)];
  const free: Job = {
    seed,
    radar: platform.radar,
    networks,
    sitesPerKm2,
    percents,
    sharedWeather: weather !== "independent",
    limit,
  };
  const mapPercent = weather === "fixed" ? percents[0] : Math.max(percents[0], exceedPercent);

  const tables = await tracer.tables("result", percents);
  const areaKm2 = groundKm2(tables.places);
  if (deployment !== undefined && areaKm2 === 0) throw noGround(platform.radar, deployment.landOnly);
  const sources = deployment && (await sourcesMap(tracer, platform.radar, networks[0], seed, mapPercent));
  const held = await findWorstPointing(run, free, tables);
  const job = { ...free, radar: facingWorst(platform, held) };
  const outerKm = deployment?.radiusKm && 0.9 * deployment.radiusKm;
  const request = { job, purpose: "result" as const, count: snapshots, held, outerKm };
  const results = await drawAll({ ...run.options, runner: run.runner }, request, tables, sources?.values);
  const zone = sources && (await zoneOf({ run, settings, tracer, job }, results, sources));

  const total = results.byNetwork.reduce((sum, power) => sum + power);
  const shareOf = (power: number): number => (total > 0 ? percentFigure((100 * power) / total) : 0);
  const json: RadarSimulation = {
    name: platform.radar.name,
    ...levelsOf(results.sums, limit, exceedPercent),
    worstAzimuth: {
      azimuthDeg: rounded(held.azimuthDeg, 3),
      elevationDeg: rounded(held.elevationDeg, 3),
      ...levelsOf(results.heldSums, limit, exceedPercent),
    },
    ...distancesOf(results.distancesKm, exceedPercent),
    ...(deployment && {
      deployment: {
        meanSites: rounded(results.sites / snapshots, 2),
        areaKm2: rounded(areaKm2, 2),
        sharePercent: shareOf(results.byNetwork[0]),
        ...(deployment.radiusKm !== undefined && { outerTenthPercent: shareOf(results.outerSum) }),
      },
      zone: zone?.figures ?? null,
    }),
    sites: listed.map(({ name }, index) => ({
      name,
      sharePercent: shareOf(results.byNetwork[index + (deployment ? 1 : 0)]),
    })),
  };
  return { json, ground: tracer.ground, sources, zone: zone?.outline, metGap: tracer.gapAt !== undefined };
}

function networksOf(
  { deployment, transmitter }: Study,
  { sitesActivePercent }: SimulationSettings,
  listed: Listed[],
): Network[] {
  const sites = listed.map((site): Network => ({
    ...{
      transmitter: site.transmitter,
      listed: true,
      sectors: 1,
      activePercent: sitesActivePercent,
      downlinkPercent: 100,
    },
    ...{ synchronised: true, indoorPercent: 0, efficientBuildingsPercent: 0 },
    belowRoofsPercent: site.transmitter.clutter === undefined || site.keepsClutter ? 0 : 100,
  }));
  if (deployment === undefined) return sites;
  const scattered = { ...deployment, area: undefined, transmitter, listed: false };
  return [scattered, ...sites];
}

function noGround({ name }: Radar, landOnly: boolean): InputError {
  const remedy = landOnly ? "widen it, or set landOnly to false for sites at sea" : "widen it";
  return new InputError(`no ${landOnly ? "land" : "ground"} was found in it for ${name}; ${remedy}`, "deployment");
}

async function findWorstPointing({ options, runner }: Run, job: Job, tables: Tables): Promise<Pointing> {
  const request = { job, purpose: "search" as const, count: SEARCH_SNAPSHOTS, strongest: SEARCH_STATIONS };
  return worstPointing(job, (await drawAll({ ...options, runner }, request, tables)).strongest);
}

/** A fixed radar's sector does not turn from one moment to the next. If its heading is not known, it is the worst. */
function facingWorst({ radar, moving }: Platform, { azimuthDeg }: Pointing): Radar {
  return moving || radar.headingDeg !== undefined || radar.scan.sectorDeg === 360
    ? radar
    : { ...radar, headingDeg: azimuthDeg };
}

/**
 * Clears the strongest ground first. The threshold is the cautious end of its interval, and the zone is then tried on
 * places and snapshots that had no part in choosing it. Undefined if stations off the map break the limit by themselves.
 */
async function zoneOf(
  { run, settings, tracer, job }: Work,
  results: SnapshotResults,
  sources: Raster,
): Promise<{ figures: TerrainZone; outline: Outline } | undefined> {
  const { exceedPercent, snapshots } = settings;
  const cautious = (values: Float64Array): number => {
    const rising = values.toSorted();
    return Math.min(exceeded(rising, exceedPercent).interval[1], rising[rising.length - 1]);
  };
  const clearedDb = -cautious(results.strengthsDb.map((strengthDb) => -strengthDb));
  if (clearedDb === NO_DATA) return undefined;
  const shareOf = ({ sums }: SnapshotResults): TerrainZone["check"] =>
    shareOverLimit(sums.filter((sum) => sum > job.limit).length, snapshots, exceedPercent);
  if (clearedDb === Infinity) {
    const figures = { thresholdDb: null, areaKm2: 0, clearedKm2: 0, circleClearedKm2: 0, check: shareOf(results) };
    return { figures, outline: [] };
  }

  const tables = await tracer.tables("check", job.percents);
  const request = { job, purpose: "check" as const, count: snapshots, clearedDb };
  const check = shareOf(await drawAll({ ...run.options, runner: run.runner }, request, tables, sources.values));
  const inZone = sources.values.map((strengthDb) => (strengthDb >= clearedDb ? 1 : 0));
  const { outline, areaKm2 } = await contourOf({ grid: sources.grid, values: inZone }, 0.5);
  const circleKm = cautious(results.distancesKm);
  const figures = {
    thresholdDb: rounded(clearedDb, 3),
    areaKm2: rounded(areaKm2, 4),
    clearedKm2: rounded(
      groundKm2(tables.places, (rows, at) => inZone[rows[at + Place.cell]] === 1),
      2,
    ),
    circleClearedKm2: rounded(
      groundKm2(tables.places, (rows, at) => rows[at + Place.distanceKm] <= circleKm),
      2,
    ),
    check,
  };
  return { figures, outline };
}
