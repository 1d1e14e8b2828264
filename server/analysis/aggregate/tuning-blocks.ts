import type { Band } from "./channels.js";

const MOST_BLOCKS = 64;
/** A response under this is not kept block by block. */
const FAINT = 1e-5;

const byBand = new WeakMap<Band, TuningBlocks>();

/** A band's tunings in a few blocks, with each channel's highest response in each. They are found when first needed. */
export class TuningBlocks {
  readonly count: number;
  /** By channel: the blocks in which its response is not faint, and its highest response in all the others. */
  readonly firsts: Int8Array;
  readonly lasts: Int8Array;
  readonly tails: Float64Array;
  /** By channel: where its responses start in `responses`. */
  private readonly starts: Int32Array;
  private readonly responses: number[] = [NaN];

  static of(band: Band): TuningBlocks {
    return byBand.get(band) ?? byBand.set(band, new TuningBlocks(band)).get(band)!;
  }

  private constructor(private readonly band: Band) {
    const { length } = band.channels;
    this.count = Math.min(MOST_BLOCKS, Math.ceil((2 * (band.highMhz - band.lowMhz)) / band.passMhz) || 1);
    this.firsts = new Int8Array(length);
    this.lasts = new Int8Array(length);
    this.tails = new Float64Array(length);
    this.starts = new Int32Array(length);
  }

  edgeMhz(block: number): number {
    return this.band.lowMhz + ((this.band.highMhz - this.band.lowMhz) * block) / this.count;
  }

  /** Adds a channel's power to the bound in each block, and returns what it adds to every block besides. */
  spread(channel: number, power: number, bounds: Float64Array): number {
    const { responses } = this;
    let at = this.starts[channel] || this.measure(channel);
    for (let block = this.firsts[channel], last = this.lasts[channel]; block <= last; block++)
      bounds[block] += power * responses[at++];
    return power * this.tails[channel];
  }

  private measure(channel: number): number {
    const { count, band, responses } = this;
    const most = (block: number): number =>
      block < 0 || block >= count ? 0 : band.channels[channel].most(this.edgeMhz(block), this.edgeMhz(block + 1));
    const share = (band.channels[channel].nearestMhz - band.lowMhz) / (band.highMhz - band.lowMhz) || 0;
    let first = Math.min(count - 1, Math.floor(share * count));
    let last = first;
    while (most(first - 1) > FAINT) first--;
    while (most(last + 1) > FAINT) last++;
    [this.firsts[channel], this.lasts[channel]] = [first, last];
    this.tails[channel] = Math.max(most(first - 1), most(last + 1));
    this.starts[channel] = responses.length;
    for (let block = first; block <= last; block++) responses.push(most(block));
    return this.starts[channel];
  }
}
