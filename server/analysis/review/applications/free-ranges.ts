// The centre frequencies at which an application would pass, with all else as applied for.
import { linkTerms } from "../../../radio/link-budget.js";
import { ifModes } from "../../../radio/receivers/receiver.js";
import { decibelsOf, ratioOf } from "../../aggregate/decibels.js";
import type { Steps } from "../../aggregate/steps.js";
import type { Station } from "../../sites/gather-sites.js";
import type { JudgedRadar } from "../review-radar.js";
import type { Claim, Trial } from "./trial.js";

/** In MHz. */
type Range = [low: number, high: number];

const BAND: Range = [15_400, 17_300];
/** An application outside the band is offered this much either side of its own frequency. */
const OUTSIDE_MHZ = 500;
/** A site that fits with this much to spare (30 dB) fits whatever its path does within the band. */
const AMPLE = 1000;
/** Allows for a path that does not change evenly between the frequencies at which it is traced. */
const BETWEEN_TRACES_DB = 0.03;

/** The ratio of a site's power at a radar to that as applied for, against its carrier: straight in decibels between traces. */
class Strength {
  private readonly carriersMhz: number[];
  private readonly levelsDb: number[];

  constructor(traced: [mhz: number, levelDb: number][]) {
    const rising = traced.toSorted((one, other) => one[0] - other[0]);
    this.carriersMhz = rising.map((each) => each[0]);
    this.levelsDb = rising.map((each) => each[1]);
  }

  /** The highest over a range of carriers; with a `sign` of −1, the lowest. */
  most(lowMhz: number, highMhz: number, sign: 1 | -1 = 1): number {
    const { carriersMhz, levelsDb } = this;
    let mostDb = Math.max(sign * this.levelDbAt(lowMhz), sign * this.levelDbAt(highMhz));
    for (let i = 0; i < levelsDb.length; i++)
      if (lowMhz < carriersMhz[i] && carriersMhz[i] < highMhz) mostDb = Math.max(mostDb, sign * levelsDb[i]);
    return ratioOf(sign * mostDb);
  }

  private levelDbAt(mhz: number): number {
    const { carriersMhz, levelsDb } = this;
    let next = 0;
    while (next < levelsDb.length && carriersMhz[next] < mhz) next++;
    if (next === 0 || next === levelsDb.length) return levelsDb[Math.max(0, next - 1)];
    const share = (mhz - carriersMhz[next - 1]) / (carriersMhz[next] - carriersMhz[next - 1]);
    return levelsDb[next - 1] + share * (levelsDb[next] - levelsDb[next - 1]);
  }
}

const LEVEL = new Strength([[0, 0]]);

function rangeOffered(ownMhz: number): Range {
  if (ownMhz >= BAND[0] && ownMhz <= BAND[1]) return BAND;
  // The models' own ends: P.528 stops at 30 GHz, and P.452 at 0.1 and 50.
  const highestMhz = ownMhz <= 30_000 ? 30_000 : 50_000;
  return [Math.max(100, Math.ceil(ownMhz - OUTSIDE_MHZ)), Math.min(highestMhz, Math.floor(ownMhz + OUTSIDE_MHZ))];
}

/** The frequency, besides its own, at which nearly every application is traced. */
export function lowestOfferedGhz({ site, transmitter }: Station): number | undefined {
  return site.status === "existing" ? undefined : rangeOffered(1000 * transmitter.frequencyGhz)[0] / 1000;
}

