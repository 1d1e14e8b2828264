// A sum that grows one site at a time and stays under a limit. Bounds answer most questions about one more site, and
// only the cells that they leave open are searched.
import { LRUCache } from "lru-cache";
import { steeredGain } from "../../radio/pointing/steered-gain.js";
import type { Scene } from "./aggregate.js";
import { sweepOf } from "./beam.js";
import { type CellPeak, nearPower, type Wanted } from "./cell-peak.js";
import type { Band, Response } from "./channels.js";
import type { Signal } from "./signals.js";
import type { Steps } from "./steps.js";
import { type CellPlan, type Spread, SumCells } from "./sum-cells.js";

/** One more site: its signal at each position of the radar from which it is in range. */
export interface Newcomer {
  signals: (Signal | undefined)[];
  response: Response;
  /** A tuning at which its response is highest. */
  worstMhz: number;
}

/** How far a newcomer's power can be scaled before the sum reaches the limit, and where it does so. */
export interface Room {
  scale: number;
  /** The share of the limit that the other sites leave there. */
  share: number;
  /** Both are absent if nothing was found to limit the scale. */
  tuningMhz?: number;
  position?: number;
}

interface OpenCell {
  position: number;
  cells: SumCells;
  cell: number;
  signal: Signal;
  /** As in the signal's `Spread`. */
  power: number;
  /** The most that the newcomer adds in the cell, before it is scaled. */
  most: number;
}

const MOST_BINS = 128;
const MOST_CELLS = 4e6;
/** All that is left out of the sum comes to under this share of the limit. */
const NEGLIGIBLE = 2e-6;
/** A cell counts as nearly full when under this share of the limit is left in it: 0.1 dB. */
export const NEARLY_FULL = 0.023;
/**
 * Of the last 0.0004 dB under the limit, a site may take only a small part of what is left. Otherwise one site would
 * fill the limit exactly, and shut out every later one, however faint.
 */
const [LAST_SHARE, PART_OF_LAST] = [1e-4, 0.02];

export class RunningSum {
  readonly edgesMhz: number[];
  private readonly positions: SumCells[];
  private readonly plan: CellPlan;

  /** `binMhz` is the wanted width of a bin of tunings, and `sites` the most that will be added. */
  constructor(
    { radar, beam, sightings }: Scene,
    { lowMhz, highMhz }: Pick<Band, "lowMhz" | "highMhz">,
    binMhz: number,
    readonly limit: number,
    private readonly sites: number,
  ) {
    const { lowDeg, highDeg } = sweepOf(radar);
    const widestSliceDeg =
      beam.pattern.shape === "uniform" ? 360 : Math.max(beam.grainDeg[0], sightings.length > 30 ? 4 : 1);
    const affordable = Math.floor(MOST_CELLS / sightings.length / (360 / widestSliceDeg));
    const bins = Math.max(1, Math.min(MOST_BINS, affordable, Math.ceil((highMhz - lowMhz) / binMhz)));
    this.edgesMhz = Array.from({ length: bins + 1 }, (_, edge) => lowMhz + ((highMhz - lowMhz) * edge) / bins);
    const gainDbi = steeredGain(beam.pattern, 0, { sectorDeg: 0, minElevationDeg: lowDeg, maxElevationDeg: highDeg });
    this.plan = { beam, gainDbi, widestSliceDeg, edgesMhz: this.edgesMhz, limit, known: new LRUCache({ max: 64 }) };
    this.positions = sightings.map(({ radarState }) => new SumCells(this.plan, sweepOf(radar, radarState.course)));
  }

  /** What one more site may add to a sum. */
  private leftOver(total: number): number {
    const left = this.limit - total;
    return Math.max(0, left - LAST_SHARE * this.limit, PART_OF_LAST * left);
  }

  /** The highest response in each bin. */
  responsesOf(response: Response): Float64Array {
    const { edgesMhz } = this;
    const responses = new Float64Array(edgesMhz.length - 1);
    for (let bin = 0; bin < responses.length; bin++) responses[bin] = response.most(edgesMhz[bin], edgesMhz[bin + 1]);
    return responses;
  }

