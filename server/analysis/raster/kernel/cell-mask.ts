// The passes of ../cell-mask.ts.
import { intAt, setInt } from "../../../propagation/p452/kernel/geometry/ground";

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

/** In place. Each of the last three is −1 to keep such cells, or 0. */
export function combineWords(own: usize, other: usize, count: i32, onlyOwn: i32, inBoth: i32, onlyOther: i32): void {
  for (let i = 0; i < count; i++) {
    const some = intAt(own, i);
    const others = intAt(other, i);
    setInt(own, i, (some & others & inBoth) | (some & ~others & onlyOwn) | (~some & others & onlyOther));
  }
}

/** In place, adds each cell's eight neighbours. With `flip` −1 it does that to the cells outside the set. */
export function growWords(words: usize, width: i32, height: i32, flip: i32, spare: usize): void {
  const perRow = (width + 31) >> 5;
  const count = perRow * height;
  for (let i = 0; i < count; i++) {
    const above = i < perRow ? 0 : intAt(words, i - perRow);
    const below = i + perRow < count ? intAt(words, i + perRow) : 0;
    setInt(spare, i, (above ^ flip) | (intAt(words, i) ^ flip) | (below ^ flip));
  }
  for (let first = 0; first < count; first += perRow) {
    const last = first + perRow - 1;
    for (let i = first, west = flip; i <= last; i++) {
      const here = intAt(spare, i);
      const east = i < last ? intAt(spare, i + 1) : flip;
      const word = (here | (here << 1) | (here >>> 1) | (west >>> 31) | (east << 31)) ^ flip;
      setInt(words, i, i < last ? word : word & (-1 >>> -width));
      west = here;
    }
  }
}

export function countBits(words: usize, perRow: i32, rows: i32, counts: usize): void {
  for (let row = 0; row < rows; row++) {
    let count = 0;
    for (let i = 0; i < perRow; i++) count += popcnt(intAt(words, row * perRow + i));
    setInt(counts, row, count);
  }
}
