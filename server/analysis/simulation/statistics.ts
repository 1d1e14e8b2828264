// Both intervals are for 95 % confidence, assume independent snapshots, and cover the sampling error alone.

const Z_95 = 1.96;

/** Wilson's interval for the share that `count` of `total` estimates, in per cent. */
export function shareIntervalPercent(count: number, total: number): [number, number] {
  const middle = count + Z_95 ** 2 / 2;
  const half = Z_95 * Math.sqrt((count * (total - count)) / total + Z_95 ** 2 / 4);
  const percentOf = (end: number): number => (100 * end) / (total + Z_95 ** 2);
  return [count === 0 ? 0 : percentOf(middle - half), count === total ? 100 : percentOf(middle + half)];
}

/** The least k for which a binomial count is at most k with this probability. */
function binomialQuantile(trials: number, chance: number, probability: number): number {
  // Weights relative to the mode's, since the plain terms underflow.
  const mode = Math.min(trials, Math.floor((trials + 1) * chance));
  const odds = chance / (1 - chance);
  const [below, above] = [[1], [1]];
  for (let k = mode; k > 0 && below.at(-1)! > 1e-16; k--) below.push((below.at(-1)! * k) / ((trials - k + 1) * odds));
  for (let k = mode; k < trials && above.at(-1)! > 1e-16; k++)
    above.push((above.at(-1)! * (trials - k) * odds) / (k + 1));
  const weights = [...below.toReversed(), ...above.slice(1)];
  let left = probability * weights.reduce((sum, weight) => sum + weight);
  return mode - (below.length - 1) + weights.findIndex((weight) => (left -= weight) <= 0);
}

/** The rank, from 1, of the value that is exceeded for a share of `total` rising values. */
export function rankOf(total: number, exceedPercent: number): number {
  return Math.max(1, Math.ceil(total * (1 - exceedPercent / 100) - 1e-7));
}

/** The ranks that enclose the true value, whatever the distribution. They lie outside the sample if it is too small. */
export function rankInterval(total: number, exceedPercent: number): [number, number] {
  const chance = 1 - exceedPercent / 100;
  return [binomialQuantile(total, chance, 0.025), binomialQuantile(total, chance, 0.975) + 1];
}

export interface Quantile {
  value: number;
  /** An end that the sample is too small to give is infinite. */
  interval: [number, number];
}

export function exceeded(rising: Float64Array, exceedPercent: number): Quantile {
  const [low, high] = rankInterval(rising.length, exceedPercent);
  return {
    value: rising[rankOf(rising.length, exceedPercent) - 1],
    interval: [rising[low - 1] ?? -Infinity, rising[high - 1] ?? Infinity],
  };
}

/**
 * Adds up powers by rising key, and returns the key of the one that first takes the sum over the limit, or Infinity.
 * It divides about a pivot instead of sorting, and reorders both arrays.
 */
export function firstKeyOver(keys: Float64Array, powers: Float64Array, count: number, limit: number): number {
  let room = limit;
  for (let start = 0, end = count; start < end;) {
    const pivot = keys[(start + end) >> 1];
    let less = start;
    let more = end;
    let under = 0;
    let level = 0;
    for (let i = start; i < more;) {
      const key = keys[i];
      const power = powers[i];
      if (key === pivot) {
        level += power;
        i++;
        continue;
      }
      const to = key < pivot ? less++ : --more;
      keys[i] = keys[to];
      powers[i] = powers[to];
      keys[to] = key;
      powers[to] = power;
      if (key < pivot) {
        under += power;
        i++;
      }
    }
    if (under > room) end = less;
    else if (under + level > room) return pivot;
    else {
      room -= under + level;
      start = more;
    }
  }
  return Infinity;
}
