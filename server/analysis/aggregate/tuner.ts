import type { Band, FrequencyChannel } from "./channels.js";

/** A range of tunings is skipped unless it could beat the best so far by this ratio, 0.01 dB. */
const TOLERANCE = 1.0023;
const NEGLIGIBLE = 1e-3;

/** A value to maximise in place of the sum. It must rise with the sum, and be an upper bound over the tunings. */
export type Score = (sum: number, lowMhz: number, highMhz: number) => number;

/** Gathers power by channel, then finds the tuning that lets most through, by branch and bound. */
export class Tuner {
  /** The best tuning that the last search found. */
  tuningMhz: number = NaN;
  private readonly weights: Float64Array;
  private readonly channels: FrequencyChannel[];
  /** The channels with power, followed by those that still vary within each range being searched. */
  private readonly stack: number[] = [];
  private count: number = 0;
  private best: number = 0;
  private slight: number = 0;
  private score?: Score;

  constructor(private readonly band: Band) {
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
    this.tuningMhz = count === 0 ? band.lowMhz : this.channels[heaviest].nearestMhz;
    const first = this.valueAt(this.tuningMhz, 0, count, steady);
    if (band.lowMhz === band.highMhz || (count < 2 && score === undefined)) return first;
    this.slight = count === 0 ? 0 : (NEGLIGIBLE * Math.max(weights[heaviest], score ? 0 : needed)) / count;
    const threshold = (this.best = Math.max(first, needed / TOLERANCE));
    this.search(band.lowMhz, band.highMhz, 0, count, steady);
    return this.best > threshold ? this.best : first;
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
    let [varying, moment, next, finestMhz] = [0, 0, end, Infinity];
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
    if (bound <= this.best * TOLERANCE) return;
    const middleMhz = (lowMhz + highMhz) / 2;
    if (score !== undefined) {
      // A score can be far steeper than the sum, so in a range too narrow to split its upper bound is taken.
      if (highMhz - lowMhz <= Math.min(finestMhz / 16, 1)) return void (this.best = bound);
      this.best = Math.max(this.best, this.valueAt(middleMhz, end, next, settled));
    } else if (highMhz - lowMhz <= finestMhz) {
      for (const tuningMhz of [lowMhz, highMhz]) {
        const value = this.valueAt(tuningMhz, end, next, settled);
        if (value > this.best * (1 + NEGLIGIBLE)) [this.best, this.tuningMhz] = [value, tuningMhz];
      }
      return;
    }
    const lowFirst = moment < middleMhz * varying;
    if (lowFirst) this.search(lowMhz, middleMhz, end, next, settled);
    this.search(middleMhz, highMhz, end, next, settled);
    if (!lowFirst) this.search(lowMhz, middleMhz, end, next, settled);
  }
}
