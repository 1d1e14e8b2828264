import { courseBetween, type LonLat } from "../../../terrain/geodesy.js";
import { SEA } from "../../../terrain/surface.js";
import type { GainAlong } from "../../radio/gain.js";
import { frontEndPowerDbm, iOverNDb, linkTerms } from "../../radio/link-budget.js";
import type { Radar } from "../../radio/stations.js";
import type { Study } from "../../study/schema.js";
import { channelOf, type Refractivity } from "../channel.js";
import { budgetOf, directionsOf, type PathBudget } from "../path/budget.js";
import { LONGEST_PATH_KM } from "../path/paths.js";
import { type PathProfile, pathLossDb, readProfile, type TracedPath, tracePath } from "../path/trace-path.js";
import type { EngineOptions } from "../run-options.js";
import { likelySlip } from "../stances/siting.js";
import type { Stance, Stances } from "../stances/stance.js";
import { gainInStance } from "../stances/stance-gain.js";
import type { Ground, Surroundings } from "../surroundings.js";
import { rounded } from "../wording.js";
import { Faults, type Station } from "./gather-sites.js";
import type { Notes } from "./notes.js";
import type { Sightings } from "./signals.js";
import { siteGains } from "./site-gain.js";

export interface Setting {
  study: Study;
  surroundings: Surroundings;
  climateAt: (at: LonLat) => Refractivity;
  /** For the sites' pattern files, progress and cancelling. */
  options?: EngineOptions;
}

/** A site's worst path to a radar. */
export interface SitePath {
  budget: PathBudget;
  /** At the worst pointing, whatever the radar's `pointing.mode`. */
  frontEndPowerDbm: number;
  stance: Stance;
}

const LOWEST_FLIGHT_M = 150;

/** Traces sites to every stance of one radar, and fills in how each is seen from there. */
export class SiteTracer {
  readonly faults = new Faults();
  /** The sites whose paths meet land without heights, and where. */
  readonly gapped = new Map<Station, LonLat>();
  private readonly gainOf = siteGains();
  /** By stance: the radar's gain as the study asks, and at its worst pointing. */
  private readonly rxGains: { asked: GainAlong; aimed: GainAlong }[];

  constructor(
    private readonly setting: Setting,
    private readonly view: { radar: Radar; ground: Ground; stances: Stances; sightings: Sightings[] },
    private readonly notes: Notes,
  ) {
    const { radar, stances } = view;
    this.rxGains = stances.list.map((stance) => {
      const asked = gainInStance(radar, stance);
      const scans = radar.pointing.mode === "scan";
      return { asked, aimed: scans ? gainInStance({ ...radar, pointing: { mode: "worst" } }, stance) : asked };
    });
  }

  /** Undefined if the site is beyond the longest path, or at fault. */
  trace(station: Station, site: number, place: LonLat): SitePath | undefined {
    const { study, climateAt } = this.setting;
    const { radar, ground, stances, sightings } = this.view;
    const { transmitter } = station;
    const txGain = this.gainOf(transmitter);
    let worst: { path: TracedPath; profile: PathProfile; couplingDb: number } | undefined;
    let aimedCouplingDb = -Infinity;
    let profile: PathProfile | undefined;
    for (const [index, seen] of sightings.entries()) {
      const { position } = seen.stance;
      if (position !== sightings[index - 1]?.stance.position) {
        const inRange = courseBetween(position, place).distanceKm <= LONGEST_PATH_KM;
        profile = inRange ? readProfile(ground, position, place) : undefined;
      }
      if (profile === undefined) continue;
      if (profile.gapAt !== undefined) this.gapped.set(station, profile.gapAt);
      if (!this.isAboveGround(station, profile)) return undefined;
      const path = tracePath(channelOf(study, transmitter, climateAt(profile.middle)), seen.stance, profile);
      const { radar: direction, tx } = directionsOf(path, stances.slackKm);
      const { asked, aimed } = this.rxGains[index];
      const [txGainDbi, rxGainDbi] = [txGain(...tx), aimed(...direction)];
      [seen.azimuthsDeg[site], seen.elevationsDeg[site], seen.sidesDeg[site], seen.upsDeg[site]] = direction;
      [seen.txGainsDbi[site], seen.rxGainsDbi[site], seen.altitudeM] = [txGainDbi, rxGainDbi, path.radarAltitudeM];
      seen.steadyLossesDb[site] = path.steadyLossDb + path.clutterLossDb;
      seen.scatterLossesDb[site] = path.uncoupledScatterDb + path.clutterLossDb;

      const couplingAt = (gainDbi: number): number => txGainDbi + gainDbi - pathLossDb(path, txGainDbi + gainDbi);
      const couplingDb = couplingAt(asked === aimed ? rxGainDbi : asked(...direction));
      aimedCouplingDb = Math.max(aimedCouplingDb, couplingAt(rxGainDbi));
      if (worst === undefined || couplingDb > worst.couplingDb) worst = { path, profile, couplingDb };
    }
    if (worst === undefined) return undefined;

    const terms = linkTerms(radar, transmitter);
    const budget = budgetOf(worst.path, {
      radar,
      terms,
      txGain,
      criterionDb: study.criterionDb,
      slackKm: stances.slackKm,
    });
    if (radar.pointing.mode === "scan") budget.worstCaseIOverNDb = iOverNDb(terms, aimedCouplingDb);
    this.noteSiting(station, worst.path, worst.profile);
    return { budget, stance: worst.path.stance, frontEndPowerDbm: frontEndPowerDbm(terms, aimedCouplingDb) };
  }

  private isAboveGround(station: Station, { heightsM }: PathProfile): boolean {
    const { altitudeM } = station.transmitter;
    const groundM = heightsM[heightsM.length - 1];
    if (altitudeM === undefined || altitudeM > groundM) return true;
    const message = `${altitudeM} m is not above the ground, which is ${rounded(groundM, 1)} m above sea level there`;
    this.faults.add(station, "altitudeM", message);
    return false;
  }

  private noteSiting({ site, transmitter }: Station, path: TracedPath, { zones }: PathProfile): void {
    const note = (text: string): void => this.notes.add(text, site.name);
    for (const warning of path.p528?.warnings ?? []) note(`${this.view.radar.name}: ${warning}`);
    if (transmitter.heightM !== undefined && zones[zones.length - 1] === SEA) {
      const slipped = likelySlip(site.position, this.setting.surroundings.extents) !== undefined;
      note(`At sea${slipped ? ", and on the terrain if a sign or the order of its coordinates is changed" : ""}`);
    }
    if ((transmitter.altitudeM ?? Infinity) - path.txGroundM < LOWEST_FLIGHT_M)
      note(
        `Taken as an aircraft, under ${LOWEST_FLIGHT_M} m above the ground; for a mast give a height, not an altitude`,
      );
  }
}
