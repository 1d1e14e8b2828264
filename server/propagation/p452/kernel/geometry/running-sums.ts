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

  constructor(
    private heightsM: usize,
    private zones: usize,
  ) {}

  start(): void {
    this.v1 = this.v2 = 0;
    this.index = this.sea = this.landRun = this.inlandRun = this.longestLand = this.longestInland = 0;
    this.nearCoast = -1;
  }

  walkTo(index: i32): void {
    for (let i = this.index + 1; i <= index; i++) {
      const hereM = doubleAt(this.heightsM, i);
      const beforeM = doubleAt(this.heightsM, i - 1);
      this.v1 += hereM + beforeM;
      this.v2 += hereM * <f64>(3 * i - 1) + beforeM * <f64>(3 * i - 2);
      const zone = load<u8>(this.zones + i);
      const before = load<u8>(this.zones + i - 1);
      if (zone !== before) this.cross(before, 1);
      this.cross(zone, zone === before ? 2 : 1);
    }
    this.index = index;
  }

  private cross(zone: u8, halves: i32): void {
    if (zone === SEA) {
      if (this.nearCoast < 0) this.nearCoast = this.landRun;
      this.sea += halves;
      this.landRun = this.inlandRun = 0;
      return;
    }
    this.landRun += halves;
    this.inlandRun = zone === INLAND ? this.inlandRun + halves : 0;
    this.longestLand = max(this.longestLand, this.landRun);
    this.longestInland = max(this.longestInland, this.inlandRun);
  }
}
