import { courseBetween, type LonLat } from "../../../terrain/geodesy.js";
import { groundAt } from "../../../terrain/profile.js";
import type { GainAlong } from "../../radio/antennas/gain.js";
import { evenStances } from "../motion/motion.js";
import type { Platform } from "../motion/platform.js";
import type { Stance, Stances } from "../motion/radar-state.js";
import { divided, type Vicinity } from "../motion/segment.js";
import { atWorstPointing, gainInStance } from "../motion/state-gain.js";
import type { Ground } from "../scene/surroundings.js";
import { atNearest, type Directions, directionsOf, slantKm } from "./allowances.js";
import { pathLossDb, type PathProfile, readProfile, type TracedPath } from "./trace-path.js";

/** The longest paths for which P.452 and our P.528 hold, as far as this product goes. */
export const LONGEST_PATH_KM = 1300;

const MOST_PLACES = 300;
const MOST_STANCES = 900;
/** For each site, beyond one to each of the stances. */
const MOST_CLOSER_PATHS = 3000;
/** Only this many of those go to look for a gap in the hills, a search that has no natural end. */
const MOST_HOPEFUL_PATHS = 500;
/** A vicinity this small, as a share of its distance, overstates free space by under 0.05 dB. */
const FINE_SHARE = 0.004;
/** A hidden one may hold a place in view. That is looked for more finely the less is in the way, within these shares. */
const HIDDEN_SHARES = [0.002, 0.04];
const HIDDEN_DB_PER_DECADE = 25;

/** The stances at which the search starts: as close together as a few hundred places allow. */
export function closeStances({ motion, radar, layers }: Platform): Stances {
  const mostPlaces = radar.spacingKm === undefined ? Math.min(MOST_PLACES, MOST_STANCES / layers) : 10 * MOST_PLACES;
  return evenStances(motion, radar.spacingKm ?? 0.1, mostPlaces);
}

/** How far to either side of a stance's path the search may read the ground: to the corner of its vicinity's square. */
export function searchWidthKm({ slackKm }: Stances): number {
  return 1.5 * slackKm;
}

/** A site seen from one vicinity, at the worst that the vicinity allows. */
export interface View {
  vicinity: Vicinity;
  /** Which of the search's stances it lies within. */
  origin: number;
  path: TracedPath;
  directions: Directions;
  txGainDbi: number;
  /** At the radar's worst pointing. */
  rxGainDbi: number;
  /** Gt + Gr − L: at that pointing, and as the study asks. */
  aimedDb: number;
  askedDb: number;
  /** See `hopeDb`. */
  hopeDb: number;
  /** Set if it cannot be divided. */
  settled?: boolean;
}

export interface Found {
  /** By stance: its own view, and the strongest of those that it was divided into. Undefined out of range. */
  byStance: ({ whole: View; strongest: View } | undefined)[];
  /** The highest as the study asks. */
  worst?: View;
  /** The highest at the worst pointing. */
  aimedDb: number;
}

interface Gains {
  asked: GainAlong;
  aimed: GainAlong;
}

/**
 * Finds where a radar suffers most from a site, by branch and bound. A vicinity is credited with the highest gains and
 * the shortest distance in it, and the strongest are divided until that credit is slight; so in clear view stopping early only overstates.
 */
export class PositionSearch {
  private readonly starts: { vicinity: Vicinity; gains: Gains }[];

  constructor(
    private readonly platform: Platform,
    stances: Stances,
    private readonly ground: Ground,
  ) {
    this.starts = stances.list.map((stance) => ({
      vicinity: platform.motion.vicinityOf(stance, stances),
      gains: this.gainsIn(stance),
    }));
  }

