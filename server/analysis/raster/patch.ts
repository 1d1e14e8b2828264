import type { Grid, Raster } from "./grid.js";

/** The cells of a grid that one sector can touch, as a run of columns in each row. It may overhang the grid. */
export interface PatchShape {
  firstRow: number;
  firstColumns: Int32Array;
  /** The index at which each row starts among the patch's values. The last entry is the number of values. */
  rowStarts: Int32Array;
}

/** How far from a sample, in columns and rows, a cell's centre takes its value. */
export interface Footprint {
  columns: number;
  rows: number;
}

/** The shape that holds every cell inside a closed outline, and the footprints of samples on the outline. */
export function shapeAround(columns: number[], rows: number[], footprint: Footprint): PatchShape {
  const [padColumns, padRows] = [footprint.columns + 1, footprint.rows + 1];
  const firstRow = Math.floor(rows.reduce((a, b) => Math.min(a, b)) - padRows);
  const rowCount = Math.ceil(rows.reduce((a, b) => Math.max(a, b)) + padRows) - firstRow + 1;
  const firstColumns = new Int32Array(rowCount).fill(2 ** 30);
  const lastColumns = new Int32Array(rowCount).fill(-(2 ** 30));
  for (let i = 0, j = rows.length - 1; i < rows.length; j = i++) {
    const left = Math.floor(Math.min(columns[i], columns[j]) - padColumns);
    const right = Math.ceil(Math.max(columns[i], columns[j]) + padColumns);
    const last = Math.ceil(Math.max(rows[i], rows[j]) + padRows) - firstRow;
    for (let row = Math.floor(Math.min(rows[i], rows[j]) - padRows) - firstRow; row <= last; row++) {
      if (left < firstColumns[row]) firstColumns[row] = left;
      if (right > lastColumns[row]) lastColumns[row] = right;
    }
  }
  const rowStarts = new Int32Array(rowCount + 1);
  for (let row = 0; row < rowCount; row++)
    rowStarts[row + 1] = rowStarts[row] + lastColumns[row] - firstColumns[row] + 1;
  return { firstRow, firstColumns, rowStarts };
}

/** Visits each row of a patch, clipped to the grid: where it starts in the grid and in the patch, and its length. */
export function forEachRun(
  grid: Grid,
  shape: PatchShape,
  visit: (cell: number, at: number, length: number) => void,
): void {
  const { firstRow, firstColumns, rowStarts } = shape;
  const endRow = Math.min(firstColumns.length, grid.height - firstRow);
  for (let row = Math.max(0, -firstRow); row < endRow; row++) {
    const from = rowStarts[row] - firstColumns[row];
    const column = Math.max(0, firstColumns[row]);
    visit(
      (firstRow + row) * grid.width + column,
      from + column,
      Math.min(grid.width, rowStarts[row + 1] - from) - column,
    );
  }
}

/** Takes the higher value of each cell, so the order of merging cannot change the result. */
export function mergePatch({ grid, values }: Raster, shape: PatchShape, patch: Float32Array): void {
  forEachRun(grid, shape, (cell, at, length) => raiseRun(values, cell, patch, at, length));
}

function raiseRun(values: Float32Array, cell: number, patch: Float32Array, at: number, length: number): void {
  for (let from = at, to = cell; from < at + length; from++, to++) {
    const value = patch[from];
    if (value > values[to]) values[to] = value;
  }
}
