import { caveat } from "../../../terrain/caveat.js";
import type { LonLat } from "../../../terrain/geodesy.js";
import { InputError } from "../../../terrain/input-error.js";
import { rounded } from "../../../terrain/numbers.js";
import type { Transmitter } from "../../radio/stations.js";
import type { Scene } from "../aggregate/aggregate.js";
import { Beam } from "../aggregate/beam.js";
import { SIGHTING_KEYS, type Sightings } from "../aggregate/signals.js";
import { unwrapped } from "../motion/checkpoint.js";
import type { Platform } from "../motion/platform.js";
import type { RadarState, RadarStates } from "../motion/radar-state.js";
import { likelySlip } from "../motion/siting.js";
import { type DrawnProfile, drawnProfile } from "../path/drawn-profile.js";
import { closeStates, PositionSearch, searchWidthKm, startsOf } from "../path/position-search.js";
import { readProfile, tracePath } from "../path/trace-path.js";
import { channelOf } from "../scene/channel.js";
import { refusal } from "../scene/missing-land.js";
import { type Progress, turnTaker } from "../scene/run-options.js";
import type { Setting } from "../scene/setting.js";
import type { Ground, Surroundings } from "../scene/surroundings.js";
import { runInOrder, type TaskRunner } from "../scene/tasks.js";
import { placeText } from "../scene/wording.js";
import { Faults, type Station } from "./gather-sites.js";
import { namesText, type Notes } from "./notes.js";
import { reachesBetween } from "./site-reaches.js";
import { record, type SitePath, type SiteTrace, SiteTracer } from "./site-tracer.js";
import { tracingOf, tracingWork } from "./tracing-work.js";

export type { SitePath };

export interface Traced {
  scene: Scene;
  radarStates: RadarStates;
  ground: Ground;
  /** By site; undefined beyond the longest path. */
  paths: (SitePath | undefined)[];
  /** Whether any path met land without heights. */
  metGap: boolean;
  draw(site: number): DrawnProfile;
  /**
   * A site with other values, from each position or from `only` one. It is site 0 of these sightings, which the next call
   * overwrites.
   */
  retrace(site: number, transmitter: Transmitter, only?: number): Sightings[];
}

export interface TracingOptions {
  /** Gives the threads or workers that share the tracing of a long list. It is not called for a short one. */
  openRunner?: () => Promise<TaskRunner>;
}

const MOST_PATHS = 1e7;
/** Fewer paths take less time than it takes to start a thread. */
const LEAST_SHARED_PATHS = 8000;
const PATHS_IN_TASK = 200;

