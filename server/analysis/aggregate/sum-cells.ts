// A growing sum from one position of the radar, with an upper bound on it in each cell of azimuths and tunings.
import type { LRUCache } from "lru-cache";
import { wrapDeg } from "../../../terrain/geodesy.js";
import type { GainAlong } from "../../radio/antennas/gain.js";
import type { Beam, Sweep } from "./beam.js";
import { type Cell, type CellPeak, cellPeak, type FarTerm, type NearTerm, type Wanted } from "./cell-peak.js";
import type { Response } from "./channels.js";
import type { Signal } from "./signals.js";

/** What the cells of all the radar's positions have in common. */
export interface CellPlan {
  beam: Beam;
  /** The highest gain toward a direction, at any tilt, with the beam at azimuth 0. */
  gainDbi: GainAlong;
  widestSliceDeg: number;
  /** The edges of the bins of tuning. */
  edgesMhz: number[];
  limit: number;
  /** For the slices that were searched last, by their near terms. */
  known: LRUCache<NearTerm[], Cell["known"]>;
}

/** A signal with an upper bound on its power in each slice of azimuths that it reaches, over that in the far lobes. */
export interface Spread {
  signal: Signal;
  slices: number[];
  powers: number[];
  /** The bound in every other slice. */
  elsewhere: number;
}

/** Covers the small differences between the gain's bound and the beam's own pattern. */
const GAIN_ALLOWANCE_DB = 0.01;
/** The most powers that are remembered for one slice. */
const MOST_KNOWN = 100_000;

export class SumCells {
  readonly slices: number;
  readonly bins: number;
  private readonly sliceDeg: number;
  /** The bound in a cell is `far[bin] + near[slice * bins + bin]`. `nearest[bin]` is the highest of the second part. */
  private readonly far: Float64Array;
  private readonly near: Float64Array;
  private readonly nearest: Float64Array;
  private readonly farTerms = new Map<Response, FarTerm>();
  private readonly nearTerms: NearTerm[][] = [];
  /** By cell: its peak when it was last searched. The sum only grows, so it is still at least this high there. */
  readonly peaks = new Map<number, CellPeak>();
  /** By cell: where a site that was tried last went over the limit, with the sum of the others there. */
  readonly overflows = new Map<number, CellPeak>();

  constructor(
    private readonly plan: CellPlan,
    private readonly sweep: Sweep,
  ) {
    this.slices = Math.max(1, Math.ceil(sweep.spanDeg / plan.widestSliceDeg));
    this.sliceDeg = sweep.spanDeg / this.slices;
    this.bins = plan.edgesMhz.length - 1;
    this.far = new Float64Array(this.bins);
    this.near = new Float64Array(this.slices * this.bins);
    this.nearest = new Float64Array(this.bins);
  }

  bound(cell: number): number {
    return this.far[cell % this.bins] + this.near[cell];
  }

  /** The highest bound in a bin, at any azimuth. */
  binBound(bin: number): number {
    return this.far[bin] + this.nearest[bin];
  }

  /** Powers that are within `slight` of the far lobes' are not given slice by slice. */
  spreadOf(signal: Signal, slight: number): Spread {
    const { beam, gainDbi } = this.plan;
    const spread: Spread = { signal, slices: [], powers: [], elsewhere: slight };
    if (signal.most - signal.far <= slight) return spread;
    const halfDeg = this.sliceDeg / 2;
    const reachDeg = signal.limitReach(beam, slight) + halfDeg;
    for (let slice = 0; slice < this.slices; slice++) {
      const turnDeg = wrapDeg(signal.azimuthDeg - this.sweep.fromDeg - slice * this.sliceDeg - halfDeg);
      if (Math.abs(turnDeg) > reachDeg) continue;
      const mostDbi = gainDbi(turnDeg, signal.elevationDeg, signal.sideDeg + halfDeg, signal.upDeg);
      if (signal.power(mostDbi) - signal.far <= slight) continue;
      spread.slices.push(slice);
      spread.powers.push(signal.power(mostDbi + GAIN_ALLOWANCE_DB) - signal.far);
    }
    return spread;
  }

  /** `responses` has the highest value of `response` in each bin. */
  add({ signal, slices, powers }: Spread, response: Response, responses: Float64Array): void {
    const { bins, far, near, nearest } = this;
    for (let bin = 0; bin < bins; bin++) far[bin] += signal.far * responses[bin];
    const term = this.farTerms.get(response) ?? { power: 0, response };
    term.power += signal.far;
    this.farTerms.set(response, term);
    slices.forEach((slice, i) => {
      const terms = (this.nearTerms[slice] ??= []);
      terms.push({ signal, scale: 1, power: powers[i], response, index: terms.length });
      for (let bin = 0, cell = slice * bins; bin < bins; bin++, cell++) {
        near[cell] += powers[i] * responses[bin];
        if (near[cell] > nearest[bin]) nearest[bin] = near[cell];
      }
    });
  }

  /** The peak in a cell, of the sum with one more signal if that is given. `power` is as in its `Spread`. */
  peakIn(cell: number, wanted?: Wanted, extra?: NearTerm): CellPeak {
    const { beam, edgesMhz, limit } = this.plan;
    const [slice, bin] = [Math.floor(cell / this.bins), cell % this.bins];
    const sweep = { ...this.sweep, fromDeg: this.sweep.fromDeg + slice * this.sliceDeg, spanDeg: this.sliceDeg };
    const terms = (this.nearTerms[slice] ??= []);
    const known = this.plan.known.get(terms) ?? new Map<number, number[]>();
    if (known.size * (terms.length + 10) > MOST_KNOWN) known.clear();
    this.plan.known.set(terms, known);
    const [far, near] = [[...this.farTerms.values()], [...terms]];
    if (extra !== undefined) {
      far.push({ power: extra.scale * extra.signal.far, response: extra.response });
      near.push({ ...extra, power: extra.scale * extra.power });
    }
    return cellPeak(
      { beam, sweep, lowMhz: edgesMhz[bin], highMhz: edgesMhz[bin + 1], far, near, known },
      limit,
      wanted,
    );
  }

  /** Lowers a cell's bound to its true peak. */
  tighten(cell: number): CellPeak {
    const { bins, near } = this;
    const bin = cell % bins;
    const peak = this.peakIn(cell);
    this.peaks.set(cell, peak);
    near[cell] = peak.total - this.far[bin];
    this.nearest[bin] = -Infinity;
    for (let each = bin; each < near.length; each += bins) this.nearest[bin] = Math.max(this.nearest[bin], near[each]);
    return peak;
  }
}
