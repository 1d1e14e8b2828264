import { about, type Caveat, caveat } from "../../../terrain/caveat.js";
import type { Bounds, LonLat } from "../../../terrain/geodesy.js";
import { rounded } from "../../../terrain/numbers.js";
import { SEA } from "../../../terrain/surface.js";
import { arrayGainAlong, hasArray } from "../../radio/array-link.js";
import type { GainAlong } from "../../radio/antennas/gain.js";
import { frontEndPowerDbm, linkTerms } from "../../radio/link-budget.js";
import type { Radar, Transmitter } from "../../radio/stations.js";
import type { Study } from "../../study/schema.js";
import type { Sightings } from "../aggregate/signals.js";
import type { RadarState } from "../motion/radar-state.js";
import { likelySlip } from "../motion/siting.js";
import type { PathBudget } from "../path/budget.js";
import { filterFloorCaveats } from "../path/filter-floor.js";
import { type Found, type PositionSearch, type Trace, worstBudget } from "../path/position-search.js";
import { airPathCaveats, type TracedPath, tracePath } from "../path/trace-path.js";
import { channelOf, type PropagationChannel, type Refractivity } from "../scene/channel.js";
import { siteGains } from "./site-gain.js";

/** A site's worst path to a radar. */
export interface SitePath {
  budget: PathBudget;
  /** At the worst pointing, whatever the radar's `pointing.mode`. */
  frontEndPowerDbm: number;
  radarState: RadarState;
  /** Of the site on another frequency, if that was traced too: the most by which it is stronger, at any position. */
  retuned?: { frequencyGhz: number; riseDb: number };
}

/** A site to trace. */
export interface Tracee {
  place: LonLat;
  transmitter: Transmitter;
  /** Another frequency that will probably be wanted. It costs little while the site's profiles are at hand. */
  otherGhz?: number;
}

/** What tracing one site found. */
export interface SiteTrace {
  /** Absent if the site is beyond the longest path, or if its altitude is not above the ground. */
  path?: SitePath;
  /** How it is seen from each position; see `record`. */
  views?: Float64Array;
  caveats: Caveat[];
  /** Where a path meets land without heights. */
  gapAt?: LonLat;
  /** What is wrong with its altitude. */
  fault?: string;
}

/** All of a study that tracing reads, besides the ground and the climate. */
export interface TracingTerms {
  study: Study;
  radar: Radar;
  extents: Bounds[];
}

const LOWEST_FLIGHT_M = 150;
const VIEW_LENGTH = 9;
/** A site this far under the criterion, on tune, is seldom wanted on another frequency. */
const FAINT_DB = 70;

function riseDb(from: Found, to: Found): number {
  return to.byState.reduce((most, found, position) => {
    const before = from.byState[position];
    return found && before ? Math.max(most, found.strongest.worstPointingDb - before.strongest.worstPointingDb) : most;
  }, -Infinity);
}

/** For each position: the strongest signal in its segment, over all the segment's directions. */
function viewsOf({ byState }: Found): Float64Array {
  const views = new Float64Array(VIEW_LENGTH * byState.length).fill(NaN);
  byState.forEach((found, position) => {
    if (found === undefined) return;
    const whole = found.whole.sight;
    const { directions, path, rxGainDbi, savedDb } = found.strongest.sight;
    const [wholeDeg, wholeUpDeg] = [whole.directions.radar[1], whole.directions.radar[3]];
    const lowDeg = Math.min(wholeDeg - wholeUpDeg, directions.radar[1] - directions.radar[3]);
    const highDeg = Math.max(wholeDeg + wholeUpDeg, directions.radar[1] + directions.radar[3]);
    let at = VIEW_LENGTH * position;
    views[at++] = whole.path.radarAltitudeM;
    views[at++] = whole.directions.radar[0];
    views[at++] = whole.directions.radar[2];
    views[at++] = (lowDeg + highDeg) / 2;
    views[at++] = (highDeg - lowDeg) / 2;
    views[at++] = found.strongest.txGainDbi;
    views[at++] = rxGainDbi;
    views[at++] = path.steadyLossDb - savedDb + path.clutterLossDb;
    views[at] = path.uncoupledScatterDb - savedDb + path.clutterLossDb;
  });
  return views;
}

/** Enters a site's views in the sightings from each position. */
export function record(sightings: Sightings[], site: number, views: Float64Array): void {
  sightings.forEach((seen, position) => {
    let at = VIEW_LENGTH * position;
    if (Number.isNaN(views[at])) return void (seen.steadyLossesDb[site] = Infinity);
    seen.altitudeM = views[at++];
    seen.azimuthsDeg[site] = views[at++];
    seen.sidesDeg[site] = views[at++];
    seen.elevationsDeg[site] = views[at++];
    seen.upsDeg[site] = views[at++];
    seen.txGainsDbi[site] = views[at++];
    seen.rxGainsDbi[site] = views[at++];
    seen.steadyLossesDb[site] = views[at++];
    seen.scatterLossesDb[site] = views[at];
  });
}

