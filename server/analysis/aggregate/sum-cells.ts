// A sum from one position of the radar, with an upper bound on it in each cell of azimuths and tunings.
import { RADIANS_PER_DEGREE, wrapDeg } from "../../../terrain/geodesy.js";
import { clamp } from "../../../terrain/numbers.js";
import { Aim } from "./aim.js";
import type { Beam, Sweep } from "./beam.js";
import { type CellFinding, cellPeak, type IsEnough, type Source } from "./cell-peak.js";
import type { Band, Response } from "./channels.js";
import { FarSum } from "./far-sum.js";
import { Lattice } from "./lattice.js";
import type { Signal } from "./signals.js";
import type { Scene } from "./summands.js";

/** How a sum is cut into cells, at any of the radar's positions. */
export interface CellPlan {
  beam: Beam;
  widestSliceDeg: number;
  /** The edges of the bins of tuning. */
  edgesMhz: number[];
}

const MOST_BINS = 128;
const MOST_CELLS = 4e6;

export function cellPlanOf(
  { beam, sightings }: Scene,
  { lowMhz, highMhz, passMhz }: Pick<Band, "lowMhz" | "highMhz" | "passMhz">,
): CellPlan {
  const widestSliceDeg =
    beam.pattern.shape === "uniform" ? 360 : Math.max(beam.grainDeg[0], sightings.length > 30 ? 4 : 1);
  const affordable = Math.floor(MOST_CELLS / sightings.length / (360 / widestSliceDeg));
  const bins = Math.max(1, Math.min(MOST_BINS, affordable, Math.ceil((4 * (highMhz - lowMhz)) / passMhz)));
  const edgesMhz = Array.from({ length: bins + 1 }, (_, edge) => lowMhz + ((highMhz - lowMhz) * edge) / bins);
  return { beam, widestSliceDeg, edgesMhz };
}

/** A signal with an upper bound on its power in each slice of azimuths that it reaches, over that in the far lobes. */
export interface Spread {
  /** Rising. */
  slices: number[];
  powers: number[];
  /** The bound in every other slice. */
  elsewhere: number;
}

/** The sources in one slice: each one's power as in its `Spread`, and the bins in which it is more than slight. */
interface NearTerms {
  sources: Source[];
  powers: number[];
  firstBins: number[];
  lastBins: number[];
}

/** Covers the small differences between the gain's bound and the beam's own pattern. */
const GAIN_ALLOWANCE_DB = 0.01;
/** All that is left out of the sum comes to under this share of its `level`. */
export const NEGLIGIBLE = 2e-6;
/** Terms are taken at their highest where they are slight. A hundred of them overstate the sum by under this share. */
const SLIGHT = 1e-5;
/** A term over this share is kept apart from the others, and taken without its response's table. */
const LARGE = 1e-4;

export class SumCells {
  readonly slices: number;
  readonly bins: number;
  private readonly sliceDeg: number;
  private readonly aim: Aim;
  /** A cell's bound has a far and a near part, each with its slight terms. `nearest` is the highest near part by bin. */
  private readonly far: Float64Array;
  private readonly near: Float64Array;
  private readonly nearest: Float64Array;
  private slightFar: number = 0;
  private readonly slightNear: Float64Array;
  private readonly tightenedBins = new Set<number>();
  private readonly farSum: FarSum;
  private readonly nearTerms: NearTerms[] = [];
  private readonly lattices: Lattice[] = [];
  /** The last response that was entered, in its bins from `firstBin` to `lastBin`. It is highest in `topBin`. */
  private readonly responses: Float64Array;
  private firstBin: number = 0;
  private lastBin: number = 0;
  private topBin: number = 0;
  /** The bins that `reach` found. */
  private fromBin: number = 0;
  private toBin: number = 0;

  /** The sum is accurate from `level` up. `sites` is the most that will be added. */
  constructor(
    private readonly plan: CellPlan,
    private readonly sweep: Sweep,
    readonly level: number,
    private readonly sites: number,
  ) {
    this.slices = Math.max(1, Math.ceil(sweep.spanDeg / plan.widestSliceDeg));
    this.sliceDeg = sweep.spanDeg / this.slices;
    this.bins = plan.edgesMhz.length - 1;
    this.aim = new Aim(plan.beam);
    this.far = new Float64Array(this.bins);
    this.near = new Float64Array(this.slices * this.bins);
    this.nearest = new Float64Array(this.bins);
    this.slightNear = new Float64Array(this.slices);
    this.responses = new Float64Array(this.bins);
    this.farSum = new FarSum(plan.edgesMhz, LARGE * level);
  }

  boundAt(slice: number, bin: number): number {
    return this.far[bin] + this.near[slice * this.bins + bin] + this.slightFar + this.slightNear[slice];
  }

  /** Cells are numbered slice by slice. */
  bound(cell: number): number {
    return this.boundAt(Math.floor(cell / this.bins), cell % this.bins);
  }

  allBounds(): Float64Array {
    return this.near.map((_, cell) => this.bound(cell));
  }

