// How sure each cell of a zone is.
import type { TerrainWindow } from "../../../terrain/profile.js";
import type { Motion } from "../motion/motion.js";
import { CellMask } from "../raster/cell-mask.js";
import { columnAt, type Grid, latitudeAt, NO_DATA, type Raster } from "../raster/grid.js";
import { landCells } from "../raster/land-cells.js";
import { forEachRun, type PatchShape } from "../raster/patch.js";

/** A cell this far under the level may still hold a place over it. Less at sea, where the surface is level. */
const DOUBT_DB = { land: 25, sea: 6 };

/** Of the cells in a zone, the share that touch one outside it. */
export function edgeShare(raster: Raster, limitDb: number): number {
  const zone = CellMask.over(raster, limitDb);
  const cells = zone.count();
  return cells === 0 ? 0 : 1 - zone.shrunk().count() / cells;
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

/** The cells under a level that may yet hold a place over it: their value, or a neighbour's, comes close. */
export function cellsInDoubt(raster: Raster, levelDb: number, window: TerrainWindow): CellMask {
  const levelsDb = [NO_DATA, levelDb, levelDb - DOUBT_DB.land, levelDb - DOUBT_DB.sea];
  const [drawn, zone, closeOnLand, close] = CellMask.overEach(raster, levelsDb);
  return closeOnLand.and(landCells(window, raster.grid)).or(close).grown().without(zone).and(drawn);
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
  strikeOff(asked: CellMask): void {
    asked.forEach((cell, column, row) => this.ids[cell] < 0 && asked.delete(column, row));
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
