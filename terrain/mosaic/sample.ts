import { readCells } from "../formats/block-cache.js";
import type { CellBox, Grid, Raster } from "../formats/raster.js";
import { Canvas, type Patch } from "./canvas.js";
import { latticeBounds, type Lattice } from "./lattice.js";
import { influence, overlapShifts, type Layer } from "./layer.js";
import { borrow, giveBack } from "./scratch.js";

export interface SampleOptions {
  /** For classes, which must not be interpolated. */
  nearest?: boolean;
  /** Each raster that is read is added to this set. */
  used?: Set<Raster>;
  signal?: AbortSignal;
}

type Nodes = Omit<Patch, "corners">;

const MAX_BOX_CELLS = 2 ** 20;
// A projection is computed at a patch's corners and interpolated between them, while that errs by less than this.
const MAX_ERROR_CELLS = 0.01;
const CHECKPOINTS = [
  [0.5, 0.5],
  [0.5, 0],
  [0, 0.5],
];

/** A mosaic's values at a lattice's nodes; NaN where it has none. A tile is opened only if a node still needs it. */
export async function sampleLayers(
  layers: Layer[],
  lattice: Lattice,
  options: SampleOptions = {},
): Promise<Float32Array> {
  const canvas = new Canvas(lattice);
  const bounds = latticeBounds(lattice);
  for (const layer of layers) {
    for (const tile of canvas.unsettled > 0 ? layer.tilesIn(bounds) : []) {
      if (!nodesWithin(lattice, tile.grid).some(({ nodes }) => canvas.needs(nodes))) continue;
      const raster = await tile.open(options.signal);
      if (raster && (await drawRaster(canvas, raster, options.nearest ?? false))) options.used?.add(raster);
    }
  }
  return canvas.finish();
}

function nodesWithin(lattice: Lattice, grid: Grid): { nodes: Nodes; shiftDeg: number }[] {
  const reach = influence(grid);
  const { west, south, lonStep, latStep } = lattice;
  return overlapShifts(latticeBounds(lattice), reach).flatMap((shiftDeg) => {
    const column = Math.max(0, Math.ceil((reach[0] - shiftDeg - west) / lonStep));
    const row = Math.max(0, Math.ceil((reach[1] - south) / latStep));
    const columns = Math.min(lattice.columns, Math.floor((reach[2] - shiftDeg - west) / lonStep) + 1) - column;
    const rows = Math.min(lattice.rows, Math.floor((reach[3] - south) / latStep) + 1) - row;
    return columns > 0 && rows > 0 ? [{ nodes: { column, row, columns, rows }, shiftDeg }] : [];
  });
}

function halves(nodes: Nodes): Nodes[] {
  const { column, row, columns, rows } = nodes;
  const half = Math.floor(Math.max(columns, rows) / 2);
  if (columns > rows)
    return [
      { ...nodes, columns: half },
      { ...nodes, column: column + half, columns: columns - half },
    ];
  return [
    { ...nodes, rows: half },
    { ...nodes, row: row + half, rows: rows - half },
  ];
}

function boxAround(corners: Patch["corners"]): CellBox {
  const [xs, ys] = [corners.map((corner) => corner[0]), corners.map((corner) => corner[1])];
  const [left, top] = [Math.floor(Math.min(...xs) + 1e-5), Math.floor(Math.min(...ys) + 1e-5)];
  return { left, top, width: Math.ceil(Math.max(...xs)) + 2 - left, height: Math.ceil(Math.max(...ys)) + 2 - top };
}

/** Draws a raster on the canvas. Returns whether any of the raster was read. */
async function drawRaster(canvas: Canvas, raster: Raster, nearest: boolean): Promise<boolean> {
  const { grid, blocks } = raster;
  const { west, south, lonStep, latStep } = canvas.lattice;
  let read = false;
  for (const { nodes: all, shiftDeg } of nodesWithin(canvas.lattice, grid)) {
    for (const pending = [all]; pending.length > 0;) {
      const nodes = pending.pop()!;
      if (!canvas.needs(nodes)) continue;
      const cellAt = (across: number, up: number): [number, number] =>
        grid.toCell(
          west + shiftDeg + (nodes.column + across * (nodes.columns - 1)) * lonStep,
          south + (nodes.row + up * (nodes.rows - 1)) * latStep,
        );
      const single = nodes.columns * nodes.rows === 1;
      const first = cellAt(0, 0);
      const corners = single ? [first, first, first, first] : [first, cellAt(1, 0), cellAt(0, 1), cellAt(1, 1)];
      const box = boxAround(corners);
      const straight = single || grid.anchor !== undefined || isStraight(corners, cellAt);
      if (!straight || !(box.width * box.height <= MAX_BOX_CELLS)) {
        if (!single) pending.push(...halves(nodes));
        continue;
      }
      if (box.left >= grid.width || box.top >= grid.height || box.left + box.width <= 0 || box.top + box.height <= 0)
        continue;
      const cells = borrow(box.width * box.height);
      await readCells(blocks, box, cells);
      await raster.mend?.(box, cells);
      canvas.draw({ ...nodes, corners }, box, cells, nearest);
      giveBack(cells);
      read = true;
    }
  }
  return read;
}

function isStraight(corners: Patch["corners"], cellAt: (across: number, up: number) => [number, number]): boolean {
  return CHECKPOINTS.every(([across, up]) =>
    cellAt(across, up).every((exact, axis) => {
      const [southWest, southEast, northWest, northEast] = corners.map((corner) => corner[axis]);
      const [lower, upper] = [
        southWest + across * (southEast - southWest),
        northWest + across * (northEast - northWest),
      ];
      return Math.abs(lower + up * (upper - lower) - exact) < MAX_ERROR_CELLS;
    }),
  );
}

export async function sampleAt(layers: Layer[], west: number, south: number, options?: SampleOptions): Promise<number> {
  return (await sampleLayers(layers, { west, south, lonStep: 1, latStep: 1, columns: 1, rows: 1 }, options))[0];
}
