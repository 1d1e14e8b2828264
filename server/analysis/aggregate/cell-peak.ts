// The highest sum within one small cell of pointings and tunings. It is exact to about 0.0001 dB, because the power
// left for an application is a small difference between the sum and the limit.
import { clamp } from "../../../terrain/numbers.js";
import type { Beam, Pointing, Sweep } from "./beam.js";
import type { Response } from "./channels.js";
import { Lattice } from "./pointing-search.js";
import type { Signal } from "./signals.js";

export interface CellPeak extends Pointing {
  tuningMhz: number;
  total: number;
}

/** Power that is the same at every pointing. */
export interface FarTerm {
  power: number;
  response: Response;
}

/** What a signal adds to its far-lobe power when the beam is near it. `power` is the most that it adds in the cell. */
export interface NearTerm extends FarTerm {
  signal: Signal;
  scale: number;
  /** Its place in the cell's `known` powers. Absent for a signal that is only tried. */
  index?: number;
}

/** The range of sums within which a peak must be found exactly. */
export type Wanted = [from: number, to: number];

export interface Cell {
  beam: Beam;
  sweep: Sweep;
  lowMhz: number;
  highMhz: number;
  far: FarTerm[];
  near: NearTerm[];
  /** The near terms' powers at the pointings that were tried before. All cells at these azimuths share them. */
  known: Map<number, number[]>;
}

/** Terms that vary by little are taken at their highest. Together they overstate the sum by under this share of the limit. */
const SLIGHT = 1e-5;
/** A term over this share of the limit is taken without the response's table. */
const LARGE = 1e-4;
const MOST_TUNINGS = 512;
const MOST_CLIMBS = 4;
const LAST_STEP = 2 ** -8;
/** As shares of the sum: the most by which the responses' tables are out, and by which it rises between two tunings. */
const [TABLE_ERROR, TUNING_SLACK] = [5e-4, 0.03];

/** A signal's power at a pointing, over that through the far side lobes. */
export function nearPower(beam: Beam, signal: Signal, at: Pointing): number {
  const gainDbi = beam.gainDbi(at, signal.azimuthDeg, signal.elevationDeg, signal.sideDeg, signal.upDeg);
  return Math.max(0, signal.power(gainDbi) - signal.far);
}

/** The sum in a cell, in two halves, so that a step in pointing or in tuning computes only its own half again. */
class CellSum {
  readonly near: NearTerm[] = [];
  readonly far: FarTerm[] = [];
  readonly lattice: Lattice;
  /** The number of steps from the lowest tuning to the highest. */
  readonly tunings: number;
  private steady: number = 0;
  private steadyNear: number = 0;

  constructor(
    private readonly cell: Cell,
    private readonly limit: number,
  ) {
    const { lowMhz, highMhz, near, far } = cell;
    const slight = (SLIGHT * limit) / (near.length + far.length);
    for (const term of near) {
      const most = term.power * term.response.most(lowMhz, highMhz);
      if (most > slight) this.near.push(term);
      else this.steadyNear += most;
    }
    for (const term of far) {
      const most = term.power * term.response.most(lowMhz, highMhz);
      if (most > slight && most - term.power * term.response.least(lowMhz, highMhz) > slight) this.far.push(term);
      else this.steady += most;
    }
    this.lattice = new Lattice(cell);
    const finestMhz = [...this.near, ...this.far].reduce(
      (least, term) => Math.min(least, term.response.finestMhz),
      1e6,
    );
    this.tunings = Math.min(MOST_TUNINGS, Math.ceil((highMhz - lowMhz) / finestMhz));
  }

  private tuningMhzAt(tuning: number): number {
    const { lowMhz, highMhz } = this.cell;
    return lowMhz + ((highMhz - lowMhz) * tuning) / Math.max(1, this.tunings);
  }

  powersAt([column, row]: Place): number[] {
    const { beam, known } = this.cell;
    const at = this.lattice.at(column, row);
    const key = (column * (this.lattice.rows + 1)) / LAST_STEP ** 2 + row / LAST_STEP;
    const powers = known.get(key) ?? known.set(key, []).get(key)!;
    return this.near.map(({ signal, scale, index }) =>
      index === undefined ? scale * nearPower(beam, signal, at) : (powers[index] ??= nearPower(beam, signal, at)),
    );
  }

  /** The near terms' responses, then the sum of all else. */
  responsesAt(tuning: number): number[] {
    const tuningMhz = this.tuningMhzAt(tuning);
    const responses = this.near.map(({ response }) => response.most(tuningMhz, tuningMhz));
    let rest = this.steady + this.steadyNear;
    for (const { power, response } of this.far) rest += power * response.most(tuningMhz, tuningMhz);
    responses.push(rest);
    return responses;
  }

