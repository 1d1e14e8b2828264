import { courseBetween, type LonLat } from "../../../terrain/geodesy.js";
import { groundAt } from "../../../terrain/profile.js";
import { RayReader } from "../../../terrain/ray-reader.js";
import { inWorkspace } from "../../../terrain/workspace.js";
import { exp } from "../../propagation/fast-math.js";
import { LONGEST_PATH_KM } from "../../propagation/least-loss.js";
import type { GainAlong } from "../../radio/antennas/gain.js";
import { iOverNDb } from "../../radio/link-budget.js";
import type { Radar } from "../../radio/stations.js";
import { evenStates, type Motion } from "../motion/motion.js";
import type { Platform } from "../motion/platform.js";
import type { RadarState, RadarStates } from "../motion/radar-state.js";
import { divided, type Segment } from "../motion/segment.js";
import { atWorstPointing, gainByState } from "../motion/state-gain.js";
import { atNearest, type Directions, directionsOf, savedDb, slantKm } from "./allowances.js";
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

export function startsOf(motion: Motion, radarStates: RadarStates): Segment[] {
  return radarStates.list.map((radarState) => motion.segmentOf(radarState, radarStates));
}

/** How far to either side of a path the search may read the ground: to the corner of a segment's square. */
export function searchWidthKm({ slackKm }: RadarStates): number {
  return 1.5 * slackKm;
}

/** A site's path from one segment, and all about it that does not depend on the site's antenna. */
interface Sight {
  /** As traced from the segment's middle. */
  path: TracedPath;
  /** What the segment's nearest position takes off its loss. */
  savedDb: number;
  directions: Directions;
  /** At the radar's worst pointing, and at the study's own `pointing`. */
  rxGainDbi: number;
  ownRxGainDbi: number;
  /** See `hiddenGainDb`. */
  hiddenGainDb: number;
}

/** A segment, with what the searches for one site have learnt of it. */
interface Branch {
  segment: Segment;
  /** The index of the starting position whose segment this one was cut from. */
  origin: number;
  parts?: Branch[];
  profile?: PathProfile;
  tracedBy?: Trace;
  sight?: Sight;
}

/** A candidate for the worst position: a site's path from one segment, at the worst that the segment allows. */
export interface Candidate {
  branch: Branch;
  sight: Sight;
  txGainDbi: number;
  /** Gt + Gr − L: at the worst pointing, and at the study's own `pointing`. */
  worstPointingDb: number;
  couplingDb: number;
  /** Set if the segment cannot be divided. */
  settled: boolean;
}

/** Returns undefined for a path that must be left out. */
export type Trace = (radarState: RadarState, profile: PathProfile) => TracedPath | undefined;

export interface Found {
  /** For each starting position: its whole segment, and the strongest of its parts. Undefined out of range. */
  byState: ({ whole: Candidate; strongest: Candidate } | undefined)[];
  /** The candidate with the highest coupling at the study's own `pointing`. */
  worst?: Candidate;
  /** The highest coupling at the worst pointing. */
  worstPointingDb: number;
}

/** The worst path that a search found, at the shortest that its segment allows. It must have found one. */
export function worstPathOf({ worst }: Found): TracedPath {
  return atNearest(worst!.sight.path, worst!.branch.segment.slackKm);
}

export function worstBudget(found: Found, link: Omit<Link, "slackKm">): PathBudget {
  const budget = budgetOf(worstPathOf(found), { ...link, slackKm: found.worst!.branch.segment.slackKm });
  if (link.radar.pointing.mode === "scan") budget.worstCaseIOverNDb = iOverNDb(link.terms, found.worstPointingDb);
  return budget;
}

/** The profiles that are kept for one site have at most so many points: about 40 MB. */
const MOST_KEPT_POINTS = 4e6;
/** So many paths to one site repay a `RayReader`, if the site is far enough from a pole for none to come near it. */
const [LEAST_FAN, MOST_FAN_LATITUDE_DEG] = [30, 75];

/**
 * Finds the radar position at which a site interferes most, by branch and bound. Each segment is given the highest
 * gains and the shortest distance of any position in it, and the strongest segments are divided until that adds little.
 * So in clear view, stopping early can only overstate I/N.
 */
