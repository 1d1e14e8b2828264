import type { Band, FrequencyChannel } from "./channels.js";
import { TuningBlocks } from "./tuning-blocks.js";

/** The share by which a search may fall short, unless it is told otherwise: 0.01 dB. */
export const TOLERANCE = 0.0023;
/** With more channels than this, the search starts from blocks of tunings. */
const FEW = 8;

/** A value to maximise in place of the sum. It must rise with the sum, and be an upper bound over the tunings. */
export type Score = (sum: number, lowMhz: number, highMhz: number) => number;

/** Gathers power by channel, then finds the tuning that lets most through, by branch and bound. */
export class Tuner {
  private readonly weights: Float64Array;
  private readonly channels: FrequencyChannel[];
  /** The channels with power, followed by those that still vary within each range being searched. */
  private readonly stack: number[] = [];
  private count: number = 0;
  private best: number = 0;
  private slight: number = 0;
  private score?: Score;
  private many?: { blocks: TuningBlocks; bounds: Float64Array };

  /** A range of tunings is skipped unless it could beat the best so far by `tolerance`. */
  constructor(
    private readonly band: Band,
    private readonly tolerance: number = TOLERANCE,
  ) {
    this.channels = band.channels;
    this.weights = new Float64Array(band.channels.length);
  }

  clear(): void {
    for (let i = 0; i < this.count; i++) this.weights[this.stack[i]] = 0;
    this.count = 0;
  }

  add(channel: number, power: number): void {
    if (!(power > 0)) return;
    if (this.weights[channel] === 0) this.stack[this.count++] = channel;
    this.weights[channel] += power;
  }

  /** The highest sum, with `steady` added at every tuning. A result under `needed` may be too low. */
  highest(steady: number, needed: number, score?: Score): number {
    const { weights, stack, count, band } = this;
    let heaviest = stack[0];
    for (let i = 1; i < count; i++) if (weights[stack[i]] > weights[heaviest]) heaviest = stack[i];
    this.score = score;
    const byBlocks = count > FEW && score === undefined && band.lowMhz < band.highMhz;
    const first = byBlocks
      ? steady + weights[heaviest]
      : this.valueAt(count === 0 ? band.lowMhz : this.channels[heaviest].nearestMhz, 0, count, steady);
    if (band.lowMhz === band.highMhz || (count < 2 && score === undefined)) return first;
    this.slight = count === 0 ? 0 : ((this.tolerance / 2) * Math.max(weights[heaviest], score ? 0 : needed)) / count;
    const threshold = (this.best = Math.max(first, needed / (1 + this.tolerance)));
    if (byBlocks) this.searchBlocks(steady, threshold);
    else this.search(band.lowMhz, band.highMhz, 0, count, steady);
    return this.best > threshold ? this.best : first;
  }

  /** With many channels, most of the tunings are ruled out by one pass over them. */
  private searchBlocks(steady: number, scale: number): void {
    const { weights, stack, count } = this;
    const { blocks, bounds } = (this.many ??= {
      blocks: TuningBlocks.of(this.band),
      bounds: new Float64Array(TuningBlocks.of(this.band).count),
    });
    bounds.fill(0);
    let everywhere = steady;
    for (let i = 0; i < count; i++) everywhere += blocks.spread(stack[i], weights[stack[i]], bounds);
    for (;;) {
      let block = 0;
      for (let other = 1; other < bounds.length; other++) if (bounds[other] > bounds[block]) block = other;
      if (everywhere + bounds[block] <= this.best * (1 + this.tolerance)) return;
      bounds[block] = -Infinity;
      let end = count;
      let settled = steady;
      for (let i = 0; i < count; i++) {
        const channel = stack[i];
        if (blocks.firsts[channel] <= block && block <= blocks.lasts[channel]) stack[end++] = channel;
        else settled += weights[channel] * blocks.tails[channel];
      }
      this.slight = ((this.tolerance / 2) * scale) / (end - count);
      this.search(blocks.edgeMhz(block), blocks.edgeMhz(block + 1), count, end, settled);
    }
  }

  private valueAt(tuningMhz: number, start: number, end: number, settled: number): number {
    const { weights, stack, channels } = this;
    let sum = settled;
    for (let i = start; i < end; i++) sum += weights[stack[i]] * channels[stack[i]].most(tuningMhz, tuningMhz);
    return this.score === undefined ? sum : this.score(sum, tuningMhz, tuningMhz);
  }

  private search(lowMhz: number, highMhz: number, start: number, end: number, settledBefore: number): void {
    const { weights, stack, channels, score } = this;
    let settled = settledBefore;
    let varying = 0;
    let moment = 0;
    let next = end;
    let finestMhz = Infinity;
    for (let i = start; i < end; i++) {
      const channel = channels[stack[i]];
      const most = weights[stack[i]] * channel.most(lowMhz, highMhz);
      if (most <= this.slight || most - weights[stack[i]] * channel.least(lowMhz, highMhz) <= this.slight) {
        settled += most;
        continue;
      }
      stack[next++] = stack[i];
      varying += most;
      moment += most * channel.centreMhz;
      if (channel.finestMhz < finestMhz) finestMhz = channel.finestMhz;
    }
    const bound = score === undefined ? settled + varying : score(settled + varying, lowMhz, highMhz);
    if (bound <= this.best * (1 + this.tolerance)) return;
    const middleMhz = (lowMhz + highMhz) / 2;
    if (score !== undefined) {
      // A score can be far steeper than the sum, so in a range too narrow to split its upper bound is taken.
      if (highMhz - lowMhz <= Math.min(finestMhz / 16, 1)) return void (this.best = bound);
      this.best = Math.max(this.best, this.valueAt(middleMhz, end, next, settled));
    } else if (highMhz - lowMhz <= finestMhz) {
      this.best = Math.max(
        this.best,
        this.valueAt(lowMhz, end, next, settled),
        this.valueAt(highMhz, end, next, settled),
      );
      return;
    }
    const lowFirst = moment < middleMhz * varying;
    if (lowFirst) this.search(lowMhz, middleMhz, end, next, settled);
    this.search(middleMhz, highMhz, end, next, settled);
    if (!lowFirst) this.search(lowMhz, middleMhz, end, next, settled);
  }
}
