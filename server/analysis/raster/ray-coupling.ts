import type { Track } from "../../../terrain/geodesy.js";
import { log10 } from "../../propagation/fast-math.js";
import { scatterCouplingDb, totalLossDb } from "../../propagation/p452/losses.js";
import type { GainAlong } from "../../radio/gain.js";
import { Allowance, type Leeway, sideDeg } from "../motion/leeway.js";
import { azimuthSpreadsDeg, type Fan, sampleCount, sampleMiddles } from "./fan.js";
import { LOSS, RADAR_ELEVATION, SCATTER, SIGHT, TX_ELEVATION, TX_OVER_RADAR } from "./ray-model.js";

/** Troposcatter this much weaker than the rest adds under a millionth of a decibel. */
const NEGLIGIBLE_SCATTER_DB = 35;

/** This near the radar the loss rises so fast that a beam between two samples must be given the nearer one's. */
const NEAR_SAMPLES = 16;

export interface Antennas {
  radarGain: GainAlong;
  /** A number where the transmitter's gain is the same on every path. */
  txGain: GainAlong | number;
  /** For what existing sites have spent of the limit. */
  penalty?: GainAlong;
}

/** What a ray must allow for, to stand for all the places within a leeway of where it starts. */
export interface Allowing {
  leeway: Leeway;
  /** Places that are nearer than this to the transmitter are left out. */
  leastKm?: number;
  freeSpaceAt1KmDb: number;
}

/** Adds the antennas to a ray's losses. The arrays hold the last ray's samples, from index 0. */
export class RayCoupling {
  /** Gt + Gr − L. */
  readonly coupling: Float32Array;
  /** The same, and the penalty for what existing sites have spent of the limit. */
  readonly charged: Float32Array;
  /** `charged` less Gt: the same for each decibel of EIRP toward the radar. */
  readonly reception: Float32Array;
  readonly sight: Float32Array;
  private readonly middles: Float64Array;
  /** Half the azimuths that each sample of the fan stands for. */
  private readonly spreadsDeg: Float64Array;
  private readonly radarDbi: Float64Array;
  private readonly txDbi: Float64Array;
  /** See `Allowance`. All are 0 without a leeway. */
  private readonly fallsDeg: Float64Array;
  private readonly risesDeg: Float64Array;
  private readonly nearerDb: Float64Array;

  constructor(
    private readonly fan: Fan,
    private readonly antennas: Antennas,
    private readonly allowing?: Allowing,
  ) {
    const samples = sampleCount(fan, fan.points);
    this.coupling = new Float32Array(samples);
    this.charged = antennas.penalty === undefined ? this.coupling : new Float32Array(samples);
    this.reception = new Float32Array(samples);
    this.sight = new Float32Array(samples);
    this.radarDbi = new Float64Array(samples);
    this.txDbi = new Float64Array(samples).fill(typeof antennas.txGain === "number" ? antennas.txGain : NaN);
    this.fallsDeg = new Float64Array(samples);
    this.risesDeg = new Float64Array(samples);
    this.nearerDb = new Float64Array(samples);
    this.middles = sampleMiddles(fan);
    this.spreadsDeg = azimuthSpreadsDeg(fan).map((spreadDeg, sample) =>
      allowing ? Math.min(180, roundedUp(spreadDeg + sideDeg(allowing.leeway, this.middles[sample] * fan.stepKm))) : spreadDeg,
    );
  }

  /** Takes `count` samples, from the fan's sample `first`, at `offset` in `losses`. */
  compute(track: Track, azimuthDeg: number, first: number, count: number, losses: Float32Array, offset: number): void {
    const run = (field: number): Float32Array => losses.subarray(offset + field * count, offset + (field + 1) * count);
    const { reception, coupling } = this;
    const { radarGain, txGain, penalty } = this.antennas;
    if (this.allowing !== undefined) this.allow(this.allowing, first, run(TX_OVER_RADAR), run(LOSS));
    this.atRadar(radarGain, azimuthDeg, first, run(RADAR_ELEVATION), this.radarDbi);
    if (typeof txGain !== "number") this.findTxGains(txGain, track, first, run(TX_ELEVATION));
    combine(run(LOSS), run(SCATTER), this.radarDbi, this.txDbi, this.nearerDb, reception, coupling);
    this.sight.set(run(SIGHT));
    if (penalty === undefined) return;
    const penaltiesDb = this.radarDbi; // free again by now
    this.atRadar(penalty, azimuthDeg, first, run(RADAR_ELEVATION), penaltiesDb);
    for (let k = 0; k < count; k++) {
      this.charged[k] = coupling[k] + penaltiesDb[k];
      reception[k] += penaltiesDb[k];
    }
  }

