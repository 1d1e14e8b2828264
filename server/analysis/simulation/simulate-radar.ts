import { InputError } from "../../../terrain/input-error.js";
import { rounded } from "../../../terrain/numbers.js";
import type { Radar } from "../../radio/stations.js";
import type { Study } from "../../study/schema.js";
import type { SimulationSettings } from "../../study/simulation-schema.js";
import type { Pointing } from "../aggregate/beam.js";
import { ratioOf } from "../aggregate/decibels.js";
import type { Platform } from "../motion/platform.js";
import { NO_DATA } from "../raster/grid.js";
import { drawAll } from "./draw.js";
import type { Network } from "./emitters.js";
import { findingsOf, percentFigure } from "./figures.js";
import { groundKm2 } from "./places.js";
import { percentsFor } from "./positions.js";
import type { RadarMaps, RadarSimulation, SimulationProgress } from "./simulation-types.js";
import type { Job, Tables } from "./snapshot.js";
import type { SnapshotResults } from "./snapshot-task.js";
import { sourcesMap } from "./sources.js";
import { zoneOf } from "./terrain-zone.js";
import { type Listed, type Run, Tracer } from "./tracer.js";
import { SEARCH_SNAPSHOTS, SEARCH_STATIONS, worstPointing } from "./worst-pointing.js";

export interface RadarOutcome extends RadarMaps {
  json: RadarSimulation;
  metGap: boolean;
}

/** Partial findings take a sort, so they are made anew only once the snapshots have grown by this factor. */
const PARTIAL_GROWTH = 1.04;

export async function simulateRadar(
  given: Run,
  settings: SimulationSettings,
  platform: Platform,
  listed: Listed[],
): Promise<RadarOutcome> {
  const status: Pick<SimulationProgress, "step" | "partial"> = {};
  const { onProgress } = given.options;
  const run: Run = {
    ...given,
    options: { ...given.options, onProgress: (progress) => onProgress?.({ ...progress, ...status }) },
  };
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

  status.step = "paths";
  const tables = await tracer.tables("result", percents);
  const areaKm2 = groundKm2(tables.places);
  if (deployment !== undefined && areaKm2 === 0) throw noGround(platform.radar, deployment.landOnly);
  status.step = "map";
  const sources = deployment && (await sourcesMap(tracer, platform.radar, networks[0], seed, mapPercent));
  status.step = "search";
  const held = await findWorstPointing(run, free, tables);

  status.step = "snapshots";
  const job = { ...free, radar: facingWorst(platform, held) };
  const terms = { name: platform.radar.name, held, limit, exceedPercent };
  const onDrawn = (drawn: SnapshotResults, count: number): void => {
    if (onProgress && count >= Math.min(snapshots, PARTIAL_GROWTH * (status.partial?.snapshots ?? 0)))
      status.partial = { snapshots: count, ...findingsOf(drawn, count, terms) };
  };
  const outerKm = deployment?.radiusKm && 0.9 * deployment.radiusKm;
  const request = { job, purpose: "result" as const, count: snapshots, held, outerKm };
  const results = await drawAll({ ...run.options, runner: run.runner, onDrawn }, request, tables, sources?.values);
  const zone = sources && (await zoneOf({ run, settings, tracer, job, status }, results, sources));

  const total = results.byNetwork.reduce((sum, power) => sum + power);
  const shareOf = (power: number): number => (total > 0 ? percentFigure((100 * power) / total) : 0);
  const json: RadarSimulation = {
    ...findingsOf(results, snapshots, terms),
    ...(deployment && {
      deployment: {
        meanSites: rounded(results.sites / snapshots, 2),
        areaKm2: rounded(areaKm2, 2),
        sharePercent: shareOf(results.byNetwork[0]),
        ...(deployment.radiusKm !== undefined && { outerTenthPercent: shareOf(results.outerSum) }),
      },
      raster: { ...sources!.grid, cellM: rounded(1000 * tracer.deployed!.cellKm, 1), noData: NO_DATA },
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
