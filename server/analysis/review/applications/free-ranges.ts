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

/** The lowest and highest ratio of a site's power at a radar, with its carrier in a range, to that as applied for. */
type Strength = (range: Range) => [least: number, most: number];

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
  const level = claims.flatMap((claim) => doubtedRanges(trial.site, { ...claim, strength: () => [1, 1] }, offered));
  const hasRoomBelow = gapsIn(offered, joined(level)).some(([low]) => low < ownMhz);
  const [lowMhz, highMhz] = offered;
  const around = [lowMhz, (lowMhz + ownMhz) / 2, (ownMhz + highMhz) / 2, highMhz];
  const tracedMhz = (thorough ? around : hasRoomBelow ? [lowMhz] : []).filter((mhz) => mhz !== ownMhz);
  const strengths = new Map<JudgedRadar, Strength>();
  for (const claim of claims) {
    const { radar } = claim.limit;
    if (!strengths.has(radar)) strengths.set(radar, yield* strengthOf(trial, claim, tracedMhz));
  }
  const tried = claims.map((claim) => ({ ...claim, strength: strengths.get(claim.limit.radar)! }));

  const doubted = joined(tried.flatMap((claim) => doubtedRanges(trial.site, claim, offered)));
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
  traced.sort(([one], [other]) => one - other);
  const levelDbAt = (mhz: number): number => {
    const next = traced.findIndex(([at]) => at >= mhz);
    if (next <= 0) return traced.at(next)![1];
    const [[fromMhz, fromDb], [toMhz, toDb]] = [traced[next - 1], traced[next]];
    return fromDb + ((toDb - fromDb) * (mhz - fromMhz)) / (toMhz - fromMhz);
  };
  return ([low, high]) => {
    const levelsDb = [levelDbAt(low), levelDbAt(high)];
    for (const [mhz, levelDb] of traced) if (low < mhz && mhz < high) levelsDb.push(levelDb);
    return [ratioOf(Math.min(...levelsDb)), ratioOf(Math.max(...levelsDb))];
  };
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

type Tried = Claim & { strength: Strength };

/** The carriers, in whole MHz, at which the bounds do not show that the site fits. The ends of each range do fit. */
function doubtedRanges(site: number, { limit, sureScales, strength }: Tried, offered: Range): Range[] {
  const channel = limit.channelOf(site);
  const [, strongest] = strength(offered);
  if (channel === undefined) return sureScales[0] < strongest ? [offered] : [];
  const { edgesMhz } = limit.sum;
  const ranges: Range[] = [];
  for (let bin = 0, first = 0; bin < sureScales.length; first = ++bin) {
    while (sureScales[bin + 1] === sureScales[first]) bin++;
    const within = (reachMhz: number): Range => [
      Math.max(offered[0], Math.floor(edgesMhz[first] - reachMhz)),
      Math.min(offered[1], Math.ceil(edgesMhz[bin + 1] + reachMhz)),
    ];
    const widestMhz = channel.reachMhz(sureScales[bin] / strongest);
    const reachMhz = widestMhz && channel.reachMhz(sureScales[bin] / strength(within(widestMhz))[1]);
    const [low, high] = within(reachMhz);
    if (reachMhz > 0 && low < high) ranges.push([low, high]);
  }
  return ranges;
}

/** Adds to `free` the parts of a range in which every carrier fits, to 1 MHz. */
function* searchRange(site: number, claims: Tried[], range: Range, free: Range[]): Steps {
  const [low, high] = range;
  for (const { limit, newcomer, strength } of claims) {
    const [least, most] = strength(range);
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
