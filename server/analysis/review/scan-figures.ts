import { compassDeg } from "../../../terrain/geodesy.js";
import { type Measure, type Scene, sumOf } from "../aggregate/aggregate.js";
import { nearestPointing, type Pointing, type Sweep } from "../aggregate/beam.js";
import type { BeamSum } from "../aggregate/beam-sum.js";
import { withChannelsMerged } from "../aggregate/channels.js";
import { Lattice } from "../aggregate/lattice.js";
import type { Sightings } from "../aggregate/signals.js";
import { between, type Steps } from "../aggregate/steps.js";

/** From these lengths of a list up, its figures are found more coarsely, so that their time keeps in proportion. */
const [LONG, VERY_LONG] = [2000, 20_000];
/** 0.05 dB. */
const LONG_TOLERANCE = 0.0116;

/** The sum that the figures of a scan are taken from. */
export function scanSumOf(scene: Scene, sightings: Sightings, { band, levelsDb }: Measure, limit: number): BeamSum {
  const measure = { levelsDb, band: levelsDb.length > VERY_LONG ? withChannelsMerged(band) : band };
  return sumOf(scene, sightings, measure, limit, levelsDb.length > LONG ? LONG_TOLERANCE : undefined);
}

interface Peak {
  at: Pointing;
  value: number;
}

/** Walks uphill within `limits`, in steps that shrink from `firstStep` of the lattice's to `lastStep`. */
function* climb(sum: BeamSum, start: Peak, limits: Sweep, firstStep: number, lastStep: number): Steps<Peak> {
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

/** The highest sum within half a degree of each whole azimuth in the sweep, by rising azimuth. */
export function* sumsByAzimuth(sum: BeamSum): Steps<{ azimuthDeg: number; value: number }[]> {
  const lattice = new Lattice(sum);
  const { fromDeg, spanDeg } = sum.sweep;
  const samples = Math.ceil(1 / (lattice.azimuthStepDeg || 1));
  const highest = new Map<number, number>();
  let elevationDeg = sum.sweep.lowDeg;
  for (let middleDeg = Math.round(fromDeg); middleDeg <= Math.round(fromDeg + spanDeg); middleDeg++) {
    const leftDeg = Math.max(fromDeg, middleDeg - 0.5);
    const done = (leftDeg - fromDeg) / (spanDeg || 1);
    const slice: Sweep = { ...sum.sweep, fromDeg: leftDeg };
    slice.spanDeg = Math.min(fromDeg + spanDeg, middleDeg + 0.5) - leftDeg;
    // The last slice's best tilt is a good first guess, and lets most other tilts skip the search over tunings.
    const guess = nearestPointing(slice, middleDeg, elevationDeg);
    let peak: Peak = { at: guess, value: sum.quick(guess, 0) };
    for (let i = 0; i < samples; i++) {
      const azimuthDeg = leftDeg + ((i + 0.5) / samples) * slice.spanDeg;
      for (let row = 0; row <= lattice.rows && sum.boundAt(azimuthDeg) > peak.value * 1.01; row++) {
        const at = { azimuthDeg, elevationDeg: lattice.at(0, row).elevationDeg };
        const value = sum.quick(at, peak.value);
        if (value > peak.value) peak = { at, value };
        if (sum.isWorthAPause()) yield done;
      }
    }
    peak = yield* between(done, done, climb(sum, peak, slice, 1 / 2, 1 / 4));
    elevationDeg = peak.at.elevationDeg;
    const azimuthDeg = compassDeg(spanDeg === 0 ? fromDeg : middleDeg);
    highest.set(azimuthDeg, Math.max(peak.value, highest.get(azimuthDeg) ?? 0));
  }
  return [...highest].sort(([one], [other]) => one - other).map(([azimuthDeg, value]) => ({ azimuthDeg, value }));
}

/** In steps of the lattice. A sample takes as long as the list is, and a crowd's edge is smoother than one site's. */
const finestStepFor = (signals: number): number => (signals > VERY_LONG ? 1 : signals > LONG ? 1 / 2 : 1 / 4);
const SUBSAMPLES = 8;

/**
 * The share of the scan, 0 to 1, for which the sum is over a limit. A sector narrower than the sweep, as that of a
 * radar with no heading, is turned to where the share is greatest.
 */
export function* shareOver(sum: BeamSum, limit: number, sectorDeg: number): Steps<number> {
  const lattice = new Lattice(sum);
  const { columns, rows } = lattice;
  const finestStep = finestStepFor(sum.signals.length);
  // Between samples that are farther apart, a main lobe rises over the straight line by about this much on average.
  const bulge = finestStep > 1 / 4 ? Math.log(lattice.slack(finestStep)) / 4 : 0;
  const known = new Map<number, number>();
  /** ln(sum / limit). */
  const excessAt = (column: number, row: number): number => {
    const at = lattice.at(Math.min(column, columns), Math.min(row, rows));
    const key = (Math.min(column, columns) * (rows / finestStep + 1) + Math.min(row, rows)) / finestStep;
    if (!known.has(key)) known.set(key, Math.log(sum.quick(at, limit / lattice.slack(1)) / limit));
    return known.get(key)!;
  };
  const shareOf = (column: number, row: number, step: number): number => {
    const corners = [0, 1, 2, 3].map((i) => excessAt(column + (i % 2) * step, row + (i >> 1) * step));
    const slack = Math.log(lattice.slack(step));
    if (Math.max(...corners) <= -slack) return 0;
    if (Math.min(...corners) > slack) return 1;
    if (step <= finestStep) return interpolatedShare(corners.map((corner) => corner + bulge));
    const half = step / 2;
    const quarter = (across: number, up: number): number =>
      shareOf(column + (columns > 0 ? across * half : 0), row + (rows > 0 ? up * half : 0), half);
    return (quarter(0, 0) + quarter(1, 0) + quarter(0, 1) + quarter(1, 1)) / 4;
  };
  const shares = new Float64Array(Math.max(1, columns));
  for (const column of shares.keys()) {
    if ([0, 1].every((side) => sum.boundAt(lattice.at(column + side, 0).azimuthDeg) <= limit)) continue;
    for (let row = 0; row < Math.max(1, rows); row++) {
      shares[column] += shareOf(column, row, 1);
      if (sum.isWorthAPause()) yield column / shares.length;
    }
    shares[column] /= Math.max(1, rows);
  }

  const width = Math.max(1, Math.min(columns, Math.round(sectorDeg / (lattice.azimuthStepDeg || 1))));
  let inSector = shares.slice(0, width).reduce((total, share) => total + share);
  let most = inSector;
  for (let first = 1; first <= columns - (sum.sweep.spanDeg === 360 ? 1 : width); first++) {
    inSector += shares[(first + width - 1) % columns] - shares[first - 1];
    most = Math.max(most, inSector);
  }
  return Math.min(1, most / width);
}

/** The share of a cell over which the bilinear surface through its corners is positive. */
function interpolatedShare([lowLeft, lowRight, topLeft, topRight]: number[]): number {
  let share = 0;
  for (let i = 0.5; i < SUBSAMPLES; i++) {
    const left = lowLeft + (i / SUBSAMPLES) * (topLeft - lowLeft);
    const right = lowRight + (i / SUBSAMPLES) * (topRight - lowRight);
    if (left > 0 || right > 0) share += left > 0 && right > 0 ? 1 : Math.max(left, right) / Math.abs(left - right);
  }
  return share / SUBSAMPLES;
}
