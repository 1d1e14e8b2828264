const BLOCK_BITS = 4;
const BLOCK = 1 << BLOCK_BITS;
const WIDE_BITS = 8;

/**
 * The upper convex hull of a profile that grows outward from point 0 at an even step, on an Earth of one radius.
 * Heights are lowered by the Earth's curve, y = h − 500u²/a, so that sight lines are straight; slopes are in m/km.
 */
export class Skyline {
  /** How far the Earth falls away at 1 km, in metres. */
  readonly dropPerKm2: number;
  /** The steepest slope from the near antenna to any point. */
  nearSlope: number = -Infinity;
  /** After `lookBack`: the steepest slope from the far antenna back to any point. */
  farSlope: number = -Infinity;
  /** After `tightestClearance`: the point with the greatest ν. */
  worstIndex: number = 0;

  private heightsM: Float64Array = new Float64Array(0);
  private nearAltitudeM: number = NaN;
  private lastIndex: number = 0;
  // The hull, as a stack.
  private top: number = -1;
  private readonly indices: Int32Array;
  private readonly loweredM: Float64Array;
  // Each search starts where the last one ended, since its answer is usually near.
  private nearVertex: number = 0;
  private farVertex: number = 0;
  private summitVertex: number = 0;
  // The highest ground in blocks of 16 and 256 points, worked out when first needed.
  private readonly blockTopsM: Float64Array;
  private readonly wideTopsM: Float64Array;
  private blockedTo: number = 0;

  constructor(
    private readonly stepKm: number,
    capacity: number,
    earthRadiusKm: number,
  ) {
    this.dropPerKm2 = 500 / earthRadiusKm;
    this.indices = new Int32Array(capacity);
    this.loweredM = new Float64Array(capacity);
    this.blockTopsM = new Float64Array((capacity >> BLOCK_BITS) + 1);
    this.wideTopsM = new Float64Array((capacity >> WIDE_BITS) + 1);
  }

  start(heightsM: Float64Array, nearAltitudeM: number): void {
    this.heightsM = heightsM;
    this.nearAltitudeM = nearAltitudeM;
    this.nearSlope = -Infinity;
    this.top = -1;
    this.lastIndex = this.blockedTo = this.nearVertex = this.farVertex = this.summitVertex = this.worstIndex = 0;
    this.blockTopsM.fill(-Infinity);
    this.wideTopsM.fill(-Infinity);
  }

  /** Adds the points up to `lastIndex` to the hull. */
  extendTo(lastIndex: number): void {
    const { heightsM, indices, loweredM, stepKm } = this;
    let { top } = this;
    for (let i = this.lastIndex + 1; i <= lastIndex; i++) {
      const atKm = i * stepKm;
      const y = heightsM[i] - this.dropPerKm2 * atKm * atKm;
      if (y - this.nearAltitudeM > this.nearSlope * atKm) this.nearSlope = (y - this.nearAltitudeM) / atKm;
      while (top > 0) {
        const baseIndex = indices[top - 1];
        const baseM = loweredM[top - 1];
        if ((loweredM[top] - baseM) * (i - baseIndex) > (y - baseM) * (indices[top] - baseIndex)) break;
        top--;
      }
      indices[++top] = i;
      loweredM[top] = y;
      this.lastIndex = i;
    }
    this.top = top;
  }

  /** Moves the near antenna up or down, and finds its tangent to the hull afresh. */
  lookAhead(altitudeM: number): void {
    const { indices, loweredM, top } = this;
    let k = this.nearVertex < top ? this.nearVertex : top;
    while (k < top && (loweredM[k + 1] - altitudeM) * indices[k] > (loweredM[k] - altitudeM) * indices[k + 1]) k++;
    while (k > 0 && (loweredM[k - 1] - altitudeM) * indices[k] >= (loweredM[k] - altitudeM) * indices[k - 1]) k--;
    this.nearAltitudeM = altitudeM;
    this.nearVertex = k;
    this.nearSlope = (loweredM[k] - altitudeM) / (indices[k] * this.stepKm);
  }

