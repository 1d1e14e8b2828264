// Arithmetic on four 32-bit numbers at once. The functions are good to about 2 parts in 10⁷.
import { Setting, setting } from "../settings";

export function all(value: f64): v128 {
  return f32x4.splat(<f32>value);
}

export function given(which: Setting): v128 {
  return all(setting(which));
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

export function root(x: v128): v128 {
  return f32x4.sqrt(x);
}

export function least(a: v128, b: v128): v128 {
  return f32x4.pmin(a, b);
}

export function most(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}

/** factor·x. */
export function times(factor: f64, x: v128): v128 {
  return mul(all(factor), x);
}

/** offset + factor·x. */
export function line(offset: f64, factor: f64, x: v128): v128 {
  return add(all(offset), times(factor, x));
}

/** offset + x·rest: one step of Horner's rule. */
export function horner(offset: f64, x: v128, rest: v128): v128 {
  return add(all(offset), mul(x, rest));
}

/** Picks lane by lane. Both values are always computed, and the one not picked may be anything, even NaN. */
export function choose(mask: v128, ifSet: v128, otherwise: v128): v128 {
  return v128.bitselect(ifSet, otherwise, mask);
}

export function over(x: v128, limit: f64): v128 {
  return f32x4.gt(x, all(limit));
}

/** From a to b as the weight goes from 0 to 1. */
export function between(a: v128, b: v128, weight: v128): v128 {
  return add(a, mul(sub(b, a), weight));
}

/** Natural logarithm. For 0 it gives −88, not −∞. */
export function ln(x: v128): v128 {
  // x = m·2^e with m from √½ to √2; then ln m = 2 artanh((m − 1)/(m + 1)).
  const exponent = i32x4.shr_s(i32x4.sub(x, i32x4.splat(0x3f3504f3)), 23);
  const m = i32x4.sub(x, i32x4.shl(exponent, 23));
  const s = div(sub(m, all(1)), add(m, all(1)));
  const s2 = mul(s, s);
  const series = horner(2, s2, horner(2 / 3.0, s2, line(2 / 5.0, 0.2945, s2)));
  return add(times(Math.LN2, f32x4.convert_i32x4_s(exponent)), mul(s, series));
}

export function log10(x: v128): v128 {
  return times(Math.LOG10E, ln(x));
}

/** The argument is clamped to ±80. */
export function exp(x: v128): v128 {
  const held = least(all(80), most(all(-80), x));
  // Adding 1.5·2²³ rounds to a whole number, and leaves that number in the low bits.
  const shifted = line(12582912, Math.LOG2E, held);
  const twos = sub(shifted, all(12582912));
  const r = add(sub(held, times(0.693359375, twos)), times(0.693359375 - Math.LN2, twos));
  const tail = horner(1 / 6.0, r, horner(1 / 24.0, r, line(1 / 120.0, 1 / 720.0, r)));
  return i32x4.add(horner(1, r, horner(1, r, horner(0.5, r, tail))), i32x4.shl(shifted, 23));
}

export function atan(x: v128): v128 {
  const isSmall = f32x4.lt(f32x4.abs(x), all(0.25));
  if (i32x4.all_true(isSmall)) return smallAtan(x);
  // Each pass of atan x = 2 atan(x / (1 + √(1 + x²))) halves the angle.
  const half = div(x, add(all(1), root(horner(1, x, x))));
  return choose(isSmall, smallAtan(x), times(4, smallAtan(div(half, add(all(1), root(horner(1, half, half)))))));
}

function smallAtan(t: v128): v128 {
  const t2 = mul(t, t);
  const tail = horner(1 / 9.0, t2, horner(-1 / 11.0, t2, line(1 / 13.0, -0.058, t2)));
  return mul(t, horner(1, t2, horner(-1 / 3.0, t2, horner(1 / 5.0, t2, horner(-1 / 7.0, t2, tail)))));
}

/** Valid only for x from −π/2 to π/2. */
export function sin(x: v128): v128 {
  const x2 = mul(x, x);
  const tail = horner(-1 / 5040.0, x2, line(1 / 362880.0, -1 / 39916800.0, x2));
  return mul(x, horner(1, x2, horner(-1 / 6.0, x2, horner(1 / 120.0, x2, tail))));
}
