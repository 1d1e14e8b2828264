// A `shape` is, in 32-bit numbers, a patch's first row, its count of rows and its count of cells; and then for each row
// the index in the patch that column 0 would have.
import { asIntegers, pair, pairAt } from "../../../../terrain/kernel/pairs";
import { intAt } from "../../../propagation/p452/kernel/geometry/ground";

/** Writes a column and a row for each of `points`, which are indices on the track or, with `inHalves`, twice that. */
export function place(
  longitudes: usize,
  latitudes: usize,
  points: usize,
  count: i32,
  inHalves: i32,
  west: f64,
  north: f64,
  cellWidthDeg: f64,
  cellHeightDeg: f64,
  places: usize,
): void {
  const corner = pair(2 * west, 2 * north);
  const perDeg = pair(0.5 / cellWidthDeg, -0.5 / cellHeightDeg);
  for (let k = 0; k < count; k++) {
    const point = intAt(points, k);
    const near = pairAt(longitudes, latitudes, point >> inHalves);
    const sum = f64x2.add(near, pairAt(longitudes, latitudes, (point + inHalves) >> inHalves));
    v128.store(places + 16 * k, f64x2.sub(f64x2.mul(f64x2.sub(sum, corner), perDeg), f64x2.splat(0.5)));
  }
}

/** Copies to `out` those of `numbers` whose places are in a cell with a mark, and returns their count. */
export function among(places: usize, count: i32, shape: usize, marks: usize, numbers: usize, out: usize): i32 {
  const firstRow = intAt(shape, 0);
  const rows = <u32>intAt(shape, 1);
  const cells = <u32>intAt(shape, 2);
  let found = 0;
  for (let k = 0; k < count; k++) {
    const nearest = asIntegers(f64x2.floor(f64x2.add(v128.load(places + 16 * k), f64x2.splat(0.5))));
    const row = i32x4.extract_lane(nearest, 2) - firstRow;
    if (<u32>row >= rows) continue;
    const cell = intAt(shape + 12, row) + i32x4.extract_lane(nearest, 0);
    if (<u32>cell >= cells) continue;
    store<i32>(out + 4 * found, intAt(numbers, k));
    found += <i32>load<u8>(marks + cell);
  }
  return found;
}

function raise(cell: usize, value: v128): void {
  v128.store32_lane(cell, f32x4.pmax(v128.load32_zero(cell), value), 0);
}

/** Raises each cell to the highest sample whose footprint holds its centre. A footprint is at least a cell wide. */
export function paint(
  patch: usize,
  shape: usize,
  halfWidth: f64,
  halfHeight: f64,
  places: usize,
  count: i32,
  samples: usize,
): void {
  const half = pair(halfWidth, halfHeight);
  const firstRow = intAt(shape, 0);
  const rows = <u32>intAt(shape, 1);
  const cells = <u32>intAt(shape, 2);
  for (let k = 0; k < count; k++) {
    const middle = v128.load(places + 16 * k);
    const from = asIntegers(f64x2.ceil(f64x2.sub(middle, half)));
    const to = asIntegers(f64x2.floor(f64x2.add(middle, half)));
    const top = i32x4.extract_lane(from, 2) - firstRow;
    const bottom = i32x4.extract_lane(to, 2) - firstRow;
    if (<u32>top >= rows || <u32>bottom >= rows) continue;
    const left = i32x4.extract_lane(from, 0);
    const span = i32x4.extract_lane(to, 0) - left;
    const upper = intAt(shape + 12, top) + left;
    const lower = intAt(shape + 12, bottom) + left;
    if (upper < 0 || <u32>(lower + span) >= cells) continue;
    const value = v128.load32_zero(samples + 4 * k);
    // Nearly every footprint is just its corners, and raising one twice is quicker than asking whether it is new.
    raise(patch + 4 * upper, value);
    raise(patch + 4 * (upper + span), value);
    raise(patch + 4 * lower, value);
    raise(patch + 4 * (lower + span), value);
    if ((span | (bottom - top)) <= 1) continue;
    for (let row = top; row <= bottom; row++)
      for (let column = left; column <= left + span; column++)
        raise(patch + 4 * (intAt(shape + 12, row) + column), value);
  }
}
