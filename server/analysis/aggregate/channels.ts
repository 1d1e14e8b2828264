import { clamp } from "../../../terrain/numbers.js";
import { ln } from "../../propagation/fast-math.js";
import { linkTerms } from "../../radio/link-budget.js";
import type { Radar, Transmitter } from "../../radio/stations.js";
import { ratioOf } from "./decibels.js";

const TABLE_STEPS = 96;
/** The table of reaches has this many steps to a neper, down to 70 dB. */
const [REACH_STEPS, REACH_NEPERS] = [256, 16.2];

/** How much of one kind of emission the radar lets through, against the offset between their carriers. */
class Skirt {
  /** Between two tunings this close, a sum of such emissions is never 0.03 dB above its value at both. */
  readonly finestMhz: number;
  /** The response is level up to the first of these offsets, and beyond the second. */
  private readonly flatMhz: number = NaN;
  private readonly endMhz: number = NaN;
  private readonly squaredStepsPerMhz: number = NaN;
  /** Indexed by the square root of the offset past `flatMhz`, so it is finest where the response starts to fall. */
  private table: Float64Array = new Float64Array(0);
  private reachesMhz: Float32Array = new Float32Array(0);

  /** `radar` must be a copy, because `exact` changes its frequency. */
  constructor(
    private readonly radar: Radar,
    private readonly emission: Transmitter,
  ) {
    const { ifBandwidthMhz: passMhz, selectivity } = radar;
    const { bandwidthMhz, emissionMask } = emission;
    const topMhz = Math.min(bandwidthMhz / 2, emissionMask?.[0].offsetMhz ?? Infinity);
    const outerMhz = emissionMask?.at(-1)?.offsetMhz ?? topMhz;
    const skirtMhz = (depthDb: number): number =>
      (passMhz / 2) * 10 ** Math.min(6, depthDb / selectivity.slopeDbPerDecade);
    this.flatMhz = Math.max(0, passMhz / 2 - outerMhz, topMhz - skirtMhz(Math.min(40, selectivity.maxRejectionDb)));
    this.endMhz = outerMhz + skirtMhz(selectivity.maxRejectionDb);
    this.squaredStepsPerMhz = TABLE_STEPS ** 2 / passMhz;
    const bendMhz = Math.sqrt((passMhz * Math.min(passMhz, bandwidthMhz) * 80) / selectivity.slopeDbPerDecade);
    this.finestMhz = Math.max(passMhz / 1024, 0.04 * bendMhz);
  }

  exact(offsetMhz: number): number {
    this.radar.frequencyGhz = this.emission.frequencyGhz + offsetMhz / 1000;
    return ratioOf(-linkTerms(this.radar, this.emission).ofrDb);
  }

  quick(offsetMhz: number): number {
    if (offsetMhz <= this.flatMhz) return 1;
    const place = Math.sqrt(
      ((offsetMhz < this.endMhz ? offsetMhz : this.endMhz) - this.flatMhz) * this.squaredStepsPerMhz,
    );
    const below = place | 0;
    if (below + 1 >= this.table.length || this.table[below] === 0 || this.table[below + 1] === 0) this.fill(below);
    return this.table[below] + (place - below) * (this.table[below + 1] - this.table[below]);
  }

  private fill(below: number): void {
    if (below + 1 >= this.table.length) {
      const grown = new Float64Array(2 * below + 2);
      grown.set(this.table);
      this.table = grown;
    }
    this.table[below] ||= this.entry(below);
    this.table[below + 1] ||= this.entry(below + 1);
  }

  /** The offset from which the response is at most `ratio`. Infinite if it never falls so low. */
  reachMhz(ratio: number): number {
    if (ratio >= 1) return 0;
    if (this.quick(this.endMhz) > ratio) return Infinity;
    let [lowMhz, highMhz] = [this.flatMhz, this.endMhz];
    while (highMhz - lowMhz > 0.25) {
      const middleMhz = (lowMhz + highMhz) / 2;
      if (this.quick(middleMhz) > ratio) lowMhz = middleMhz;
      else highMhz = middleMhz;
    }
    return highMhz;
  }

