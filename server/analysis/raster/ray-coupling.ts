import type { Track } from "../../../terrain/geodesy.js";
import { log10 } from "../../propagation/fast-math.js";
import { scatterCouplingDb, totalLossDb } from "../../propagation/p452/losses.js";
import type { GainAlong } from "../../radio/antennas/gain.js";
import { type Leeway, LeewayEffect, sideDeg } from "../motion/leeway.js";
import { LOSS, RADAR_ELEVATION, SCATTER, SIGHT, TX_ELEVATION, TX_OVER_RADAR } from "./ray-model.js";

/** Troposcatter this much weaker than the rest adds under a millionth of a decibel. */
const NEGLIGIBLE_SCATTER_DB = 35;

/** In a ray's first samples the loss rises so fast that a beam between two samples takes the nearer one's loss. */
const NEAR_SAMPLES = 16;

export interface Antennas {
  radarGain: GainAlong;
  /** A number where the transmitter's gain is the same on every path. */
  txGain: GainAlong | number;
  /** The decibels to add for existing sites; see `headroomPenalty`. */
  penalty?: GainAlong;
}

/** What a ray needs in order to stand for every radar position within a leeway of its start. */
export interface RayLeeway {
  leeway: Leeway;
  /** Positions that are nearer than this to the transmitter are left out. */
  leastKm?: number;
  freeSpaceAt1KmDb: number;
}

/** Where a ray's samples lie, and the azimuths that each stands for, either side of the ray. */
export interface Samples {
  stepKm: number;
  /** In steps. */
  middles: Float64Array;
  spreadsDeg: Float64Array;
}

/** Adds the antennas to a ray's losses. The arrays hold the last ray's samples, from index 0. */
export class RayCoupling {
  /** Gt + Gr − L. */
  readonly coupling: Float32Array;
  /** `coupling` plus the penalty for existing sites. */
  readonly withSites: Float32Array;
  /** `withSites` less Gt, from which the allowed EIRP follows. */
  readonly rxCoupling: Float32Array;
  readonly sight: Float32Array;
  private readonly stepKm: number;
  private readonly middles: Float64Array;
  /** For each sample of the fan, half the range of azimuths that it stands for. */
  private readonly spreadsDeg: Float64Array;
  /** 1 where a sample and the one before it are adjacent and both in sight, so that a beam may fall between them. */
  private readonly joined: Uint8Array;
  private readonly radarDbi: Float64Array;
  private readonly txDbi: Float64Array;
  /** See `LeewayEffect`. All are 0 without a leeway. */
  private readonly fallsDeg: Float64Array;
  private readonly risesDeg: Float64Array;
  private readonly nearerDb: Float64Array;

  constructor(
    { stepKm, middles, spreadsDeg }: Samples,
    private readonly antennas: Antennas,
    private readonly rayLeeway?: RayLeeway,
  ) {
    const samples = middles.length;
    this.coupling = new Float32Array(samples);
    this.withSites = antennas.penalty === undefined ? this.coupling : new Float32Array(samples);
    this.rxCoupling = new Float32Array(samples);
    this.sight = new Float32Array(samples);
    this.joined = new Uint8Array(samples + 1);
    this.radarDbi = new Float64Array(samples);
    this.txDbi = new Float64Array(samples).fill(typeof antennas.txGain === "number" ? antennas.txGain : NaN);
    this.fallsDeg = new Float64Array(samples);
    this.risesDeg = new Float64Array(samples);
    this.nearerDb = new Float64Array(samples);
    this.stepKm = stepKm;
    this.middles = middles;
    this.spreadsDeg = spreadsDeg.map((spreadDeg, sample) =>
      rayLeeway
        ? Math.min(180, roundedUp(spreadDeg + sideDeg(rayLeeway.leeway, this.middles[sample] * stepKm)))
        : spreadDeg,
    );
  }

  /** `samples` lists, in rising order, the numbers in the fan of the samples that `losses` holds. */
  compute(track: Track, azimuthDeg: number, samples: Int32Array, losses: Float32Array): void {
    const count = samples.length;
    const run = (field: number): Float32Array => losses.subarray(field * count, (field + 1) * count);
    const { rxCoupling, coupling } = this;
    const { radarGain, txGain, penalty } = this.antennas;
    const { sight, joined } = this;
    sight.set(run(SIGHT));
    for (let k = 1; k < count; k++)
      joined[k] = samples[k] === samples[k - 1] + 1 && sight[k] + sight[k - 1] === 2 ? 1 : 0;
    joined[count] = 0;
    if (this.rayLeeway !== undefined) this.allow(this.rayLeeway, samples, run(TX_OVER_RADAR), run(LOSS));
    this.atRadar(radarGain, azimuthDeg, samples, run(RADAR_ELEVATION), this.radarDbi);
    if (typeof txGain !== "number") this.findTxGains(txGain, track, samples, run(TX_ELEVATION));
    combine(run(LOSS), run(SCATTER), this.radarDbi, this.txDbi, this.nearerDb, rxCoupling, coupling);
    if (penalty === undefined) return;
    const penaltiesDb = this.radarDbi; // reused: `combine` has finished with the gains
    this.atRadar(penalty, azimuthDeg, samples, run(RADAR_ELEVATION), penaltiesDb);
    for (let k = 0; k < count; k++) {
      this.withSites[k] = coupling[k] + penaltiesDb[k];
      rxCoupling[k] += penaltiesDb[k];
    }
  }

