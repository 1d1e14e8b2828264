import { terrainKernel } from "./kernel.js";
import { chunkRecord, Field, MISSING_FLAG, type TerrainWindow } from "./profile.js";
import { SEA } from "./surface.js";
import { at, atOrNone, inWorkspace, workArray, workCopy } from "./workspace.js";

/** Bits of `Extremes.kinds`, which also has the bit `1 << zone` for each zone in the box. */
export const [HAS_HEIGHTS, LACKS_HEIGHTS, UNREAD] = [1, 16, 32];

/** A chunk's nodes, in square blocks whose side is a power of two. */
interface Blocks {
  columns: number;
  rows: number;
  lowsM: Float32Array;
  highsM: Float32Array;
  kinds: Uint8Array;
}

/** The block size is chosen so that about this many blocks span a box. */
const BLOCKS_ACROSS = 4;
/** Smaller blocks are not kept: they would take more memory than they save time. */
const FINEST_KEPT_LEVEL = 2;

const kindOf = (code: number): number => (1 << (code & 3)) | (code & MISSING_FLAG ? LACKS_HEIGHTS : HAS_HEIGHTS);
const KINDS = Uint8Array.from({ length: 16 }, (_, code) => kindOf(code));

const known = new WeakMap<TerrainWindow, Extremes>();

/** Bounds on the ground within a box, in a time that hardly depends on the box's size. */
export class Extremes {
  /** After `measure`: no ground in the box is under `lowM`, and no antenna's foot is over `highM`. */
  lowM: number = NaN;
  highM: number = NaN;
  kinds: number = 0;
  /** By the chunk's record, then by level. */
  private readonly blocks = new Map<number, Blocks[]>();

  private constructor(private readonly window: TerrainWindow) {}

  /** One instance for each window, so that its blocks are built only once. */
  static of(window: TerrainWindow): Extremes {
    return known.get(window) ?? known.set(window, new Extremes(window)).get(window)!;
  }

  measure(west: number, south: number, east: number, north: number): void {
    const { chunkDeg, chunks } = this.window;
    this.lowM = Infinity;
    this.highM = -Infinity;
    this.kinds = 0;
    for (let row = Math.floor((south + 90) / chunkDeg); row * chunkDeg - 90 <= north; row++) {
      for (let column = Math.floor((west + 180) / chunkDeg); column * chunkDeg - 180 <= east; column++) {
        const record = chunkRecord(this.window, column, row);
        if (record < 0) this.take(0, 0, UNREAD);
        else if (chunks[record + Field.columns] === 0) this.take(0, 0, kindOf(SEA));
        else {
          const shiftDeg = 360 * Math.floor((column * chunkDeg) / 360);
          this.measureChunk(record, west - shiftDeg, south, east - shiftDeg, north);
        }
      }
    }
  }

  private take(lowM: number, highM: number, kinds: number): void {
    if (lowM < this.lowM) this.lowM = lowM;
    if (highM > this.highM) this.highM = highM;
    this.kinds |= kinds;
  }

  private measureChunk(record: number, west: number, south: number, east: number, north: number): void {
    const { chunks, pages } = this.window;
    const columns = chunks[record + Field.columns] | 0;
    const rows = chunks[record + Field.rows] | 0;
    const perLongitude = chunks[record + Field.columnsPerDeg];
    const perLatitude = chunks[record + Field.rowsPerDeg];
    const left = Math.max(0, Math.floor((west - chunks[record + Field.west]) * perLongitude)) | 0;
    const right = Math.min(columns - 1, Math.ceil((east - chunks[record + Field.west]) * perLongitude)) | 0;
    const bottom = Math.max(0, Math.floor((south - chunks[record + Field.south]) * perLatitude)) | 0;
    const top = Math.min(rows - 1, Math.ceil((north - chunks[record + Field.south]) * perLatitude)) | 0;
    const level = 31 - Math.clz32(Math.max(right - left, top - bottom) / BLOCKS_ACROSS);
    let { lowM, highM, kinds } = this;
    if (level < FINEST_KEPT_LEVEL) {
      const { heightsM, liftsM, codes } = pages[chunks[record + Field.page]];
      const start = chunks[record + Field.start] | 0;
      for (let row = bottom; row <= top; row++) {
        for (let i = start + row * columns + left, end = i + right - left; i <= end; i++) {
          const footM = liftsM === undefined ? heightsM[i] : heightsM[i] + liftsM[i];
          if (heightsM[i] < lowM) lowM = heightsM[i];
          if (footM > highM) highM = footM;
          kinds |= KINDS[codes[i]];
        }
      }
    } else {
      const blocks = this.blocksOf(record, level);
      for (let row = bottom >> level; row <= top >> level; row++) {
        for (let i = row * blocks.columns + (left >> level); i <= row * blocks.columns + (right >> level); i++) {
          if (blocks.lowsM[i] < lowM) lowM = blocks.lowsM[i];
          if (blocks.highsM[i] > highM) highM = blocks.highsM[i];
          kinds |= blocks.kinds[i];
        }
      }
    }
    this.take(lowM, highM, kinds);
  }

  private blocksOf(record: number, level: number): Blocks {
    const levels = this.blocks.get(record) ?? this.blocks.set(record, []).get(record)!;
    return (levels[level] ??=
      level === FINEST_KEPT_LEVEL
        ? inWorkspace(() => this.finestOf(record))
        : halved(this.blocksOf(record, level - 1)));
  }

  private finestOf(record: number): Blocks {
    const { chunks, pages } = this.window;
    const { heightsM, liftsM, codes } = pages[chunks[record + Field.page]];
    const [start, across, up] = [Field.start, Field.columns, Field.rows].map((field) => chunks[record + field]);
    const [end, columns, rows] = [start + across * up, (across + 3) >> 2, (up + 3) >> 2];
    const nodes = [heightsM, liftsM].map((all) => atOrNone(all && workCopy(Float32Array, all.subarray(start, end))));
    const [lowsM, highsM] = [workArray(Float32Array, columns * rows), workArray(Float32Array, columns * rows)];
    const kinds = workArray(Uint8Array, columns * rows);
    const [codesAt, tableAt] = [codes.subarray(start, end), KINDS].map((bytes) => at(workCopy(Uint8Array, bytes)));
    terrainKernel().gatherBlocks(...nodes, codesAt, across, up, tableAt, at(lowsM), at(highsM), at(kinds));
    return { columns, rows, lowsM: lowsM.slice(), highsM: highsM.slice(), kinds: kinds.slice() };
  }
}

/** Merges each square of 2 × 2 blocks into one block. */
function halved(fine: Blocks): Blocks {
  const [columns, rows] = [(fine.columns + 1) >> 1, (fine.rows + 1) >> 1];
  const lowsM = new Float32Array(columns * rows).fill(Infinity);
  const highsM = new Float32Array(columns * rows).fill(-Infinity);
  const kinds = new Uint8Array(columns * rows);
  for (let row = 0, from = 0; row < fine.rows; row++) {
    for (let column = 0; column < fine.columns; column++, from++) {
      const to = (row >> 1) * columns + (column >> 1);
      if (fine.lowsM[from] < lowsM[to]) lowsM[to] = fine.lowsM[from];
      if (fine.highsM[from] > highsM[to]) highsM[to] = fine.highsM[from];
      kinds[to] |= fine.kinds[from];
    }
  }
  return { columns, rows, lowsM, highsM, kinds };
}
