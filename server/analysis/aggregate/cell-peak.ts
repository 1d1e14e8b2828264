// The highest sum within one small cell of pointings and tunings. It can be exact to about 0.0001 dB, because the power
// left for an application is a small difference between the sum and the limit.
import { clamp } from "../../../terrain/numbers.js";
import type { Aim } from "./aim.js";
import type { Pointing } from "./beam.js";
import type { Response } from "./channels.js";
import { type FarBin, type FarTerm, sampledAt } from "./far-sum.js";
import type { Lattice } from "./lattice.js";
import type { Signal } from "./signals.js";

/** A real pointing and tuning, at which the sum is at least `total`. */
export interface CellPeak extends Pointing {
  tuningMhz: number;
  total: number;
}

/** What is known of a cell's highest sum. If the search ran to its end, `bound` is the peak's total. */
export interface CellFinding {
  bound: number;
  peak?: CellPeak;
}

/** Whether it is enough to know that the highest sum is between two values. If so, it must be for any closer two. */
export type IsEnough = (least: number, most: number) => boolean;

/** A signal in a sum, at a share of its power. */
export interface Source {
  signal: Signal;
  response: Response;
  scale: number;
}

export interface Cell {
  aim: Aim;
  lattice: Lattice;
  lowMhz: number;
  highMhz: number;
  /** The signals that the beam comes near, and the most that each then adds to its power through the far lobes. */
  near: Source[];
  nearMosts: number[];
  far: FarBin;
  /** All else, at its highest. */
  steady: number;
  /** A term over this is taken without its response's table. */
  large: number;
}

/** The first search leaves out the weakest terms, up to this share of the sum. */
const WEAK = 0.01;
const MOST_TUNINGS = 512;
const MOST_CLIMBS = 16;
/** In steps of the lattice: where the search with all the terms takes over, and where it ends. */
const [HANDOVER_STEP, LAST_STEP] = [2 ** -4, 2 ** -8];
/** As shares of the sum: the most by which the responses' tables are out, and by which it rises between two tunings. */
const [TABLE_ERROR, TUNING_SLACK] = [5e-4, 0.03];

/** Some of a cell's terms. Their sum is in two halves, so that a step in pointing or in tuning computes only its own. */
class CellSum {
  /** `tunings` is the number of steps from the lowest tuning to the highest. */
  constructor(
    readonly cell: Cell,
    readonly tunings: number,
    readonly near: Source[],
    private readonly far: FarTerm[],
  ) {}

  tuningMhzAt(tuning: number): number {
    const { lowMhz, highMhz } = this.cell;
    return lowMhz + ((highMhz - lowMhz) * tuning) / Math.max(1, this.tunings);
  }

  aimAt(column: number, row: number): Aim {
    const { aim, lattice } = this.cell;
    return aim.turnTo(lattice.azimuthDegAt(column), lattice.elevationDegAt(row));
  }

  powersAt(column: number, row: number): number[] {
    const { near } = this;
    const aim = this.aimAt(column, row);
    const powers = [];
    for (let i = 0; i < near.length; i++) powers.push(near[i].scale * aim.nearPower(near[i].signal));
    return powers;
  }

  /** The near terms' responses, then the sum of all else. */
  responsesAt(tuning: number): number[] {
    const { cell, near, far } = this;
    const tuningMhz = this.tuningMhzAt(tuning);
    const responses = [];
    for (let i = 0; i < near.length; i++) responses.push(near[i].response.most(tuningMhz, tuningMhz));
    let rest = cell.steady + sampledAt(cell.far, tuning / Math.max(1, this.tunings));
    for (let i = 0; i < far.length; i++) rest += far[i].power * far[i].response.most(tuningMhz, tuningMhz);
    responses.push(rest);
    return responses;
  }
}

function totalOf(powers: number[], responses: number[]): number {
  let total = responses[powers.length];
  for (let i = 0; i < powers.length; i++) total += powers[i] * responses[i];
  return total;
}

/** A place in a cell, in steps of its lattice. */
type Place = [column: number, row: number, tuning: number];

/** Walks uphill on a cell's sum. */
class Climber {
  total: number;
  private powers: number[];
  private responses: number[];

  constructor(
    private readonly sum: CellSum,
    readonly at: Place,
  ) {
    this.powers = sum.powersAt(at[0], at[1]);
    this.responses = sum.responsesAt(at[2]);
    this.total = totalOf(this.powers, this.responses);
  }

