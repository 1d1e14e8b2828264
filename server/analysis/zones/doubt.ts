// How sure each cell of a zone is.
import { fillProfile, type TerrainWindow } from "../../../terrain/profile.js";
import { SEA } from "../../../terrain/surface.js";
import type { Motion } from "../motion/motion.js";
import { columnAt, type Grid, latitudeAt, longitudeAt, NO_DATA, type Raster } from "../raster/grid.js";
import { forEachRun, type PatchShape } from "../raster/patch.js";

/** A cell this far under the level may still hold a place over it. Less at sea, where the surface is level. */
const DOUBT_DB = { land: 25, sea: 6 };

/** Of the cells in a zone, the share that touch one outside it. */
export function edgeShare({ grid: { width }, values }: Raster, limitDb: number): number {
  const isInside = (middle: number): boolean =>
    values[middle - 1] > limitDb && values[middle] > limitDb && values[middle + 1] > limitDb;
  let cells = 0;
  let inner = 0;
  for (let cell = 0; cell < values.length; cell++) {
    if (!(values[cell] > limitDb)) continue;
    cells++;
    if (isInside(cell - width) && isInside(cell) && isInside(cell + width)) inner++;
  }
  return cells === 0 ? 0 : 1 - inner / cells;
}

/** A zone with the share `full` of its cells at its edge gets the whole closer look; one under `least` gets none. */
const RAGGED = { full: 0.25, least: 0.04 };

/** From 0 to 1. The first rays miss places along a zone's edge, so the more ragged the zone, the more rays it gets. */
export function closerLookEffort(raster: Raster, levelDb: number): number {
  // With no zone so far, look in full: any place that was missed would be the whole zone.
  const share = edgeShare(raster, levelDb) || 1;
  // Rounded up to a power of two, so that a small change to a study does not move its rays.
  return share < RAGGED.least ? 0 : Math.min(1, 2 ** Math.ceil(2 * Math.log2(share / RAGGED.full)));
}

/** 1 for each cell under a level that may yet hold a place over it: its value, or a neighbour's, comes close. */
export function cellsInDoubt({ grid, values }: Raster, levelDb: number, window: TerrainWindow): Uint8Array {
  const { width, height } = grid;
  const inDoubt = new Uint8Array(values.length);
  const longitudes = Float64Array.from({ length: width }, (_, column) => longitudeAt(grid, column));
  const centres = { longitudes: new Float64Array(width), latitudes: new Float64Array(width), count: 0 };
  const [columns, ground] = [
    new Int32Array(width),
    { heightsM: new Float64Array(width), zones: new Uint8Array(width) },
  ];
  for (let row = 1; row < height - 1; row++) {
    let count = 0;
    for (let column = 1; column < width - 1; column++) {
      if (!(values[row * width + column] > levelDb - DOUBT_DB.land)) continue;
      columns[count] = column;
      centres.longitudes[count++] = longitudes[column];
    }
    centres.count = count;
    centres.latitudes.fill(latitudeAt(grid, row), 0, count);
    fillProfile(window, centres, ground);
    for (let k = 0; k < count; k++) {
      if (ground.zones[k] === SEA && values[row * width + columns[k]] <= levelDb - DOUBT_DB.sea) continue;
      for (let middle = (row - 1) * width + columns[k], end = middle + 2 * width; middle <= end; middle += width)
        for (let cell = middle - 1; cell <= middle + 1; cell++)
          if (values[cell] <= levelDb && values[cell] !== NO_DATA) inDoubt[cell] = 1;
    }
  }
  return inDoubt;
}

/** The cells that one segment's leeway raises above what any real position has given, with their raised values. */
export class LeewayCells {
  pieces: { cells: Int32Array; values: Float32Array }[] = [];

  add({ grid, values: drawn }: Raster, shape: PatchShape, patch: Float32Array): void {
    const [cells, values] = [new Int32Array(patch.length), new Float32Array(patch.length)];
    let count = 0;
    forEachRun(grid, shape, (cell, at, length) => {
      for (let i = 0; i < length; i++) {
        if (patch[at + i] <= drawn[cell + i]) continue;
        cells[count] = cell + i;
        values[count++] = patch[at + i];
      }
    });
    this.pieces.push({ cells: cells.slice(0, count), values: values.slice(0, count) });
  }

  /** Forgets the cells in which real positions have since given as high a value. */
  dropCovered({ values: drawn }: Raster): void {
    this.pieces = this.pieces.flatMap(({ cells, values }) => {
      let count = 0;
      for (let i = 0; i < cells.length; i++) {
        if (values[i] <= drawn[cells[i]]) continue;
        cells[count] = cells[i];
        values[count++] = values[i];
      }
      return count === 0 ? [] : { cells: cells.slice(0, count), values: values.slice(0, count) };
    });
  }

  drawOn({ values: drawn }: Raster): void {
    for (const { cells, values } of this.pieces)
      for (let i = 0; i < cells.length; i++) if (values[i] > drawn[cells[i]]) drawn[cells[i]] = values[i];
  }
}

const [NONE, SEVERAL, IN_AREA] = [0, -1, -2];

/** A cell's witness is a real position that puts it over the level. Each cell has none, one (its id), or several. */
export class Witnesses {
  private readonly ids: Int16Array;

  constructor(
    private readonly grid: Grid,
    private readonly levelDb: number,
    motion: Motion,
  ) {
    this.ids = new Int16Array(grid.width * grid.height);
    // Inside its operating area the radar can come right up to a cell, so those cells need no witness.
    for (let row = 0; row < grid.height; row++) {
      for (const span of motion.spansAt?.(latitudeAt(grid, row)) ?? []) {
        const [from, to] = span.map((longitude) => row * grid.width + Math.ceil(columnAt(grid, longitude)));
        this.ids.fill(IN_AREA, from, to);
      }
    }
  }

  add(id: number, shape: PatchShape, patch: Float32Array): void {
    const { ids, levelDb } = this;
    forEachRun(this.grid, shape, (cell, at, length) => {
      for (let i = 0; i < length; i++) {
        const known = ids[cell + i];
        if (patch[at + i] > levelDb && known !== id) ids[cell + i] = known === NONE || known === IN_AREA ? id : SEVERAL;
      }
    });
  }

  /** Unmarks the cells that have several witnesses or lie inside the operating area. */
  strikeOff(asked: Uint8Array): void {
    for (let cell = asked.indexOf(1); cell >= 0; cell = asked.indexOf(1, cell + 1)) {
      if (this.ids[cell] < 0) asked[cell] = 0;
    }
  }

  /** Whether the radar can be in a cell, or some position was found to put it over the level. */
  confirms(cell: number): boolean {
    return this.ids[cell] !== NONE;
  }

  /** Counts the cells of the zone, and for each position the cells of which it is the only witness. */
  count(positions: number): { zoneCells: number; soleCells: Int32Array } {
    const { ids } = this;
    const soleCells = new Int32Array(positions + 1);
    let zoneCells = 0;
    for (let cell = 0; cell < ids.length; cell++) {
      if (ids[cell] !== NONE) zoneCells++;
      if (ids[cell] > 0) soleCells[ids[cell]]++;
    }
    return { zoneCells, soleCells };
  }

  /** How many cells are over the level only through the leeway, with no witness. */
  unconfirmed({ pieces }: LeewayCells): number {
    let count = 0;
    for (const { cells, values } of pieces)
      for (let i = 0; i < cells.length; i++) if (values[i] > this.levelDb && this.ids[cells[i]] === NONE) count++;
    return count;
  }
}
