import { compassDeg } from "../../../terrain/geodesy.js";
import { Aim } from "./aim.js";
import type { Beam, Pointing, Sweep } from "./beam.js";
import type { Band } from "./channels.js";
import type { Signal } from "./signals.js";
import { type Score, TOLERANCE, Tuner } from "./tuner.js";
import { TuningBlocks } from "./tuning-blocks.js";

const MOST_BINS = 720;
const CROWD_SECTORS = 360;
const MOST_FAR_CHANNELS = 128;
/** A search pauses after it has looked at about this many signals. */
const SIGNALS_BETWEEN_PAUSES = 5000;

interface AzimuthBin {
  signals: Signal[];
  /** The most that these signals can add to the far lobes' sum. */
  most: number;
  /** The beam reaches none of them from outside these tilts. */
  lowDeg: number;
  highDeg: number;
}

const emptyBin = (): AzimuthBin => ({ signals: [], most: 0, lowDeg: Infinity, highDeg: -Infinity });

/**
 * The sum of signals for one pointing at a time. Every signal is counted once at the gain of the far side lobes. The
 * pattern is evaluated only for signals near the beam, so a pointing costs only as much as the sites near it.
 */
export class BeamSum {
  /** The highest sum through the far lobes alone. */
  farMost: number = 0;
  private readonly tuner: Tuner;
  private readonly bins: AzimuthBin[];
  private readonly allRound: AzimuthBin = emptyBin();
  /** The far lobes' strongest channels with their powers, and the highest sum of the rest. */
  private farChannels: [number, number][] = [];
  private farRest: number = 0;
  private readonly aim: Aim;
  private signalsSincePause: number = 0;

  /** All that a quick sum leaves out comes to under `tolerance` of `scale`, the least sum that must be accurate. */
  constructor(
    readonly beam: Beam,
    readonly sweep: Sweep,
    readonly band: Band,
    readonly signals: Signal[],
    private readonly scale: number,
    private readonly tolerance: number = TOLERANCE,
  ) {
    this.aim = new Aim(beam);
    this.tuner = new Tuner(band, tolerance);
    const count = Math.min(MOST_BINS, Math.ceil(720 / beam.grainDeg[0]));
    this.bins = Array.from({ length: count }, emptyBin);
    const enter = (bin: AzimuthBin, signal: Signal, tiltsDeg: [number, number]): void => {
      bin.lowDeg = Math.min(bin.lowDeg, tiltsDeg[0]);
      bin.highDeg = Math.max(bin.highDeg, tiltsDeg[1]);
      bin.signals.push(signal);
      bin.most += Math.max(0, signal.most - signal.far);
    };
    const slight = (tolerance * scale) / (tolerance > TOLERANCE ? this.crowding() : signals.length);
    for (const signal of beam.pattern.shape === "uniform" ? [] : signals) {
      const turnDeg = signal.limitReach(beam, slight);
      const [first, last] = [-turnDeg, turnDeg].map((by) => Math.floor((signal.azimuthDeg + by) * (count / 360)));
      const tiltsDeg = signal.tiltsInReachDeg(turnDeg + 360 / count);
      if (turnDeg >= 90) enter(this.allRound, signal, tiltsDeg);
      else for (let i = first; i <= last; i++) enter(this.bins[(i + count) % count], signal, tiltsDeg);
    }
    this.countFar();
  }

  /** Whether enough work was done since this was last true. A pause after every pointing would slow small sums. */
  isWorthAPause(): boolean {
    if (this.signalsSincePause < SIGNALS_BETWEEN_PAUSES) return false;
    this.signalsSincePause = 0;
    return true;
  }

  /**
   * The most signals in the main lobe at one pointing, each counted by its response at one tuning. Side lobes fall away,
   * so the signals that are just beyond their reach add less than this many would.
   */
  private crowding(): number {
    const blocks = TuningBlocks.of(this.band);
    const sectors = Array.from({ length: CROWD_SECTORS }, () => ({
      everywhere: 0,
      counts: new Float64Array(blocks.count),
    }));
    for (const signal of this.signals) {
      const turnDeg = signal.limitReach(this.beam, Infinity);
      const [first, last] = [-turnDeg, turnDeg].map((by) =>
        Math.floor((signal.azimuthDeg + by) * (CROWD_SECTORS / 360)),
      );
      for (let i = first; i <= Math.min(last, first + CROWD_SECTORS - 1); i++) {
        const sector = sectors[(i + 2 * CROWD_SECTORS) % CROWD_SECTORS];
        sector.everywhere += blocks.spread(signal.channel, 1, sector.counts);
      }
    }
    return Math.max(...sectors.map(({ everywhere, counts }) => everywhere + Math.max(...counts)));
  }

  private countFar(): void {
    const powers = new Map<number, number>();
    for (const { channel, far } of this.signals) if (far > 0) powers.set(channel, (powers.get(channel) ?? 0) + far);
    const ranked = [...powers].sort(([, one], [, other]) => other - one);
    const highest = (channels: [number, number][]): number => {
      this.tuner.clear();
      for (const [channel, power] of channels) this.tuner.add(channel, power);
      return this.tuner.highest(0, 0);
    };
    // The weak channels count at every tuning as they do at their worst, if that adds next to nothing.
    let kept = 0;
    while ((this.farRest = highest(ranked.slice(kept))) > this.tolerance * this.scale && kept < MOST_FAR_CHANNELS)
      kept = Math.max(1, 2 * kept);
    this.farChannels = ranked.slice(0, kept);
    this.farMost = highest(ranked);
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
    if (near + this.farMost < needed || near < TOLERANCE * this.farMost) return near + this.farMost;
    this.addFar();
    return this.tuner.highest(this.farRest, needed);
  }

  /** The highest score over the tunings. With no pointing, that of the far lobes alone. */
  scored(at: Pointing | undefined, score: Score): number {
    if (at === undefined) this.tuner.clear();
    else this.gather(at);
    this.addFar();
    return this.tuner.highest(this.farRest, 0, score);
  }

  private addFar(): void {
    for (const far of this.farChannels) this.tuner.add(far[0], far[1]);
  }

  /** Hands the tuner what the signals add to their power through the far lobes, and returns the sum of that. */
  private gather({ azimuthDeg, elevationDeg }: Pointing): number {
    const { tuner } = this;
    const aim = this.aim.turnTo(azimuthDeg, elevationDeg);
    tuner.clear();
    this.signalsSincePause++;
    let near = 0;
    for (let own = 0; own < 2; own++) {
      const { signals, lowDeg, highDeg } = own ? this.binAt(azimuthDeg) : this.allRound;
      if (elevationDeg < lowDeg || elevationDeg > highDeg) continue;
      this.signalsSincePause += signals.length + this.farChannels.length;
      for (let i = 0; i < signals.length; i++) {
        if (!aim.reaches(signals[i])) continue;
        const power = aim.nearPower(signals[i]);
        tuner.add(signals[i].channel, power);
        near += power;
      }
    }
    return near;
  }
}