  /** Moves along one axis, if the sum is higher there. */
  tryAt(axis: number, place: number): boolean {
    const { sum, at } = this;
    if (place === at[axis]) return false;
    const powers = axis === 2 ? this.powers : sum.powersAt(axis === 0 ? place : at[0], axis === 1 ? place : at[1]);
    const responses = axis === 2 ? sum.responsesAt(place) : this.responses;
    const total = totalOf(powers, responses);
    if (total <= this.total * (1 + 1e-8)) return false;
    at[axis] = place;
    this.powers = powers;
    this.responses = responses;
    this.total = total;
    return true;
  }

  /** Takes steps of one length along each axis in turn, for as long as they lead up. */
  climb(step: number): void {
    const { near, tunings, cell } = this.sum;
    for (let axis = near.length > 0 ? 0 : 2; axis < 3; axis++) {
      const end = axis === 0 ? cell.lattice.columns : axis === 1 ? cell.lattice.rows : tunings;
      for (let by = step, moves = 0; moves < 32;) {
        if (this.tryAt(axis, clamp(this.at[axis] + by, 0, end))) moves++;
        else if (by > 0 && moves === 0) by = -by;
        else break;
      }
    }
  }

  peakOf(total: number): CellPeak {
    const { lattice } = this.sum.cell;
    const [azimuthDeg, elevationDeg] = [lattice.azimuthDegAt(this.at[0]), lattice.elevationDegAt(this.at[1])];
    return { azimuthDeg, elevationDeg, tuningMhz: this.sum.tuningMhzAt(this.at[2]), total };
  }

  /** The total, with the large terms' exact responses. */
  exactTotal(): number {
    const { near, cell } = this.sum;
    const tuningMhz = this.sum.tuningMhzAt(this.at[2]);
    const error = (power: number, response: Response): number => {
      const quick = power > cell.large ? power * response.most(tuningMhz, tuningMhz) : 0;
      return quick > cell.large ? quick - power * response.exact(tuningMhz) : 0;
    };
    let { total } = this;
    for (let i = 0; i < near.length; i++) total -= error(this.powers[i], near[i].response);
    for (const { power, response } of cell.far.terms) total -= error(power, response);
    return total;
  }
}

function sumOf(values: number[], under: number = Infinity): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) if (values[i] < under) sum += values[i];
  return sum;
}

/** A value such that those under it add up to no more than `allowed`. */
function weakUnder(values: number[], allowed: number): number {
  let under = allowed / 2;
  while (sumOf(values, under) > allowed) under /= 4;
  return under;
}

/**
 * Samples the cell half a beamwidth apart, and climbs from each sample that could lead to the highest peak: first on
 * the strong terms alone, and then on all. It stops as soon as it knows enough.
 */
export function cellPeak(cell: Cell, isEnough: IsEnough): CellFinding {
  const { lattice, near, nearMosts, far, lowMhz, highMhz } = cell;
  const farMosts = far.terms.map(({ power, response }) => power * response.most(lowMhz, highMhz));
  const nearMost = sumOf(nearMosts);
  const ceiling = cell.steady + far.highestSample + nearMost + sumOf(farMosts);
  if (isEnough(0, ceiling * (1 + TABLE_ERROR))) return { bound: ceiling * (1 + TABLE_ERROR) };

  let finestMhz = far.samples === undefined ? Infinity : (highMhz - lowMhz) / 8;
  for (const { response } of near) finestMhz = Math.min(finestMhz, response.finestMhz);
  for (const { response } of far.terms) finestMhz = Math.min(finestMhz, response.finestMhz);
  const tunings = highMhz > lowMhz ? Math.min(MOST_TUNINGS, Math.ceil((highMhz - lowMhz) / finestMhz)) : 0;
  const [weakNear, weakFar] = [weakUnder(nearMosts, WEAK * nearMost), weakUnder(farMosts, (WEAK * ceiling) / 4)];
  const weakMost = sumOf(nearMosts, weakNear) + sumOf(farMosts, weakFar);
  const strong = new CellSum(
    cell,
    tunings,
    near.filter((_, i) => nearMosts[i] >= weakNear),
    far.terms.filter((_, i) => farMosts[i] >= weakFar),
  );
  const whole = new CellSum(cell, tunings, near, far.terms);
  /** How far the sum can rise from a place that steps twice as long as `step` do not leave. */
  const slackAt = (step: number): number =>
    lattice.slack(Math.min(1, 4 * step)) * (1 + TABLE_ERROR + TUNING_SLACK * step);

  let peak: CellPeak | undefined;
  let bound = 0;
  const isDone = (climber: Climber, most: number, least: number = climber.total * (1 - TABLE_ERROR)): boolean => {
    if (least > (peak?.total ?? -1)) peak = climber.peakOf(least);
    const done = most <= peak!.total || isEnough(peak!.total, Math.max(bound, most));
    if (done) bound = Math.max(bound, most);
    return done;
  };
  const climbFrom = (start: Place): void => {
    let climber = new Climber(strong, start);
    for (let step = 1 / 2; step >= HANDOVER_STEP / 2; step /= 2) {
      if (isDone(climber, climber.total * slackAt(step) + weakMost)) return;
      if (step >= HANDOVER_STEP) climber.climb(step);
    }
    const strongTotal = climber.total;
    const powers = strong.powersAt(start[0], start[1]);
    climber = new Climber(whole, start);
    // Where the strong terms are level across the tunings, the weak ones decide.
    for (let tuning = 0; weakMost > 0 && tuning <= tunings; tuning++)
      if (totalOf(powers, strong.responsesAt(tuning)) + weakMost > Math.max(strongTotal, climber.total))
        climber.tryAt(2, tuning);
    for (let step = 4 * HANDOVER_STEP; step >= LAST_STEP; step /= 2) {
      if (step < HANDOVER_STEP && isDone(climber, climber.total * slackAt(step))) return;
      if (step < HANDOVER_STEP || weakMost > 0) climber.climb(step);
    }
    const total = climber.exactTotal();
    isDone(climber, total, total);
  };
  for (const { place, total } of summitsOf(strong).slice(0, MOST_CLIMBS)) {
    const most = total * slackAt(1 / 2) + weakMost;
    if (peak !== undefined && (most <= peak.total || isEnough(peak.total, Math.max(bound, most)))) {
      bound = Math.max(bound, most);
      break;
    }
    climbFrom(place);
  }
  return { bound: Math.max(peak!.total, Math.min(bound, ceiling * (1 + TABLE_ERROR))), peak };
}

