import type { Track } from "../../../terrain/geodesy.js";
import { at, workArray, workCopy } from "../../../terrain/workspace.js";
import { log10 } from "../../propagation/fast-math.js";
import type { GainAlong } from "../../radio/antennas/gain.js";
import { type Leeway, LeewayEffect, sideDeg } from "../motion/leeway.js";
import { filledArray } from "./canvas.js";
import { rasterKernel } from "./kernel.js";
import { LOSS, RADAR_ELEVATION, SCATTER, SIGHT, TX_ELEVATION, TX_OVER_RADAR } from "./ray-model.js";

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
  /** In half steps. */
  middles: Int32Array;
  spreadsDeg: Float64Array;
}

/** Adds the antennas to a ray's losses. Its work arrays hold the last ray's samples, from index 0. */
export class RayCoupling {
  /** Gt + Gr − L. */
  readonly coupling: Float32Array;
  /** `coupling` plus the penalty for existing sites. */
  readonly withSites: Float32Array;
  /** `withSites` less Gt, from which the allowed EIRP follows. */
  readonly rxCoupling: Float32Array;
  sight: Float32Array;
  private readonly stepKm: number;
  private readonly middles: Int32Array;
  private readonly radarDbi: Float32Array;
  private readonly txDbi: Float32Array;
  /** The spans of directions that the samples stand for, and a gain for each; see `findSpans` in the kernel. */
  private readonly spans: Float64Array;
  private readonly spansDb: Float32Array;
  /** See `LeewayEffect`. `nearerDb` is 0 without a leeway. */
  private readonly fallsDeg: Float64Array;
  private readonly risesDeg: Float64Array;
  private readonly nearerDb: Float32Array;
  private readonly addresses: Record<"spreadsDeg" | "starts" | "spans" | "fallsDeg" | "risesDeg", number>;
  private readonly kernel = rasterKernel();

  constructor(
    { stepKm, middles, spreadsDeg }: Samples,
    private readonly antennas: Antennas,
    private readonly rayLeeway?: RayLeeway,
  ) {
    const samples = middles.length;
    const floats = (): Float32Array => workArray(Float32Array, samples);
    this.coupling = this.sight = floats();
    this.withSites = antennas.penalty === undefined ? this.coupling : floats();
    this.rxCoupling = floats();
    this.radarDbi = floats();
    this.txDbi = filledArray(samples, typeof antennas.txGain === "number" ? antennas.txGain : NaN);
    this.spans = workArray(Float64Array, 3 * samples);
    this.spansDb = floats();
    this.fallsDeg = workArray(Float64Array, samples);
    this.risesDeg = workArray(Float64Array, samples);
    this.nearerDb = filledArray(samples, 0);
    this.stepKm = stepKm;
    this.middles = middles;
    const widened = (spreadDeg: number, sample: number): number =>
      Math.min(180, roundedUp(spreadDeg + sideDeg(rayLeeway!.leeway, (middles[sample] / 2) * stepKm)));
    this.addresses = {
      spreadsDeg: at(workCopy(Float64Array, rayLeeway ? spreadsDeg.map(widened) : spreadsDeg)),
      starts: at(workArray(Int32Array, samples + 1)),
      spans: at(this.spans),
      fallsDeg: rayLeeway ? at(this.fallsDeg) : 0,
      risesDeg: rayLeeway ? at(this.risesDeg) : 0,
    };
  }