export class PositionSearch {
  private readonly ownGain: (radarState: RadarState) => GainAlong;
  private readonly worstGain?: (radarState: RadarState) => GainAlong;

  constructor(
    radar: Radar,
    private readonly starts: Segment[],
    private readonly ground: Parameters<typeof readProfile>[0],
  ) {
    this.ownGain = gainByState(radar);
    if (radar.pointing.mode === "scan") this.worstGain = gainByState(atWorstPointing(radar));
  }

  /**
   * For many searches for one site. They read the ground once, and trace again only with another `trace`. With `only`,
   * a search keeps to the segment of that starting position.
   */
  finder(site: LonLat): (txGain: GainAlong, trace: Trace, only?: number) => Found {
    const roots = this.starts.map((segment, origin) => branchOf(segment, origin));
    let room = MOST_KEPT_POINTS;
    let last: { position: LonLat; profile?: PathProfile } | undefined;
    const profileOf = (branch: Branch, reader?: RayReader): PathProfile | undefined => {
      const { position } = branch.segment.radarState;
      if (position !== last?.position) {
        const course = courseBetween(position, site);
        const profile =
          course.distanceKm <= LONGEST_PATH_KM ? readProfile(this.ground, position, site, course, reader) : undefined;
        last = { position, profile };
        room -= profile?.heightsM.length ?? 0;
      }
      if (room > 0) branch.profile = last.profile;
      return last.profile;
    };
    let isFanRead = false;
    return (txGain, trace, only) =>
      inWorkspace(() => {
        const { window, recipe } = this.ground;
        const readsFan =
          !isFanRead && only === undefined && roots.length >= LEAST_FAN && Math.abs(site[1]) < MOST_FAN_LATITUDE_DEG;
        const reader = readsFan
          ? new RayReader(window, Math.ceil((1000 * LONGEST_PATH_KM) / recipe.stepM) + 2)
          : undefined;
        isFanRead ||= readsFan;
        return this.search(roots, (branch) => {
          if (only !== undefined && branch.origin !== only) return undefined;
          if (branch.tracedBy !== trace) {
            const profile = branch.profile ?? profileOf(branch, reader);
            const path = profile && trace(branch.segment.radarState, profile);
            branch.sight = path && this.sightOf(branch.segment, path);
            branch.tracedBy = trace;
          }
          return branch.sight && candidateOf(branch, branch.sight, txGain);
        });
      });
  }

  private search(roots: Branch[], look: (branch: Branch) => Candidate | undefined): Found {
    const wholes = roots.map(look);
    const candidates = wholes.filter((candidate) => candidate !== undefined);
    const surfaceAt = (place: LonLat): ReturnType<typeof groundAt> => groundAt(this.ground.window, place);
    for (let paths = 0, turn = 0; paths < MOST_CLOSER_PATHS; turn++) {
      const next = nextToDivide(candidates, turn, paths < MOST_GAP_PATHS);
      if (next === undefined) break;
      const { branch } = next;
      const parts = (branch.parts ??= divided(branch.segment, surfaceAt).map((part) => branchOf(part, branch.origin)));
      const seen = parts.map(look).filter((candidate) => candidate !== undefined);
      // If no part has a path, the segment keeps its bound. One with no parts lay outside the area or in a neighbour.
      if (seen.length === 0 && (parts.length > 0 || candidates.length === 1)) next.settled = true;
      else candidates.splice(candidates.indexOf(next), 1, ...seen);
      paths += Math.max(1, parts.length);
    }

    const byState: Found["byState"] = wholes.map(() => undefined);
    for (const candidate of candidates) {
      const { origin } = candidate.branch;
      if (candidate.worstPointingDb > (byState[origin]?.strongest.worstPointingDb ?? -Infinity))
        byState[origin] = { whole: wholes[origin]!, strongest: candidate };
    }
    const [worst, atWorst] = strongestOf(candidates);
    return { byState, worst, worstPointingDb: atWorst?.worstPointingDb ?? -Infinity };
  }

