import { about, type Caveat, caveat } from "../../../terrain/caveat.js";
import type { LonLat } from "../../../terrain/geodesy.js";
import { rounded } from "../../../terrain/numbers.js";
import { SEA } from "../../../terrain/surface.js";
import { arrayGainAlong, hasArray } from "../../radio/array-link.js";
import { frontEndPowerDbm, linkTerms } from "../../radio/link-budget.js";
import type { Radar } from "../../radio/stations.js";
import type { Sightings } from "../aggregate/signals.js";
import type { RadarState } from "../motion/radar-state.js";
import { likelySlip } from "../motion/siting.js";
import type { PathBudget } from "../path/budget.js";
import { filterFloorCaveats } from "../path/filter-floor.js";
import { type Candidate, type PositionSearch, worstBudget } from "../path/position-search.js";
import { airPathCaveats, type PathProfile, type TracedPath, tracePath } from "../path/trace-path.js";
import { channelOf } from "../scene/channel.js";
import type { Setting } from "../scene/setting.js";
import { Faults, type Station } from "./gather-sites.js";
import type { Notes } from "./notes.js";
import { siteGains } from "./site-gain.js";

/** A site's worst path to a radar. */
export interface SitePath {
  budget: PathBudget;
  /** At the worst pointing, whatever the radar's `pointing.mode`. */
  frontEndPowerDbm: number;
  radarState: RadarState;
}

const LOWEST_FLIGHT_M = 150;

/** Records a site as seen from one position: the strongest signal in the segment, over all the segment's directions. */
function record(
  seen: Sightings,
  site: number,
  whole: Candidate,
  { directions, path, txGainDbi, rxGainDbi }: Candidate,
): void {
  const [azimuthDeg, wholeDeg, sideDeg, wholeUpDeg] = whole.directions.radar;
  const [, partDeg, , partUpDeg] = directions.radar;
  const lowDeg = Math.min(wholeDeg - wholeUpDeg, partDeg - partUpDeg);
  const highDeg = Math.max(wholeDeg + wholeUpDeg, partDeg + partUpDeg);
  [seen.azimuthsDeg[site], seen.sidesDeg[site]] = [azimuthDeg, sideDeg];
  [seen.elevationsDeg[site], seen.upsDeg[site]] = [(lowDeg + highDeg) / 2, (highDeg - lowDeg) / 2];
  [seen.txGainsDbi[site], seen.rxGainsDbi[site], seen.altitudeM] = [txGainDbi, rxGainDbi, whole.path.radarAltitudeM];
  seen.steadyLossesDb[site] = path.steadyLossDb + path.clutterLossDb;
  seen.scatterLossesDb[site] = path.uncoupledScatterDb + path.clutterLossDb;
}

/** Traces sites to every position of one radar, and fills in how each is seen from there. */
export class SiteTracer {
  readonly faults = new Faults();
  /** The sites whose paths meet land without heights, and where. */
  readonly gapped = new Map<Station, LonLat>();
  private readonly gainOf = siteGains();

  constructor(
    private readonly setting: Setting,
    private readonly view: { radar: Radar; search: PositionSearch; sightings: Sightings[] },
    private readonly notes: Notes,
  ) {}

  /** Undefined if the site is beyond the longest path, or if its altitude is not above the ground. */
  trace(station: Station, site: number, place: LonLat): SitePath | undefined {
    const { study, climateAt } = this.setting;
    const { radar, search, sightings } = this.view;
    const { transmitter } = station;
    const txGain = hasArray(transmitter) ? arrayGainAlong(transmitter, radar) : this.gainOf(transmitter);
    let [buried, atSea] = [false, false];
    const found = search.find(place, txGain, (radarState, profile) => {
      if (profile.gapAt !== undefined) this.gapped.set(station, profile.gapAt);
      buried ||= !this.isAboveGround(station, profile);
      atSea = profile.zones.at(-1) === SEA;
      return buried
        ? undefined
        : tracePath(channelOf(study, transmitter, climateAt(profile.middle)), radarState, profile);
    });
    const { byState, worst, worstPointingDb } = found;
    if (worst === undefined || buried) return undefined;
    byState.forEach((views, index) => views && record(sightings[index], site, views.whole, views.strongest));

    const terms = linkTerms(radar, transmitter);
    const { path } = worst;
    const budget = worstBudget(found, { radar, terms, txGain, transmitter, criterionDb: study.criterionDb });
    for (const one of about(radar.name, filterFloorCaveats(radar, transmitter, budget)))
      this.notes.add(one, station.site.name);
    this.noteSiting(station, path, atSea);
    return { budget, radarState: path.radarState, frontEndPowerDbm: frontEndPowerDbm(terms, worstPointingDb) };
  }

  private isAboveGround(station: Station, { heightsM }: PathProfile): boolean {
    const { altitudeM } = station.transmitter;
    const groundM = heightsM[heightsM.length - 1];
    if (altitudeM === undefined || altitudeM > groundM) return true;
    const message = `${altitudeM} m is not above the ground, which is ${rounded(groundM, 1)} m above sea level there`;
    this.faults.add(station, "altitudeM", message);
    return false;
  }

  private noteSiting({ site, transmitter }: Station, path: TracedPath, atSea: boolean): void {
    const note = (one: Caveat): void => this.notes.add(one, site.name);
    about(this.view.radar.name, airPathCaveats(path)).forEach(note);
    if (transmitter.heightM !== undefined && atSea) {
      const slipped = likelySlip(site.position, this.setting.surroundings.extents) !== undefined;
      const message = `At sea${slipped ? ", and on the terrain if a sign or the order of its coordinates is changed" : ""}`;
      note(caveat("site-at-sea", slipped ? "may-understate" : "note", message));
    }
    if ((transmitter.altitudeM ?? Infinity) - path.txGroundM < LOWEST_FLIGHT_M) {
      const message = `Taken as an aircraft, under ${LOWEST_FLIGHT_M} m above the ground; for a mast give a height, not an altitude`;
      note(caveat("site-flies-low", "may-understate", message));
    }
  }
}
