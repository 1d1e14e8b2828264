// How far a radar's zone can go, by branch and bound over corridors: those that reach farthest are divided, since a
// narrower one has a tighter bound.
import { setImmediate as nextTurn } from "node:timers/promises";
import { RADIANS_PER_DEGREE } from "../../../../terrain/geodesy.js";
import { groundAt } from "../../../../terrain/profile.js";
import { evenStates } from "../../motion/motion.js";
import type { Platform } from "../../motion/platform.js";
import type { RadarStates } from "../../motion/radar-state.js";
import { divided } from "../../motion/segment.js";
import type { Ground } from "../../scene/surroundings.js";
import { channelAround, discsAround, polarLimitKm, type Run } from "../plan.js";
import { roundRadiusUpKm } from "../round-figures.js";
import { type Corridor, ReachBound, type Wedge } from "./corridor.js";
import { clearReachKm, LONGEST_RADIUS_KM } from "./reach.js";

/** The result of the search for one radar's radius. */
export interface Survey {
  radiusKm: number;
  /** Together they hold every path from every position. */
  corridors: Corridor[];
  /** The ground that was read, out to `readKm` from every position. */
  ground: Ground;
  readKm: number;
}

/** The ground that is read first. It gives the radar's horizon, which shows how much more is needed. */
const NEAR_KM = 25;
/** More is read than the bound needs, so that the audit can look past the rim. */
export const READ_MARGIN = 1.2;
const FIRST_WEDGES = { fixed: 72, moving: 24 };
const FIRST_PLACES = 6;
/** Stopping at these counts can leave a wider radius, or a zone not shown to be complete; never a smaller zone. */
const MOST_CORRIDORS = { fixed: 600, moving: 1200, draft: 200 };
/** Dividing a corridor narrower than this gains nothing, because the DEM is no finer. */
const NARROWEST_KM = 0.1;
/** Whole cells are drawn, so a zone on the map may reach this many times its true range. */
const CELL_MARGIN = 1.03;

/** Whether a corridor may hold a place over the level that a map of this radius leaves out. */
export function isOpen({ reachKm, unexamined }: Corridor, radiusKm: number): boolean {
  return unexamined || reachKm > radiusKm;
}

/** The same survey, once a map out to `toKm` has found nothing over the level beyond `fromKm`. */
export function clearBetween(survey: Survey, fromKm: number, toKm: number): Survey {
  const cleared = (corridor: Corridor): Corridor =>
    corridor.reachKm > toKm ? corridor : { ...corridor, reachKm: Math.min(corridor.reachKm, fromKm) };
  return { ...survey, corridors: survey.corridors.map(cleared) };
}

export function longestRadiusKm(platform: Platform): number {
  return Math.min(LONGEST_RADIUS_KM, Math.floor(polarLimitKm(platform)));
}

/** The smallest round radius beyond which no known ground is over a level. */
export async function findRadius(run: Run, platform: Platform, levelDb: number): Promise<Survey> {
  const cellKm = (run.study.area.cellM ?? 10) / 1000;
  const radiusFor = (reachKm: number): number =>
    Math.min(longestRadiusKm(platform), roundRadiusUpKm(CELL_MARGIN * reachKm + 2 * cellKm));
  const search = new Search(run, platform, levelDb);
  await search.read(Math.min(NEAR_KM, radiusFor(search.limitKm)));
  await search.readOn(radiusFor);
  await search.divideWhile(() => {
    const farthest = search.farthest("reachKm");
    return isDivisible(farthest) ? farthest : undefined;
  });
  const radiusKm = radiusFor(search.farthest("reachKm").reachKm);
  return search.closed(radiusKm);
}

/**
 * Tests whether anything beyond a given radius can be over a level. It starts while the map is being drawn. For a
 * truncated zone no more ground is read.
 */
export async function surveyBeyond(
  run: Run,
  platform: Platform,
  levelDb: number,
  { radiusKm, ground }: { radiusKm: number; ground: Ground },
  isTruncated: Promise<boolean>,
): Promise<Survey> {
  const search = new Search(run, platform, levelDb);
  const [, truncated] = await Promise.all([search.start(ground, radiusKm, { quietly: true }), isTruncated]);
  if (truncated) return search.survey(radiusKm);
  // Someone who gives a radius does not expect downloads from beyond it.
  if (!run.surroundings.downloads) await search.readOn((km) => Math.max(radiusKm, roundRadiusUpKm(km)));
  // A row of a table needs to know only whether its zone is complete.
  return run.rows && search.staysOpen(radiusKm) ? search.survey(radiusKm) : search.closed(radiusKm);
}

const halfWidthKm = ({ spreadDeg, possibleKm }: Corridor): number => possibleKm * spreadDeg * RADIANS_PER_DEGREE;
const sizeKm = ({ segment: { slackKm, radarState } }: Corridor): number =>
  Math.max(slackKm, radarState.flies ? radarState.levelRangeM / 1000 : 0);

function isDivisible(corridor: Corridor): boolean {
  return Math.max(corridor.even ? 0 : halfWidthKm(corridor), sizeKm(corridor)) > NARROWEST_KM;
}

class Search {
  /** The zone's range with nothing in the way, or the longest radius that a map can have if that is less. */
  readonly limitKm: number;
  private readonly radarStates: RadarStates;
  private corridors: Corridor[];
  private bound!: ReachBound;
  private ground!: Ground;
  private readKm: number = 0;