  /** The most by which a search may overstate a cell's sum. */
  slightIn(cell: number): number {
    return this.slightFar + this.slightNear[Math.floor(cell / this.bins)];
  }

  /** The highest bound in a bin, at any azimuth. It may lack the slight terms that were added last. */
  binBound(bin: number): number {
    return this.far[bin] + this.nearest[bin] + this.slightFar;
  }

  cellsOver(least: number): number[] {
    const cells = [];
    for (let bin = 0; bin < this.bins; bin++) {
      if (this.binBound(bin) <= least) continue;
      for (let slice = 0; slice < this.slices; slice++)
        if (this.boundAt(slice, bin) > least) cells.push(slice * this.bins + bin);
    }
    return cells;
  }

  /** Powers that are within `slight` of the far lobes' are not given slice by slice. */
  spreadOf(signal: Signal, slight: number = (NEGLIGIBLE * this.level) / this.sites): Spread {
    const { beam } = this.plan;
    const { slices, sliceDeg } = this;
    const spread: Spread = { slices: [], powers: [], elsewhere: slight };
    if (signal.most - signal.far <= slight) return spread;
    const reachDeg = signal.limitReach(beam, slight) + sliceDeg / 2;
    const fromFirstDeg = wrapDeg(signal.azimuthDeg - this.sweep.fromDeg - sliceDeg / 2);
    const isAll = reachDeg >= 180 || slices === 1;
    for (let lapDeg = 0; lapDeg <= (isAll ? 0 : 360); lapDeg += 360) {
      const first = isAll ? 0 : Math.max(0, Math.ceil((fromFirstDeg + lapDeg - reachDeg) / sliceDeg));
      const last = isAll ? slices - 1 : Math.min(slices - 1, Math.floor((fromFirstDeg + lapDeg + reachDeg) / sliceDeg));
      for (let slice = first; slice <= last; slice++) {
        const power = this.mostFrom(signal, fromFirstDeg + lapDeg - slice * sliceDeg) - signal.far;
        if (power <= slight) continue;
        spread.slices.push(slice);
        spread.powers.push(power);
      }
    }
    return spread;
  }

  /** A signal's highest power in a slice whose middle is `turnDeg` from it. */
  private mostFrom(signal: Signal, turnDeg: number): number {
    const { beam } = this.plan;
    const { elevationDeg, sideDeg, upDeg } = signal;
    const halfDeg = this.sliceDeg / 2;
    const isWithinTilts = elevationDeg >= this.sweep.lowDeg && elevationDeg <= this.sweep.highDeg;
    if (beam.table === undefined || sideDeg + upDeg > 0 || !isWithinTilts || Math.abs(turnDeg) + halfDeg > 90)
      return signal.power(beam.atAnyTilt(turnDeg, elevationDeg, sideDeg + halfDeg, upDeg) + GAIN_ALLOWANCE_DB);
    const sine = Math.sin(Math.max(0, Math.abs(turnDeg) - halfDeg) * RADIANS_PER_DEGREE);
    return signal.powerWith(beam.table.highestFrom(sine * Math.sqrt(1 - signal.rise * signal.rise)));
  }

  /** `worstMhz` is a tuning at which the source's response is highest. */
  add(source: Source, worstMhz: number): void {
    const { signal, response, scale } = source;
    const { bins, near, nearest, slightNear, responses } = this;
    const { slices, powers } = this.spreadOf(signal);
    this.enter(response, worstMhz);
    const farPower = scale * signal.far;
    this.slightFar += farPower * this.reach(response, (NEGLIGIBLE * this.level) / this.sites / farPower);
    for (let bin = this.fromBin; bin <= this.toBin; bin++) this.far[bin] += farPower * responses[bin];
    this.farSum.add({ power: farPower, response }, this.fromBin, this.toBin);
    const slight = (SLIGHT * this.level) / Math.min(100, this.sites);
    for (let i = 0; i < slices.length; i++) {
      const slice = slices[i];
      const power = scale * powers[i];
      this.slightNear[slice] += power * this.reach(response, slight / power);
      const { fromBin, toBin } = this;
      if (fromBin > toBin) continue;
      const terms = this.termsIn(slice);
      terms.sources.push(source);
      terms.powers.push(powers[i]);
      terms.firstBins.push(fromBin);
      terms.lastBins.push(toBin);
      for (let bin = fromBin, cell = slice * bins + bin; bin <= toBin; bin++, cell++) {
        near[cell] += power * responses[bin];
        if (near[cell] + slightNear[slice] > nearest[bin]) nearest[bin] = near[cell] + slightNear[slice];
      }
    }
  }

  /** Lowers a source that was added. The bounds stay as they are until their cells are searched. */
  lower(source: Source, worstMhz: number, scale: number): void {
    const { signal, response } = source;
    const farPower = (source.scale - scale) * signal.far;
    source.scale = scale;
    this.enter(response, worstMhz);
    this.reach(response, (NEGLIGIBLE * this.level) / this.sites / farPower);
    this.farSum.add({ power: -farPower, response }, this.fromBin, this.toBin);
  }