  /** `samples` lists, in rising order, the numbers in the fan of the samples that `losses` holds. */
  compute(track: Track, azimuthDeg: number, samples: Int32Array, losses: Float32Array): void {
    const { kernel, spans, spansDb, radarDbi, txDbi } = this;
    const { spreadsDeg, starts, fallsDeg, risesDeg, spans: spansAt } = this.addresses;
    const { radarGain, txGain, penalty } = this.antennas;
    const count = samples.length;
    const samplesAt = at(samples);
    const lossesAt = at(losses);
    const field = (number: number): number => lossesAt + 4 * number * count;
    this.sight = losses.subarray(SIGHT * count, (SIGHT + 1) * count);
    if (this.rayLeeway !== undefined) this.allow(this.rayLeeway, samples, losses);
    if (typeof txGain !== "number") {
      // prettier-ignore
      kernel.findSpans(samplesAt, count, field(TX_ELEVATION), field(SIGHT), spreadsDeg, risesDeg, fallsDeg, 0, starts, spansAt);
      findTxGains(txGain, track.backAzimuthsDeg, this.middles, samples, spans, txDbi);
    }
    // Behind the radar's horizon its angles do not change, and that is most of a ray.
    // prettier-ignore
    const found = kernel.findSpans(samplesAt, count, field(RADAR_ELEVATION), field(SIGHT), spreadsDeg, fallsDeg, risesDeg, 1, starts, spansAt);
    findRadarGains(radarGain, azimuthDeg, spans, found, spansDb);
    const radarAt = at(radarDbi);
    const rxAt = at(this.rxCoupling);
    const couplingAt = at(this.coupling);
    kernel.spread(starts, found, at(spansDb), radarAt);
    // A NaN would lose every comparison, and leave a hole that reads as safe ground.
    if (!kernel.combine(count, field(LOSS), field(SCATTER), radarAt, at(txDbi), at(this.nearerDb), rxAt, couplingAt))
      throw new Error("a path's loss is not a finite number");
    if (penalty === undefined) return;
    findRadarGains(penalty, azimuthDeg, spans, found, spansDb);
    const penaltiesAt = radarAt; // reused: `combine` has finished with the gains
    kernel.spread(starts, found, at(spansDb), penaltiesAt);
    kernel.add(count, couplingAt, penaltiesAt, at(this.withSites));
    kernel.add(count, rxAt, penaltiesAt, rxAt);
  }

  private allow({ leeway, leastKm, freeSpaceAt1KmDb }: RayLeeway, samples: Int32Array, losses: Float32Array): void {
    const effect = new LeewayEffect(leeway, leastKm);
    const count = samples.length;
    for (let k = 0; k < count; k++) {
      const distanceKm = (this.middles[samples[k]] / 2) * this.stepKm;
      effect.set(distanceKm, losses[TX_OVER_RADAR * count + k]);
      this.fallsDeg[k] = effect.fallDeg;
      this.risesDeg[k] = effect.riseDeg;
      this.nearerDb[k] = effect.savedDb;
      // Within the leeway the radar can come right up to the transmitter, and then nothing is in the way.
      if (distanceKm <= leeway.slackKm && leastKm === undefined) {
        const freeSpaceDb = freeSpaceAt1KmDb + 20 * log10(effect.nearestKm);
        this.nearerDb[k] = Math.max(effect.savedDb, losses[LOSS * count + k] - freeSpaceDb);
      }
    }
  }
}

function findRadarGains(
  gain: GainAlong,
  azimuthDeg: number,
  spans: Float64Array,
  count: number,
  out: Float32Array,
): void {
  for (let k = 0; k < count; k++) out[k] = gain(azimuthDeg, spans[3 * k], spans[3 * k + 1], spans[3 * k + 2]);
}

function findTxGains(
  gain: GainAlong,
  azimuthsDeg: Float64Array,
  middles: Int32Array,
  samples: Int32Array,
  spans: Float64Array,
  out: Float32Array,
): void {
  for (let k = 0; k < samples.length; k++)
    out[k] = gain(azimuthsDeg[middles[samples[k]] >> 1], spans[3 * k], spans[3 * k + 1], spans[3 * k + 2]);
}

/** Rounds up to one of a few values, so that neighbouring samples can share one computed gain. */
function roundedUp(spreadDeg: number): number {
  return 2 ** (Math.ceil(8 * Math.log2(spreadDeg)) / 8);
}