  /** `reachMhz` for a ratio that is up to 0.02 dB lower, from a table. */
  reachBoundMhz(ratio: number): number {
    if (ratio >= 1) return 0;
    if (this.reachesMhz.length === 0) this.reachesMhz = new Float32Array(Math.ceil(REACH_STEPS * REACH_NEPERS));
    const step = Math.ceil(-REACH_STEPS * ln(ratio));
    if (!(step < this.reachesMhz.length)) return this.reachMhz(ratio);
    return (this.reachesMhz[step] ||= this.reachMhz(Math.exp(-step / REACH_STEPS)));
  }

  private entry(index: number): number {
    return this.exact(this.flatMhz + this.radar.ifBandwidthMhz * (index / TABLE_STEPS) ** 2);
  }
}

/** How much of a signal the radar lets through, against its tuning. */
export interface Response {
  readonly finestMhz: number;
  /** The highest response over a range of tunings; `least` gives the lowest. */
  most(lowMhz: number, highMhz: number): number;
  least(lowMhz: number, highMhz: number): number;
  /** Without the table that the other two use. */
  exact(tuningMhz: number): number;
}

/** One emission on one frequency. Its responses are ratios to the response at the radar's nearest tuning. */
export class FrequencyChannel implements Response {
  readonly finestMhz: number;
  private readonly quickScale: number = NaN;
  private exactScale?: number;

  constructor(
    readonly skirt: Skirt,
    readonly centreMhz: number,
    readonly nearestMhz: number,
  ) {
    this.finestMhz = skirt.finestMhz;
    this.quickScale = 1 / skirt.quick(Math.abs(centreMhz - nearestMhz));
  }

  most(lowMhz: number, highMhz: number): number {
    const { centreMhz } = this;
    return this.quickScale * this.skirt.quick(lowMhz > centreMhz ? lowMhz - centreMhz : centreMhz - highMhz);
  }

  least(lowMhz: number, highMhz: number): number {
    return this.quickScale * this.skirt.quick(Math.max(highMhz - this.centreMhz, this.centreMhz - lowMhz));
  }

  exact(tuningMhz: number): number {
    return this.exactAtOffset(Math.abs(this.centreMhz - tuningMhz));
  }

  private exactAtOffset(offsetMhz: number): number {
    this.exactScale ??= 1 / this.skirt.exact(Math.abs(this.centreMhz - this.nearestMhz));
    return this.exactScale * this.skirt.exact(offsetMhz);
  }

  /** The response to the same emission at an offset between the carriers. */
  atOffset(offsetMhz: number): number {
    return this.quickScale * this.skirt.quick(offsetMhz);
  }

  /** The offset from which the response is at most `ratio`. */
  reachMhz(ratio: number): number {
    return this.skirt.reachMhz(ratio / this.quickScale);
  }

  /** `reachMhz`, or a little more. It is much quicker. */
  reachBoundMhz(ratio: number): number {
    return this.skirt.reachBoundMhz(ratio / this.quickScale);
  }

  /** The same emission, with its carrier at the worst place in a range for each tuning. */
  movedWithin(fromMhz: number, toMhz: number): Response {
    const offsetMhz = (lowMhz: number, highMhz: number): number => Math.max(0, lowMhz - toMhz, fromMhz - highMhz);
    return {
      finestMhz: this.finestMhz,
      most: (lowMhz, highMhz) => this.atOffset(offsetMhz(lowMhz, highMhz)),
      least: (lowMhz, highMhz) => this.atOffset(offsetMhz(highMhz, lowMhz)),
      exact: (tuningMhz) => this.exactAtOffset(offsetMhz(tuningMhz, tuningMhz)),
    };
  }
}

