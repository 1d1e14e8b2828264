// Two 64-bit numbers at once: mostly a longitude and a latitude, or a column and a row.

export function pair(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

/** The `index`th number of each of two arrays. */
export function pairAt(firsts: usize, seconds: usize, index: i32): v128 {
  const offset = (<usize>index) << 3;
  return v128.load64_lane(seconds + offset, v128.load64_zero(firsts + offset), 1);
}

/** Whole numbers as integers, in lanes 0 and 2. Adding 1.5·2⁵² leaves a whole number in the low bits. */
export function asIntegers(wholes: v128): v128 {
  return f64x2.add(wholes, f64x2.splat(6755399441055744));
}