  private enter(response: Response, worstMhz: number): void {
    const { edgesMhz } = this.plan;
    const share = (worstMhz - edgesMhz[0]) / (edgesMhz[this.bins] - edgesMhz[0]) || 0;
    this.firstBin = this.lastBin = this.topBin = clamp(Math.floor(share * this.bins), 0, this.bins - 1);
    this.responses[this.topBin] = response.most(edgesMhz[this.topBin], edgesMhz[this.topBin + 1]);
  }

  /** Finds the bins in which the entered response is over `least`, and returns its highest in all the others. */
  private reach(response: Response, least: number): number {
    const { edgesMhz } = this.plan;
    const { responses, bins, topBin } = this;
    if (!(responses[topBin] > least)) {
      this.fromBin = 0;
      this.toBin = -1;
      return responses[topBin];
    }
    let below = topBin - 1;
    for (; below >= 0; below--) {
      if (below < this.firstBin)
        responses[(this.firstBin = below)] = response.most(edgesMhz[below], edgesMhz[below + 1]);
      if (responses[below] <= least) break;
    }
    let above = topBin + 1;
    for (; above < bins; above++) {
      if (above > this.lastBin) responses[(this.lastBin = above)] = response.most(edgesMhz[above], edgesMhz[above + 1]);
      if (responses[above] <= least) break;
    }
    this.fromBin = below + 1;
    this.toBin = above - 1;
    return Math.max(below < 0 ? 0 : responses[below], above === bins ? 0 : responses[above]);
  }

  /** The sources that the beam comes near in a cell. */
  sourcesIn(cell: number): Source[] {
    const bin = cell % this.bins;
    const { sources, firstBins, lastBins } = this.termsIn(Math.floor(cell / this.bins));
    return sources.filter((_, i) => firstBins[i] <= bin && bin <= lastBins[i]);
  }

  private termsIn(slice: number): NearTerms {
    return (this.nearTerms[slice] ??= { sources: [], powers: [], firstBins: [], lastBins: [] });
  }

  /** Searches a cell, with one more source if that is given. `extraPower` is as in its `Spread`. */
  peakIn(cell: number, isEnough: IsEnough, extra?: Source, extraPower: number = 0): CellFinding {
    const { beam, edgesMhz } = this.plan;
    const slice = Math.floor(cell / this.bins);
    const bin = cell % this.bins;
    const lowMhz = edgesMhz[bin];
    const highMhz = edgesMhz[bin + 1];
    const near: Source[] = [];
    const nearMosts: number[] = [];
    const { sources, powers, firstBins, lastBins } = this.termsIn(slice);
    for (let i = 0; i < sources.length; i++) {
      // One test for both ends, since the processor cannot foresee either.
      if (((bin - firstBins[i]) | (lastBins[i] - bin)) < 0) continue;
      const source = sources[i];
      if (source.scale === 0) continue;
      near.push(source);
      nearMosts.push(source.scale * powers[i] * source.response.most(lowMhz, highMhz));
    }
    let far = this.farSum.within(bin);
    if (extra !== undefined) {
      const { signal, response, scale } = extra;
      near.push(extra);
      nearMosts.push(scale * extraPower * response.most(lowMhz, highMhz));
      const farTerms = [...far.terms, { power: scale * signal.far, response }];
      far = { terms: farTerms, samples: far.samples, highestSample: far.highestSample };
    }
    const lattice = (this.lattices[slice] ??= new Lattice({
      beam,
      sweep: { ...this.sweep, fromDeg: this.sweep.fromDeg + slice * this.sliceDeg, spanDeg: this.sliceDeg },
    }));
    const steady = this.slightIn(cell);
    return cellPeak(
      { aim: this.aim, lattice, lowMhz, highMhz, near, nearMosts, far, steady, large: LARGE * this.level },
      isEnough,
    );
  }

  /** Searches a cell, and lowers its bound to what was found. */
  tighten(cell: number, isEnough: IsEnough): CellFinding {
    const found = this.peakIn(cell, isEnough);
    this.cap(cell, found.bound);
    return found;
  }

  /** Lowers a cell's bound to a value that its sum is known not to exceed. */
  cap(cell: number, bound: number): void {
    this.near[cell] -= Math.max(0, this.bound(cell) - bound);
    this.tightenedBins.add(cell % this.bins);
  }

  /** Lowers the bins' bounds to those of their cells, after some were tightened. */
  settle(): void {
    const { near, slightNear, bins } = this;
    for (const bin of this.tightenedBins) {
      let nearest = -Infinity;
      for (let slice = 0; slice < this.slices; slice++)
        if (near[slice * bins + bin] + slightNear[slice] > nearest)
          nearest = near[slice * bins + bin] + slightNear[slice];
      this.nearest[bin] = nearest;
    }
    this.tightenedBins.clear();
  }
}
