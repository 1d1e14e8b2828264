import { scaled } from "../../../../terrain/kernel/nodes";

export function fill(values: usize, count: i32, value: f32): void {
  for (let at = values; at < values + 4 * count; at += 16) v128.store(at, f32x4.splat(value));
}

/** In place. A cell with no data stays so. */
export function rescale(values: usize, count: i32, scale: f64, offset: f64, noData: f32): void {
  for (let at = values; at < values + 4 * count; at += 16) {
    const four = v128.load(at);
    v128.store(at, v128.bitselect(four, scaled(four, scale, offset), f32x4.eq(four, f32x4.splat(noData))));
  }
}

/** Writes a bit for each cell, set if it is over the level. Each row starts a new word of 32 bits. */
export function markOver(values: usize, width: i32, rows: i32, level: f64, words: usize): void {
  // A value that equals the rounded level is over the true one if the rounding was upward.
  const rounded = f32x4.splat(<f32>level);
  const ifEqual = i32x4.splat(<f64>(<f32>level) > level ? -1 : 0);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < width; column += 32, words += 4) {
      const first = values + 4 * (row * width + column);
      let word = 0;
      for (let bit = 0; bit < 32; bit += 4) {
        const four = v128.load(first + 4 * bit);
        word |= i32x4.bitmask(v128.or(f32x4.gt(four, rounded), v128.and(f32x4.eq(four, rounded), ifEqual))) << bit;
      }
      store<i32>(words, width - column < 32 ? word & ((1 << (width - column)) - 1) : word);
    }
  }
}