  private allow({ leeway, leastKm, freeSpaceAt1KmDb }: Allowing, first: number, oversM: Float32Array, lossesDb: Float32Array): void {
    const allowance = new Allowance(leeway, leastKm);
    for (let k = 0; k < oversM.length; k++) {
      const distanceKm = this.middles[first + k] * this.fan.stepKm;
      allowance.set(distanceKm, oversM[k]);
      this.fallsDeg[k] = allowance.fallDeg;
      this.risesDeg[k] = allowance.riseDeg;
      this.nearerDb[k] = allowance.savedDb;
      // Within the leeway the radar can come right up to the transmitter, and then nothing is in the way.
      if (distanceKm <= leeway.slackKm && leastKm === undefined)
        this.nearerDb[k] = Math.max(allowance.savedDb, lossesDb[k] - freeSpaceAt1KmDb - 20 * log10(allowance.nearestKm));
    }
  }

  /** Each sample takes the highest gain over the directions that it stands for: halfway to its neighbours. */
  private atRadar(
    radarGain: GainAlong,
    azimuthDeg: number,
    first: number,
    elevationsDeg: Float32Array,
    radarDbi: Float64Array,
  ): void {
    const { spreadsDeg, fallsDeg, risesDeg } = this;
    let lastLowDeg = NaN;
    let lastHighDeg = NaN;
    for (let k = 0; k < elevationsDeg.length; k++) {
      const lowDeg = lowestAround(elevationsDeg, k, first + k < NEAR_SAMPLES) - fallsDeg[k];
      const highDeg = highestAround(elevationsDeg, k, first + k < NEAR_SAMPLES) + risesDeg[k];
      // Behind the radar's horizon its angles do not change, and that is most of a ray.
      const isSame =
        lowDeg === lastLowDeg && highDeg === lastHighDeg && spreadsDeg[first + k] === spreadsDeg[first + k - 1];
      radarDbi[k] = isSame
        ? radarDbi[k - 1]
        : radarGain(azimuthDeg, (lowDeg + highDeg) / 2, spreadsDeg[first + k], (highDeg - lowDeg) / 2);
      lastLowDeg = lowDeg;
      lastHighDeg = highDeg;
    }
  }

  private findTxGains(txGain: GainAlong, track: Track, first: number, elevationsDeg: Float32Array): void {
    for (let k = 0; k < elevationsDeg.length; k++) {
      const lowDeg = lowestAround(elevationsDeg, k, first + k < NEAR_SAMPLES) - this.risesDeg[k];
      const highDeg = highestAround(elevationsDeg, k, first + k < NEAR_SAMPLES) + this.fallsDeg[k];
      const azimuthDeg = track.backAzimuthsDeg[Math.floor(this.middles[first + k])];
      this.txDbi[k] = txGain(azimuthDeg, (lowDeg + highDeg) / 2, this.spreadsDeg[first + k], (highDeg - lowDeg) / 2);
    }
  }
}

/** To one of a few values, so that a gain serves many samples. */
function roundedUp(spreadDeg: number): number {
  return 2 ** (Math.ceil(8 * Math.log2(spreadDeg)) / 8);
}

function combine(
  lossesDb: Float32Array,
  scattersDb: Float32Array,
  radarDbi: Float64Array,
  txDbi: Float64Array,
  nearerDb: Float64Array,
  reception: Float32Array,
  coupling: Float32Array,
): void {
  let lastGainsDbi = NaN;
  let scatterAddsDb = NaN;
  let sum = 0;
  for (let k = 0; k < lossesDb.length; k++) {
    let lossDb = lossesDb[k];
    if (!(scattersDb[k] > lossDb + NEGLIGIBLE_SCATTER_DB)) {
      const gainsDbi = radarDbi[k] + txDbi[k];
      if (gainsDbi !== lastGainsDbi) scatterAddsDb = scatterCouplingDb((lastGainsDbi = gainsDbi));
      lossDb = totalLossDb(lossDb, scattersDb[k] + scatterAddsDb);
    }
    const receptionDb = radarDbi[k] - lossDb + nearerDb[k];
    reception[k] = receptionDb;
    sum += coupling[k] = receptionDb + txDbi[k];
  }
  // A NaN would lose every comparison, and leave a hole that reads as safe ground.
  if (!Number.isFinite(sum)) throw new Error("a path's loss is not a finite number");
}

/** A sample stands for the elevations halfway to its neighbours; or, if `isNear`, all the way to the next. */
function lowestAround(values: Float32Array, k: number, isNear: boolean): number {
  const here = values[k];
  const next = values[k < values.length - 1 ? k + 1 : k];
  const neighbour = Math.min(values[k > 0 ? k - 1 : k], next);
  return Math.min(neighbour < here ? (here + neighbour) / 2 : here, isNear ? next : here);
}

function highestAround(values: Float32Array, k: number, isNear: boolean): number {
  const here = values[k];
  const next = values[k < values.length - 1 ? k + 1 : k];
  const neighbour = Math.max(values[k > 0 ? k - 1 : k], next);
  return Math.max(neighbour > here ? (here + neighbour) / 2 : here, isNear ? next : here);
}
