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

  private push(u: f64): void {
    // Adding 2⁵² leaves a whole number in the low bits.
    const index = <i32>reinterpret<i64>(u + 4503599627370496);
    const steps = this.steps;
    const loweredM = this.loweredM;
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

  /** Adds the points up to `lastIndex` to the hull. It does what `push` does, with the last vertex kept at hand. */
  extendTo(lastIndex: i32): void {
    if (lastIndex <= this.lastIndex) return;
    const heightsM = this.ground.heightsM;
    const steps = this.steps;
    const loweredM = this.loweredM;
    const levelFrom = this.levelFrom;
    const nearM = this.nearAltitudeM;
    const drop = this.dropPerStep2;
    let nearSlope = this.nearSlope;
    let top = this.top;
    let i = this.lastIndex;
    let u = <f64>i;
    let y = doubleAt(loweredM, top);
    let heightM = doubleAt(heightsM, i);
    let runStart = top > 0 ? intAt(levelFrom, top) : top;
    while (++i <= lastIndex) {
      let topU = u++;
      let topM = y;
      const isLevel = doubleAt(heightsM, i) === heightM;
      heightM = doubleAt(heightsM, i);
      y = heightM - nearM - drop * u * u;
      if (y > nearSlope * u) {
        nearSlope = y / u;
        this.nearIndex = i;
      }
      // Level ground follows the Earth's curve, so once two of its points are vertices, the rest are too.
      if (!isLevel || runStart === top) {
        const before = top;
        for (; top > 0; top--) {
          const baseU = doubleAt(steps, top - 1);
          const baseM = doubleAt(loweredM, top - 1);
          if ((topM - baseM) * (u - baseU) > (y - baseM) * (topU - baseU)) break;
          topU = baseU;
          topM = baseM;
        }
        runStart = isLevel && top === before && top >= 0 ? top : top + 1;
      }
      setDouble(steps, ++top, u);
      setDouble(loweredM, top, y);
      setInt(levelFrom, top, runStart);
    }
    this.nearSlope = nearSlope;
    this.top = top;
    this.lastIndex = lastIndex;
  }

  /** Extends this hull from the same ground's hull on a smaller Earth, whose vertices include all of this one's. */
  follow(rounder: Hull): void {
    const steps = rounder.steps;
    const top = rounder.top;
    const lastU = <f64>this.lastIndex;
    let k = top;
    while (k >= 0 && doubleAt(steps, k) > lastU) k--;
    while (++k <= top) this.push(doubleAt(steps, k));
    this.lastIndex = rounder.lastIndex;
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
    const steps = this.steps;
    const loweredM = this.loweredM;
    const top = this.top;
    const from = min(this.summitVertex, top);
    let k = from;
    let summitM = doubleAt(loweredM, k) - slope * doubleAt(steps, k);
    for (; k < top; k++) {
      const nextM = doubleAt(loweredM, k + 1) - slope * doubleAt(steps, k + 1);
      if (nextM <= summitM) break;
      summitM = nextM;
    }
    for (const hasMoved = k > from; !hasMoved && k > 0; k--) {
      const nextM = doubleAt(loweredM, k - 1) - slope * doubleAt(steps, k - 1);
      if (nextM <= summitM) break;
      summitM = nextM;
    }
    this.summitVertex = k;
    return summitM;
  }

  /**
   * After `extendTo` and `lookBack`: the greatest of h − slope·u between the two horizons. A point under a chord of the
   * lowered profile is under that chord of the true profile too, so only the hull's vertices are tested.
   */
  summitBetweenHorizons(slope: f64): f64 {
    const near = <f64>this.nearIndex;
    const drop = this.dropPerStep2;
    let summitM = doubleAt(this.ground.heightsM, this.nearIndex) - this.nearAltitudeM - slope * near;
    const steps = this.steps;
    const loweredM = this.loweredM;
    const levelFrom = this.levelFrom;
    for (let k = this.farVertex; k >= 0; k = min(intAt(levelFrom, k), k - 1)) {
      const u = doubleAt(steps, k);
      if (u <= near) break;
      summitM = greater(summitM, doubleAt(loweredM, k) + u * (drop * u - slope));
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
