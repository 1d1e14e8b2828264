export function clamp(value: number, low: number, high: number): number {
  return value < low ? low : value > high ? high : value;
}

/** Never −0. */
export function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals)) + 0;
}

/** Binary search: the first index from `low` for which `holds` is true, as it must be for all after; else `end`. */
export function firstIndexWhere(low: number, end: number, holds: (index: number) => boolean): number {
  for (let high = end; low < high;) {
    const middle = (low + high) >> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
