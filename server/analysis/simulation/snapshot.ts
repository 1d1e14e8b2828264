// One snapshot: a deployment, the weather, every station's state and the radar's, all at one moment.
// Each step is a short loop over a batch of stations, which compiles to far quicker code than one long loop does.
import { exp } from "../../propagation/fast-math.js";
import type { Radar } from "../../radio/stations.js";
import type { Pointing } from "../aggregate/beam.js";
import type { RadarState } from "../motion/radar-state.js";
import { BATCH } from "./drawn-beam.js";
import { type Emitter, emittersOf, type Network } from "./emitters.js";
import { Place } from "./places.js";
import { PER_WORD, type Purpose, Stream } from "./random.js";
import { drawHeadingDeg, ScanningBeam } from "./scanning-beam.js";
import { NEPERS_PER_DB, powerOf, Station, STATION_LENGTH } from "./stations.js";
import { findRows, type Places, stretchesIn } from "./tiers.js";
import { weatherIndex } from "./weather.js";

/** All that snapshots depend on, besides the tables of places. Plain JSON. */
export interface Job {
  seed: number;
  radar: Radar;
  /** A deployment's is the first. */
  networks: Network[];
  sitesPerKm2: number;
  percents: readonly number[];
  sharedWeather: boolean;
  /** The criterion, as a ratio. */
  limit: number;
}

/** The radar's equally likely positions, and a table of places for each. */
export interface Tables {
  radarStates: RadarState[];
  places: Places[];
}

export interface Wanted {
  /** Every station; the sum at any level; or only whether the sum is over the limit. */
  need: "stations" | "level" | "verdict";
  /** Where to point `heldBeam`. */
  held?: Pointing;
  /** Stations are left out in the cells of the map of sources for which this is true. */
  isCleared?: (cell: number) => boolean;
}

/** The bound on faint sites raises a sum by at most this share of itself, or of the limit: 0.004 dB. */
const FAINT_SHARE = 1e-3;
/** Troposcatter this much weaker than the rest adds under a millionth of a decibel. */
const NEGLIGIBLE_SCATTER_DB = 35;

// For each site of a batch: its point of the ground, its row, its weather as an index into `percents`, and a random word.
const pointsKm2 = new Float64Array(BATCH);
const rows = new Int32Array(BATCH);
const weathers = new Float64Array(BATCH);
const words = new Int32Array(BATCH);

export class Snapshot {
  /** It has room for more than the `count` stations that are sending. */
  stations: Float64Array = new Float64Array(0);
  count: number = 0;
  /** How many scattered sites there are, sending or not. */
  sites: number = 0;
  headingDeg: number | undefined = undefined;
  /** A bound on the I/N, as a ratio, of the sites that are too faint to be among the stations. */
  faintSum: number = 0;
  readonly beam: ScanningBeam;
  readonly heldBeam: ScanningBeam;
  /** The stations' I/N through the radar's floor, which is the least that any pointing gets. */
  private floorSum: number = 0;
  private readonly emitters: Emitter[];
  private readonly indexOf: (percent: number) => number;

  constructor(private readonly job: Job) {
    this.beam = new ScanningBeam(job.radar);
    this.heldBeam = new ScanningBeam(job.radar);
    this.emitters = emittersOf(job.radar, job.networks);
    this.indexOf = weatherIndex(job.percents);
  }

  draw({ radarStates, places }: Tables, purpose: Purpose, number: number, wanted: Wanted): void {
    const { seed, radar, sharedWeather } = this.job;
    const stream = new Stream(seed, purpose, "snapshot", number);
    const position = Math.floor(stream.next() * radarStates.length);
    this.headingDeg = drawHeadingDeg(radar, radarStates[position], stream);
    this.beam.draw(this.headingDeg, stream);
    if (wanted.held) this.heldBeam.hold(this.headingDeg, wanted.held);
    const [lowGhz, highGhz] = radar.tuningRangeGhz;
    const anyGhz = lowGhz + stream.next() * (highGhz - lowGhz);
    const downlinkDraw = stream.next();
    for (const emitter of this.emitters) emitter.start(1000 * (radar.frequencyGhz ?? anyGhz), downlinkDraw);
    const weather = sharedWeather ? this.indexOf(100 * stream.next()) : undefined;

    const { listed, rowLength: length, degreeStartsKm2: starts, leastLossesDb } = places[position];
    const listedSites = listed.length / length;
    const tierSites = leastLossesDb.map((_, tier) =>
      stream.poisson(this.job.sitesPerKm2 * (starts[360 * (tier + 1)] - starts[360 * tier])),
    );
    this.sites = tierSites.reduce((sum, sites) => sum + sites);
    const room = (listedSites + this.sites) * STATION_LENGTH;
    if (room > this.stations.length) this.stations = new Float64Array(2 * room);
    this.count = this.floorSum = this.faintSum = 0;
    for (let first = 0; first < listedSites; first += BATCH) {
      const count = Math.min(BATCH, listedSites - first);
      for (let site = 0; site < count; site++) rows[site] = first + site;
      const [from, end] = this.gather(stream, listed, length, count, weather);
      for (let at = from; at < end; at += STATION_LENGTH)
        this.emitters[this.stations[at + Station.network] | 0].draw(stream, this.stations, at, at + STATION_LENGTH);
      this.keep(from, end, wanted.isCleared);
    }
    if (this.sites > 0) this.scatter(stream, places[position], tierSites, weather, wanted);
  }

