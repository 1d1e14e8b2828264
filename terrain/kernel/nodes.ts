// Passes over the heights of a block or a chunk, four at a time.

/** All ones in the lanes from `index` on that are under `count`. */
function within(index: i32, count: i32): v128 {
  return i32x4.gt_s(i32x4.splat(count - index), i32x4(0, 1, 2, 3));
}

/** scale·x + offset, worked out in 64 bits. */
export function scaled(x: v128, scale: f64, offset: f64): v128 {
  const low = f64x2.mul(f64x2.promote_low_f32x4(x), f64x2.splat(scale));
  const high = f64x2.mul(f64x2.promote_low_f32x4(f64x2.shuffle(x, x, 1, 1)), f64x2.splat(scale));
  return f64x2.shuffle(
    f32x4.demote_f64x2_zero(f64x2.add(low, f64x2.splat(offset))),
    f32x4.demote_f64x2_zero(f64x2.add(high, f64x2.splat(offset))),
    0,
    2,
  );
}

function equals(x: v128, value: f32): v128 {
  return f32x4.eq(x, f32x4.splat(value));
}

/** Stored values to metres, in place. A gap, or a height outside the limits, becomes NaN. */
export function toMetres(
  values: usize,
  count: i32,
  metresPerCount: f64,
  offsetM: f64,
  declaredGap: f32,
  givenGap: f32,
  deepestM: f32,
  highestM: f32,
): void {
  for (let at = values; at < values + 4 * count; at += 16) {
    const stored = v128.load(at);
    const metres = scaled(stored, metresPerCount, offsetM);
    const usual = v128.or(equals(stored, -9999), v128.or(equals(stored, -32767), equals(stored, -32768)));
    const marked = v128.or(usual, v128.or(equals(stored, declaredGap), equals(stored, givenGap)));
    const absurd = v128.or(f32x4.gt(metres, f32x4.splat(highestM)), f32x4.lt(metres, f32x4.splat(deepestM)));
    v128.store(at, v128.bitselect(f32x4.splat(NaN), metres, v128.or(marked, absurd)));
  }
}

/** Widens `range`, a lowest and a highest value, to hold the values. Returns how many of them are NaN. */
export function measure(values: usize, count: i32, range: usize): i32 {
  let lowest = v128.load32_splat(range);
  let highest = v128.load32_splat(range, 4);
  let known = i32x4.splat(0);
  v128.store(values + 4 * count, f32x4.splat(NaN));
  for (let at = values; at < values + 4 * count; at += 16) {
    const four = v128.load(at);
    lowest = f32x4.pmin(lowest, four);
    highest = f32x4.pmax(highest, four);
    known = i32x4.sub(known, f32x4.eq(four, four));
  }
  store<f32>(range, lowestOf(lowest));
  store<f32>(range, highestOf(highest), 4);
  known = i32x4.add(known, i32x4.shuffle(known, known, 2, 3, 0, 1));
  return count - i32x4.extract_lane(known, 0) - i32x4.extract_lane(known, 1);
}

function lowestOf(four: v128): f32 {
  const two = f32x4.pmin(four, f32x4.shuffle(four, four, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmin(two, f32x4.shuffle(two, two, 1, 0, 3, 2)), 0);
}

function highestOf(four: v128): f32 {
  const two = f32x4.pmax(four, f32x4.shuffle(four, four, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(two, f32x4.shuffle(two, two, 1, 0, 3, 2)), 0);
}

/**
 * Writes each node's zone: inland (2) from `inlandM` up, coastal (1) over `shoreM`, and under that sea (3) unless `land`
 * is 1, which leaves it undecided (0). Sea is brought to `levelM`. Returns whether any coastal node is `land`.
 */
export function sortByHeight(
  heights: usize,
  land: usize,
  zones: usize,
  count: i32,
  levelM: f32,
  shoreM: f32,
  inlandM: f32,
): bool {
  let lowland = i32x4.splat(0);
  for (let node = 0; node < count; node += 4) {
    const heightsM = v128.load(heights + 4 * node);
    const bytes = v128.load32_zero(land + node);
    const isWater = i32x4.eq(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(bytes)), i32x4.splat(0));
    const isInland = f32x4.ge(heightsM, f32x4.splat(inlandM));
    const isDry = f32x4.gt(heightsM, f32x4.splat(shoreM));
    const isSea = v128.andnot(isWater, isDry);
    v128.store(heights + 4 * node, v128.bitselect(f32x4.splat(levelM), heightsM, isSea));
    // A true lane is −1.
    const codes = i32x4.sub(i32x4.shr_u(isSea, 30), i32x4.add(isDry, isInland));
    const halves = i16x8.narrow_i32x4_u(codes, codes);
    v128.store32_lane(zones + node, i8x16.narrow_i16x8_u(halves, halves), 0);
    lowland = v128.or(lowland, v128.and(within(node, count), v128.andnot(isDry, v128.or(isInland, isWater))));
  }
  return v128.any_true(lowland);
}

/**
 * For each block of 4 × 4 nodes: the lowest height, the highest with its lift, and all the bits that the table `kindsOf`
 * has for its codes. `lifts` may be 0.
 */
export function gatherBlocks(
  heights: usize,
  lifts: usize,
  codes: usize,
  columns: i32,
  rows: i32,
  kindsOf: usize,
  lows: usize,
  highs: usize,
  kinds: usize,
): void {
  const table = v128.load(kindsOf);
  for (let bottom = 0, block = 0; bottom < rows; bottom += 4) {
    for (let left = 0; left < columns; left += 4, block++) {
      let lowest = f32x4.splat(Infinity);
      let highest = f32x4.splat(-Infinity);
      let bits = i32x4.splat(0);
      for (let row = bottom; row < min(rows, bottom + 4); row++) {
        const node = row * columns + left;
        const heightsM = v128.load(heights + 4 * node);
        lowest = f32x4.pmin(lowest, heightsM);
        highest = f32x4.pmax(highest, lifts === 0 ? heightsM : f32x4.add(heightsM, v128.load(lifts + 4 * node)));
        bits = v128.or(bits, i8x16.swizzle(table, v128.load32_zero(codes + node)));
      }
      const isNode = within(left, columns);
      store<f32>(lows + 4 * block, lowestOf(v128.bitselect(lowest, f32x4.splat(Infinity), isNode)));
      store<f32>(highs + 4 * block, highestOf(v128.bitselect(highest, f32x4.splat(-Infinity), isNode)));
      const four = i32x4.extract_lane(bits, 0) << (8 * max(0, left + 4 - columns));
      store<u8>(kinds + block, four | (four >> 8) | (four >> 16) | (four >> 24));
    }
  }
}
