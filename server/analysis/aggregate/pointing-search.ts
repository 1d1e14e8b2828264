import { nearestPointing, type Pointing, type Sweep } from "./beam.js";
import type { BeamSum } from "./beam-sum.js";
import { ratioOf } from "./decibels.js";
import type { Steps } from "./steps.js";

const HALVINGS = 3;
/** Allows for a main lobe that bends more than the parabola through its 3 dB points. */
const CAUTION = 1.5;
const SEEDS = 8;

/** Pointings about half a beamwidth apart, with the sweep's edges among them. */
export class Lattice {
  /** The number of steps from the first pointing to the last on each axis; 0 if the beam does not move on it. */
  readonly columns: number;
  readonly rows: number;
  readonly azimuthStepDeg: number;
  readonly elevationStepDeg: number;
  readonly sweep: Sweep;
  private readonly firstLossDb: number;

  constructor({ beam, sweep }: Pick<BeamSum, "beam" | "sweep">) {
    const [acrossDeg, upDeg] = beam.grainDeg;
    this.sweep = sweep;
    this.columns = Math.ceil((2 * sweep.spanDeg) / acrossDeg);
    this.rows = Math.ceil((2 * (sweep.highDeg - sweep.lowDeg)) / upDeg);
    this.azimuthStepDeg = sweep.spanDeg / Math.max(1, this.columns);
    this.elevationStepDeg = (sweep.highDeg - sweep.lowDeg) / Math.max(1, this.rows);
    this.firstLossDb = CAUTION * 3 * ((this.azimuthStepDeg / acrossDeg) ** 2 + (this.elevationStepDeg / upDeg) ** 2);
  }

  at(column: number, row: number): Pointing {
    const { fromDeg, lowDeg } = this.sweep;
    return { azimuthDeg: fromDeg + column * this.azimuthStepDeg, elevationDeg: lowDeg + row * this.elevationStepDeg };
  }

  /**
   * The ratio by which a peak can exceed its nearest sample, with samples `steps` apart. A sum of main lobes falls from
   * its peak no faster than one lobe does: 12 dB times the square of the offset in beamwidths.
   */
  slack(steps: number): number {
    return ratioOf(this.firstLossDb * steps * steps);
  }
}

/**
 * Visits the pointings whose sum is over a threshold. The lattice is halved wherever a peak over the threshold could
 * lie between samples. `onOver` returns the new threshold, at once or in steps, and may remove signals.
 */
export function* searchPointings(
  sum: BeamSum,
  firstThreshold: number,
  onOver: (at: Pointing, value: number) => number | Steps<number>,
): Steps {
  const lattice = new Lattice(sum);
  const { columns, rows } = lattice;
  let threshold = firstThreshold;
  let candidates: { column: number; row: number; value: number; upperBound: number }[] = [];
  const mayBeat = (column: number): boolean => sum.boundAt(lattice.at(column, 0).azimuthDeg) > threshold;
  /** Returns the steps that `onOver` has yet to take, if any. */
  const sample = (column: number, row: number, slack: number): Steps<number> | undefined => {
    const value = sum.quick(lattice.at(column, row), threshold / slack);
    const upperBound = value + Math.min(value, sum.nearPart) * (slack - 1);
    if (upperBound <= threshold) return undefined;
    candidates.push({ column, row, value, upperBound });
    const next = value > threshold ? onOver(lattice.at(column, row), value) : threshold;
    if (typeof next !== "number") return next;
    threshold = next;
    return undefined;
  };

  // The likeliest columns go first, so that the threshold rises early.
  const bounds = Array.from({ length: columns + 1 }, (_, column) => sum.boundAt(lattice.at(column, 0).azimuthDeg));
  const order = [...bounds.keys()].filter((column) => bounds[column] > threshold).sort((a, b) => bounds[b] - bounds[a]);
  for (const [index, column] of order.entries()) {
    for (let row = 0; row <= rows && bounds[column] > threshold; row++) {
      const steps = sample(column, row, lattice.slack(1));
      if (steps) threshold = yield* steps;
      if (sum.isWorthAPause()) yield index / order.length / 2;
    }
  }

  for (let halving = 0, step = 1 / 2; halving < HALVINGS; halving++, step /= 2) {
    const earlier = candidates.sort((one, other) => other.value - one.value);
    const seen = new Set<number>();
    candidates = [];
    for (const [index, centre] of earlier.entries()) {
      for (let i = 0; i < 9 && centre.upperBound > threshold; i++) {
        const column = centre.column + ((i % 3) - 1) * step;
        const row = centre.row + (Math.floor(i / 3) - 1) * step;
        const key = (column / step) * (rows / step + 1) + row / step;
        if (column < 0 || column > columns || row < 0 || row > rows || seen.has(key) || !mayBeat(column)) continue;
        seen.add(key);
        const steps = sample(column, row, lattice.slack(step));
        if (steps) threshold = yield* steps;
        if (sum.isWorthAPause()) yield (1 + (halving + index / earlier.length) / HALVINGS) / 2;
      }
    }
  }
}

export interface Peak {
  at: Pointing;
  value: number;
}

/** Walks uphill within `limits`, in steps that shrink from `firstStep` of the lattice's to `lastStep`. */
export function* climb(sum: BeamSum, start: Peak, limits: Sweep, firstStep: number, lastStep: number): Steps<Peak> {
  const { azimuthStepDeg, elevationStepDeg } = new Lattice(sum);
  let peak = start;
  for (let step = firstStep, moves = 0; step >= lastStep && moves < 60; moves++) {
    const from = peak;
    for (let i = 0; i < 4; i++) {
      const by = i % 2 === 0 ? step : -step;
      const at = nearestPointing(
        limits,
        peak.at.azimuthDeg + (i < 2 ? by * azimuthStepDeg : 0),
        peak.at.elevationDeg + (i < 2 ? 0 : by * elevationStepDeg),
      );
      if (Math.hypot(at.azimuthDeg - peak.at.azimuthDeg, at.elevationDeg - peak.at.elevationDeg) < 1e-9) continue;
      const value = sum.quick(at, peak.value);
      if (value > peak.value * (1 + 1e-7)) peak = { at, value };
    }
    if (peak === from) step /= 2;
    if (sum.isWorthAPause()) yield 1;
  }
  return peak;
}

/** The pointing with the highest sum. If no sum is over `threshold`, the result may not be the highest. */
export function* worstPointing(sum: BeamSum, threshold: number): Steps<Peak> {
  const strongest = sum.signals.toSorted((one, other) => other.most - one.most).slice(0, SEEDS);
  let peak: Peak = { at: nearestPointing(sum.sweep, 0, 0), value: -1 };
  for (const { azimuthDeg, elevationDeg } of strongest) {
    const at = nearestPointing(sum.sweep, azimuthDeg, elevationDeg);
    const value = sum.quick(at, Math.max(0, peak.value));
    if (value > peak.value) peak = { at, value };
    if (sum.isWorthAPause()) yield 0;
  }
  // Without this margin, a sum that is the same at many pointings would be refined at every one.
  const raised = (value: number): number => value * 1.001;
  yield* searchPointings(sum, Math.max(threshold, raised(peak.value)), (at, value) =>
    raised((peak = { at, value }).value),
  );
  return peak.value * 1.01 > threshold ? yield* climb(sum, peak, sum.sweep, 2 ** -(HALVINGS + 1), 2 ** -9) : peak;
}