/** `thorough` also searches where the bounds show no room, and traces the paths again at each range's ends. */
export function* freeRangesGhz(trial: Trial, passes: boolean, thorough: boolean): Steps<[number, number][]> {
  const { frequencyGhz, antenna } = trial.station.transmitter;
  const ownMhz = 1000 * frequencyGhz;
  const offered = rangeOffered(ownMhz);
  const claims = trial.claims.filter(({ limit, sureScales }) => {
    const onTune = limit.channelOf(trial.site)?.atOffset(0) ?? 1;
    return antenna.pattern === "m2101" || sureScales.some((scale) => scale < AMPLE * onTune);
  });
  // A site is stronger at lower frequencies. If it has no room there at its own strength, it need not be traced there.
  const hasRoomBelow = (): boolean =>
    gapsIn(offered, joined(claims.flatMap((claim) => doubtedRanges(trial.site, claim, LEVEL, offered)))).some(
      ([low]) => low < ownMhz,
    );
  const isTraced = claims.every(({ limit }) => limit.radar.traced.paths[trial.site]!.retuned !== undefined);
  const [lowMhz, highMhz] = offered;
  const around = [lowMhz, (lowMhz + ownMhz) / 2, (ownMhz + highMhz) / 2, highMhz];
  const tracedMhz = (thorough ? around : isTraced || hasRoomBelow() ? [lowMhz] : []).filter((mhz) => mhz !== ownMhz);
  const strengths = new Map<JudgedRadar, Strength>();
  for (const claim of claims) {
    const { radar } = claim.limit;
    if (!strengths.has(radar)) strengths.set(radar, yield* strengthOf(trial, claim, tracedMhz));
  }
  const tried = claims.map((claim) => ({ claim, strength: strengths.get(claim.limit.radar)! }));

  const doubted = joined(tried.flatMap(({ claim, strength }) => doubtedRanges(trial.site, claim, strength, offered)));
  let free = gapsIn(offered, doubted);
  if (thorough && tried.length > 0) {
    for (const range of doubted) yield* searchRange(trial.site, tried, range, free);
    free = yield* verified(trial, joined(free));
  }
  const ranges = free.map(([low, high]): Range => [low / 1000, high / 1000]);
  if (!passes || ranges.some(([low, high]) => low <= frequencyGhz && frequencyGhz <= high)) return ranges;
  return joined([...ranges, [frequencyGhz, frequencyGhz]]);
}

/**
 * Path loss and a dish's pattern change with frequency, so the site is traced again at some frequencies. Loss rises
 * with frequency, so the highest of them stands for all above it.
 */
function* strengthOf(trial: Trial, claim: Claim, tracedMhz: number[]): Steps<Strength> {
  const { station } = trial;
  const ownMhz = 1000 * station.transmitter.frequencyGhz;
  const { radar } = claim.limit.radar.traced.scene;
  // An array's gain is a mix of its beam's and its leakage's that changes quickly with frequency, so its beam's is taken.
  const beamDb = Math.max(...ifModes(radar).map((mode) => linkTerms(mode, station.transmitter).beamExcessDb ?? 0));
  const traced: [mhz: number, levelDb: number][] = [[ownMhz, beamDb]];
  for (const mhz of tracedMhz) {
    const levelDb = riseDb(trial, claim, mhz / 1000) + BETWEEN_TRACES_DB;
    traced.push([mhz, beamDb > 0 ? beamDb + Math.max(levelDb, 2 * decibelsOf(ownMhz / mhz)) : levelDb]);
    yield 0;
  }
  return new Strength(traced);
}

/** The most by which a site is stronger on another frequency, at any position of the radar. */
function riseDb({ station, site }: Trial, { limit, newcomer }: Claim, frequencyGhz: number): number {
  const { traced } = limit.radar;
  const { retuned } = traced.paths[site]!;
  if (retuned?.frequencyGhz === frequencyGhz) return retuned.riseDb;
  const ratios = limit
    .newcomerOf(site, 0, traced.retrace(site, { ...station.transmitter, frequencyGhz }))
    .signals.map((signal, position) => (signal?.most ?? 0) / (newcomer.signals[position]?.most ?? Infinity));
  return decibelsOf(Math.max(...ratios));
}

interface Tried {
  claim: Claim;
  strength: Strength;
}

