import type { Beam, Pointing, Sweep } from "./beam.js";
import { ratioOf } from "./decibels.js";

/** Allows for a main lobe that bends more than the parabola through its 3 dB points. */
const CAUTION = 1.5;
/** A real side lobe is up to so many rows wide. */
const LOBE_ROWS = 8;

/** Pointings about half a beamwidth apart, with the sweep's edges among them. */
export class Lattice {
  /** The number of steps from the first pointing to the last on each axis; 0 if the beam does not move on it. */
  readonly columns: number;
  readonly rows: number;
  readonly azimuthStepDeg: number;
  readonly elevationStepDeg: number;
  /** How many rows past the tilt nearest to a signal a side lobe may give it more gain. */
  readonly lobeRows: number;
  readonly sweep: Sweep;
  private readonly firstLossDb: number;

  constructor({ beam, sweep }: { beam: Beam; sweep: Sweep }) {
    const [acrossDeg, upDeg] = beam.grainDeg;
    this.sweep = sweep;
    this.lobeRows = beam.pattern.shape === "two-plane" && !beam.pattern.smooth ? LOBE_ROWS : 0;
    this.columns = Math.ceil((2 * sweep.spanDeg) / acrossDeg);
    this.rows = Math.ceil((2 * (sweep.highDeg - sweep.lowDeg)) / upDeg);
    this.azimuthStepDeg = sweep.spanDeg / Math.max(1, this.columns);
    this.elevationStepDeg = (sweep.highDeg - sweep.lowDeg) / Math.max(1, this.rows);
    this.firstLossDb = CAUTION * 3 * ((this.azimuthStepDeg / acrossDeg) ** 2 + (this.elevationStepDeg / upDeg) ** 2);
  }

  at(column: number, row: number): Pointing {
    return { azimuthDeg: this.azimuthDegAt(column), elevationDeg: this.elevationDegAt(row) };
  }

  azimuthDegAt(column: number): number {
    return this.sweep.fromDeg + column * this.azimuthStepDeg;
  }

  elevationDegAt(row: number): number {
    return this.sweep.lowDeg + row * this.elevationStepDeg;
  }

  /**
   * The ratio by which a peak can exceed its nearest sample, with samples `steps` apart. A sum of main lobes falls from
   * its peak no faster than one lobe does: 12 dB times the square of the offset in beamwidths.
   */
  slack(steps: number): number {
    return ratioOf(this.firstLossDb * steps * steps);
  }
}
