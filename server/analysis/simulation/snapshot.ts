// One snapshot: a deployment, the weather, every station's state and the radar's, all at one moment.
import { exp, ln } from "../../propagation/fast-math.js";
import { scatterCouplingDb } from "../../propagation/p452/losses.js";
import type { Radar } from "../../radio/stations.js";
import type { RadarState } from "../motion/radar-state.js";
import { type Emitter, emittersOf, type Network } from "./emitters.js";
import { Place, type Places } from "./places.js";
import { type Purpose, Stream } from "./random.js";
import { drawHeadingDeg, ScanningBeam } from "./scanning-beam.js";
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

/** The fields of a station in `Snapshot.stations`. Its two powers are I/N as ratios, for a radar gain of 0 dBi. */
export const Station = {
  steady: 0,
  scatter: 1,
  txGain: 2,
  azimuthDeg: 3,
  elevationDeg: 4,
  distanceKm: 5,
  cell: 6,
  network: 7,
} as const;
export const STATION_LENGTH = 8;

const NEPERS_PER_DB = Math.LN10 / 10;
/** Troposcatter this much weaker than the rest adds under a millionth of a decibel. */
const NEGLIGIBLE_SCATTER_DB = 35;

/** The I/N of the station that starts at `at`, through a gain of the radar. P.452-18 eq. (64), as powers. */
export function powerOf(stations: Float64Array, at: number, rxGain: number): number {
  const steady = stations[at + Station.steady];
  if (stations[at + Station.scatter] === 0) return rxGain * steady;
  const couplingDb = scatterCouplingDb(ln(rxGain * stations[at + Station.txGain]) / NEPERS_PER_DB);
  const scatter = stations[at + Station.scatter] * exp(-NEPERS_PER_DB * couplingDb);
  return rxGain * Math.sqrt(steady * steady + scatter * scatter);
}

function doubled(values: Float64Array): Float64Array {
  const grown = new Float64Array(2 * values.length);
  grown.set(values);
  return grown;
}

export class Snapshot {
  /** The stations that are sending. */
  stations: Float64Array = new Float64Array(1024 * STATION_LENGTH);
  count: number = 0;
  /** How many scattered sites there are, sending or not. */
  sites: number = 0;
  headingDeg: number | undefined = undefined;
  readonly beam: ScanningBeam;
  /** Where each scattered site's row starts. */
  private starts: Float64Array = new Float64Array(1024);
  private readonly emitters: Emitter[];
  private readonly indexOf: (percent: number) => number;

  constructor(private readonly job: Job) {
    this.beam = new ScanningBeam(job.radar);
    this.emitters = emittersOf(job.radar, job.networks);
    this.indexOf = weatherIndex(job.percents);
  }

  /** Stations are left out in the cells of the map of sources for which `isCleared` is true. */
  draw({ radarStates, places }: Tables, purpose: Purpose, number: number, isCleared?: (cell: number) => boolean): void {
    const { seed, radar, sharedWeather } = this.job;
    const stream = new Stream(seed, purpose, "snapshot", number);
    const position = Math.floor(stream.next() * radarStates.length);
    this.headingDeg = drawHeadingDeg(radar, radarStates[position], stream);
    this.beam.draw(this.headingDeg, stream);
    const [lowGhz, highGhz] = radar.tuningRangeGhz;
    const anyGhz = lowGhz + stream.next() * (highGhz - lowGhz);
    const downlinkDraw = stream.next();
    for (const emitter of this.emitters) emitter.start(1000 * (radar.frequencyGhz ?? anyGhz), downlinkDraw);
    const weather = sharedWeather ? this.indexOf(100 * stream.next()) : undefined;

    const { listed, scattered, rowLength: length } = places[position];
    this.count = 0;
    for (let at = 0; at < listed.length; at += length)
      if (!isCleared?.(listed[at + Place.cell])) this.add(stream, listed, at, weather);
    this.scatter(stream, places[position], weather ?? 0);
    for (let site = 0; site < this.sites; site++) {
      const at = this.starts[site] | 0;
      if (!isCleared?.(scattered[at + Place.cell])) this.add(stream, scattered, at, weather);
    }
  }

  /** Chooses the rows of a Poisson number of sites, each uniform over the ground. */
  private scatter(stream: Stream, { scattered, areaKm2, rowLength: length }: Places, weather: number): void {
    const rows = scattered.length / length;
    const meanSites = this.job.sitesPerKm2 * areaKm2;
    let sites = 0;
    // Exponential gaps give the Poisson number.
    for (let sum = -ln(stream.next()); sum < meanSites; sum -= ln(stream.next())) {
      if (sites === this.starts.length) this.starts = doubled(this.starts);
      this.starts[sites++] = (sum / meanSites) * rows;
    }
    // The table is far larger than the processor's cache. A short loop lets it fetch many rows at once.
    const { starts } = this;
    const lossAt = Place.losses + 2 * (weather | 0);
    let fetched = 0;
    for (let site = 0; site < sites; site++) {
      const row = starts[site] | 0;
      const isKept = starts[site] - row < scattered[row * length + Place.keepChance];
      const at = length * (isKept ? row : scattered[row * length + Place.alias] | 0);
      starts[site] = at;
      fetched += scattered[at] + scattered[at + lossAt];
    }
    if (Number.isNaN(fetched)) throw new Error("a site was drawn outside the table of places");
    this.sites = sites;
  }

  private add(stream: Stream, rows: Float32Array, at: number, sharedWeather: number | undefined): void {
    const emitter = this.emitters[rows[at + Place.network] | 0];
    const level = emitter.draw(stream, rows, at);
    if (level === 0) return;
    const weather = sharedWeather ?? this.indexOf(100 * stream.next());
    const share = weather - (weather | 0);
    const below = at + Place.losses + 2 * (weather | 0);
    const above = share > 0 ? below + 2 : below;
    const steadyDb = rows[below] + share * (rows[above] - rows[below]);
    const scatterDb = rows[below + 1] + share * (rows[above + 1] - rows[below + 1]);

    const to = STATION_LENGTH * this.count++;
    if (to === this.stations.length) this.stations = doubled(this.stations);
    const { stations } = this;
    stations[to + Station.steady] = level * exp(-NEPERS_PER_DB * steadyDb);
    stations[to + Station.scatter] =
      scatterDb > steadyDb + NEGLIGIBLE_SCATTER_DB ? 0 : level * exp(-NEPERS_PER_DB * scatterDb);
    stations[to + Station.txGain] = emitter.gain;
    stations[to + Station.azimuthDeg] = rows[at + Place.azimuthDeg] + (stream.next() - 0.5) * rows[at + Place.widthDeg];
    stations[to + Station.elevationDeg] = rows[at + Place.radarElevationDeg];
    stations[to + Station.distanceKm] = rows[at + Place.distanceKm];
    stations[to + Station.cell] = rows[at + Place.cell];
    stations[to + Station.network] = rows[at + Place.network];
  }

  /** Writes each station's I/N through the beam as it now points, and returns their sum. */
  receive(powers: Float64Array): number {
    const { stations, beam, count } = this;
    let sum = 0;
    for (let i = 0, at = 0; i < count; i++, at += STATION_LENGTH)
      sum += powers[i] = powerOf(
        stations,
        at,
        beam.gain(stations[at + Station.azimuthDeg], stations[at + Station.elevationDeg]),
      );
    if (Number.isNaN(sum)) throw new Error("a snapshot's sum is not a number");
    return sum;
  }
}