  private allow(
    { leeway, leastKm, freeSpaceAt1KmDb }: RayLeeway,
    samples: Int32Array,
    oversM: Float32Array,
    lossesDb: Float32Array,
  ): void {
    const effect = new LeewayEffect(leeway, leastKm);
    for (let k = 0; k < oversM.length; k++) {
      const distanceKm = this.middles[samples[k]] * this.stepKm;
      effect.set(distanceKm, oversM[k]);
      this.fallsDeg[k] = effect.fallDeg;
      this.risesDeg[k] = effect.riseDeg;
      this.nearerDb[k] = effect.savedDb;
      // Within the leeway the radar can come right up to the transmitter, and then nothing is in the way.
      if (distanceKm <= leeway.slackKm && leastKm === undefined)
        this.nearerDb[k] = Math.max(effect.savedDb, lossesDb[k] - freeSpaceAt1KmDb - 20 * log10(effect.nearestKm));
    }
  }

  /** Each sample takes the highest gain over the directions that it stands for: halfway to its neighbours. */
  private atRadar(
    radarGain: GainAlong,
    azimuthDeg: number,
    samples: Int32Array,
    elevationsDeg: Float32Array,
    radarDbi: Float64Array,
  ): void {
    const { spreadsDeg, fallsDeg, risesDeg } = this;
    let lastLowDeg = NaN;
    let lastHighDeg = NaN;
    let lastSpreadDeg = NaN;
    for (let k = 0; k < elevationsDeg.length; k++) {
      const lowDeg = lowestAround(elevationsDeg, this.joined, k, samples[k] < NEAR_SAMPLES) - fallsDeg[k];
      const highDeg = highestAround(elevationsDeg, this.joined, k, samples[k] < NEAR_SAMPLES) + risesDeg[k];
      const spreadDeg = spreadsDeg[samples[k]];
      // Behind the radar's horizon its angles do not change, and that is most of a ray.
      const isSame = lowDeg === lastLowDeg && highDeg === lastHighDeg && spreadDeg === lastSpreadDeg;
      radarDbi[k] = isSame
        ? radarDbi[k - 1]
        : radarGain(azimuthDeg, (lowDeg + highDeg) / 2, spreadDeg, (highDeg - lowDeg) / 2);
      lastLowDeg = lowDeg;
      lastHighDeg = highDeg;
      lastSpreadDeg = spreadDeg;
    }
  }

  private findTxGains(txGain: GainAlong, track: Track, samples: Int32Array, elevationsDeg: Float32Array): void {
    for (let k = 0; k < elevationsDeg.length; k++) {
      const lowDeg = lowestAround(elevationsDeg, this.joined, k, samples[k] < NEAR_SAMPLES) - this.risesDeg[k];
      const highDeg = highestAround(elevationsDeg, this.joined, k, samples[k] < NEAR_SAMPLES) + this.fallsDeg[k];
      const azimuthDeg = track.backAzimuthsDeg[Math.floor(this.middles[samples[k]])];
      this.txDbi[k] = txGain(azimuthDeg, (lowDeg + highDeg) / 2, this.spreadsDeg[samples[k]], (highDeg - lowDeg) / 2);
    }
  }
}

/** Rounds up to one of a few values, so that neighbouring samples can share one computed gain. */
function roundedUp(spreadDeg: number): number {
  return 2 ** (Math.ceil(8 * Math.log2(spreadDeg)) / 8);
}

function combine(
  lossesDb: Float32Array,
  scattersDb: Float32Array,
  radarDbi: Float64Array,
  txDbi: Float64Array,
  nearerDb: Float64Array,
  rxCoupling: Float32Array,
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
    const rxCouplingDb = radarDbi[k] - lossDb + nearerDb[k];
    rxCoupling[k] = rxCouplingDb;
    sum += coupling[k] = rxCouplingDb + txDbi[k];
  }
  // A NaN would lose every comparison, and leave a hole that reads as safe ground.
  if (!Number.isFinite(sum)) throw new Error("a path's loss is not a finite number");
}

/** The lowest elevation that sample `k` stands for: halfway to a joined neighbour; if `isNear`, right to the next. */
function lowestAround(values: Float32Array, joined: Uint8Array, k: number, isNear: boolean): number {
  const here = values[k];
  const next = values[k + joined[k + 1]];
  const neighbour = Math.min(values[k - joined[k]], next);
  return Math.min(neighbour < here ? (here + neighbour) / 2 : here, isNear ? next : here);
}

function highestAround(values: Float32Array, joined: Uint8Array, k: number, isNear: boolean): number {
  const here = values[k];
  const next = values[k + joined[k + 1]];
  const neighbour = Math.max(values[k - joined[k]], next);
  return Math.max(neighbour > here ? (here + neighbour) / 2 : here, isNear ? next : here);
}
