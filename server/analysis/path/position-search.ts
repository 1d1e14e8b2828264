import { courseBetween, type LonLat } from "../../../terrain/geodesy.js";
import { groundAt } from "../../../terrain/profile.js";
import { LONGEST_PATH_KM } from "../../propagation/least-loss.js";
import type { GainAlong } from "../../radio/antennas/gain.js";
import { iOverNDb } from "../../radio/link-budget.js";
import { evenStates } from "../motion/motion.js";
import type { Platform } from "../motion/platform.js";
import type { RadarState, RadarStates } from "../motion/radar-state.js";
import { divided, type Segment } from "../motion/segment.js";
import { atWorstPointing, gainInState } from "../motion/state-gain.js";
import type { Ground } from "../scene/surroundings.js";
import { atNearest, type Directions, directionsOf, slantKm } from "./allowances.js";
import { budgetOf, type Link, type PathBudget } from "./budget.js";
import { pathLossDb, type PathProfile, readProfile, type TracedPath } from "./trace-path.js";

const MOST_PLACES = 300;
const MOST_STATES = 900;
/** The most paths for each site, besides the first path to each segment. */
const MOST_CLOSER_PATHS = 3000;
/** The search for a gap in the hills has no natural end, so it stops after this many of those paths. */
const MOST_GAP_PATHS = 500;
/** A segment this small, as a share of its distance, understates the free-space loss by under 0.05 dB. */
const FINE_SHARE = 0.004;
/**
 * A hidden segment may still hold a position in view, so it is divided down to a share of its distance: the first share
 * if it is barely hidden, rising to the second as the terrain's loss grows.
 */
const HIDDEN_SHARES = [0.002, 0.04];
const HIDDEN_DB_PER_DECADE = 25;

/** The positions at which the search starts: as close together as a few hundred places allow. */
export function closeStates({ motion, radar, layers }: Platform): RadarStates {
  const mostPlaces = radar.spacingKm === undefined ? Math.min(MOST_PLACES, MOST_STATES / layers) : 10 * MOST_PLACES;
  return evenStates(motion, radar.spacingKm ?? 0.1, mostPlaces);
}

/** How far to either side of a path the search may read the ground: to the corner of a segment's square. */
export function searchWidthKm({ slackKm }: RadarStates): number {
  return 1.5 * slackKm;
}

/** A candidate for the worst position: a site's path from one segment, at the worst that the segment allows. */
export interface Candidate {
  segment: Segment;
  /** The index of the starting position whose segment this one was cut from. */
  origin: number;
  path: TracedPath;
  directions: Directions;
  txGainDbi: number;
  /** At the radar's worst pointing. */
  rxGainDbi: number;
  /** Gt + Gr − L: at the worst pointing, and at the study's own `pointing`. */
  worstPointingDb: number;
  couplingDb: number;
  /** See `upperBoundDb`. */
  upperBoundDb: number;
  /** Set if the segment cannot be divided. */
  settled?: boolean;
}

export interface Found {
  /** For each starting position: its whole segment, and the strongest of its parts. Undefined out of range. */
  byState: ({ whole: Candidate; strongest: Candidate } | undefined)[];
  /** The candidate with the highest coupling at the study's own `pointing`. */
  worst?: Candidate;
  /** The highest coupling at the worst pointing. */
  worstPointingDb: number;
}

/** The budget from the worst position that a search found. It must have found one. */
export function worstBudget({ worst, worstPointingDb }: Found, link: Omit<Link, "slackKm">): PathBudget {
  const budget = budgetOf(worst!.path, { ...link, slackKm: worst!.segment.slackKm });
  if (link.radar.pointing.mode === "scan") budget.worstCaseIOverNDb = iOverNDb(link.terms, worstPointingDb);
  return budget;
}

/** The radar's gain at the study's own `pointing`, and at the worst pointing. */
interface Gains {
  own: GainAlong;
  atWorst: GainAlong;
}

/**
 * Finds the radar position at which a site interferes most, by branch and bound. Each segment is given the highest
 * gains and the shortest distance of any position in it, and the strongest segments are divided until that adds little.
 * So in clear view, stopping early can only overstate I/N.
 */
export class PositionSearch {
  private readonly starts: { segment: Segment; gains: Gains }[];

  constructor(
    private readonly platform: Platform,
    radarStates: RadarStates,
    private readonly ground: Ground,
  ) {
    this.starts = radarStates.list.map((radarState) => ({
      segment: platform.motion.segmentOf(radarState, radarStates),
      gains: this.gainsIn(radarState),
    }));
  }

