// The zone as blocks of whole seconds of arc. A block counts as zone if the zone so much as touches it, so whatever
// holds the blocks holds the zone. All coordinates are in seconds, and longitudes run on past ±180°.
import { clamp } from "../../../terrain/numbers.js";
import { crossingsByRow } from "../contours/crossings.js";
import { type Outline, ringsNear } from "../contours/outline.js";

export const SECONDS_PER_DEGREE: number = 3600;

/** More blocks would fit the zone little better, and make each edge slower to test. */
const MOST_BLOCKS_ACROSS = 1600;

/** From a to b. Its true course may lie up to `slackX` and `slackY` from the straight line. */
export interface Stroke {
  ax: number;
  ay: number;
  bx: number;
  by: number;
  slackX: number;
  slackY: number;
}

export class ZoneBlocks {
  readonly west: number;
  readonly south: number;
  readonly stepX: number;
  readonly stepY: number;
  readonly columns: number;
  readonly rows: number;
  /** For each row, how many blocks of the zone lie west of each column. */
  private readonly westOf: Uint16Array;

  constructor(outline: Outline) {
    const rings = ringsNear(outline, outline[0][0][0]).map((ring) => ring.map((deg) => deg * SECONDS_PER_DEGREE));
    let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const ring of rings) {
      for (let i = 0; i < ring.length; i += 2) {
        [west, east] = [Math.min(west, ring[i]), Math.max(east, ring[i])];
        [south, north] = [Math.min(south, ring[i + 1]), Math.max(north, ring[i + 1])];
      }
    }
    [this.west, this.south] = [Math.floor(west), Math.floor(south)];
    this.stepX = Math.ceil((east + 1 - this.west) / MOST_BLOCKS_ACROSS);
    this.stepY = Math.ceil((north + 1 - this.south) / MOST_BLOCKS_ACROSS);
    const columns = (this.columns = this.columnOf(east) + 1);
    const rows = (this.rows = this.rowOf(north) + 1);

    const marks = new Uint8Array(columns * rows);
    const mark = (row: number, fromX: number, toX: number): void =>
      void marks.fill(1, row * columns + this.columnOf(fromX), row * columns + this.columnOf(toX) + 1);
    crossingsByRow(rings, this.south + this.stepY / 2, this.stepY, rows).forEach((xs, row) => {
      for (let i = 1; i < xs.length; i += 2) mark(row, xs[i - 1], xs[i]);
    });
    for (const ring of rings) {
      for (let i = 2; i < ring.length; i += 2) {
        const [ax, ay, bx, by] = [ring[i - 2], ring[i - 1], ring[i], ring[i + 1]];
        const xAt = (y: number): number => ax + (bx - ax) * clamp((y - ay) / (by - ay), 0, 1);
        for (let row = this.rowOf(Math.min(ay, by)); row <= this.rowOf(Math.max(ay, by)); row++) {
          const lowY = this.south + row * this.stepY;
          const ends = ay === by ? [ax, bx] : [xAt(lowY), xAt(lowY + this.stepY)];
          mark(row, Math.min(...ends), Math.max(...ends));
        }
      }
    }
    const westOf = (this.westOf = new Uint16Array((columns + 1) * rows));
    for (let row = 0, at = 0; row < rows; row++, at++)
      for (let block = row * columns; block < (row + 1) * columns; block++, at++)
        westOf[at + 1] = westOf[at] + marks[block];
  }

  /** Whether the zone touches a box. */
  touches(west: number, south: number, east: number, north: number): boolean {
    const { columns, westOf } = this;
    const [from, end] = [clamp(this.columnOf(west), 0, columns), clamp(this.columnOf(east) + 1, 0, columns)];
    for (let row = Math.max(0, this.rowOf(south)); row <= Math.min(this.rows - 1, this.rowOf(north)); row++)
      if (westOf[row * (columns + 1) + end] > westOf[row * (columns + 1) + from]) return true;
    return false;
  }

  /**
   * How many blocks of the zone lie west of a stroke: negative if it runs south, and NaN if it touches one. Summed
   * round closed rings, that is the number of blocks inside them (Green's theorem).
   */
  blocksWestOf({ ax, ay, bx, by, slackX, slackY }: Stroke): number {
    const { west, south, stepX, stepY, columns, westOf } = this;
    const lowY = Math.min(ay, by);
    const highY = Math.max(ay, by);
    const lowX = Math.min(ax, bx);
    const highX = Math.max(ax, bx);
    const slope = ay === by ? 0 : (bx - ax) / (by - ay);
    const reachX = ay === by ? Infinity : Math.abs(slope) * (stepY / 2 + slackY);
    const lastRow = Math.min(this.rows - 1, this.rowOf(highY + slackY));
    let count = 0;
    for (let row = Math.max(0, this.rowOf(lowY - slackY)); row <= lastRow; row++) {
      const y = south + (row + 0.5) * stepY;
      const x = ax + slope * (y - ay);
      const from = clamp(Math.floor((Math.max(lowX, x - reachX) - slackX - west) / stepX), 0, columns);
      const end = clamp(Math.floor((Math.min(highX, x + reachX) + slackX - west) / stepX) + 1, 0, columns);
      const before = westOf[row * (columns + 1) + from];
      if (westOf[row * (columns + 1) + end] > before) return NaN;
      if (y >= lowY && y < highY) count += before;
    }
    return by > ay ? count : -count;
  }

  private columnOf(x: number): number {
    return Math.floor((x - this.west) / this.stepX);
  }

  private rowOf(y: number): number {
    return Math.floor((y - this.south) / this.stepY);
  }
}
