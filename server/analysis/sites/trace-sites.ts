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
import { closeStates, PositionSearch, searchWidthKm } from "../path/position-search.js";
import { readProfile, tracePath } from "../path/trace-path.js";
import { channelOf } from "../scene/channel.js";
import { refusal } from "../scene/missing-land.js";
import { turnTaker } from "../scene/run-options.js";
import type { Setting } from "../scene/setting.js";
import type { Ground, Surroundings } from "../scene/surroundings.js";
import { placeText } from "../scene/wording.js";
import type { Station } from "./gather-sites.js";
import { namesText, Notes } from "./notes.js";
import { reachesBetween } from "./site-reaches.js";
import { type SitePath, SiteTracer } from "./site-tracer.js";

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
  /** A site with other values, from each position. It is site 0 of these sightings, which the next call overwrites. */
  retrace(site: number, transmitter: Transmitter): Sightings[];
}

const MOST_PATHS = 1e7;

/** Every site's path to every position of one radar, each on its own profile, as `radarzone path` traces it. */
export async function traceSites(
  setting: Setting,
  platform: Platform,
  stations: Station[],
  notes: Notes,
): Promise<Traced> {
  const { study, surroundings, climateAt, options } = setting;
  const { radar, centre } = platform;
  const radarStates = closeStates(platform);
  if (radarStates.list.length * stations.length > MOST_PATHS) {
    throw new InputError(
      `${radarStates.list.length} positions and ${stations.length} sites make over ${MOST_PATHS / 1e6} million paths; give a wider spacing than ${rounded(radarStates.spacingKm, 2)} km`,
      `${platform.field}.spacingKm`,
    );
  }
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
  const search = new PositionSearch(platform, radarStates, ground);
  const tracer = new SiteTracer(setting, { radar, search, sightings }, notes);

  const paths: Traced["paths"] = [];
  const takeTurn = turnTaker(options);
  for (const [site, station] of stations.entries()) {
    await takeTurn({ stage: "rays", fraction: site / stations.length, subject: radar.name });
    paths.push(tracer.trace(station, site, places[site]));
  }
  const { gapped, faults } = tracer;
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
  const retracer = new SiteTracer(setting, { radar, search, sightings: retraced }, new Notes());
  const retrace = (site: number, transmitter: Transmitter): Sightings[] => {
    for (const { steadyLossesDb } of retraced) steadyLossesDb[0] = Infinity;
    retracer.trace({ ...stations[site], transmitter }, 0, places[site]);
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
