import { BLOCK_BITS, doubleAt, greater, Ground, intAt, lesser, setDouble, setInt, WIDE_BITS } from "./ground";

/**
 * The upper convex hull of a growing profile, as a stack. Heights are lowered by the Earth's curve, so that sight
 * lines are straight, and counted from the near antenna. Distances are in steps, and slopes in metres a step.
 */
export class Hull {
  /** The steepest slope from the near antenna, and the first point that has it. */
  nearSlope: f64 = 0;
  nearIndex: i32 = 0;
  /** After `lookBack`: the vertex that the far antenna's tangent touches. The next search starts there. */
  farVertex: i32 = 0;
  /** After `tightestClearance`: the point with the greatest ν. */
  worstIndex: i32 = 0;
  nearAltitudeM: f64 = 0;
  lastIndex: i32 = 0;
  top: i32 = 0;
  /** Of each vertex: its distance, and its lowered height. */
  steps: usize;
  loweredM: usize;
  /** For each vertex, the first vertex of its run of equal ground heights, so that a search can skip level ground. */
  private levelFrom: usize;
  private summitVertex: i32 = 0;

  constructor(
    public ground: Ground,
    public dropPerStep2: f64,
    capacity: i32,
  ) {
    this.steps = heap.alloc(8 * capacity);
    this.loweredM = heap.alloc(8 * capacity);
    this.levelFrom = heap.alloc(4 * capacity);
  }

  start(nearAltitudeM: f64): void {
    this.nearAltitudeM = nearAltitudeM;
    this.nearSlope = -Infinity;
    this.top = -1;
    this.lastIndex = this.farVertex = this.summitVertex = this.worstIndex = 0;
  }

  lowered(steps: f64, altitudeM: f64): f64 {
    return altitudeM - this.nearAltitudeM - this.dropPerStep2 * steps * steps;
  }

  private push(index: i32): void {
    const steps = this.steps;
    const loweredM = this.loweredM;
    const u = <f64>index;
    const y = this.lowered(u, doubleAt(this.ground.heightsM, index));
    if (y > this.nearSlope * u) {
      this.nearSlope = y / u;
      this.nearIndex = index;
    }
    let top = this.top;
    for (; top > 0; top--) {
      const baseU = doubleAt(steps, top - 1);
      const baseM = doubleAt(loweredM, top - 1);
      if ((doubleAt(loweredM, top) - baseM) * (u - baseU) > (y - baseM) * (doubleAt(steps, top) - baseU)) break;
    }
    this.top = ++top;
    setDouble(steps, top, u);
    setDouble(loweredM, top, y);
  }

  /** Adds the points up to `lastIndex` to the hull. */
  extendTo(lastIndex: i32): void {
    const heightsM = this.ground.heightsM;
    for (let i = this.lastIndex + 1; i <= lastIndex; i++) {
      this.push(i);
      const top = this.top;
      const isLevel = top > 0 && doubleAt(heightsM, this.indexOf(top - 1)) === doubleAt(heightsM, i);
      setInt(this.levelFrom, top, isLevel ? intAt(this.levelFrom, top - 1) : top);
    }
    if (lastIndex > this.lastIndex) this.lastIndex = lastIndex;
  }

  /** Extends this hull from the same ground's hull on a smaller Earth, whose vertices include all of this one's. */
  follow(rounder: Hull): void {
    let k = rounder.top;
    while (k >= 0 && doubleAt(rounder.steps, k) > <f64>this.lastIndex) k--;
    while (++k <= rounder.top) this.push(rounder.indexOf(k));
    this.lastIndex = rounder.lastIndex;
  }

  indexOf(vertex: i32): i32 {
    return i32x4.extract_lane(i32x4.trunc_sat_f64x2_s_zero(v128.load64_zero(this.steps + 8 * vertex)), 0);
  }

