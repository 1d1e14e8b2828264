import { about, type Caveat, stated } from "../../../terrain/caveat.js";
import { InputError } from "../../../terrain/input-error.js";
import { fixed } from "../../study/figures.js";
import { linkCaveats } from "../../study/link-caveats.js";
import type { Study } from "../../study/schema.js";
import { type SimulationSettings, simulationSchema } from "../../study/simulation-schema.js";
import type { SiteList } from "../../study/sites/site.js";
import { sourceOf } from "../../study/sites/study-sites.js";
import { caveatsForAnyTransmitter, studyCaveats } from "../../study/study-caveats.js";
import { surfaceModelCaveats } from "../../study/surface-model-caveats.js";
import { areaKm2Of } from "../contours/area.js";
import { placeRadars, type Platform } from "../motion/platform.js";
import { provenanceOf } from "../scene/provenance.js";
import type { EngineOptions } from "../scene/run-options.js";
import { type Setting, within } from "../scene/setting.js";
import type { TaskRunner } from "../scene/tasks.js";
import { gatherStations } from "../sites/gather-sites.js";
import { Notes } from "../sites/notes.js";
import { checkInRange } from "../sites/site-reaches.js";
import { withSettledTilts } from "../sites/site-tilts.js";
import { MOVING_POSITIONS } from "./positions.js";
import { regionOf } from "./region.js";
import { type RadarOutcome, simulateRadar } from "./simulate-radar.js";
import { radarCaveats, settingsCaveats, shareOfText } from "./simulation-caveats.js";
import type { Simulation, SimulationProgress } from "./simulation-types.js";
import type { Listed } from "./tracer.js";

export interface SimulationOptions extends EngineOptions {
  runner?: TaskRunner;
  onProgress?: (progress: SimulationProgress) => void;
  /** Scales how finely the ground is sampled; 1 by default. */
  effort?: number;
}

/** For each radar. */
const MOST_SITES = 500_000;
const MOST_SECTOR_DRAWS = 5e9;
const MOST_LISTED_PATHS = 50_000;

/** A statistical study of a deployment, of listed sites, or of both, against each radar in turn. */
export async function computeSimulation(
  study: Study,
  list: SiteList | undefined,
  options: SimulationOptions = {},
): Promise<Simulation> {
  const settings = study.simulation ?? simulationSchema.parse({});
  const { deployment } = study;
  return within(study, options, async (setting) => {
    const notes = new Notes();
    const listed = await listedOf(setting, list, notes);
    if (deployment === undefined && listed.length === 0)
      throw new InputError(
        "is missing, and there are no listed sites; a simulation needs a deployment, sites or both",
        "deployment",
      );
    const platforms = await placeRadars(study, setting.surroundings);
    for (const platform of platforms) checkSize(study, settings, platform, listed.length);

    const run = { ...setting, seed: settings.seed, runner: options.runner, effort: options.effort ?? 1 };
    const transmitters = [...(deployment ? [study.transmitter] : []), ...listed.map(({ transmitter }) => transmitter)];
    const outcomes: RadarOutcome[] = [];
    const caveats: Caveat[] = [];
    for (const platform of platforms) {
      const outcome = await simulateRadar(run, settings, platform, listed);
      outcomes.push(outcome);
      const { radar, field } = platform;
      caveats.push(
        ...about(radar.name, radarCaveats(study, settings, platform, outcome, transmitters)),
        ...platform.caveats,
      );
      caveats.push(...outcome.ground.caveats, ...surfaceModelCaveats(study, outcome.ground));
      for (const { name, transmitter } of listed)
        for (const one of about(radar.name, linkCaveats(radar, transmitter, field)))
          notes.add({ ...one, field: undefined }, name);
    }
    const ofStudy = (deployment ? studyCaveats(study) : caveatsForAnyTransmitter(study)).filter(
      ({ code }) => code !== "share-of-scan",
    );
    const ofSites = [...(list?.caveats ?? []), ...sourceOf(study.sites).caveats, ...notes.caveats];

    const radars = outcomes.map(({ json }) => json);
    const grounds = outcomes.map(({ ground, metGap }) => (metGap ? ground : { ...ground, missingLand: undefined }));
    const provenance = await provenanceOf(study, transmitters, grounds);
    const drawnModels = [
      deployment?.belowRoofsPercent && "ITU-R P.2108-1",
      deployment?.indoorPercent && "ITU-R P.2109-1",
    ];
    const json: Simulation["json"] = {
      name: study.name,
      verdict:
        (["fail", "undecided"] as const).find((verdict) => radars.some((radar) => radar.verdict === verdict)) ?? "pass",
      criterionDb: study.criterionDb,
      simulation: settings,
      shareOf: shareOfText(study, settings, transmitters),
      radars,
      ...stated([...caveats, ...settingsCaveats(study, settings, transmitters), ...ofSites, ...ofStudy]),
      ...provenance,
      models: [...new Set([...provenance.models, ...drawnModels.filter((model) => typeof model === "string")])],
      study,
    };
    return { json, maps: outcomes.map(({ ground, sources, zone }) => ({ ground, sources, zone })) };
  });
}

/** The list's sites, and the study's existing ones. */
async function listedOf(setting: Setting, list: SiteList | undefined, notes: Notes): Promise<Listed[]> {
  const gathered = await gatherStations(setting, list ?? { sites: [] }, notes);
  checkInRange(gathered, setting.study, setting.surroundings);
  const stations = await withSettledTilts(setting, gathered, notes);
  return stations.map(({ site: { name, position }, transmitter }) => ({ name, position, transmitter }));
}

/** Refuses a study that is too large, before any path is traced. The sea is counted too, since it is not known yet. */
function checkSize({ deployment }: Study, { snapshots }: SimulationSettings, platform: Platform, listed: number): void {
  const paths = listed * (platform.moving ? MOVING_POSITIONS : 1);
  if (paths > MOST_LISTED_PATHS) {
    const most = Math.floor((MOST_LISTED_PATHS * listed) / paths);
    throw new InputError(
      `a simulation of ${platform.radar.name} takes at most ${most} listed sites, not ${listed}; keep the nearest`,
      "sites",
    );
  }
  let sites = 0;
  if (deployment !== undefined) {
    const { polygons, radiusKm, innerKm } = regionOf(deployment, platform);
    const areaKm2 =
      polygons?.reduce((sum, [outer]) => sum + Math.abs(areaKm2Of([[outer.flat()]])), 0) ??
      Math.PI * (radiusKm ** 2 - innerKm ** 2);
    sites = deployment.sitesPerKm2 * areaKm2;
  }
  if (sites > MOST_SITES) {
    const message = `makes up to ${fixed(sites, 0)} sites, and the limit is ${fixed(MOST_SITES, 0)}; lower it, or shrink the deployment`;
    throw new InputError(message, "deployment.sitesPerKm2");
  }
  const sectors = listed + sites * (deployment?.sectors ?? 0);
  if (sectors * snapshots > MOST_SECTOR_DRAWS) {
    const message = `${fixed(snapshots, 0)} snapshots of up to ${fixed(sectors, 0)} sectors are over the limit of ${MOST_SECTOR_DRAWS / 1e9} thousand million draws; give at most ${Math.floor(MOST_SECTOR_DRAWS / sectors)}, or fewer sites`;
    throw new InputError(message, "simulation.snapshots");
  }
}
