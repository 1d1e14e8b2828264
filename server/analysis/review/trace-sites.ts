import { setImmediate as nextTurn } from "node:timers/promises";
import { courseBetween, type LonLat } from "../../../terrain/geodesy.js";
import { InputError } from "../../../terrain/input-error.js";
import { SEA } from "../../../terrain/surface.js";
import { linkTerms } from "../../radio/link-budget.js";
import type { Study } from "../../study/schema.js";
import { channelOf, type Refractivity } from "../channel.js";
import { refusal } from "../missing-land.js";
import { budgetOf, directionsOf, type Link, type PathBudget } from "../path/budget.js";
import { type DrawnProfile, drawnProfile } from "../path/drawn-profile.js";
import { closeStances, LONGEST_PATH_KM } from "../path/paths.js";
import { type PathProfile, readProfile, type TracedPath, tracePath } from "../path/trace-path.js";
import type { EngineOptions } from "../run-options.js";
import type { Platform } from "../stances/platform.js";
import { likelySlip } from "../stances/siting.js";
import { unwrapped } from "../stances/spot.js";
import { radarAltitudeM, type Stance, type Stances } from "../stances/stance.js";
import type { Ground, Surroundings } from "../surroundings.js";
import { placeText, rounded } from "../wording.js";
import type { Scene } from "./aggregate.js";
import { Beam } from "./beam.js";
import { Faults, type Station } from "./gather-sites.js";
import { namesText, type Notes } from "./notes.js";
import { SIGHTING_KEYS, type Sightings } from "./signals.js";
import { siteGains } from "./site-gain.js";
import { reachesBetween } from "./site-reaches.js";

export interface Setting {
  study: Study;
  surroundings: Surroundings;
  climateAt: (at: LonLat) => Refractivity;
  options?: EngineOptions;
}

/** A site's worst path to a radar. */
export interface SitePath {
  budget: PathBudget;
  /** At the worst pointing, whatever the radar's `pointing.mode`. */
  frontEndPowerDbm: number;
  stance: Stance;
}

export interface Traced {
  scene: Scene;
  stances: Stances;
  ground: Ground;
  /** By site; undefined beyond the longest path. */
  paths: (SitePath | undefined)[];
  /** Whether any path met land without heights. */
  metGap: boolean;
  draw(site: number): DrawnProfile;
}

const MOST_PATHS = 1e7;
const LOWEST_FLIGHT_M = 150;
const TURN_MS = 25;

