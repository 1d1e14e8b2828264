import { rangeOf } from "../heights.js";
import { CHUNK_FIELDS, Field, HAS_MISSING, type TerrainWindow } from "../profile.js";
import type { Chunk } from "./build-chunk.js";

const PAGE_NODES = 2 ** 22;

const shared = (bytes: number): SharedArrayBuffer => new SharedArrayBuffer(bytes);

/** Copies chunks into shared pages as they are built, so that no second copy of the whole is ever held. */
export class WindowPacker {
  private readonly window: TerrainWindow;
  private pageUsed = 0;
  private nodes = 0;
  private remaining: number;

  constructor(chunkDeg: number, keys: number[], clutterHeightsM: number[] = []) {
    this.remaining = keys.length;
    this.window = {
      chunkDeg,
      keys: new Int32Array(shared(4 * keys.length)),
      chunks: new Float64Array(shared(8 * CHUNK_FIELDS * keys.length)),
      pages: [],
      clutterHeightsM,
      lowestM: Infinity,
      highestM: -Infinity,
    };
    this.window.keys.set(keys);
  }

  /** Sets the chunk whose key is the `index`th; undefined is open sea. */
  add(index: number, chunk: Chunk | undefined): void {
    const record = this.window.chunks.subarray(index * CHUNK_FIELDS);
    const { lowestM, highestM } = chunk ? rangeOf(chunk.heights) : { lowestM: 0, highestM: 0 };
    this.window.lowestM = Math.min(this.window.lowestM, lowestM);
    this.window.highestM = Math.max(this.window.highestM, highestM);
    if (chunk !== undefined) {
      const { lattice, heights, codes, clutter, liftsM } = chunk;
      const start = this.reserve(heights.length);
      const page = this.window.pages.at(-1)!;
      page.heightsM.set(heights, start);
      page.codes.set(codes, start);
      if (clutter) page.clutter!.set(clutter, start);
      if (liftsM) (page.liftsM ??= new Float32Array(shared(4 * page.codes.length))).set(liftsM, start);
      record[Field.page] = this.window.pages.length - 1;
      record[Field.start] = start;
      record[Field.columns] = lattice.columns;
      record[Field.rows] = lattice.rows;
      record[Field.west] = lattice.west;
      record[Field.south] = lattice.south;
      record[Field.columnsPerDeg] = 1 / lattice.lonStep;
      record[Field.rowsPerDeg] = 1 / lattice.latStep;
      record[Field.flags] = chunk.hasMissing ? HAS_MISSING : 0;
    }
    this.remaining--;
  }

  private reserve(count: number): number {
    const { pages, clutterHeightsM } = this.window;
    this.nodes += count;
    if (this.pageUsed + count > (pages.at(-1)?.codes.length ?? 0)) {
      // The page size follows the nodes stored so far, since most of the remaining chunks may be sea and need no room.
      const size = Math.max(count, Math.min(PAGE_NODES, count * this.remaining, Math.max(2 ** 19, this.nodes >> 1)));
      const page = { heightsM: new Float32Array(shared(4 * size)), codes: new Uint8Array(shared(size)) };
      pages.push(clutterHeightsM.length > 0 ? { ...page, clutter: new Uint8Array(shared(size)) } : page);
      this.pageUsed = 0;
    }
    const start = this.pageUsed;
    // Shared memory is copied fastest at multiples of 8 bytes.
    this.pageUsed += 8 * Math.ceil(count / 8);
    return start;
  }

  finish(): TerrainWindow {
    return this.window.keys.length > 0 ? this.window : { ...this.window, lowestM: 0, highestM: 0 };
  }
}