/** Traces sites to every position of one radar. No result depends on what it traced before. */
export class SiteTracer {
  private readonly gains = siteGains();

  constructor(
    private readonly terms: TracingTerms,
    private readonly search: PositionSearch,
    private readonly climateAt: (at: LonLat) => Refractivity,
  ) {}

  trace({ place, transmitter, otherGhz }: Tracee): SiteTrace {
    const { study, radar } = this.terms;
    const { altitudeM = Infinity } = transmitter;
    const [txGain, traceOne] = [this.gainOf(transmitter), this.traceOf(transmitter)];
    const traced: SiteTrace = { caveats: [] };
    let atSea = false;
    const find = this.search.finder(place);
    const found = find(txGain, (radarState, profile) => {
      const end = profile.heightsM.length - 1;
      const groundM = profile.heightsM[end];
      traced.gapAt = profile.gapAt ?? traced.gapAt;
      if (altitudeM <= groundM)
        traced.fault ??= `${altitudeM} m is not above the ground, which is ${rounded(groundM, 1)} m above sea level there`;
      atSea = profile.zones[end] === SEA;
      return traced.fault === undefined ? traceOne(radarState, profile) : undefined;
    });
    if (found.worst === undefined || traced.fault !== undefined) return traced;

    const terms = linkTerms(radar, transmitter);
    const { path } = found.worst.sight;
    const budget = worstBudget(found, { radar, terms, txGain, transmitter, criterionDb: study.criterionDb });
    const frontEndDbm = frontEndPowerDbm(terms, found.worstPointingDb);
    traced.path = { budget, radarState: path.radarState, frontEndPowerDbm: frontEndDbm };
    const matters = budget.marginDb - budget.ofrDb < FAINT_DB;
    if (otherGhz !== undefined && matters && path.p528 === undefined) {
      const other = { ...transmitter, frequencyGhz: otherGhz };
      traced.path.retuned = {
        frequencyGhz: otherGhz,
        riseDb: riseDb(found, find(this.gainOf(other), this.traceOf(other))),
      };
    }
    traced.views = viewsOf(found);
    traced.caveats = [
      ...about(radar.name, [...filterFloorCaveats(radar, transmitter, budget), ...airPathCaveats(path)]),
      ...this.sitingCaveats(place, transmitter, path, atSea),
    ];
    return traced;
  }

  /** Gives the views of one site with other values. Its paths are traced again only if those values change them. */
  retracer(place: LonLat): (transmitter: Transmitter, only?: number) => Float64Array {
    const find = this.search.finder(place);
    let last: { key: string; trace: Trace } | undefined;
    return (transmitter, only) => {
      const { frequencyGhz, polarisation, heightM, altitudeM, clutter } = transmitter;
      const key = `${frequencyGhz} ${polarisation} ${heightM} ${altitudeM} ${clutter?.locationPercent}`;
      if (last?.key !== key) last = { key, trace: this.traceOf(transmitter) };
      return viewsOf(find(this.gainOf(transmitter), last.trace, only));
    };
  }

  private gainOf(transmitter: Transmitter): GainAlong {
    return hasArray(transmitter) ? arrayGainAlong(transmitter, this.terms.radar) : this.gains(transmitter);
  }

  private traceOf(transmitter: Transmitter): Trace {
    let channel: PropagationChannel | undefined;
    return (radarState, profile) => {
      const climate = this.climateAt(profile.middle);
      if (channel?.conditions.deltaN !== climate.deltaN || channel.conditions.n0 !== climate.n0)
        channel = channelOf(this.terms.study, transmitter, climate);
      return tracePath(channel, radarState, profile);
    };
  }

  private sitingCaveats(place: LonLat, transmitter: Transmitter, path: TracedPath, atSea: boolean): Caveat[] {
    const caveats: Caveat[] = [];
    if (transmitter.heightM !== undefined && atSea) {
      const slipped = likelySlip(place, this.terms.extents) !== undefined;
      const message = `At sea${slipped ? ", and on the terrain if a sign or the order of its coordinates is changed" : ""}`;
      caveats.push(caveat("site-at-sea", slipped ? "may-understate" : "note", message));
    }
    if ((transmitter.altitudeM ?? Infinity) - path.txGroundM < LOWEST_FLIGHT_M) {
      const message = `Taken as an aircraft, under ${LOWEST_FLIGHT_M} m above the ground; for a mast give a height, not an altitude`;
      caveats.push(caveat("site-flies-low", "may-understate", message));
    }
    return caveats;
  }
}