/** Every site's path to every stance of one radar, each on its own profile, as `radarzone path` traces it. */
export async function traceSites(
  setting: Setting,
  platform: Platform,
  stations: Station[],
  notes: Notes,
): Promise<Traced> {
  const { study, surroundings, climateAt, options = {} } = setting;
  const { radar, centre } = platform;
  const stances = closeStances(platform);
  if (stances.list.length * stations.length > MOST_PATHS) {
    throw new InputError(
      `${stances.list.length} positions and ${stations.length} sites make over ${MOST_PATHS / 1e6} million paths; give a wider spacing than ${rounded(stances.spacingKm, 2)} km`,
      `${platform.field}.spacingKm`,
    );
  }
  const places = stations.map(({ site }) => unwrapped(site.position, centre[0]));
  options.onProgress?.({ stage: "terrain", fraction: 0, subject: radar.name });
  const reaches = reachesBetween(centre, [...new Set(stances.list.map(({ position }) => position))], places);
  const ground = await surroundings.load(reaches, await surroundings.profileStepM(reaches));
  const sightings = stances.list.map((stance) => emptySightings(stance, stations.length, platform.moving));
  const worstPointing = radar.pointing.mode === "scan" ? { ...radar, pointing: { mode: "worst" as const } } : radar;
  const gainOf = siteGains();
  const faults = new Faults();
  const gapped = new Map<Station, LonLat>();

  const traceSite = (station: Station, site: number): SitePath | undefined => {
    const { transmitter } = station;
    const note = (text: string): void => notes.add(text, station.site.name);
    const [terms, txGain] = [linkTerms(radar, transmitter), gainOf(transmitter)];
    const link: Link = { radar, terms, txGain, criterionDb: study.criterionDb, slackKm: stances.slackKm };
    let worst: (SitePath & { path: TracedPath }) | undefined;
    let [frontEndPowerDbm, worstCaseIOverNDb] = [-Infinity, -Infinity];
    let profile: PathProfile | undefined;
    for (const [index, seen] of sightings.entries()) {
      const { stance } = seen;
      if (stance.position !== sightings[index - 1]?.stance.position) {
        const inRange = courseBetween(stance.position, places[site]).distanceKm <= LONGEST_PATH_KM;
        profile = inRange ? readProfile(ground, stance.position, places[site]) : undefined;
      }
      if (profile === undefined) continue;
      if (profile.gapAt !== undefined) gapped.set(station, profile.gapAt);
      const groundM = profile.heightsM[profile.heightsM.length - 1];
      if (transmitter.altitudeM !== undefined && transmitter.altitudeM <= groundM) {
        const message = `${transmitter.altitudeM} m is not above the ground, which is ${rounded(groundM, 1)} m above sea level there`;
        return void faults.add(station, "altitudeM", message);
      }
      const path = tracePath(channelOf(study, transmitter, climateAt(profile.middle)), stance, profile);
      const budget = budgetOf(path, link);
      const aimed = worstPointing === radar ? budget : budgetOf(path, { ...link, radar: worstPointing });
      record(seen, site, path, aimed, stances.slackKm);
      seen.altitudeM = radarAltitudeM(stance, profile.heightsM[0]);
      frontEndPowerDbm = Math.max(frontEndPowerDbm, aimed.frontEndPowerDbm);
      worstCaseIOverNDb = Math.max(worstCaseIOverNDb, aimed.iOverNDb);
      if (!worst || budget.iOverNDb > worst.budget.iOverNDb) worst = { budget, stance, frontEndPowerDbm, path };
    }
    if (worst === undefined) return undefined;
    if (worstPointing !== radar) worst.budget.worstCaseIOverNDb = worstCaseIOverNDb;
    for (const warning of worst.path.p528?.warnings ?? []) note(`${radar.name}: ${warning}`);
    if (transmitter.heightM !== undefined && profile?.zones.at(-1) === SEA) {
      const slipped = likelySlip(station.site.position, surroundings.extents) !== undefined;
      note(`At sea${slipped ? ", and on the terrain if a sign or the order of its coordinates is changed" : ""}`);
    }
    if ((transmitter.altitudeM ?? Infinity) - worst.path.txGroundM < LOWEST_FLIGHT_M)
      note(
        `Taken as an aircraft, under ${LOWEST_FLIGHT_M} m above the ground; for a mast give a height, not an altitude`,
      );
    return { budget: worst.budget, stance: worst.stance, frontEndPowerDbm };
  };

  const paths: Traced["paths"] = [];
  let turnStart = -Infinity;
  for (const [site, station] of stations.entries()) {
    if (performance.now() - turnStart > TURN_MS) {
      options.onProgress?.({ stage: "rays", fraction: site / stations.length, subject: radar.name });
      turnStart = await nextTurn().then(() => performance.now());
      options.signal?.throwIfAborted();
    }
    paths.push(traceSite(station, site));
  }
  if (gapped.size > 0 && study.terrain.gaps !== "sea-level") throw gapRefusal(radar.name, gapped, surroundings);
  faults.refuse();
  for (const { site } of gapped.keys())
    notes.add(`${radar.name}: The path meets land without heights, which is taken as flat at sea level`, site.name);

  const draw = (site: number): DrawnProfile => {
    const { stance } = paths[site]!;
    const profile = readProfile(ground, stance.position, places[site]);
    const channel = channelOf(study, stations[site].transmitter, climateAt(profile.middle));
    return drawnProfile(channel, profile, tracePath(channel, stance, profile));
  };
  return { scene: { radar, beam: new Beam(radar), sightings }, stances, ground, paths, metGap: gapped.size > 0, draw };
}

function emptySightings(stance: Stance, sites: number, moving: boolean): Sightings {
  const columns = SIGHTING_KEYS.map((key) => [key, moving ? new Float32Array(sites) : new Float64Array(sites)]);
  const sightings = { stance, altitudeM: NaN, ...Object.fromEntries(columns) } as Sightings;
  sightings.steadyLossesDb.fill(Infinity);
  return sightings;
}

function record(seen: Sightings, site: number, path: TracedPath, budget: PathBudget, slackKm: number): void {
  const direction = directionsOf(path, slackKm).radar;
  [seen.azimuthsDeg[site], seen.elevationsDeg[site], seen.sidesDeg[site], seen.upsDeg[site]] = direction;
  seen.txGainsDbi[site] = budget.txGainDbi;
  seen.rxGainsDbi[site] = budget.rxGainDbi;
  seen.steadyLossesDb[site] = path.steadyLossDb + path.clutterLossDb;
  seen.scatterLossesDb[site] = path.uncoupledScatterDb + path.clutterLossDb;
}

function gapRefusal(radarName: string, gapped: Map<Station, LonLat>, { extents }: Surroundings): InputError {
  const [[{ site }, gapAt]] = gapped;
  const names = namesText([...gapped.keys()].map((station) => station.site.name));
  const slip = likelySlip(site.position, extents);
  const meet =
    gapped.size > 1 ? `paths from ${radarName} to ${names} meet` : `path from ${radarName} to ${names} meets`;
  return refusal(
    `the ${meet} land without heights, as at ${placeText(gapAt)}${slip ? `; for ${namesText([site.name])} ${slip}` : ""}`,
    "mend the positions",
  );
}

/** For the record of what was read. More ground is loaded than the paths cross, and its gaps play no part. */
export function groundUsed({ ground, metGap }: Traced): Ground {
  return metGap ? ground : { ...ground, missingLand: undefined };
}