  add({ signals, response }: Newcomer): void {
    const responses = this.responsesOf(response);
    const slight = (NEGLIGIBLE * this.limit) / this.sites;
    signals.forEach((signal, position) => {
      const cells = this.positions[position];
      if (signal) cells.add(cells.spreadOf(signal, slight), response, responses);
    });
  }

  /** Searches each cell whose bound has passed the limit, so that the bounds show some room everywhere. */
  *tighten(): Steps {
    for (const [cells, cell, done] of this.cellsOver()) {
      if (this.isStale(cells, cell)) cells.tighten(cell);
      yield done;
    }
  }

  /** The highest peak that is over the limit, if there is one. */
  *peakOverLimit(): Steps<CellPeak | undefined> {
    let highest: CellPeak | undefined;
    for (const [cells, cell, done] of this.cellsOver()) {
      const least = highest?.total ?? this.limit;
      const peak = cells.peakIn(cell, [least, Infinity]);
      if (peak.total > least) highest = peak;
      yield done;
    }
    return highest;
  }

  private *cellsOver(): Generator<[cells: SumCells, cell: number, done: number]> {
    for (const [position, cells] of this.positions.entries()) {
      for (let bin = 0; bin < cells.bins; bin++) {
        for (let slice = 0; slice < cells.slices && cells.binBound(bin) > this.limit; slice++) {
          const cell = slice * cells.bins + bin;
          if (cells.bound(cell) > this.limit)
            yield [cells, cell, (position + bin / cells.bins) / this.positions.length];
        }
      }
    }
  }

  private isStale(cells: SumCells, cell: number): boolean {
    return cells.bound(cell) - (cells.peaks.get(cell)?.total ?? 0) > NEGLIGIBLE * this.limit;
  }

  /** For each bin, a scale at which these signals surely fit if the radar lets all of them through. No search is made. */
  sureScales(signals: Newcomer["signals"]): Float64Array {
    const alone = this.leftOver(0);
    const scales = new Float64Array(this.edgesMhz.length - 1).fill(Infinity);
    signals.forEach((signal, position) => {
      if (signal === undefined) return;
      const cells = this.positions[position];
      const { slices, powers, elsewhere } = cells.spreadOf(signal, NEGLIGIBLE * signal.most);
      for (let bin = 0; bin < cells.bins; bin++) {
        const left = this.leftOver(cells.binBound(bin));
        if (left >= scales[bin] * signal.most) continue;
        let scale = Math.min(scales[bin], alone / signal.most, left / (signal.far + elsewhere));
        for (let i = 0; i < slices.length; i++)
          scale = Math.min(scale, this.leftOver(cells.bound(slices[i] * cells.bins + bin)) / (signal.far + powers[i]));
        scales[bin] = scale;
      }
    });
    return scales;
  }

