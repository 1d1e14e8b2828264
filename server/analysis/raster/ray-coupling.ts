import { RADIANS_PER_DEGREE, type Track } from "../../../terrain/geodesy.js";
import { scatterCouplingDb, totalLossDb } from "../../propagation/p452/losses.js";
import type { GainAlong } from "../../radio/gain.js";
import { dipDeg, type Stance } from "../stances/stance.js";
import { azimuthSpreadsDeg, type Fan, sampleCount } from "./fan.js";
import { LOSS, RADAR_ELEVATION, SCATTER, SIGHT, TX_ELEVATION } from "./ray-model.js";

/** Troposcatter this much weaker than the rest adds under a millionth of a decibel. */
const NEGLIGIBLE_SCATTER_DB = 35;

/** What a lower path's stronger multipath may add, for an aircraft that sinks by its whole altitude. */
const SINKING_ALLOWANCE_DB = 3;

/** This near the radar the loss rises so fast that a beam between two samples must be given the nearer one's. */
const NEAR_SAMPLES = 16;

/** Adds the antennas to a ray's losses. The arrays hold the last ray's samples, from index 0. */
export class RayCoupling {
  /** Gt + Gr − L. */
  readonly coupling: Float32Array;
  /** The same, and the penalty for what existing sites have spent of the limit. */
  readonly charged: Float32Array;
  /** `charged` less Gt: the same for each decibel of EIRP toward the radar. */
  readonly reception: Float32Array;
  readonly sight: Float32Array;
  /** The point of the track in the middle of each sample of the fan. */
  readonly middles: Float64Array;
  /** Half the azimuths that each sample of the fan stands for. */
  readonly spreadsDeg: Float64Array;
  private readonly radarDbi: Float64Array;
  private readonly txDbi: Float64Array;
  /** For a radar that may be lower than its stance: how much the path then flattens, and what that may add. */
  private readonly sunkDeg: Float64Array;
  private readonly nearerDb: Float64Array;

  /** `txGain` is a number where the transmitter's gain is the same on every path. */
  constructor(
    private readonly fan: Fan,
    private readonly stance: Stance,
    slackKm: number,
    private readonly radarGain: GainAlong,
    private readonly txGain: GainAlong | number,
    private readonly penalty: GainAlong | undefined,
  ) {
    const samples = sampleCount(fan, fan.points);
    this.coupling = new Float32Array(samples);
    this.charged = penalty === undefined ? this.coupling : new Float32Array(samples);
    this.reception = new Float32Array(samples);
    this.sight = new Float32Array(samples);
    this.radarDbi = new Float64Array(samples);
    this.txDbi = new Float64Array(samples).fill(typeof txGain === "number" ? txGain : NaN);
    this.sunkDeg = new Float64Array(samples);
    this.nearerDb = new Float64Array(samples);
    this.spreadsDeg = azimuthSpreadsDeg(fan, slackKm);
    this.middles = Float64Array.from({ length: samples }, (_, sample) =>
      sample === 0 ? 0 : ((sample - 1) * fan.stride + 1 + Math.min(sample * fan.stride, fan.points - 1)) / 2,
    );
  }

  /** Takes `count` samples, from the fan's sample `first`, at `offset` in `losses`. */
  compute(track: Track, azimuthDeg: number, first: number, count: number, losses: Float32Array, offset: number): void {
    const run = (field: number): Float32Array => losses.subarray(offset + field * count, offset + (field + 1) * count);
    const { reception, coupling } = this;
    if (this.stance.sinkM > 0) this.findSinking(first, run(TX_ELEVATION));
    this.atRadar(this.radarGain, azimuthDeg, first, run(RADAR_ELEVATION), this.radarDbi);
    if (typeof this.txGain !== "number") this.findTxGains(this.txGain, track, first, run(TX_ELEVATION));
    combine(run(LOSS), run(SCATTER), this.radarDbi, this.txDbi, this.nearerDb, reception, coupling);
    this.sight.set(run(SIGHT));
    if (this.penalty === undefined) return;
    const penaltiesDb = this.radarDbi; // free again by now
    this.atRadar(this.penalty, azimuthDeg, first, run(RADAR_ELEVATION), penaltiesDb);
    for (let k = 0; k < count; k++) {
      this.charged[k] = coupling[k] + penaltiesDb[k];
      reception[k] += penaltiesDb[k];
    }
  }

  private findSinking(first: number, txElevationsDeg: Float32Array): void {
    const { sinkM, levelM, flies } = this.stance;
    const allowanceDb = flies ? (SINKING_ALLOWANCE_DB * sinkM) / Math.max(sinkM, levelM) : 0;
    for (let k = 0; k < txElevationsDeg.length; k++) {
      this.sunkDeg[k] = dipDeg(txElevationsDeg[k], this.middles[first + k] * this.fan.stepKm, sinkM);
      this.nearerDb[k] = shorteningDb(txElevationsDeg[k], this.sunkDeg[k]) + allowanceDb;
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
    const { spreadsDeg, sunkDeg } = this;
    let lastLowDeg = NaN;
    let lastHighDeg = NaN;
    for (let k = 0; k < elevationsDeg.length; k++) {
      const lowDeg = lowestAround(elevationsDeg, k, first + k < NEAR_SAMPLES);
      const highDeg = highestAround(elevationsDeg, k, first + k < NEAR_SAMPLES) + sunkDeg[k];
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
      const lowDeg = lowestAround(elevationsDeg, k, first + k < NEAR_SAMPLES) - this.sunkDeg[k];
      const highDeg = highestAround(elevationsDeg, k, first + k < NEAR_SAMPLES);
      const azimuthDeg = track.backAzimuthsDeg[Math.floor(this.middles[first + k])];
      this.txDbi[k] = txGain(azimuthDeg, (lowDeg + highDeg) / 2, this.spreadsDeg[first + k], (highDeg - lowDeg) / 2);
    }
  }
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

/** What free space gives back as a slant path flattens over the same ground distance. */
function shorteningDb(elevationDeg: number, sunkDeg: number): number {
  if (elevationDeg <= 0) return 0;
  const flattestDeg = Math.max(0, elevationDeg - sunkDeg);
  return 20 * Math.log10(Math.cos(flattestDeg * RADIANS_PER_DEGREE) / Math.cos(elevationDeg * RADIANS_PER_DEGREE));
}