/** Every site's path to every position of one radar, each on its own profile, as `radarzone path` traces it. */
export async function traceSites(
  setting: Setting & { options: TracingOptions },
  platform: Platform,
  stations: Station[],
  notes: Notes,
  otherGhzOf?: (station: Station) => number | undefined,
): Promise<Traced> {
  const { study, surroundings, climateAt, options } = setting;
  const { radar, centre, field, motion } = platform;
  const radarStates = closeStates(platform);
  if (radarStates.list.length * stations.length > MOST_PATHS) {
    throw new InputError(
      `${radarStates.list.length} positions and ${stations.length} sites make over ${MOST_PATHS / 1e6} million paths; give a wider spacing than ${rounded(radarStates.spacingKm, 2)} km`,
      `${field}.spacingKm`,
    );
  }
  // The threads start while the terrain is read.
  const { deltaNMap, n0Map } = study.propagation;
  const isLong = radarStates.list.length * stations.length >= LEAST_SHARED_PATHS;
  const runner = isLong && (deltaNMap ?? n0Map) === undefined ? await options.openRunner?.() : undefined;
  const places = stations.map(({ site }) => unwrapped(site.position, centre[0]));
  options.onProgress?.({ stage: "terrain", fraction: 0, subject: radar.name });
  const reaches = reachesBetween(
    centre,
    [...new Set(radarStates.list.map(({ position }) => position))],
    places,
    searchWidthKm(radarStates),
  );
  const ground = await surroundings.load(reaches);
  const sightings = radarStates.list.map((radarState) => emptySightings(radarState, stations.length, platform.moving));
  const terms = { study: { ...study, sites: undefined }, radar, extents: surroundings.extents };
  const search = new PositionSearch(radar, startsOf(motion, radarStates), ground);
  const tracer = new SiteTracer(terms, search, climateAt);

  const paths: Traced["paths"] = [];
  const faults = new Faults();
  const gapped = new Map<Station, LonLat>();
  const take = ({ path, views, caveats, gapAt, fault }: SiteTrace): void => {
    const station = stations[paths.length];
    if (views !== undefined) record(sightings, paths.length, views);
    for (const one of caveats) notes.add(one, station.site.name);
    if (gapAt !== undefined) gapped.set(station, gapAt);
    if (fault !== undefined) faults.add(station, "altitudeM", fault);
    paths.push(path);
  };
  const progress = (): Progress => ({ stage: "rays", fraction: paths.length / stations.length, subject: radar.name });
  const all = stations.map((station, site) => ({
    place: places[site],
    transmitter: station.transmitter,
    otherGhz: otherGhzOf?.(station),
  }));
  if (runner === undefined) {
    const takeTurn = turnTaker(options);
    for (const tracee of all) {
      await takeTurn(progress());
      take(tracer.trace(tracee));
    }
  } else {
    const size = Math.ceil(PATHS_IN_TASK / radarStates.list.length);
    const tasks = Array.from({ length: Math.ceil(all.length / size) }, (_, i) => all.slice(i * size, (i + 1) * size));
    const tracing = tracingOf({ ...terms, field, checkpoints: motion.checkpoints, radarStates }, ground);
    options.onProgress?.(progress());
    await runInOrder({ runner, signal: options.signal }, tracingWork, tasks, tracing, (traces) => {
      traces.forEach(take);
      options.onProgress?.(progress());
    });
  }
  if (gapped.size > 0 && study.terrain.gaps !== "sea-level") throw gapRefusal(radar.name, gapped, surroundings);
  faults.refuse();
  const flat = `${radar.name}: The path meets land without heights, which is taken as flat at sea level`;
  for (const { site } of gapped.keys())
    notes.add(caveat("terrain-gap", "may-understate", flat, "terrain.gaps"), site.name);

  const draw = (site: number): DrawnProfile => {
    const { radarState } = paths[site]!;
    const profile = readProfile(ground, radarState.position, places[site]);
    const channel = channelOf(study, stations[site].transmitter, climateAt(profile.middle));
    return drawnProfile(channel, profile, tracePath(channel, radarState, profile));
  };
  const retraced = radarStates.list.map((radarState) => emptySightings(radarState, 1, platform.moving));
  let last: { site: number; viewsWith: ReturnType<SiteTracer["retracer"]> } | undefined;
  const retrace: Traced["retrace"] = (site, transmitter, only) => {
    if (last?.site !== site) last = { site, viewsWith: tracer.retracer(places[site]) };
    record(retraced, 0, last.viewsWith(transmitter, only));
    return retraced;
  };
  return {
    scene: { radar, beam: new Beam(radar), sightings },
    radarStates,
    ground,
    paths,
    metGap: gapped.size > 0,
    draw,
    retrace,
  };
}

function emptySightings(radarState: RadarState, sites: number, moving: boolean): Sightings {
  const columns = SIGHTING_KEYS.map((key) => [key, moving ? new Float32Array(sites) : new Float64Array(sites)]);
  const sightings = { radarState, altitudeM: NaN, ...Object.fromEntries(columns) } as Sightings;
  sightings.steadyLossesDb.fill(Infinity);
  return sightings;
}

function gapRefusal(radarName: string, gapped: Map<Station, LonLat>, { extents }: Surroundings): InputError {
  const [[{ site }, gapAt]] = gapped;
  const names = namesText([...gapped.keys()].map((station) => station.site.name));
  const slip = likelySlip(site.position, extents);
  const meet =
    gapped.size > 1 ? `paths from ${radarName} to ${names} meet` : `path from ${radarName} to ${names} meets`;
  return refusal(
    `the ${meet} land without heights, as at ${placeText(gapAt)}${slip ? `; for ${namesText([site.name])} ${slip}` : ""}`,
    "correct the positions",
  );
}

/** The ground to report in the result. More is loaded than the paths cross, so gaps count only if a path met one. */
export function groundUsed({ ground, metGap }: Traced): Ground {
  return metGap ? ground : { ...ground, missingLand: undefined };
}
