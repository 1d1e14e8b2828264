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