  constructor(
    private readonly run: Run,
    private readonly platform: Platform,
    private readonly levelDb: number,
  ) {
    const { radar, motion, moving } = platform;
    const farthestKm = CELL_MARGIN * longestRadiusKm(platform);
    const clearKm = clearReachKm(radar, run.study.transmitter, channelAround(run, platform, farthestKm), levelDb);
    const limitKm = (this.limitKm = Math.min(clearKm, farthestKm));
    this.radarStates = evenStates(motion, NARROWEST_KM, FIRST_PLACES, Infinity);
    const wedges = FIRST_WEDGES[moving ? "moving" : "fixed"];
    this.corridors = this.radarStates.list.flatMap((radarState) => {
      const segment = motion.segmentOf(radarState, this.radarStates);
      const unknown = { reachKm: limitKm, possibleKm: limitKm, unexamined: true, even: false };
      return Array.from({ length: wedges }, (_, wedge) => ({
        segment,
        azimuthDeg: (360 * wedge) / wedges,
        spreadDeg: 180 / wedges,
        ...unknown,
      }));
    });
  }

  async read(km: number): Promise<void> {
    const readKm = READ_MARGIN * km;
    await this.start(
      await this.run.surroundings.load(discsAround(this.radarStates, readKm + 2 * this.radarStates.slackKm)),
      readKm,
    );
  }

  /** Reads all the ground that could still matter. */
  async readOn(rounded: (km: number) => number): Promise<void> {
    const km = rounded(this.farthest("possibleKm").possibleKm);
    if (READ_MARGIN * km > this.readKm) await this.read(km);
  }

  async start(ground: Ground, readKm: number, { quietly = false } = {}): Promise<void> {
    const { run, platform, levelDb, limitKm } = this;
    [this.ground, this.readKm] = [ground, readKm];
    const channel = channelAround(run, platform, limitKm);
    this.bound = new ReachBound(run.study, platform.radar, channel, ground.window, { levelDb, limitKm });
    for (const [index, corridor] of this.corridors.entries()) {
      await this.takeTurn(index, this.corridors.length, quietly);
      this.corridors[index] = this.bound.assess(corridor, corridor.possibleKm);
    }
  }

  farthest(key: "reachKm" | "possibleKm"): Corridor {
    return this.corridors.reduce((a, b) => (b[key] > a[key] ? b : a));
  }

  /** Divides the open corridors (see `isOpen`), the widest first, since a tighter bound may close them. */
  async closed(radiusKm: number): Promise<Survey> {
    const widthKm = (corridor: Corridor): number => halfWidthKm(corridor) + sizeKm(corridor);
    await this.divideWhile(() =>
      this.corridors
        .filter((corridor) => isOpen(corridor, radiusKm) && isDivisible(corridor))
        .reduce<Corridor | undefined>((a, b) => (a === undefined || widthKm(b) > widthKm(a) ? b : a), undefined),
    );
    return this.survey(radiusKm);
  }

  /** Follows the farthest open corridor down. If it ends open, no dividing can close it. False proves nothing. */
  staysOpen(radiusKm: number): boolean {
    for (let parts = this.corridors; ;) {
      const open = parts.filter((corridor) => isOpen(corridor, radiusKm));
      if (open.length === 0) return false;
      if (!open.every(isDivisible)) return true;
      const farthest = open.reduce((a, b) => (b.reachKm + b.possibleKm > a.reachKm + a.possibleKm ? b : a));
      parts = this.partsOf(farthest).map((wedge) => this.bound.assess(wedge, farthest.possibleKm));
    }
  }

  survey(radiusKm: number): Survey {
    return { radiusKm, corridors: this.corridors, ground: this.ground, readKm: this.readKm };
  }

  async divideWhile(next: () => Corridor | undefined): Promise<void> {
    const most = MOST_CORRIDORS[this.run.draft ? "draft" : this.platform.moving ? "moving" : "fixed"];
    for (let count = 0, corridor = next(); corridor !== undefined && count < most; corridor = next()) {
      const { possibleKm } = corridor;
      const parts = this.partsOf(corridor).map((wedge) => this.bound.assess(wedge, possibleKm));
      this.corridors.splice(this.corridors.indexOf(corridor), 1, ...parts);
      for (const end = count + Math.max(1, parts.length); count < end; count++) await this.takeTurn(count, most);
    }
  }

  /** Divides the wedge or the segment, whichever makes the corridor wider near the radar. */
  private partsOf(corridor: Corridor): Wedge[] {
    const { segment, azimuthDeg, spreadDeg, even } = corridor;
    if (even || sizeKm(corridor) > halfWidthKm(corridor) / 4) {
      const parts = divided(segment, (place) => groundAt(this.ground.window, place));
      if (parts.length > 0) return parts.map((part) => ({ segment: part, azimuthDeg, spreadDeg }));
      if (segment.slackKm > 0) return [];
    }
    return [-1, 1].map((side) => ({
      segment,
      azimuthDeg: azimuthDeg + (side * spreadDeg) / 2,
      spreadDeg: spreadDeg / 2,
    }));
  }

  /** Now and then lets a cancellation, or a finished sector, arrive. */
  private async takeTurn(done: number, total: number, quietly: boolean = false): Promise<void> {
    if (done % 16 !== 0) return;
    const { onProgress, signal } = this.run.options;
    if (!quietly) onProgress?.({ stage: "radius", fraction: done / total, subject: this.platform.radar.name });
    await nextTurn();
    signal?.throwIfAborted();
  }
}