  /** `trace` returns undefined for a path that must be left out. */
  find(
    site: LonLat,
    txGain: GainAlong,
    trace: (radarState: RadarState, profile: PathProfile) => TracedPath | undefined,
  ): Found {
    let last: { position: LonLat; profile?: PathProfile } | undefined;
    const look = (segment: Segment, origin: number, gains: Gains): Candidate | undefined => {
      const { position } = segment.radarState;
      if (position !== last?.position) {
        const inRange = courseBetween(position, site).distanceKm <= LONGEST_PATH_KM;
        last = { position, profile: inRange ? readProfile(this.ground, position, site) : undefined };
      }
      const path = last.profile && trace(segment.radarState, last.profile);
      return path && candidateOf(segment, origin, path, txGain, gains);
    };
    const wholes = this.starts.map(({ segment, gains }, origin) => look(segment, origin, gains));
    const candidates = wholes.filter((candidate) => candidate !== undefined);
    const surfaceAt = (place: LonLat): ReturnType<typeof groundAt> => groundAt(this.ground.window, place);
    for (let paths = 0, turn = 0; paths < MOST_CLOSER_PATHS; turn++) {
      const next = nextToDivide(candidates, turn, paths < MOST_GAP_PATHS);
      if (next === undefined) break;
      const parts = divided(next.segment, surfaceAt);
      const seen = parts.flatMap((part) => look(part, next.origin, this.gainsIn(part.radarState)) ?? []);
      // If no part has a path, the segment keeps its bound. One with no parts lay outside the area or in a neighbour.
      if (seen.length === 0 && (parts.length > 0 || candidates.length === 1)) next.settled = true;
      else candidates.splice(candidates.indexOf(next), 1, ...seen);
      paths += Math.max(1, parts.length);
    }

    const byState: Found["byState"] = wholes.map(() => undefined);
    for (const candidate of candidates) {
      if (candidate.worstPointingDb > (byState[candidate.origin]?.strongest.worstPointingDb ?? -Infinity))
        byState[candidate.origin] = { whole: wholes[candidate.origin]!, strongest: candidate };
    }
    const worstPointingDb = highest(candidates, (candidate) => candidate.worstPointingDb)?.worstPointingDb ?? -Infinity;
    return { byState, worst: highest(candidates, (candidate) => candidate.couplingDb), worstPointingDb };
  }

  private gainsIn(radarState: RadarState): Gains {
    const { radar } = this.platform;
    const own = gainInState(radar, radarState);
    const scans = radar.pointing.mode === "scan";
    return { own, atWorst: scans ? gainInState(atWorstPointing(radar), radarState) : own };
  }
}

function candidateOf(segment: Segment, origin: number, traced: TracedPath, txGain: GainAlong, gains: Gains): Candidate {
  const path = atNearest(traced, segment.slackKm);
  const directions = directionsOf(path, segment.slackKm);
  const [txGainDbi, rxGainDbi] = [txGain(...directions.tx), gains.atWorst(...directions.radar)];
  const couplingAt = (gainDbi: number): number => txGainDbi + gainDbi - pathLossDb(path, txGainDbi + gainDbi);
  const worstPointingDb = couplingAt(rxGainDbi);
  const couplingDb = gains.own === gains.atWorst ? worstPointingDb : couplingAt(gains.own(...directions.radar));
  const candidate = {
    segment,
    origin,
    path,
    directions,
    txGainDbi,
    rxGainDbi,
    worstPointingDb,
    couplingDb,
    upperBoundDb: NaN,
  };
  candidate.upperBoundDb = upperBoundDb(candidate);
  return candidate;
}

function highest(candidates: Candidate[], score: (candidate: Candidate) => number): Candidate | undefined {
  let [best, bestScore]: [Candidate | undefined, number] = [undefined, -Infinity];
  for (const candidate of candidates) {
    const value = score(candidate);
    if (value > bestScore) [best, bestScore] = [candidate, value];
  }
  return best;
}

function isWider({ segment, path, settled }: Candidate, share: number): boolean {
  return !settled && Math.max(segment.slackKm, segment.radarState.levelRangeM / 1000) > share * slantKm(path);
}

/** The loss that the terrain and the Earth's curve add to a path. */
function hiddenDb({ p452, p528, steadyLossDb }: TracedPath): number {
  if (p528 === undefined) return steadyLossDb - p452!.lineOfSightLossDb;
  const { mode, terrainLossDb, freeSpaceLossDb, gasLossDb } = p528;
  return mode === "line-of-sight" ? terrainLossDb : steadyLossDb - freeSpaceLossDb - gasLossDb;
}

/** The coupling that a hidden candidate would have with nothing in the way; −Infinity if it is not worth dividing. */
function upperBoundDb(candidate: Candidate): number {
  const costDb = hiddenDb(candidate.path);
  const share = Math.min(HIDDEN_SHARES[1], HIDDEN_SHARES[0] * 10 ** (costDb / HIDDEN_DB_PER_DECADE));
  return costDb > 0.1 && isWider(candidate, share) ? candidate.worstPointingDb + costDb : -Infinity;
}

/** Takes turns: the strongest at the study's pointing, that at the worst pointing, and promising hidden ones. */
function nextToDivide(candidates: Candidate[], turn: number, seeksGaps: boolean): Candidate | undefined {
  const own = highest(candidates, (candidate) => candidate.couplingDb);
  const atWorst = highest(candidates, (candidate) => candidate.worstPointingDb);
  const hidden = seeksGaps
    ? candidates.filter((candidate) => candidate.upperBoundDb > atWorst!.worstPointingDb && !candidate.settled)
    : [];
  const wanted = [
    ...[own, atWorst].filter((candidate) => candidate !== undefined && isWider(candidate, FINE_SHARE)),
    ...(hidden.length > 0
      ? [
          highest(hidden, (candidate) => candidate.upperBoundDb),
          highest(hidden, (candidate) => candidate.worstPointingDb),
        ]
      : []),
  ];
  return wanted[turn % wanted.length];
}
