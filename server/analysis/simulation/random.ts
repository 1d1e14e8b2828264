/** What a stream of random numbers is for. Streams for different purposes are independent. */
export const PURPOSES = { result: 1, check: 2, search: 3, map: 4 } as const;
export type Purpose = keyof typeof PURPOSES;

/** Within a purpose, what the stream's counter numbers. */
const COUNTERS = { snapshot: 1, ray: 2, position: 3, gain: 4 } as const;

/** A word from `bits` or `fill`, times this, is even from −½ up to ½. */
export const PER_WORD: number = 2 ** -32;

const MOST_MEAN = 500;
const factors = new Int32Array(32);

/** MurmurHash3's finaliser: each bit of the input changes about half the bits of the output. */
function mixed(word: number): number {
  let h = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

/**
 * Random numbers that depend only on a seed, a purpose and a counter, such as a snapshot's number. So it does not
 * matter on which thread, or in what order, the snapshots are drawn. The generator is Doty-Humphrey's sfc32.
 */
export class Stream {
  private readonly state: Int32Array;

  constructor(seed: number, purpose: Purpose, counter: keyof typeof COUNTERS, count: number) {
    this.state = Int32Array.of(mixed(seed), mixed(count), mixed(256 * PURPOSES[purpose] + COUNTERS[counter]), 1);
    for (let i = 0; i < 16; i++) this.next();
  }

  /** Uniform between 0 and 1, and never either. */
  next(): number {
    return ((this.bits() >>> 0) + 0.5) / 4294967296;
  }

  /** As `count` calls of `bits`, but quicker. */
  fill(words: Int32Array, count: number): void {
    const { state } = this;
    let a = state[0];
    let b = state[1];
    let c = state[2];
    for (let i = 0, counter = state[3]; i < count; i++) {
      const word = (words[i] = (a + b + ((counter + i) | 0)) | 0);
      a = b ^ (b >>> 9);
      b = (c + (c << 3)) | 0;
      c = (((c << 21) | (c >>> 11)) + word) | 0;
    }
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] += count;
  }

  /** 32 random bits. */
  bits(): number {
    const { state } = this;
    const b = state[1];
    const c = state[2];
    const word = (state[0] + b + state[3]++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + word;
    return word;
  }

  /** A Poisson number with this mean: how many uniform numbers have a product over e to the minus mean. */
  poisson(mean: number): number {
    let count = 0;
    // In parts, since a sum of Poisson numbers is one too, and the product would underflow.
    for (let left = mean; left > 0; left -= MOST_MEAN) {
      const least = Math.exp(-Math.min(left, MOST_MEAN));
      for (let product = 1; product > least;) {
        this.fill(factors, factors.length);
        for (let i = 0; i < factors.length && (product *= PER_WORD * (factors[i] + 0.5) + 0.5) > least; i++) count++;
      }
    }
    return count;
  }

  /** True for this percentage of the calls. A certain outcome uses up no number. */
  chance(percent: number): boolean {
    return percent >= 100 || (percent > 0 && 100 * this.next() < percent);
  }
}