  /** Finds the tangent to the hull from an antenna over the point `index`, beyond the hull's end. */
  lookBack(index: number, altitudeM: number): void {
    const { indices, loweredM, top } = this;
    const atKm = index * this.stepKm;
    const y = altitudeM - this.dropPerKm2 * atKm * atKm;
    const from = this.farVertex < top ? this.farVertex : top;
    let k = from;
    while (k < top && (loweredM[k + 1] - y) * (index - indices[k]) >= (loweredM[k] - y) * (index - indices[k + 1])) k++;
    if (k === from) {
      while (k > 0 && (loweredM[k - 1] - y) * (index - indices[k]) > (loweredM[k] - y) * (index - indices[k - 1])) k--;
    }
    this.farVertex = k;
    this.farSlope = (loweredM[k] - y) / ((index - indices[k]) * this.stepKm);
  }

  /** The greatest of y − slope·u over all points. */
  summitOver(slope: number): number {
    const { indices, loweredM, top } = this;
    const perStep = slope * this.stepKm;
    let k = this.summitVertex < top ? this.summitVertex : top;
    while (k < top && loweredM[k + 1] - loweredM[k] > perStep * (indices[k + 1] - indices[k])) k++;
    while (k > 0 && loweredM[k] - loweredM[k - 1] < perStep * (indices[k] - indices[k - 1])) k--;
    this.summitVertex = k;
    return loweredM[k] - perStep * indices[k];
  }

  /**
   * For a clear sight line to an antenna over the point `index`: the least c²/(i·(index − i)), where c is a point's
   * clearance. The point with the least value has the greatest ν. Returns `limit` if no value is under it. The point
   * need not be on the hull, so the search is a branch and bound over blocks of points.
   */
  tightestClearance(index: number, nearAltitudeM: number, farAltitudeM: number, limit: number): number {
    const { heightsM, lastIndex } = this;
    this.extendBlocks();
    const curve = this.dropPerKm2 * this.stepKm * this.stepKm;
    const tilt = (farAltitudeM - nearAltitudeM) / index - curve * index;
    const lowestAt = -tilt / (2 * curve);
    const middle = index / 2;

    let least = limit;
    if (this.worstIndex > 0) {
      const i = this.worstIndex;
      const clearanceM = nearAltitudeM + i * (tilt + curve * i) - heightsM[i];
      least = Math.min(least, (clearanceM * clearanceM) / (i * (index - i)));
    }
    for (let first = 0, bits = WIDE_BITS; first <= lastIndex;) {
      const last = Math.min(first + (1 << bits) - 1, lastIndex);
      const low = lowestAt < first ? first : lowestAt > last ? last : lowestAt;
      const wide = middle < first ? first : middle > last ? last : middle;
      const topM = bits === WIDE_BITS ? this.wideTopsM[first >> WIDE_BITS] : this.blockTopsM[first >> BLOCK_BITS];
      const boundM = nearAltitudeM + low * (tilt + curve * low) - topM;
      if (boundM <= 0 || boundM * boundM <= least * wide * (index - wide)) {
        if (bits === WIDE_BITS) {
          bits = BLOCK_BITS;
          continue;
        }
        for (let i = first || 1; i < first + BLOCK && i <= lastIndex; i++) {
          const clearanceM = nearAltitudeM + i * (tilt + curve * i) - heightsM[i];
          if (clearanceM * clearanceM >= least * (i * (index - i))) continue;
          least = (clearanceM * clearanceM) / (i * (index - i));
          this.worstIndex = i;
        }
      }
      first = last + 1;
      if (first % (1 << WIDE_BITS) === 0) bits = WIDE_BITS;
    }
    return least;
  }

  private extendBlocks(): void {
    const { heightsM, blockTopsM, wideTopsM } = this;
    for (let i = this.blockedTo + 1; i <= this.lastIndex; i++) {
      if (heightsM[i] > blockTopsM[i >> BLOCK_BITS]) blockTopsM[i >> BLOCK_BITS] = heightsM[i];
      if (heightsM[i] > wideTopsM[i >> WIDE_BITS]) wideTopsM[i >> WIDE_BITS] = heightsM[i];
    }
    this.blockedTo = this.lastIndex;
  }
}