/** The samples that are higher than those beside them, the highest first. */
function summitsOf(sum: CellSum): { place: Place; total: number }[] {
  const [firstRow, lastRow] = rowsNear(sum);
  const across = sum.near.length > 0 ? sum.cell.lattice.columns + 1 : 1;
  const up = lastRow - firstRow + 1;
  const along = sum.tunings + 1;
  const responses = [];
  for (let tuning = 0; tuning < along; tuning++) responses.push(sum.responsesAt(tuning));
  const totals = [];
  for (let column = 0; column < across; column++) {
    for (let row = 0; row < up; row++) {
      const powers = sum.powersAt(column, firstRow + row);
      for (let tuning = 0; tuning < along; tuning++) totals.push(totalOf(powers, responses[tuning]));
    }
  }
  const summits = [];
  for (let i = 0, column = 0; column < across; column++) {
    for (let row = 0; row < up; row++) {
      for (let tuning = 0; tuning < along; tuning++, i++) {
        // Of samples that are level with each other, only the first counts as a summit.
        const total = totals[i];
        if ((tuning > 0 && total <= totals[i - 1]) || (tuning < along - 1 && total < totals[i + 1])) continue;
        if ((row > 0 && total <= totals[i - along]) || (row < up - 1 && total < totals[i + along])) continue;
        if (column > 0 && total <= totals[i - along * up]) continue;
        if (column < across - 1 && total < totals[i + along * up]) continue;
        summits.push({ place: [column, firstRow + row, tuning] as Place, total });
      }
    }
  }
  return summits.length > 1 ? summits.sort((one, other) => other.total - one.total) : summits;
}

/** The rows of the lattice that are worth sampling: the tilts that come nearest to the cell's signals. */
function rowsNear(sum: CellSum): [number, number] {
  const { lattice } = sum.cell;
  if (sum.near.length === 0 || lattice.rows === 0) return [0, 0];
  const aim = sum.aimAt(lattice.columns / 2, 0);
  let lowDeg = Infinity;
  let highDeg = -Infinity;
  for (const { signal } of sum.near) {
    const ridgeDeg = aim.ridgeDeg(signal);
    lowDeg = Math.min(lowDeg, Math.min(ridgeDeg, signal.elevationDeg) - signal.upDeg);
    highDeg = Math.max(highDeg, Math.max(ridgeDeg, signal.elevationDeg) + signal.upDeg);
  }
  const rowAt = (tiltDeg: number): number =>
    clamp((tiltDeg - lattice.sweep.lowDeg) / lattice.elevationStepDeg, 0, lattice.rows);
  const { lobeRows } = lattice;
  return [
    Math.max(0, Math.floor(rowAt(lowDeg)) - lobeRows),
    Math.min(lattice.rows, Math.ceil(rowAt(highDeg)) + lobeRows),
  ];
}