  /**
   * Adds the scattered sites, from the strongest tier down. Once the rest cannot matter at the radar's floor, only those
   * near a beam are drawn in full, and a bound on the others becomes `faintSum`.
   */
  private scatter(
    stream: Stream,
    places: Places,
    tierSites: number[],
    weather: number | undefined,
    wanted: Wanted,
  ): void {
    const { limit } = this.job;
    const arcsDeg = [this.beam.arcDeg(), ...(wanted.held ? [this.heldBeam.arcDeg()] : [])];
    const bounds =
      arcsDeg.includes(undefined) || wanted.need === "stations" ? [] : this.boundsFrom(places, tierSites, weather);
    let isFaint = false;
    let count = 0;
    const add = (): void => {
      findRows(places, pointsKm2, count, rows);
      const [from, end] = this.gather(stream, places.scattered, places.rowLength, count, weather);
      this.emitters[0].draw(stream, this.stations, from, end);
      this.keep(from, end, wanted.isCleared);
      count = 0;
    };
    tierSites.forEach((sites, tier) => {
      if (
        !isFaint &&
        bounds[tier] <= FAINT_SHARE * (wanted.need === "verdict" ? limit : Math.min(limit, this.floorSum))
      )
        [isFaint, this.faintSum] = [true, bounds[tier]];
      const [fromKm2, toKm2] = [places.degreeStartsKm2[360 * tier], places.degreeStartsKm2[360 * (tier + 1)]];
      const stretchesKm2 = isFaint && stretchesIn(places, tier, arcsDeg as [number, number][]);
      for (let left = sites; left > 0;) {
        const drawn = Math.min(left, BATCH - count);
        drawPoints(stream, fromKm2, toKm2, count, drawn);
        count = stretchesKm2 ? keepPointsIn(stretchesKm2, count, count + drawn) : count + drawn;
        left -= drawn;
        if (count > BATCH / 2) add();
      }
      if (count > 0 && (!isFaint || tier === tierSites.length - 1)) add();
    });
  }

  /** For each tier, the most that its sites and those of all later tiers can give through the radar's floor. */
  private boundsFrom({ leastLossesDb }: Places, tierSites: number[], weather: number | undefined): number[] {
    // The steady path and troposcatter together give at most √2 times the stronger.
    const most = Math.SQRT2 * this.emitters[0].mostEmission() * this.beam.floor;
    const bounds = tierSites.map((sites, tier) => {
      const least = leastLossesDb[tier];
      const lossDb =
        weather === undefined ? Math.min(...least) : Math.min(least[Math.floor(weather)], least[Math.ceil(weather)]);
      return sites === 0 || most === 0 ? 0 : sites * most * exp(-NEPERS_PER_DB * lossDb);
    });
    for (let tier = bounds.length - 2; tier >= 0; tier--) bounds[tier] += bounds[tier + 1];
    return bounds;
  }