  /**
   * The highest scale, up to `wanted`, at which a newcomer keeps the sum within the limit. The search ends early if
   * `isEnough` accepts the least room so far. It is told whether only cells that are nearly full are left to search.
   */
  *roomFor(newcomer: Newcomer, wanted: number, isEnough: (room: Room, onlyFull: boolean) => boolean): Steps<Room> {
    const { limit, plan } = this;
    const { response } = newcomer;
    let room = this.roomAlone(newcomer, wanted);
    if (isEnough(room, false)) return room;
    const powerAt = (signal: Signal, at: CellPeak): number =>
      (signal.far + nearPower(plan.beam, signal, at)) * response.exact(at.tuningMhz);
    const meet = ({ position }: OpenCell, { tuningMhz }: CellPeak, others: number, power: number): void => {
      const left = this.leftOver(others);
      if (left < room.scale * power) room = { scale: left / power, share: left / limit, tuningMhz, position };
    };
    const scaleIn = ({ cells, cell, most }: OpenCell): number => this.leftOver(cells.bound(cell)) / most;
    const isFull = ({ cells, cell }: OpenCell): boolean => cells.bound(cell) > limit * (1 - NEARLY_FULL);

    const open = this.openCells(newcomer, room.scale);
    // The peaks found earlier cost little to try, and close most cells.
    for (const each of open) {
      for (const peak of [each.cells.peaks.get(each.cell), each.cells.overflows.get(each.cell)])
        if (peak && this.leftOver(peak.total) < room.scale * each.most)
          meet(each, peak, peak.total, powerAt(each.signal, peak));
      if (isEnough(room, false)) return room;
    }
    const queue = open
      .map((each) => ({ each, full: isFull(each), scale: scaleIn(each) }))
      .filter(({ scale }) => scale < room.scale)
      .sort((one, other) => Number(one.full) - Number(other.full) || one.scale - other.scale);
    for (const { each, full } of queue) {
      const { cells, cell, signal, power } = each;
      if (scaleIn(each) >= room.scale) continue;
      if (isEnough(room, full)) break;
      if (this.isStale(cells, cell)) {
        const peak = cells.tighten(cell);
        meet(each, peak, peak.total, powerAt(signal, peak));
        yield 0;
      }
      // Each round lowers the scale to fit the last round's peak (Dinkelbach's method).
      while (scaleIn(each) < room.scale && !isEnough(room, full)) {
        const { scale } = room;
        const stopsAtAny = isEnough({ scale: scale * (1 - 1e-9), share: 1 }, false);
        const sums: Wanted = [this.leftOver(0), stopsAtAny ? limit : Infinity];
        const peak = cells.peakIn(cell, sums, { signal, response, scale, power });
        const own = powerAt(signal, peak);
        meet(each, peak, peak.total - scale * own, own);
        if (room.scale < scale) cells.overflows.set(cell, { ...peak, total: peak.total - scale * own });
        yield 0;
        if (room.scale > scale * 0.999) break;
      }
    }
    return room;
  }

  /** The sum is never taken as lower than one site alone, at that site's own worst pointing. */
  private roomAlone({ signals, response, worstMhz }: Newcomer, wanted: number): Room {
    const top = response.most(worstMhz, worstMhz);
    const position = signals.reduce(
      (best, signal, i) => ((signal?.most ?? 0) > (signals[best]?.most ?? 0) ? i : best),
      0,
    );
    const most = (signals[position]?.most ?? 0) * top;
    if (wanted * most <= this.leftOver(0)) return { scale: wanted, share: 1 };
    return { scale: this.leftOver(0) / most, share: 1, tuningMhz: worstMhz, position };
  }

  /** The cells in which the bounds do not show that a newcomer fits at this scale. */
  private openCells({ signals, response }: Newcomer, scale: number): OpenCell[] {
    const { limit } = this;
    const responses = this.responsesOf(response);
    const open: OpenCell[] = [];
    signals.forEach((signal, position) => {
      if (signal === undefined) return;
      const cells = this.positions[position];
      let spread: Spread | undefined;
      for (let bin = 0; bin < cells.bins; bin++) {
        const left = this.leftOver(cells.binBound(bin));
        if (scale * signal.most * responses[bin] <= left) continue;
        const { slices, powers, elsewhere } = (spread ??= cells.spreadOf(signal, (NEGLIGIBLE * limit) / scale));
        const look = (slice: number, power: number): void => {
          const [cell, most] = [slice * cells.bins + bin, (signal.far + power) * responses[bin]];
          if (scale * most > this.leftOver(cells.bound(cell)))
            open.push({ position, cells, cell, signal, power, most });
        };
        if (scale * (signal.far + elsewhere) * responses[bin] <= left) slices.forEach((at, i) => look(at, powers[i]));
        else for (let at = 0, i = 0; at < cells.slices; at++) look(at, slices[i] === at ? powers[i++] : elsewhere);
      }
    });
    return open;
  }
}
