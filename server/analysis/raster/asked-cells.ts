// A sector can be traced for only some of its cells: the "asked" cells. A task lists them as runs. Each run is two
// indices into the sector's patch: its first cell, and the one after its last.
import { courseBetween, type LonLat } from "../../../terrain/geodesy.js";
import { workArray } from "../../../terrain/workspace.js";
import type { CellMask } from "./cell-mask.js";
import { type Grid, latitudeAt, longitudeAt } from "./grid.js";
import { forEachRun, type PatchShape } from "./patch.js";

export function runsIn(shape: PatchShape, asked: CellMask): number[] {
  const runs: number[] = [];
  const { width } = asked.grid;
  forEachRun(asked.grid, shape, (cell, at, length) => {
    const column = cell % width;
    asked.runsIn((cell - column) / width, runs, column, column + length, at - column);
  });
  return runs;
}

export class AskedCells {
  /** No asked cell reaches farther than this from the radar, which may be `slackKm` from its given position. */
  readonly reachKm: number = 0;
  /** A work array, with 1 for each asked cell of the patch. */
  readonly marks: Uint8Array;

  constructor(grid: Grid, shape: PatchShape, runs: number[], radar: LonLat, slackKm: number = 0) {
    const { firstRow, firstColumns, rowStarts } = shape;
    this.marks = workArray(Uint8Array, rowStarts[rowStarts.length - 1]).fill(0);
    const [columns, rows] = [
      [Infinity, -Infinity],
      [Infinity, -Infinity],
    ];
    for (let run = 0, row = 0; run < runs.length; run += 2) {
      for (let cell = runs[run]; cell < runs[run + 1]; cell++) this.marks[cell] = 1;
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
}