  /** Copies `count` of `rows` from a table to follow the stations, with the losses in their weather. Returns where they lie. */
  private gather(
    stream: Stream,
    table: Float32Array,
    length: number,
    count: number,
    weather?: number,
  ): [number, number] {
    const { stations } = this;
    if (weather !== undefined) weathers.fill(weather);
    else for (let site = 0; site < count; site++) weathers[site] = this.indexOf(100 * stream.next());
    // The table is far larger than the processor's cache. A short loop lets it fetch many rows at once.
    let fetched = 0;
    for (let site = 0; site < count; site++) {
      const from = rows[site] * length;
      fetched +=
        table[from + Place.network] +
        table[from + Place.txGainDbi] +
        table[from + Place.losses + 1 + 2 * (weathers[site] | 0)];
    }
    if (Number.isNaN(fetched)) throw new Error("a site was drawn outside the table of places");
    stream.fill(words, count);
    const first = this.count * STATION_LENGTH;
    for (let site = 0, to = first; site < count; site++, to += STATION_LENGTH) {
      const from = rows[site] * length;
      const node = weathers[site] | 0;
      const share = weathers[site] - node;
      const below = from + Place.losses + 2 * node;
      const above = share > 0 ? below + 2 : below;
      stations[to + Station.steady] = table[below] + share * (table[above] - table[below]);
      stations[to + Station.scatter] = table[below + 1] + share * (table[above + 1] - table[below + 1]);
      stations[to + Station.network] = table[from + Place.network];
      stations[to + Station.azimuthDeg] =
        table[from + Place.azimuthDeg] + PER_WORD * words[site] * table[from + Place.widthDeg];
      stations[to + Station.elevationDeg] = table[from + Place.radarElevationDeg];
      stations[to + Station.distanceKm] = table[from + Place.distanceKm];
      stations[to + Station.cell] = table[from + Place.cell];
      stations[to + Station.txElevationDeg] = table[from + Place.txElevationDeg];
      stations[to + Station.backAzimuthDeg] = table[from + Place.backAzimuthDeg];
      stations[to + Station.pathKm] = table[from + Place.pathKm];
      stations[to + Station.onLand] = table[from + Place.onLand];
      stations[to + Station.txGainDbi] = table[from + Place.txGainDbi];
    }
    return [first, first + count * STATION_LENGTH];
  }

  /** Counts in those of some new stations that send and are not cleared. The last takes the place of each other one. */
  private keep(first: number, end: number, isCleared?: (cell: number) => boolean): void {
    const { stations, beam } = this;
    for (let at = end - STATION_LENGTH; at >= first; at -= STATION_LENGTH) {
      if (stations[at + Station.emission] !== 0 && !isCleared?.(stations[at + Station.cell] | 0)) continue;
      end -= STATION_LENGTH;
      for (let field = 0; field < STATION_LENGTH; field++) stations[at + field] = stations[end + field];
    }
    this.count = end / STATION_LENGTH;
    applyPaths(stations, first, end);
    if (beam.floor > 0) this.floorSum += applyFloor(stations, first, end, beam.floor);
  }
}

/** Draws `sites` points evenly over some ground, after the first `count` of `pointsKm2`. */
function drawPoints(stream: Stream, fromKm2: number, toKm2: number, count: number, sites: number): void {
  stream.fill(words, sites);
  for (let site = 0; site < sites; site++)
    pointsKm2[count + site] = fromKm2 + (PER_WORD * (words[site] + 0.5) + 0.5) * (toKm2 - fromKm2);
}

/** Of the points from `first` to `end`, keeps those in one of the stretches. Returns where they end. */
function keepPointsIn(stretchesKm2: Float64Array, first: number, end: number): number {
  let kept = first;
  for (let site = first; site < end; site++) {
    const pointKm2 = pointsKm2[site];
    for (let at = 0; at < stretchesKm2.length; at += 2) {
      // One comparison, which nearly always goes the same way, is quicker than one for each end.
      if ((pointKm2 - stretchesKm2[at]) * (stretchesKm2[at + 1] - pointKm2) <= 0) continue;
      pointsKm2[kept++] = pointKm2;
      break;
    }
  }
  return kept;
}

function applyPaths(stations: Float64Array, first: number, end: number): void {
  for (let at = first; at < end; at += STATION_LENGTH) {
    const emission = stations[at + Station.emission];
    const steadyDb = stations[at + Station.steady];
    const scatterDb = stations[at + Station.scatter];
    stations[at + Station.steady] = emission * exp(-NEPERS_PER_DB * steadyDb);
    stations[at + Station.scatter] =
      scatterDb > steadyDb + NEGLIGIBLE_SCATTER_DB ? 0 : emission * exp(-NEPERS_PER_DB * scatterDb);
  }
}

/** Returns the sum. */
function applyFloor(stations: Float64Array, first: number, end: number, floor: number): number {
  let sum = 0;
  for (let at = first; at < end; at += STATION_LENGTH)
    sum += stations[at + Station.atFloor] = powerOf(stations, at, floor);
  return sum;
}
