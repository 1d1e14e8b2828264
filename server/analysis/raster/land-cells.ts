import { chunkRecord, Field, type TerrainWindow } from "../../../terrain/profile.js";
import { SEA } from "../../../terrain/surface.js";
import { CellMask } from "./cell-mask.js";
import { type Grid, latitudeAt, longitudeAt } from "./grid.js";

const latest = new WeakMap<TerrainWindow, { key: string; land: CellMask }>();

/** The cells whose centres are on land, as a profile would read them. Outside the window there is none. */
export function landCells(window: TerrainWindow, grid: Grid): CellMask {
  const key = JSON.stringify(grid);
  if (latest.get(window)?.key === key) return latest.get(window)!.land;
  const land = new CellMask(grid);
  const { chunkDeg } = window;
  const acrossParts = partsOf(grid.width, (column) => Math.floor((longitudeAt(grid, column) + 180) / chunkDeg));
  for (const rows of partsOf(grid.height, (row) => Math.floor((latitudeAt(grid, row) + 90) / chunkDeg)))
    for (const columns of acrossParts) markChunk(land, window, columns, rows);
  latest.set(window, { key, land });
  return land;
}

/** The columns, or the rows, that lie in one column or row of chunks. */
interface Part {
  chunk: number;
  first: number;
  end: number;
}

function partsOf(count: number, chunkOf: (index: number) => number): Part[] {
  const parts: Part[] = [];
  for (let index = 0; index < count; index++) {
    const chunk = chunkOf(index);
    if (parts.at(-1)?.chunk === chunk) parts.at(-1)!.end++;
    else parts.push({ chunk, first: index, end: index + 1 });
  }
  return parts;
}

function markChunk(land: CellMask, window: TerrainWindow, columns: Part, rows: Part): void {
  const record = chunkRecord(window, columns.chunk, rows.chunk);
  const field = (number: number): number => window.chunks[record + number];
  if (record < 0 || field(Field.columns) === 0) return;
  const { grid } = land;
  const nearest = (place: number, count: number): number => Math.max(0, Math.min(count - 1, Math.round(place)));
  const west = field(Field.west) + 360 * Math.floor((columns.chunk * window.chunkDeg) / 360);
  const nodes = new Int32Array(columns.end - columns.first).map((_, i) =>
    nearest((longitudeAt(grid, columns.first + i) - west) * field(Field.columnsPerDeg), field(Field.columns)),
  );
  const { codes } = window.pages[field(Field.page)];
  for (let row = rows.first; row < rows.end; row++) {
    const up = nearest((latitudeAt(grid, row) - field(Field.south)) * field(Field.rowsPerDeg), field(Field.rows));
    markRow(land, row, columns.first, codes, (field(Field.start) + up * field(Field.columns)) | 0, nodes);
  }
}

function markRow(
  land: CellMask,
  row: number,
  first: number,
  codes: Uint8Array,
  start: number,
  nodes: Int32Array,
): void {
  for (let i = 0; i < nodes.length; i++) {
    const from = i;
    while (i < nodes.length && (codes[start + nodes[i]] & 3) !== SEA) i++;
    land.addRun(row, first + from, first + i);
  }
}
