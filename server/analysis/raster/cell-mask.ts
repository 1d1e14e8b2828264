// Sets of a grid's cells, with one bit for each cell. A pass over a whole map then takes 32 cells at a time.
import { at, inPieces, workArray } from "../../../terrain/workspace.js";
import type { Grid, Raster } from "./grid.js";
import { rasterKernel } from "./kernel.js";

export class CellMask {
  readonly wordsPerRow: number;
  /** Row by row from the north; the lowest bit of a word is its westmost cell. Bits past a row's end are 0. */
  readonly words: Int32Array;

  constructor(readonly grid: Grid) {
    this.wordsPerRow = (grid.width + 31) >> 5;
    this.words = new Int32Array(this.wordsPerRow * grid.height);
  }

  /** The cells whose values are over a level. */
  static over({ grid, values }: Raster, level: number): CellMask {
    const mask = new CellMask(grid);
    const { width } = grid;
    const mark = (piece: Float32Array, start: number): void => {
      const rows = piece.length / width;
      const words = workArray(Int32Array, rows * mask.wordsPerRow);
      rasterKernel().markOver(at(piece), width, rows, level, at(words));
      mask.words.set(words, (start / width) * mask.wordsPerRow);
    };
    inPieces(values, mark, width);
    return mask;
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
    const result = new CellMask(this.grid);
    combineWords(this.words, other.words, onlyOwn, inBoth, onlyOther, result.words);
    return result;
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
    const result = new CellMask(this.grid);
    const { words, wordsPerRow, grid } = this;
    const none = new Int32Array(wordsPerRow);
    const rowOf = (row: number): Int32Array =>
      row < 0 || row >= grid.height ? none : words.subarray(row * wordsPerRow, (row + 1) * wordsPerRow);
    for (let row = 0; row < grid.height; row++) {
      spreadRow(rowOf(row - 1), rowOf(row), rowOf(row + 1), flip, result.words, row * wordsPerRow);
      result.words[(row + 1) * wordsPerRow - 1] &= -1 >>> -grid.width;
    }
    return result;
  }

  /** How many cells there are in some rows; by default in all. */
  count(firstRow: number = 0, endRow: number = this.grid.height): number {
    const { words, wordsPerRow } = this;
    let count = 0;
    for (let i = firstRow * wordsPerRow, end = endRow * wordsPerRow; i < end; i++) {
      if (words[i] === 0) continue;
      const twos = (words[i] - ((words[i] >>> 1) & 0x55555555)) | 0;
      const fours = ((twos & 0x33333333) + ((twos >>> 2) & 0x33333333)) | 0;
      count += Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
    }
    return count;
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

function combineWords(
  own: Int32Array,
  other: Int32Array,
  onlyOwn: number,
  inBoth: number,
  onlyOther: number,
  out: Int32Array,
): void {
  for (let i = 0; i < own.length; i++)
    out[i] = (own[i] & other[i] & inBoth) | (own[i] & ~other[i] & onlyOwn) | (~own[i] & other[i] & onlyOther);
}

function spreadRow(
  above: Int32Array,
  row: Int32Array,
  below: Int32Array,
  flip: number,
  out: Int32Array,
  start: number,
): void {
  for (let i = 0, west = flip, here = flip; i <= row.length; i++) {
    const east = i < row.length ? (above[i] ^ flip) | (row[i] ^ flip) | (below[i] ^ flip) : flip;
    if (i > 0) out[start + i - 1] = (here | (here << 1) | (here >>> 1) | (west >>> 31) | (east << 31)) ^ flip;
    west = here;
    here = east;
  }
}