  /** `trace` gives undefined for a path that cannot be had. */
  find(
    site: LonLat,
    txGain: GainAlong,
    trace: (stance: Stance, profile: PathProfile) => TracedPath | undefined,
  ): Found {
    let last: { position: LonLat; profile?: PathProfile } | undefined;
    const look = (vicinity: Vicinity, origin: number, gains: Gains): View | undefined => {
      const { position } = vicinity.stance;
      if (position !== last?.position) {
        const inRange = courseBetween(position, site).distanceKm <= LONGEST_PATH_KM;
        last = { position, profile: inRange ? readProfile(this.ground, position, site) : undefined };
      }
      const path = last.profile && trace(vicinity.stance, last.profile);
      return path && viewOf(vicinity, origin, path, txGain, gains);
    };
    const wholes = this.starts.map(({ vicinity, gains }, origin) => look(vicinity, origin, gains));
    const views = wholes.filter((view) => view !== undefined);
    const surfaceAt = (place: LonLat): ReturnType<typeof groundAt> => groundAt(this.ground.window, place);
    for (let paths = 0, turn = 0; paths < MOST_CLOSER_PATHS; turn++) {
      const next = nextToDivide(views, turn, paths < MOST_HOPEFUL_PATHS);
      if (next === undefined) break;
      const parts = divided(next.vicinity, surfaceAt);
      const seen = parts.flatMap((part) => look(part, next.origin, this.gainsIn(part.stance)) ?? []);
      // One whose parts have no paths keeps its credit. One with no parts was beyond the edge, or another stance's.
      if (seen.length === 0 && (parts.length > 0 || views.length === 1)) next.settled = true;
      else views.splice(views.indexOf(next), 1, ...seen);
      paths += Math.max(1, parts.length);
    }

    const byStance: Found["byStance"] = wholes.map(() => undefined);
    for (const view of views) {
      if (view.aimedDb > (byStance[view.origin]?.strongest.aimedDb ?? -Infinity))
        byStance[view.origin] = { whole: wholes[view.origin]!, strongest: view };
    }
    const aimedDb = highest(views, (view) => view.aimedDb)?.aimedDb ?? -Infinity;
    return { byStance, worst: highest(views, (view) => view.askedDb), aimedDb };
  }

  private gainsIn(stance: Stance): Gains {
    const { radar } = this.platform;
    const asked = gainInStance(radar, stance);
    const scans = radar.pointing.mode === "scan";
    return { asked, aimed: scans ? gainInStance(atWorstPointing(radar), stance) : asked };
  }
}

function viewOf(vicinity: Vicinity, origin: number, traced: TracedPath, txGain: GainAlong, gains: Gains): View {
  const path = atNearest(traced, vicinity.slackKm);
  const directions = directionsOf(path, vicinity.slackKm);
  const [txGainDbi, rxGainDbi] = [txGain(...directions.tx), gains.aimed(...directions.radar)];
  const couplingAt = (gainDbi: number): number => txGainDbi + gainDbi - pathLossDb(path, txGainDbi + gainDbi);
  const aimedDb = couplingAt(rxGainDbi);
  const askedDb = gains.asked === gains.aimed ? aimedDb : couplingAt(gains.asked(...directions.radar));
  const view = { vicinity, origin, path, directions, txGainDbi, rxGainDbi, aimedDb, askedDb, hopeDb: NaN };
  view.hopeDb = hopeDb(view);
  return view;
}

function highest(views: View[], score: (view: View) => number): View | undefined {
  let [best, bestScore]: [View | undefined, number] = [undefined, -Infinity];
  for (const view of views) {
    const value = score(view);
    if (value > bestScore) [best, bestScore] = [view, value];
  }
  return best;
}

function isWider({ vicinity, path, settled }: View, share: number): boolean {
  return !settled && Math.max(vicinity.slackKm, vicinity.stance.sinkM / 1000) > share * slantKm(path);
}

/** What the ground and the Earth's curve cost a path. */
function hiddenDb({ p452, p528, steadyLossDb }: TracedPath): number {
  if (p528 === undefined) return steadyLossDb - p452!.lineOfSightLossDb;
  const { mode, terrainLossDb, freeSpaceLossDb, gasLossDb } = p528;
  return mode === "line-of-sight" ? terrainLossDb : steadyLossDb - freeSpaceLossDb - gasLossDb;
}

/** What a hidden view could come to with nothing in the way, if it is still worth dividing for that. */
function hopeDb(view: View): number {
  const costDb = hiddenDb(view.path);
  const share = Math.min(HIDDEN_SHARES[1], HIDDEN_SHARES[0] * 10 ** (costDb / HIDDEN_DB_PER_DECADE));
  return costDb > 0.1 && isWider(view, share) ? view.aimedDb + costDb : -Infinity;
}

/** By turns: the strongest as asked, the strongest at the worst pointing, and the hidden ones that could outdo that. */
function nextToDivide(views: View[], turn: number, hopes: boolean): View | undefined {
  const asked = highest(views, (view) => view.askedDb);
  const aimed = highest(views, (view) => view.aimedDb);
  const hopeful = hopes ? views.filter((view) => view.hopeDb > aimed!.aimedDb && !view.settled) : [];
  const wanted = [
    ...[asked, aimed].filter((view) => view !== undefined && isWider(view, FINE_SHARE)),
    ...(hopeful.length > 0 ? [highest(hopeful, (view) => view.hopeDb), highest(hopeful, (view) => view.aimedDb)] : []),
  ];
  return wanted[turn % wanted.length];
}
