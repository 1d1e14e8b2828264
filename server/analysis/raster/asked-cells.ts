// A sector can be traced for only some of its cells: the "asked" cells. A task lists them as runs. Each run is two
// indices into the sector's patch: its first cell, and the one after its last.
import { courseBetween, type LonLat } from "../../../terrain/geodesy.js";
import { type Grid, latitudeAt, longitudeAt } from "./grid.js";
import { forEachRun, type PatchShape, type Placement } from "./patch.js";

/** `marks` has 1 for each cell of the grid that is asked for. */
export function runsIn(grid: Grid, shape: PatchShape, marks: Uint8Array): number[] {
  const runs: number[] = [];
  forEachRun(grid, shape, (cell, at, length) => {
    const row = marks.subarray(cell, cell + length);
    for (let from = row.indexOf(1); from >= 0;) {
      const to = row.indexOf(0, from);
      runs.push(at + from, at + (to < 0 ? length : to));
      from = to < 0 ? -1 : row.indexOf(1, to);
    }
  });
  return runs;
}

export class AskedCells {
  /** No asked cell reaches farther than this from the radar, which may be `slackKm` from its given position. */
  readonly reachKm: number = 0;
  private readonly marks: Uint8Array;

  constructor(
    grid: Grid,
    private readonly shape: PatchShape,
    runs: number[],
    radar: LonLat,
    slackKm: number = 0,
  ) {
    const { firstRow, firstColumns, rowStarts } = shape;
    this.marks = new Uint8Array(rowStarts[rowStarts.length - 1]);
    const [columns, rows] = [
      [Infinity, -Infinity],
      [Infinity, -Infinity],
    ];
    for (let run = 0, row = 0; run < runs.length; run += 2) {
      this.marks.fill(1, runs[run], runs[run + 1]);
      while (rowStarts[row + 1] <= runs[run]) row++;
      columns[0] = Math.min(columns[0], runs[run] - rowStarts[row] + firstColumns[row] - 1);
      columns[1] = Math.max(columns[1], runs[run + 1] - rowStarts[row] + firstColumns[row]);
      rows[0] = Math.min(rows[0], firstRow + row - 1);
      rows[1] = firstRow + row + 1;
    }
    for (const column of columns)
      for (const row of rows)
        this.reachKm = Math.max(
          this.reachKm,
          courseBetween(radar, [longitudeAt(grid, column), latitudeAt(grid, row)]).distanceKm + slackKm,
        );
  }

  /** Copies to `out` the numbers of those placed samples that lie in an asked cell, and returns them. */
  among({ columns, rows, count }: Placement, numbers: Int32Array, out: Int32Array): Int32Array {
    const { firstRow, firstColumns, rowStarts } = this.shape;
    let found = 0;
    for (let k = 0; k < count; k++) {
      const row = Math.floor(rows[k] + 0.5) - firstRow;
      if (this.marks[rowStarts[row] - firstColumns[row] + Math.floor(columns[k] + 0.5)]) out[found++] = numbers[k];
    }
    return out.subarray(0, found);
  }
}