  private sightOf(segment: Segment, path: TracedPath): Sight {
    const { radarState, slackKm } = segment;
    const directions = directionsOf(path, slackKm);
    const ownRxGainDbi = gainToward(this.ownGain(radarState), directions.radar);
    return {
      path,
      savedDb: savedDb(path, slackKm),
      directions,
      rxGainDbi: this.worstGain ? gainToward(this.worstGain(radarState), directions.radar) : ownRxGainDbi,
      ownRxGainDbi,
      hiddenGainDb: hiddenGainDb(segment, path),
    };
  }
}

function branchOf(segment: Segment, origin: number): Branch {
  return { segment, origin, parts: undefined, profile: undefined, tracedBy: undefined, sight: undefined };
}

function gainToward(gain: GainAlong, direction: Parameters<GainAlong>): number {
  return gain(direction[0], direction[1], direction[2], direction[3]);
}

function candidateOf(branch: Branch, sight: Sight, txGain: GainAlong): Candidate {
  const { path, rxGainDbi, ownRxGainDbi } = sight;
  const txGainDbi = gainToward(txGain, sight.directions.tx);
  const couplingAt = (gainDbi: number): number =>
    txGainDbi + gainDbi - pathLossDb(path, txGainDbi + gainDbi) + sight.savedDb;
  const worstPointingDb = couplingAt(rxGainDbi);
  const couplingDb = ownRxGainDbi === rxGainDbi ? worstPointingDb : couplingAt(ownRxGainDbi);
  return { branch, sight, txGainDbi, worstPointingDb, couplingDb, settled: false };
}

/** At the study's own `pointing`, and at the worst pointing. */
function strongestOf(candidates: Candidate[]): [own?: Candidate, atWorst?: Candidate] {
  let own = candidates[0];
  let atWorst = own;
  for (let i = 1; i < candidates.length; i++) {
    if (candidates[i].couplingDb > own.couplingDb) own = candidates[i];
    if (candidates[i].worstPointingDb > atWorst.worstPointingDb) atWorst = candidates[i];
  }
  return [own, atWorst];
}

function isWider({ slackKm, radarState }: Segment, path: TracedPath, share: number): boolean {
  return Math.max(slackKm, radarState.levelRangeM / 1000) > share * slantKm(path);
}

/** The loss that the terrain and the Earth's curve add to a path. */
function hiddenDb({ p452, p528, steadyLossDb }: TracedPath): number {
  if (p528 === undefined) return steadyLossDb - p452!.lineOfSightLossDb;
  const { mode, terrainLossDb, freeSpaceLossDb, gasLossDb } = p528;
  return mode === "line-of-sight" ? terrainLossDb : steadyLossDb - freeSpaceLossDb - gasLossDb;
}

/** What a hidden path would gain with nothing in the way; −Infinity if its segment is not worth dividing. */
function hiddenGainDb(segment: Segment, path: TracedPath): number {
  const costDb = hiddenDb(path);
  const share = Math.min(HIDDEN_SHARES[1], HIDDEN_SHARES[0] * exp((Math.LN10 * costDb) / HIDDEN_DB_PER_DECADE));
  return costDb > 0.1 && isWider(segment, path, share) ? costDb : -Infinity;
}

/** Takes turns: the strongest at the study's pointing, that at the worst pointing, and promising hidden ones. */
function nextToDivide(candidates: Candidate[], turn: number, seeksGaps: boolean): Candidate | undefined {
  const [own, atWorst] = strongestOf(candidates);
  if (own === undefined || atWorst === undefined) return undefined;
  const wanted = [own, atWorst].filter(
    ({ settled, branch, sight }) => !settled && isWider(branch.segment, sight.path, FINE_SHARE),
  );
  // Of those that could be the strongest if they were in view: the one that would be strongest, and the one that is.
  let [promising, strongest, promiseDb]: [Candidate?, Candidate?, number?] = [];
  for (let i = 0; seeksGaps && i < candidates.length; i++) {
    const candidate = candidates[i];
    const inViewDb = candidate.worstPointingDb + candidate.sight.hiddenGainDb;
    if (inViewDb <= atWorst.worstPointingDb || candidate.settled) continue;
    if (promiseDb === undefined || inViewDb > promiseDb) [promising, promiseDb] = [candidate, inViewDb];
    if (strongest === undefined || candidate.worstPointingDb > strongest.worstPointingDb) strongest = candidate;
  }
  if (promising && strongest) wanted.push(promising, strongest);
  return wanted[turn % wanted.length];
}
