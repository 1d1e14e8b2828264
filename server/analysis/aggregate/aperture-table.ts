import { RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import type { TwoPlanePattern } from "../../radio/antennas/pattern.js";
import { ratioOf } from "./decibels.js";

const STEPS_PER_BEAMWIDTH = 512;
const STEPS = 16 * STEPS_PER_BEAMWIDTH;
/** A step whose middle is farther than this share from the straight line holds a break in the mask, and is not used. */
const MOST_ERROR = 2e-5;

/** One plane's level, as a ratio to the peak, in straight steps. Each step is filled when it is first needed. */
class Cut {
  readonly stepsPerUnit: number = NaN;
  /** For each step: the level at its start, and the change along it. */
  private readonly entries = new Float64Array(2 * STEPS);

  constructor(
    beamwidthDeg: number,
    private readonly exact: (measure: number) => number,
  ) {
    this.stepsPerUnit = STEPS_PER_BEAMWIDTH / (beamwidthDeg * RADIANS_PER_DEGREE);
  }

  at(measure: number): number {
    const place = measure * this.stepsPerUnit;
    if (!(place < STEPS)) return NaN;
    const step = place | 0;
    if (this.entries[2 * step] === 0) this.fill(step);
    return this.entries[2 * step] + (place - step) * this.entries[2 * step + 1];
  }

  private fill(step: number): void {
    const [start, middle, end] = [0, 0.5, 1].map((share) => this.exact((step + share) / this.stepsPerUnit));
    this.entries[2 * step] = Math.abs((start + end) / 2 - middle) <= MOST_ERROR * middle ? start : NaN;
    this.entries[2 * step + 1] = end - start;
  }
}

/** The gain of a pattern that is the sum of two cuts over a floor, as M.1851's masks are, with no trigonometry. */
export class ApertureTable {
  private readonly across: Cut;
  private readonly up: Cut;
  private readonly peak: number = NaN;
  private readonly floor: number = NaN;
  private readonly envelope = new Float64Array(STEPS);

  constructor(private readonly pattern: TwoPlanePattern) {
    const { gainDbi, peakDbi, floorDbi, azimuthBeamwidthDeg, elevationBeamwidthDeg } = pattern;
    const level = (across: number, up: number): number =>
      ratioOf(gainDbi(across / RADIANS_PER_DEGREE, up / RADIANS_PER_DEGREE, 0, 0, 0) - peakDbi);
    this.across = new Cut(azimuthBeamwidthDeg, (tangent) => level(Math.atan(tangent), 0));
    this.up = new Cut(elevationBeamwidthDeg, (sine) => level(0, Math.asin(sine)));
    [this.peak, this.floor] = [ratioOf(peakDbi), ratioOf(floorDbi)];
  }

  /** The highest gain at any tilt, as a ratio, toward a direction whose component across the beam is at least `sine`. */
  highestFrom(sine: number): number {
    const step = Math.min(STEPS - 1, (sine * this.across.stepsPerUnit) | 0);
    return (this.envelope[step] ||= ratioOf(
      this.pattern.gainDbi(Math.asin(step / this.across.stepsPerUnit) / RADIANS_PER_DEGREE, 0, 0, 180, 0),
    ));
  }

  /** As a ratio, from the tangent of the angle across and the sine of that up. NaN where the table has no entry. */
  gain(tangent: number, sine: number): number {
    // A tangent of −0, or under, is behind the aperture.
    if (!(1 / tangent > 0)) return NaN;
    const gain = this.peak * this.across.at(tangent) * this.up.at(sine);
    return gain < this.floor ? this.floor : gain;
  }
}
