// A sum that grows one site at a time and stays under a limit. Bounds answer most questions about one more site, and
// only the cells that they leave open are searched.
import { Aim } from "./aim.js";
import { sweepOf } from "./beam.js";
import type { CellPeak, IsEnough } from "./cell-peak.js";
import type { Band, Response } from "./channels.js";
import type { Signal } from "./signals.js";
import type { Steps } from "./steps.js";
import { cellPlanOf, NEGLIGIBLE, type Spread, SumCells } from "./sum-cells.js";
import type { Scene } from "./summands.js";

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

/** A cell's bound is lowered until it hides no more than this share of the room that is left there. */
const HIDDEN_ROOM = 0.1;
/** A cell counts as nearly full when under this share of the limit is left in it: 0.1 dB. */
export const NEARLY_FULL = 0.023;
/**
 * Of the last 0.0004 dB under the limit, a site may take only a small part of what is left. Otherwise one site would
 * fill the limit exactly, and shut out every later one, however faint.
 */
const [LAST_SHARE, PART_OF_LAST] = [1e-4, 0.02];

/** The cells at one position of the radar, and what searches found in them. */
interface Position {
  cells: SumCells;
  /** By cell: its peak when it was last searched. The sum only grows, so it is still at least this high there. */
  peaks: Map<number, CellPeak>;
  /** By cell: where a site that was tried last went over the limit, with the sum of the others there. */
  overflows: Map<number, CellPeak>;
}

export class RunningSum {
  readonly edgesMhz: number[];
  private readonly positions: Position[];
  private readonly aim: Aim;
  private last?: { response: Response; responses: Float64Array };

  /** `sites` is the most that will be added. */
  constructor(
    scene: Scene,
    band: Pick<Band, "lowMhz" | "highMhz" | "passMhz">,
    readonly limit: number,
    private readonly sites: number,
  ) {
    const plan = cellPlanOf(scene, band);
    this.edgesMhz = plan.edgesMhz;
    this.aim = new Aim(scene.beam);
    this.positions = scene.sightings.map(({ radarState }) => ({
      cells: new SumCells(plan, sweepOf(scene.radar, radarState.course), limit, sites),
      peaks: new Map(),
      overflows: new Map(),
    }));
  }

  /** What one more site may add to a sum. */
  private leftOver(total: number): number {
    const left = this.limit - total;
    const most = left - LAST_SHARE * this.limit;
    return most > PART_OF_LAST * left ? most : left > 0 ? PART_OF_LAST * left : 0;
  }

  /** The highest response in each bin. */
  responsesOf(response: Response): Float64Array {
    const { edgesMhz } = this;
    if (this.last?.response === response) return this.last.responses;
    const responses = new Float64Array(edgesMhz.length - 1);
    this.last = { response, responses };
    for (let bin = 0; bin < responses.length; bin++) responses[bin] = response.most(edgesMhz[bin], edgesMhz[bin + 1]);
    return responses;
  }

  add({ signals, response, worstMhz }: Newcomer): void {
    signals.forEach((signal, position) => {
      if (signal !== undefined && signal.most > (NEGLIGIBLE * this.limit) / this.sites)
        this.positions[position].cells.add({ signal, response, scale: 1 }, worstMhz);
    });
  }

  /** Searches each cell whose bound has passed the limit, so that the bounds show some room everywhere. */
  *tighten(): Steps {
    for (const [index, position] of this.positions.entries()) {
      const over = position.cells.cellsOver(this.limit);
      for (const [place, cell] of over.entries()) {
        this.tightened(position, cell);
        yield (index + place / over.length) / this.positions.length;
      }
      position.cells.settle();
    }
  }

  private readonly isTight: IsEnough = (least, most) =>
    most - least <= Math.max(HIDDEN_ROOM * (this.limit - least), NEGLIGIBLE * this.limit);

  /** Searches a cell, unless its bound is close to its last peak. Returns the new peak. */
  private tightened({ cells, peaks }: Position, cell: number): CellPeak | undefined {
    if (this.isTight(peaks.get(cell)?.total ?? 0, cells.bound(cell))) return undefined;
    const { peak } = cells.tighten(cell, this.isTight);
    if (peak !== undefined) peaks.set(cell, peak);
    return peak;
  }