  exactAt(place: Place): CellPeak {
    const tuningMhz = this.tuningMhzAt(place[2]);
    const passed = (power: number, response: Response): number => {
      const quick = power * response.most(tuningMhz, tuningMhz);
      return quick > LARGE * this.limit ? power * response.exact(tuningMhz) : quick;
    };
    let total = this.steadyNear;
    for (const { power, response } of this.cell.far) total += passed(power, response);
    total = this.powersAt(place).reduce((sum, power, i) => sum + passed(power, this.near[i].response), total);
    return { ...this.lattice.at(place[0], place[1]), tuningMhz, total };
  }
}

function totalOf(powers: number[], responses: number[]): number {
  let total = responses[powers.length];
  for (let i = 0; i < powers.length; i++) total += powers[i] * responses[i];
  return total;
}

/** A place in a cell, in steps of its lattice. */
type Place = [column: number, row: number, tuning: number];

/**
 * Samples the cell half a beamwidth apart, and climbs from each sample that could lead to the highest peak. The search
 * ends early, at a lower point, once the peak is shown to be under `from` or over `to`.
 */
export function cellPeak(cell: Cell, limit: number, [from, to]: Wanted = [0, Infinity]): CellPeak {
  const sum = new CellSum(cell, limit);
  const { lattice, tunings } = sum;
  const [firstRow, lastRow] = rowsNear(cell, sum);
  const [across, up, along] = [sum.near.length > 0 ? lattice.columns + 1 : 1, lastRow - firstRow + 1, tunings + 1];
  const placeOf = (index: number): Place => [
    Math.floor(index / along) % across,
    firstRow + Math.floor(index / along / across),
    index % along,
  ];
  const responses = Array.from({ length: along }, (_, tuning) => sum.responsesAt(tuning));
  const totals = new Float64Array(across * up * along);
  for (let index = 0; index < totals.length; index += along) {
    const powers = sum.powersAt(placeOf(index));
    for (let i = 0; i < along; i++) totals[index + i] = totalOf(powers, responses[i]);
  }
  // Of samples that are level with each other, only the first counts as a summit.
  const isSummitAlong = (index: number, stride: number, count: number): boolean => {
    const place = Math.floor(index / stride) % count;
    return (
      (place === 0 || totals[index] > totals[index - stride]) &&
      (place === count - 1 || totals[index] >= totals[index + stride])
    );
  };
  const summits: number[] = [];
  for (let i = 0; i < totals.length; i++)
    if (isSummitAlong(i, 1, along) && isSummitAlong(i, along, across) && isSummitAlong(i, along * across, up))
      summits.push(i);
  summits.sort((one, other) => totals[other] - totals[one]);

  let best = { at: placeOf(summits[0]), total: 0 };
  for (const index of summits.slice(0, MOST_CLIMBS)) {
    const peak = climbed(sum, placeOf(index), [Math.max(from, best.total), to]);
    if (peak.total > best.total) best = peak;
  }
  return sum.exactAt(best.at);
}

/** The rows of the lattice that are worth sampling: the tilts near those of the cell's signals. */
function rowsNear({ sweep }: Cell, { near, lattice }: CellSum): [number, number] {
  if (near.length === 0 || lattice.rows === 0) return [0, 0];
  let [lowDeg, highDeg] = [Infinity, -Infinity];
  for (const { signal } of near) {
    lowDeg = Math.min(lowDeg, signal.elevationDeg - signal.upDeg);
    highDeg = Math.max(highDeg, signal.elevationDeg + signal.upDeg);
  }
  const rowAt = (tiltDeg: number): number =>
    clamp((tiltDeg - sweep.lowDeg) / lattice.elevationStepDeg, 0, lattice.rows);
  return [Math.floor(rowAt(lowDeg)), Math.ceil(rowAt(highDeg))];
}

function climbed(sum: CellSum, start: Place, [from, to]: Wanted): { at: Place; total: number } {
  const { lattice } = sum;
  const ends = [lattice.columns, lattice.rows, sum.tunings];
  let [at, powers, responses] = [start, sum.powersAt(start), sum.responsesAt(start[2])];
  let total = totalOf(powers, responses);
  for (let step = 1 / 2; step >= LAST_STEP; step /= 2) {
    const slack = lattice.slack(Math.min(1, 4 * step)) * (1 + TABLE_ERROR + TUNING_SLACK * step);
    if (total * slack < from || total > to * (1 + TABLE_ERROR)) break;
    for (const axis of [0, 1, 2]) {
      for (let [by, moves] = [step, 0]; moves < 32;) {
        const next = at.with(axis, clamp(at[axis] + by, 0, ends[axis])) as Place;
        const hasMoved = next[axis] !== at[axis];
        const nextPowers = hasMoved && axis < 2 ? sum.powersAt(next) : powers;
        const nextResponses = hasMoved && axis === 2 ? sum.responsesAt(next[2]) : responses;
        const nextTotal = hasMoved ? totalOf(nextPowers, nextResponses) : total;
        if (nextTotal > total * (1 + 1e-8))
          [at, powers, responses, total, moves] = [next, nextPowers, nextResponses, nextTotal, moves + 1];
        else if (by > 0 && moves === 0) by = -by;
        else break;
      }
    }
  }
  return { at, total };
}
