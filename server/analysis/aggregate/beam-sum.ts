import { compassDeg, RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import type { Beam, Pointing, Sweep } from "./beam.js";
import type { Band } from "./channels.js";
import type { Signal } from "./signals.js";
import { type Score, Tuner } from "./tuner.js";

/** All that a quick sum leaves out comes to under this share of `scale`: 0.009 dB. */
const NEGLIGIBLE = 2e-3;
const MOST_BINS = 720;
const MOST_FAR_CHANNELS = 128;
/** A search pauses after it has looked at about this many signals. */
const SIGNALS_BETWEEN_PAUSES = 5000;

interface AzimuthBin {
  signals: Signal[];
  /** The most that these signals can add to the far lobes' sum. */
  most: number;
}

/**
 * The sum of signals for one pointing at a time. Every signal is counted once at the gain of the far side lobes. The
 * pattern is evaluated only for signals near the beam, so a pointing costs only as much as the sites near it.
 */
export class BeamSum {
  /** Of the last quick sum, the part that depends on the pointing. */
  nearPart: number = 0;
  /** The highest sum through the far lobes alone. */
  farMost: number = 0;
  private readonly tuner: Tuner;
  private readonly bins: AzimuthBin[];
  private readonly allRound: AzimuthBin = { signals: [], most: 0 };
  /** The far lobes' strongest channels with their powers, and the highest sum of the rest. */
  private farChannels: [number, number][] = [];
  private farRest: number = 0;
  private farTuningMhz: number = NaN;
  /** The far-lobe power of the signals removed since the last `recount`. */
  private farRemoved: number = 0;
  private signalsSincePause: number = 0;

  /** `scale` is the least sum that must be accurate. */
  constructor(
    readonly beam: Beam,
    readonly sweep: Sweep,
    readonly band: Band,
    readonly signals: Signal[],
    private readonly scale: number,
  ) {
    this.tuner = new Tuner(band);
    const count = Math.min(MOST_BINS, Math.ceil(720 / beam.grainDeg[0]));
    this.bins = Array.from({ length: count }, () => ({ signals: [], most: 0 }));
    const enter = (bin: AzimuthBin, signal: Signal): void => {
      bin.signals.push(signal);
      bin.most += Math.max(0, signal.most - signal.far);
    };
    for (const signal of beam.pattern.shape === "uniform" ? [] : signals) {
      const turnDeg = signal.limitReach(beam, (NEGLIGIBLE * scale) / signals.length);
      const [first, last] = [-turnDeg, turnDeg].map((by) => Math.floor((signal.azimuthDeg + by) * (count / 360)));
      if (turnDeg >= 90) enter(this.allRound, signal);
      else for (let i = first; i <= last; i++) enter(this.bins[(i + count) % count], signal);
    }
    this.recount();
  }

  /** Whether enough work was done since this was last true. A pause after every pointing would slow small sums. */
  isWorthAPause(): boolean {
    if (this.signalsSincePause < SIGNALS_BETWEEN_PAUSES) return false;
    this.signalsSincePause = 0;
    return true;
  }

  remove(signal: Signal): void {
    this.signalsSincePause = SIGNALS_BETWEEN_PAUSES;
    signal.removed = true;
    this.farRemoved += signal.far;
  }

  private recount(): void {
    this.farRemoved = 0;
    const powers = new Map<number, number>();
    for (const { channel, far, removed } of this.signals)
      if (!removed && far > 0) powers.set(channel, (powers.get(channel) ?? 0) + far);
    const ranked = [...powers].sort(([, one], [, other]) => other - one);
    let kept = ranked.length;
    for (let rest = 0; kept > 0 && (rest += ranked[kept - 1][1]) < NEGLIGIBLE * this.scale;) kept--;
    const highest = (channels: [number, number][]): number => {
      this.tuner.clear();
      for (const [channel, power] of channels) this.tuner.add(channel, power);
      return this.tuner.highest(0, 0);
    };
    this.farChannels = ranked.slice(0, Math.min(kept, MOST_FAR_CHANNELS));
    this.farRest = highest(ranked.slice(this.farChannels.length));
    this.farMost = highest(ranked);
    this.farTuningMhz = this.tuner.tuningMhz;
  }

  private binAt(azimuthDeg: number): AzimuthBin {
    return this.bins[Math.floor(compassDeg(azimuthDeg) * (this.bins.length / 360)) % this.bins.length];
  }

  /** An upper bound on the sum at this azimuth, for any tilt and tuning. */
  boundAt(azimuthDeg: number): number {
    return this.farMost + this.allRound.most + this.binAt(azimuthDeg).most;
  }

  /** The signals that the beam can reach from within a range of azimuths no wider than half a degree. */
  signalsNear(leftDeg: number, rightDeg: number): Set<Signal> {
    return new Set([this.allRound, this.binAt(leftDeg), this.binAt(rightDeg)].flatMap(({ signals }) => signals));
  }

  /** The sum at its worst tuning. If the true sum is under `needed`, the result is only some value under `needed`. */
  quick(at: Pointing, needed: number): number {
    const near = this.gather(at);
    this.tuner.tuningMhz = this.farTuningMhz;
    if (near + this.farMost < needed || near < NEGLIGIBLE * this.farMost) return near + this.farMost;
    for (const [channel, power] of this.farChannels) this.tuner.add(channel, power);
    return this.tuner.highest(this.farRest, needed);
  }

  /** The highest score over the tunings. With no pointing, that of the far lobes alone. */
  scored(at: Pointing | undefined, score: Score): number {
    if (at === undefined) this.tuner.clear();
    else this.gather(at);
    for (const [channel, power] of this.farChannels) this.tuner.add(channel, power);
    return this.tuner.highest(this.farRest, 0, score);
  }

  private gather(at: Pointing, onPower?: (signal: Signal, power: number) => void): number {
    if (this.farRemoved > NEGLIGIBLE * this.scale) this.recount();
    const { tuner, beam } = this;
    const { pattern } = beam;
    const [azimuth, tilt] = [at.azimuthDeg * RADIANS_PER_DEGREE, at.elevationDeg * RADIANS_PER_DEGREE];
    const [east, north, flat, steep] = [Math.sin(azimuth), Math.cos(azimuth), Math.cos(tilt), Math.sin(tilt)];
    tuner.clear();
    let near = 0;
    for (const { signals } of [this.allRound, this.binAt(at.azimuthDeg)]) {
      this.signalsSincePause += signals.length + this.farChannels.length;
      for (let i = 0; i < signals.length; i++) {
        const signal = signals[i];
        // The geometry of `beamGainDbi`, with the sines and cosines computed in advance.
        const level = signal.east * east + signal.north * north;
        const above = signal.rise * flat - level * steep;
        if (Math.abs(above) > signal.upSine + 1e-9 || signal.removed) continue;
        const ahead = level * flat + signal.rise * steep;
        const aside = Math.abs(signal.east * north - signal.north * east);
        if (signal.acrossTangent < Infinity && aside > signal.acrossTangent * ahead) continue;
        let gainDbi: number;
        if (pattern.shape === "two-plane" && signal.sideDeg + signal.upDeg === 0) {
          const upDeg = Math.asin(Math.max(-1, Math.min(1, above))) / RADIANS_PER_DEGREE;
          gainDbi = pattern.gainDbi(Math.atan2(aside, ahead) / RADIANS_PER_DEGREE, upDeg, at.elevationDeg, 0, 0);
        } else gainDbi = beam.gainDbi(at, signal.azimuthDeg, signal.elevationDeg, signal.sideDeg, signal.upDeg);
        const power = signal.power(gainDbi) - signal.far;
        tuner.add(signal.channel, power);
        near += power;
        onPower?.(signal, power);
      }
    }
    return (this.nearPart = near);
  }

  /** Each signal's part of the quick sum at the last tuning found. Signals that are both far and weak are left out. */
  parts(at: Pointing): Map<Signal, number> {
    const { tuningMhz } = this.tuner;
    const parts = new Map<Signal, number>();
    const take = (signal: Signal, power: number): void =>
      void parts.set(signal, (signal.far + power) * this.band.channels[signal.channel].most(tuningMhz, tuningMhz));
    for (const signal of this.signals) if (!signal.removed && signal.far > NEGLIGIBLE * this.scale) take(signal, 0);
    this.gather(at, take);
    return parts;
  }

  /** Each signal's power at this pointing and its worst tuning, with nothing left out and no table. */
  exact(at: Pointing): { powers: Float64Array; total: number; tuningMhz: number } {
    const { tuner, beam, signals, band } = this;
    const powers = new Float64Array(signals.length);
    tuner.clear();
    signals.forEach((signal, i) => {
      if (signal.removed) return;
      powers[i] = signal.power(beam.gainDbi(at, signal.azimuthDeg, signal.elevationDeg, signal.sideDeg, signal.upDeg));
      tuner.add(signal.channel, powers[i]);
    });
    tuner.highest(0, 0);
    const { tuningMhz } = tuner;
    const responses = new Float64Array(band.channels.length);
    let total = 0;
    signals.forEach(({ channel, removed }, i) => {
      if (!removed) total += powers[i] *= responses[channel] ||= band.channels[channel].exact(tuningMhz);
    });
    return { powers, total, tuningMhz };
  }
}
