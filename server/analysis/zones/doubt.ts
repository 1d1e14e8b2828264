// How sure each cell of a moving radar's zone is.
import { columnAt, type Grid, latitudeAt, type Raster } from "../raster/grid.js";
import { forEachRun, type PatchShape } from "../raster/patch.js";
import type { Motion } from "../stances/motion.js";

/** The cells that allowing for a part of a route or area raises over what any real position has given. */
export class Allowed {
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

  /** Forgets the cells that the raster has since caught up with. */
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

/** For each cell, which real position puts it over a level: none, one by its number from 1, or several. */
export class Witnesses {
  private readonly ids: Int16Array;

  constructor(
    private readonly grid: Grid,
    private readonly levelDb: number,
    motion: Motion,
  ) {
    this.ids = new Int16Array(grid.width * grid.height);
    // Within its area the radar can come right up to a cell, so what is allowed for there needs no witness.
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

  /** The cells of the zone, and for each position those that no other has. */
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

  /** How many cells are over the level only by what was allowed for. */
  unconfirmed({ pieces }: Allowed): number {
    let count = 0;
    for (const { cells, values } of pieces)
      for (let i = 0; i < cells.length; i++) if (values[i] > this.levelDb && this.ids[cells[i]] === NONE) count++;
    return count;
  }
}
