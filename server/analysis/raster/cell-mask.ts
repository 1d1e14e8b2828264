// Sets of a grid's cells, with one bit for each cell. A pass over a whole map then takes 32 cells at a time.
import { at, inPieces, inWorkspace, workArray, workCopy } from "../../../terrain/workspace.js";
import type { Grid, Raster } from "./grid.js";
import { rasterKernel } from "./kernel.js";

export class CellMask {
  readonly wordsPerRow: number;

  /** `words` go row by row from the north; a word's lowest bit is its westmost cell. Bits past a row's end are 0. */
  constructor(
    readonly grid: Grid,
    readonly words: Int32Array = new Int32Array(((grid.width + 31) >> 5) * grid.height),
  ) {
    this.wordsPerRow = (grid.width + 31) >> 5;
  }

  /** The cells whose values are over a level. */
  static over(raster: Raster, level: number): CellMask {
    return CellMask.overEach(raster, [level])[0];
  }

  static overEach({ grid, values }: Raster, levels: number[]): CellMask[] {
    const masks = levels.map(() => new CellMask(grid));
    const { width } = grid;
    const { wordsPerRow } = masks[0];
    const mark = (piece: Float32Array, start: number): void => {
      const rows = piece.length / width;
      const words = workArray(Int32Array, rows * wordsPerRow);
      levels.forEach((level, index) => {
        rasterKernel().markOver(at(piece), width, rows, level, at(words));
        masks[index].words.set(words, (start / width) * wordsPerRow);
      });
    };
    inPieces(values, mark, width);
    return masks;
  }

  has(column: number, row: number): boolean {
    if (column < 0 || column >= this.grid.width || row < 0 || row >= this.grid.height) return false;
    return ((this.words[row * this.wordsPerRow + (column >> 5)] >> column) & 1) === 1;
  }

  delete(column: number, row: number): void {
    this.words[row * this.wordsPerRow + (column >> 5)] &= ~(1 << column);
  }

  /** Adds the cells of a row from the column `from`, up to but without `to`. */
  addRun(row: number, from: number, to: number): void {
    for (let column = from; column < to; column = (column | 31) + 1)
      this.words[row * this.wordsPerRow + (column >> 5)] |= (-1 >>> Math.max(0, 32 - to + column)) << column;
  }

  or(other: CellMask): CellMask {
    return this.combined(other, -1, -1, -1);
  }

  and(other: CellMask): CellMask {
    return this.combined(other, 0, -1, 0);
  }

  without(other: CellMask): CellMask {
    return this.combined(other, -1, 0, 0);
  }

  /** Each of the last three is −1 to keep such cells, or 0. */
  private combined(other: CellMask, onlyOwn: number, inBoth: number, onlyOther: number): CellMask {
    return this.through((words, count) =>
      rasterKernel().combineWords(words, at(workCopy(Int32Array, other.words)), count, onlyOwn, inBoth, onlyOther),
    );
  }

  /** A new set, from a kernel that changes a copy of the words. */
  private through(change: (words: number, count: number) => void): CellMask {
    return inWorkspace(() => {
      const words = workCopy(Int32Array, this.words);
      change(at(words), words.length);
      return new CellMask(this.grid, words.slice());
    });
  }

  /** With every cell that touches one of these, at a side or a corner. */
  grown(): CellMask {
    return this.spread(0);
  }

  /** Only the cells whose eight neighbours are all among these. */
  shrunk(): CellMask {
    return this.spread(-1);
  }

  /** Grows the set, or with `flip` −1 grows all that is outside it, on the grid or off it. */
  private spread(flip: number): CellMask {
    const { width, height } = this.grid;
    return this.through((words, count) =>
      rasterKernel().growWords(words, width, height, flip, at(workArray(Int32Array, count))),
    );
  }

  /** How many cells each row has. */
  countsByRow(): Int32Array {
    return inWorkspace(() => {
      const counts = workArray(Int32Array, this.grid.height);
      rasterKernel().countBits(at(workCopy(Int32Array, this.words)), this.wordsPerRow, counts.length, at(counts));
      return counts.slice();
    });
  }

  count(): number {
    return this.countsByRow().reduce((sum, count) => sum + count, 0);
  }

  /** Appends to `runs`, for each run of cells in a part of a row, its first column and the one after its last. */
  runsIn(
    row: number,
    runs: number[] = [],
    from: number = 0,
    to: number = this.grid.width,
    shift: number = 0,
  ): number[] {
    const { words } = this;
    const first = row * this.wordsPerRow;
    let inside = 0;
    for (let column = from; column < to;) {
      const changes = (words[first + (column >> 5)] ^ inside) >> column;
      if (changes === 0) column = (column | 31) + 1;
      else if ((column += 31 - Math.clz32(changes & (~changes + 1))) < to) {
        runs.push(column + shift);
        inside = ~inside;
      }
    }
    if (inside !== 0) runs.push(to + shift);
    return runs;
  }

  /** Row by row. `cell` is the index in a raster's values. */
  forEach(visit: (cell: number, column: number, row: number) => void): void {
    for (let row = 0; row < this.grid.height; row++) {
      const runs = this.runsIn(row);
      for (let run = 0; run < runs.length; run += 2)
        for (let column = runs[run]; column < runs[run + 1]; column++)
          visit(row * this.grid.width + column, column, row);
    }
  }
}