/** The carriers, in whole MHz, at which the bounds do not show that the site fits. The ends of each range do fit. */
function doubtedRanges(site: number, { limit, sureScales }: Claim, strength: Strength, offered: Range): Range[] {
  const channel = limit.channelOf(site);
  const [lowestMhz, highestMhz] = offered;
  const strongest = strength.most(lowestMhz, highestMhz);
  if (channel === undefined) return sureScales[0] < strongest ? [offered] : [];
  const { edgesMhz } = limit.sum;
  const ranges: Range[] = [];
  for (let bin = 0, first = 0; bin < sureScales.length; first = ++bin) {
    while (sureScales[bin + 1] === sureScales[first]) bin++;
    const widestMhz = channel.reachBoundMhz(sureScales[bin] / strongest);
    if (widestMhz === 0) continue;
    let low = Math.max(lowestMhz, Math.floor(edgesMhz[first] - widestMhz));
    let high = Math.min(highestMhz, Math.ceil(edgesMhz[bin + 1] + widestMhz));
    const last = ranges.at(-1);
    if (last !== undefined && low >= last[0] && high <= last[1]) continue;
    const reachMhz = channel.reachBoundMhz(sureScales[bin] / strength.most(low, high));
    low = Math.max(lowestMhz, Math.floor(edgesMhz[first] - reachMhz));
    high = Math.min(highestMhz, Math.ceil(edgesMhz[bin + 1] + reachMhz));
    if (reachMhz === 0 || low >= high) continue;
    if (last === undefined || low > last[1] || high < last[0]) ranges.push([low, high]);
    else {
      last[0] = Math.min(last[0], low);
      last[1] = Math.max(last[1], high);
    }
  }
  return ranges;
}

/** Adds to `free` the parts of a range in which every carrier fits, to 1 MHz. */
function* searchRange(site: number, claims: Tried[], range: Range, free: Range[]): Steps {
  const [low, high] = range;
  for (const { claim, strength } of claims) {
    const { limit, newcomer } = claim;
    const [least, most] = [strength.most(low, high, -1), strength.most(low, high)];
    const retuned = limit.retuned(newcomer, site, low, high);
    const overflow = yield* limit.overflowOf(retuned, most);
    if (overflow === undefined) continue;
    const { tuningMhz = 0, scale } = overflow;
    // The sum is over at that tuning for every carrier within some reach of it, so those need no search.
    const response = (scale * retuned.response.most(tuningMhz, tuningMhz)) / least;
    const reachMhz = limit.channelOf(site)?.reachMhz(response) ?? (response < 1 ? Infinity : 0);
    const [below, above] = [Math.floor(tuningMhz - reachMhz), Math.ceil(tuningMhz + reachMhz)];
    const middle = (low + high) >> 1;
    const cuts = reachMhz > 0 && below < high && above > low ? [below, above] : [middle, middle];
    if (high - low <= 1) return;
    if (low < cuts[0]) yield* searchRange(site, claims, [low, cuts[0]], free);
    if (cuts[1] < high) yield* searchRange(site, claims, [cuts[1], high], free);
    return;
  }
  free.push(range);
}

/** Each range, narrowed until the site passes at both its ends on paths that are traced there. */
function* verified(trial: Trial, ranges: Range[]): Steps<Range[]> {
  const kept: Range[] = [];
  for (let [low, high] of ranges) {
    for (let by = 1; low <= high && !(yield* trial.passesWith({ frequencyGhz: low / 1000 })); by *= 2) low += by;
    for (let by = 1; low <= high && !(yield* trial.passesWith({ frequencyGhz: high / 1000 })); by *= 2) high -= by;
    if (low <= high) kept.push([low, high]);
  }
  return kept;
}

/** In rising order, with those that touch made one. */
function joined(ranges: Range[]): Range[] {
  const result: Range[] = [];
  for (const [low, high] of ranges.toSorted((one, other) => one[0] - other[0])) {
    const last = result.at(-1);
    if (last !== undefined && low <= last[1]) last[1] = Math.max(last[1], high);
    else result.push([low, high]);
  }
  return result;
}

function gapsIn([lowMhz, highMhz]: Range, ranges: Range[]): Range[] {
  const edges = [lowMhz, ...ranges.flat(), highMhz];
  return Array.from({ length: ranges.length + 1 }, (_, i): Range => [edges[2 * i], edges[2 * i + 1]]).filter(
    ([low, high]) => low < high,
  );
}
