export const BLOCK_BITS: i32 = 4;
export const WIDE_BITS: i32 = 8;

export function doubleAt(array: usize, index: i32): f64 {
  return load<f64>(array + ((<usize>index) << 3));
}

export function setDouble(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((<usize>index) << 3), value);
}

export function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((<usize>index) << 2), value);
}

/** The built-in `min` and `max` handle NaN and −0, and so are several times slower than `lesser` and `greater`. */
export function lesser(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function greater(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

/** A ray's heights, with the highest of each block of 16 and of 256, worked out when first needed. */
export class Ground {
  heightsM: usize;
  blockTopsM: usize;
  wideTopsM: usize;
  private blockedTo: i32 = 0;

  constructor(capacity: i32) {
    this.heightsM = heap.alloc(8 * capacity);
    this.blockTopsM = heap.alloc(8 * ((capacity >> BLOCK_BITS) + 1));
    this.wideTopsM = heap.alloc(8 * ((capacity >> WIDE_BITS) + 1));
  }

  start(): void {
    this.blockedTo = 0;
    setDouble(this.blockTopsM, 0, -Infinity);
    setDouble(this.wideTopsM, 0, -Infinity);
  }

  blockTo(lastIndex: i32): void {
    for (let i = this.blockedTo + 1; i <= lastIndex; i++) {
      const heightM = doubleAt(this.heightsM, i);
      const block = i >> BLOCK_BITS;
      const wide = i >> WIDE_BITS;
      setDouble(
        this.blockTopsM,
        block,
        block << BLOCK_BITS === i ? heightM : greater(heightM, doubleAt(this.blockTopsM, block)),
      );
      setDouble(
        this.wideTopsM,
        wide,
        wide << WIDE_BITS === i ? heightM : greater(heightM, doubleAt(this.wideTopsM, wide)),
      );
    }
    if (lastIndex > this.blockedTo) this.blockedTo = lastIndex;
  }
}