  /** For each bin, a scale at which these signals surely fit if the radar lets all of them through. No search is made. */
  sureScales(signals: Newcomer["signals"]): Float64Array {
    const alone = this.leftOver(0);
    const scales = new Float64Array(this.edgesMhz.length - 1).fill(Infinity);
    signals.forEach((signal, position) => {
      if (signal === undefined) return;
      const { cells } = this.positions[position];
      let isBinding = false;
      for (let bin = 0; bin < cells.bins && !isBinding; bin++)
        isBinding = this.leftOver(cells.binBound(bin)) < scales[bin] * signal.most;
      if (!isBinding) return;
      const { slices, powers, elsewhere } = cells.spreadOf(signal, NEGLIGIBLE * signal.most);
      const [mostScale, faint] = [alone / signal.most, signal.far + elsewhere];
      for (let bin = 0; bin < cells.bins; bin++)
        scales[bin] = Math.min(scales[bin], mostScale, this.leftOver(cells.binBound(bin)) / faint);
      for (let i = 0; i < slices.length; i++) {
        const power = signal.far + powers[i];
        for (let bin = 0; bin < cells.bins; bin++) {
          const left = this.leftOver(cells.boundAt(slices[i], bin));
          if (left < scales[bin] * power) scales[bin] = left / power;
        }
      }
    });
    return scales;
  }

  /**
   * The highest scale, up to `wanted`, at which a newcomer keeps the sum within the limit. The search ends early if
   * `isEnough` accepts the least room so far. It is told whether only cells that are nearly full are left to search.
   */
  *roomFor(newcomer: Newcomer, wanted: number, isEnough: (room: Room, onlyFull: boolean) => boolean): Steps<Room> {
    const { limit, aim, positions } = this;
    const { response } = newcomer;
    let room = this.roomAlone(newcomer, wanted);
    if (isEnough(room, false)) return room;
    const powerAt = (signal: Signal, at: CellPeak): number =>
      (signal.far + aim.turnTo(at.azimuthDeg, at.elevationDeg).nearPower(signal)) * response.exact(at.tuningMhz);
    const meet = ({ position }: OpenCell, { tuningMhz }: CellPeak, others: number, power: number): void => {
      const left = this.leftOver(others);
      if (left < room.scale * power) room = { scale: left / power, share: left / limit, tuningMhz, position };
    };
    const scaleIn = ({ cells, cell, most }: OpenCell): number => this.leftOver(cells.bound(cell)) / most;
    const isFull = ({ cells, cell }: OpenCell): boolean => cells.bound(cell) > limit * (1 - NEARLY_FULL);

    const open = this.openCells(newcomer, room.scale);
    // The peaks found earlier cost little to try, and close most cells.
    for (const each of open) {
      for (const peak of [
        positions[each.position].peaks.get(each.cell),
        positions[each.position].overflows.get(each.cell),
      ])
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
      const position = positions[each.position];
      // A lower bound helps only if the newcomer would fit under the last peak.
      if (this.leftOver(position.peaks.get(cell)?.total ?? 0) > room.scale * each.most) {
        const peak = this.tightened(position, cell);
        if (peak !== undefined) meet(each, peak, peak.total, powerAt(signal, peak));
        yield 0;
      }
      // Each round lowers the scale to fit the last round's peak (Dinkelbach's method).
      while (scaleIn(each) < room.scale && !isEnough(room, full)) {
        const { scale } = room;
        const stopsAtAny = isEnough({ scale: scale * (1 - 1e-9), share: 1 }, false);
        // Far over the limit, a place near the peak will do for the next round.
        const isKnown: IsEnough = (least, most) =>
          most <= this.leftOver(0) || (least > limit && (stopsAtAny || most - least < (least - limit) / 4));
        const { peak, bound } = cells.peakIn(cell, isKnown, { signal, response, scale }, power);
        if (peak === undefined || bound <= this.leftOver(0)) break;
        const own = powerAt(signal, peak);
        meet(each, peak, peak.total - scale * own, own);
        if (room.scale < scale) position.overflows.set(cell, { ...peak, total: peak.total - scale * own });
        yield 0;
        if (room.scale === scale || (bound === peak.total && room.scale > scale * 0.999)) break;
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
      const { cells } = this.positions[position];
      let spread: Spread | undefined;
      for (let bin = 0; bin < cells.bins; bin++) {
        const left = this.leftOver(cells.binBound(bin));
        if (scale * signal.most * responses[bin] <= left) continue;
        const { slices, powers, elsewhere } = (spread ??= cells.spreadOf(signal, (NEGLIGIBLE * limit) / scale));
        const isEverywhere = scale * (signal.far + elsewhere) * responses[bin] > left;
        for (let at = 0, i = 0; at < (isEverywhere ? cells.slices : slices.length); at++) {
          const slice = isEverywhere ? at : slices[at];
          const power = i < slices.length && slices[i] === slice ? powers[i++] : elsewhere;
          const most = (signal.far + power) * responses[bin];
          if (scale * most > this.leftOver(cells.boundAt(slice, bin)))
            open.push({ position, cells, cell: slice * cells.bins + bin, signal, power, most });
        }
      }
    });
    return open;
  }
}
