// What `fillProfile` does within one chunk, to the same bit.
import { asIntegers, pair, pairAt } from "./pairs";

const SEA: u8 = 3;
const MISSING_FLAG: u32 = 4;
const INSIDE: f64 = 1e-9;

/** The index of the first place after `first` that is outside a chunk, or else `count`. */
export function endOfChunk(
  longitudes: usize,
  latitudes: usize,
  first: i32,
  count: i32,
  west: f64,
  south: f64,
  sizeDeg: f64,
): i32 {
  for (let i = first + 1; i < count; i += 2) {
    const east = f64x2.sub(v128.load(longitudes + 8 * i), f64x2.splat(west));
    const north = f64x2.sub(v128.load(latitudes + 8 * i), f64x2.splat(south));
    const fromCorner = f64x2.ge(f64x2.pmin(east, north), f64x2.splat(0));
    const inside = i64x2.bitmask(v128.and(fromCorner, f64x2.lt(f64x2.pmax(east, north), f64x2.splat(sizeDeg))));
    if (inside !== 3) return min(count, i + (inside & 1));
  }
  return count;
}

/** Between the four nodes whose south-western one is at `node`. */
function interpolated(node: usize, rowBytes: usize, share: v128): f64 {
  const corners = v128.shuffle<f32>(v128.load64_zero(node), v128.load64_zero(node + rowBytes), 0, 4, 1, 5);
  const west = f64x2.promote_low_f32x4(corners);
  const east = f64x2.promote_low_f32x4(f64x2.shuffle(corners, corners, 1, 1));
  const rows = f64x2.add(west, f64x2.mul(f64x2.shuffle(share, share, 0, 0), f64x2.sub(east, west)));
  const lower = f64x2.extract_lane(rows, 0);
  return lower + f64x2.extract_lane(share, 1) * (f64x2.extract_lane(rows, 1) - lower);
}

/**
 * `chunk` is its record of `Field`s. `addresses` holds, as 32-bit numbers, the track's longitudes and latitudes; the
 * profile's heights, zones, clutter and lifts; the clutter's heights; and the chunk's heights, codes, clutter and lifts.
 * An absent one is 0. Returns the index of the first place on missing land, or −1.
 */
export function readRun(addresses: usize, chunk: usize, first: i32, end: i32, shiftDeg: f64): i32 {
  const longitudes = load<usize>(addresses);
  const latitudes = load<usize>(addresses, 4);
  const heightsM = load<usize>(addresses, 8);
  const zones = load<usize>(addresses, 12);
  const nodes = load<usize>(addresses, 28);
  const codes = load<usize>(addresses, 32);
  const clutter = load<usize>(addresses, 36);
  const lifts = load<usize>(addresses, 40);
  const columns = <i32>load<f64>(chunk, 16);
  const last = f64x2.sub(f64x2.sub(v128.load(chunk, 16), f64x2.splat(1)), f64x2.splat(INSIDE));
  const corner = f64x2.add(v128.load(chunk, 32), pair(shiftDeg, 0));
  const perDeg = v128.load(chunk, 48);
  const hasMissing = load<f64>(chunk, 64) !== 0;
  const hasMore = hasMissing || clutter !== 0 || lifts !== 0;
  let firstMissing = -1;
  for (let i = first; i < end; i++) {
    const unheld = f64x2.mul(f64x2.sub(pairAt(longitudes, latitudes, i), corner), perDeg);
    const place = f64x2.pmin(f64x2.pmax(unheld, f64x2.splat(0)), last);
    const whole = f64x2.floor(place);
    const share = f64x2.sub(place, whole);
    const below = asIntegers(whole);
    const node = i32x4.extract_lane(below, 2) * columns + i32x4.extract_lane(below, 0);
    const rounded = asIntegers(f64x2.floor(f64x2.add(place, f64x2.splat(0.5))));
    const nearest = i32x4.extract_lane(rounded, 2) * columns + i32x4.extract_lane(rounded, 0);
    const zone = load<u8>(codes + nearest) & 3;
    store<u8>(zones + i, zone);
    // Water is level right up to the shore.
    if (zone === SEA) store<f64>(heightsM + 8 * i, load<f32>(nodes + 4 * nearest));
    else store<f64>(heightsM + 8 * i, interpolated(nodes + 4 * node, 4 * columns, share));
    if (!hasMore) continue;
    if (clutter !== 0)
      store<f64>(
        load<usize>(addresses, 16) + 8 * i,
        load<f64>(load<usize>(addresses, 24) + 8 * <i32>load<u8>(clutter + nearest)),
      );
    if (lifts !== 0) store<f64>(load<usize>(addresses, 20) + 8 * i, interpolated(lifts + 4 * node, 4 * columns, share));
    const around = (<u32>load<u16>(codes + node)) | (<u32>load<u16>(codes + node + columns));
    if (hasMissing && firstMissing < 0 && (around | (around >> 8)) & MISSING_FLAG) firstMissing = i;
  }
  return firstMissing;
}

export function clear(array: usize, bytes: usize, value: u8): void {
  memory.fill(array, value, bytes);
}