  /** The steepest slope back to the hull from an antenna beyond its end, at `u` steps and the lowered height `y`. */
  lookBack(u: f64, y: f64): f64 {
    const steps = this.steps;
    const loweredM = this.loweredM;
    const top = this.top;
    const from = min(this.farVertex, top);
    let k = from;
    let riseM = doubleAt(loweredM, k) - y;
    let run = u - doubleAt(steps, k);
    for (; k < top; k++) {
      const nextRiseM = doubleAt(loweredM, k + 1) - y;
      const nextRun = u - doubleAt(steps, k + 1);
      if (nextRiseM * run < riseM * nextRun) break;
      riseM = nextRiseM;
      run = nextRun;
    }
    if (k === from) {
      for (; k > 0; k--) {
        const nextRiseM = doubleAt(loweredM, k - 1) - y;
        const nextRun = u - doubleAt(steps, k - 1);
        if (nextRiseM * run <= riseM * nextRun) break;
        riseM = nextRiseM;
        run = nextRun;
      }
    }
    this.farVertex = k;
    return riseM / run;
  }

  /** How far the hull stands above a line of this slope from the near antenna. */
  summitOver(slope: f64): f64 {
    let k = min(this.summitVertex, this.top);
    while (k < this.top && this.above(k + 1, slope) > this.above(k, slope)) k++;
    while (k > 0 && this.above(k - 1, slope) > this.above(k, slope)) k--;
    this.summitVertex = k;
    return this.above(k, slope);
  }

  private above(vertex: i32, slope: f64): f64 {
    return doubleAt(this.loweredM, vertex) - slope * doubleAt(this.steps, vertex);
  }

  /**
   * After `extendTo` and `lookBack`: the greatest of h − slope·u between the two horizons. A point under a chord of the
   * lowered profile is under that chord of the true profile too, so only the hull's vertices are tested.
   */
  summitBetweenHorizons(slope: f64): f64 {
    const near = <f64>this.nearIndex;
    const drop = this.dropPerStep2;
    let summitM = doubleAt(this.ground.heightsM, this.nearIndex) - this.nearAltitudeM - slope * near;
    for (let k = this.farVertex; k >= 0; k = min(intAt(this.levelFrom, k), k - 1)) {
      const u = doubleAt(this.steps, k);
      if (u <= near) break;
      summitM = greater(summitM, doubleAt(this.loweredM, k) + u * (drop * u - slope));
    }
    return summitM + this.nearAltitudeM;
  }

  /**
   * For a clear sight line of this slope to `far` steps: the least c²/(u·(far − u)), where c is a point's clearance.
   * The point with the least value has the greatest ν. Returns `limit` if no value is under it. The point need not be
   * on the hull, so the search is a branch and bound over blocks of points.
   */
  tightestClearance(far: f64, slope: f64, limit: f64): f64 {
    const ground = this.ground;
    const lastIndex = this.lastIndex;
    const nearM = this.nearAltitudeM;
    const drop = this.dropPerStep2;
    const lowestAt = -slope / (2 * drop);
    ground.blockTo(lastIndex);

    let least = limit;
    if (this.worstIndex > 0) {
      const u = <f64>this.worstIndex;
      const clearanceM = nearM + u * (slope + drop * u) - doubleAt(ground.heightsM, this.worstIndex);
      least = lesser(least, (clearanceM * clearanceM) / (u * (far - u)));
    }
    for (let first = 0, bits = WIDE_BITS; first <= lastIndex;) {
      const last = min(first + (1 << bits) - 1, lastIndex);
      const low = greater(first, lesser(last, lowestAt));
      const wide = greater(first, lesser(last, far / 2));
      const topM = doubleAt(bits === WIDE_BITS ? ground.wideTopsM : ground.blockTopsM, first >> bits);
      const boundM = greater(0, nearM + low * (slope + drop * low) - topM);
      if (boundM * boundM <= least * wide * (far - wide)) {
        if (bits === WIDE_BITS) {
          bits = BLOCK_BITS;
          continue;
        }
        for (let i = max(first, 1); i <= last; i++) {
          const u = <f64>i;
          const clearanceM = nearM + u * (slope + drop * u) - doubleAt(ground.heightsM, i);
          if (clearanceM * clearanceM >= least * (u * (far - u))) continue;
          least = (clearanceM * clearanceM) / (u * (far - u));
          this.worstIndex = i;
        }
      }
      first = last + 1;
      if ((first & ((1 << WIDE_BITS) - 1)) === 0) bits = WIDE_BITS;
    }
    return least;
  }
}