/**
 * An array's own channel has more gain than its leakage, and may fall more slowly as the radar tunes away. Whatever the
 * two gains, the response is at most the higher of the whole emission's and the own channel's.
 */
class ArrayChannel extends FrequencyChannel {
  private readonly own: FrequencyChannel;

  constructor(skirt: Skirt, ownSkirt: Skirt, centreMhz: number, nearestMhz: number) {
    super(skirt, centreMhz, nearestMhz);
    this.own = new FrequencyChannel(ownSkirt, centreMhz, nearestMhz);
  }

  override most(lowMhz: number, highMhz: number): number {
    return Math.max(super.most(lowMhz, highMhz), this.own.most(lowMhz, highMhz));
  }

  override least(lowMhz: number, highMhz: number): number {
    return Math.max(super.least(lowMhz, highMhz), this.own.least(lowMhz, highMhz));
  }

  override exact(tuningMhz: number): number {
    return Math.max(super.exact(tuningMhz), this.own.exact(tuningMhz));
  }
}

/** The tunings that a radar can take, and the distinct channels of some transmitters. */
export interface Band {
  lowMhz: number;
  highMhz: number;
  /** The IF bandwidth. */
  passMhz: number;
  channels: FrequencyChannel[];
  /** For each transmitter, an index into `channels`. */
  channelOf: Int32Array;
}

/** The same band, with one channel standing for all those of its emission that the radar can hardly tell from it. */
export function withChannelsMerged(band: Band): Band {
  const firsts = new Map<Skirt, Map<number, number>>();
  const standIns = band.channels.map(({ skirt, centreMhz, nearestMhz, finestMhz }, index) => {
    if (centreMhz !== nearestMhz) return index;
    const byStep = firsts.get(skirt) ?? firsts.set(skirt, new Map()).get(skirt)!;
    const step = Math.round(centreMhz / (2 * finestMhz));
    return byStep.get(step) ?? byStep.set(step, index).get(step)!;
  });
  return { ...band, channelOf: band.channelOf.map((channel) => standIns[channel]) };
}

/** `radar` must be in one IF mode; see `ifModes`. */
export function bandOf(radar: Radar, transmitters: readonly Transmitter[]): Band {
  const [lowMhz, highMhz] = radar.tuningRangeGhz.map((endGhz) => 1000 * (radar.frequencyGhz ?? endGhz));
  const kinds = new Map<string, { skirt: Skirt; ownSkirt?: Skirt; indices: Map<number, number> }>();
  const tunable = { ...radar };
  const channels: FrequencyChannel[] = [];
  const channelOf = Int32Array.from(transmitters, (transmitter) => {
    const { frequencyGhz, bandwidthMhz, emissionMask, pulseWidthUs, pulseRatePps, chirpBandwidthMhz } = transmitter;
    const isArray = transmitter.antenna.pattern === "m2101";
    const key = JSON.stringify([isArray, bandwidthMhz, emissionMask, pulseWidthUs, pulseRatePps, chirpBandwidthMhz]);
    if (!kinds.has(key)) {
      const ownSkirt = isArray ? new Skirt(tunable, { ...transmitter, emissionMask: undefined }) : undefined;
      kinds.set(key, { skirt: new Skirt(tunable, transmitter), ownSkirt, indices: new Map() });
    }
    const { skirt, ownSkirt, indices } = kinds.get(key)!;
    if (!indices.has(frequencyGhz)) {
      indices.set(frequencyGhz, channels.length);
      const carriersMhz = [1000 * frequencyGhz, clamp(1000 * frequencyGhz, lowMhz, highMhz)] as const;
      channels.push(
        ownSkirt ? new ArrayChannel(skirt, ownSkirt, ...carriersMhz) : new FrequencyChannel(skirt, ...carriersMhz),
      );
    }
    return indices.get(frequencyGhz)!;
  });
  return { lowMhz, highMhz, passMhz: radar.ifBandwidthMhz, channels, channelOf };
}
