import { doubleAt } from "./ground";

const INLAND: u8 = 2;
const SEA: u8 = 3;

/** What P.452 sums along a profile. Stretches are in half steps: a point owns the half step on either side of it. */
export class RunningSums {
  /** v1 and v2 of Attachment 2, with the step taken as 1. */
  v1: f64 = 0;
  v2: f64 = 0;
  sea: i32 = 0;
  landRun: i32 = 0;
  longestLand: i32 = 0;
  longestInland: i32 = 0;
  /** The length of land before the first sea, or −1 until the ray meets sea. */
  nearCoast: i32 = 0;
  private inlandRun: i32 = 0;
  private index: i32 = 0;
  /** Σh and Σi·h, from point 1 on. */
  private sumM: f64 = 0;
  private momentM: f64 = 0;
  /** The first point after `index` that is in another zone. */
  private zoneEnd: i32 = 0;
  private points: i32 = 0;

  constructor(
    private heightsM: usize,
    private zones: usize,
  ) {}

  start(points: i32): void {
    this.sumM = this.momentM = 0;
    this.index = this.sea = this.landRun = this.inlandRun = this.longestLand = this.longestInland = 0;
    this.nearCoast = -1;
    this.points = points;
    this.zoneEnd = this.endOfZone(0);
  }

  walkTo(index: i32): void {
    const heightsM = this.heightsM;
    let from = this.index;
    let sumM = this.sumM;
    let momentM = this.momentM;
    let u = <f64>from;
    for (let i = from + 1; i <= index; i++) {
      const heightM = doubleAt(heightsM, i);
      sumM += heightM;
      momentM += heightM * ++u;
    }
    const firstM = doubleAt(heightsM, 0);
    const lastM = doubleAt(heightsM, index);
    this.v1 = 2 * (this.sumM = sumM) + firstM - lastM;
    this.v2 = 6 * (this.momentM = momentM) + firstM - lastM * (3 * u + 1);

    let halves = 0;
    for (let end = this.zoneEnd; end <= index; end = this.zoneEnd = this.endOfZone(end)) {
      this.cross(load<u8>(this.zones + from), halves + 2 * (end - from) - 1);
      from = end;
      halves = 1;
    }
    this.cross(load<u8>(this.zones + from), halves + 2 * (index - from));
    this.index = index;
  }

  private endOfZone(first: i32): i32 {
    const zone = v128.load8_splat(this.zones + first);
    for (let i = first + 1; i < this.points; i += 16) {
      const others = i8x16.bitmask(i8x16.ne(v128.load(this.zones + i), zone));
      if (others !== 0) return i + ctz(others);
    }
    return this.points;
  }

  private cross(zone: u8, halves: i32): void {
    if (zone === SEA) {
      if (this.nearCoast < 0) this.nearCoast = this.landRun;
      this.sea += halves;
      this.landRun = this.inlandRun = 0;
      return;
    }
    this.longestLand = max(this.longestLand, (this.landRun += halves));
    this.longestInland = max(this.longestInland, (this.inlandRun = zone === INLAND ? this.inlandRun + halves : 0));
  }
}
