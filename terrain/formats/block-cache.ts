import { inMetres } from "../heights.js";
import type { Blocks, CellBox, Stored } from "./raster.js";

const CACHE_BYTES = 64 * 2 ** 20;
const ENTRY_OVERHEAD_BYTES = 256;

type Cached = Stored | number;

// One cache for the whole process, so that the bound holds however many terrains are open. Oldest use first.
const entries = new Map<string, { owner: number; value: Cached }>();
const owners = new WeakMap<object, number>();
let ownerCount = 0;
let heldBytes = 0;

const sizeOf = (value: Cached): number => ENTRY_OVERHEAD_BYTES + (typeof value === "number" ? 0 : value.byteLength);

function drop(key: string): void {
  const entry = entries.get(key);
  if (entry !== undefined) heldBytes -= sizeOf(entry.value);
  entries.delete(key);
}

/** The `index`th piece of `holder`'s data, loaded unless it was used lately. */
export async function cached<T extends Cached>(holder: object, index: number, load: () => Promise<T>): Promise<T> {
  if (!owners.has(holder)) owners.set(holder, ownerCount++);
  const owner = owners.get(holder)!;
  const key = `${owner}/${index}`;
  const value = (entries.get(key)?.value as T | undefined) ?? (await load());
  drop(key);
  heldBytes += sizeOf(value);
  if (heldBytes > CACHE_BYTES) {
    for (const oldest of entries.keys()) {
      drop(oldest);
      if (heldBytes <= CACHE_BYTES) break;
    }
  }
  entries.set(key, { owner, value });
  return value;
}

export function forget(holders: object[]): void {
  const leaving = new Set(holders.map((holder) => owners.get(holder)));
  for (const [key, { owner }] of entries) if (leaving.has(owner)) drop(key);
}

/** Copies a box of cells into `out` as metres, row by row; NaN where the box passes the raster's edge. */
export async function readCells(blocks: Blocks, box: CellBox, out: Float32Array): Promise<void> {
  const { blockWidth, blockHeight } = blocks;
  const [left, right] = [Math.max(0, box.left), Math.min(blocks.width, box.left + box.width)];
  const [top, bottom] = [Math.max(0, box.top), Math.min(blocks.height, box.top + box.height)];
  if (right - left < box.width || bottom - top < box.height) out.fill(NaN, 0, box.width * box.height);
  if (right <= left || bottom <= top) return;
  const across = Math.ceil(blocks.width / blockWidth);
  for (let blockRow = Math.floor(top / blockHeight); blockRow * blockHeight < bottom; blockRow++) {
    for (let blockColumn = Math.floor(left / blockWidth); blockColumn * blockWidth < right; blockColumn++) {
      // A block in metres has a negative index, to keep it apart from the same block as it is stored.
      const block = await cached(blocks, -1 - blockRow * across - blockColumn, async () => {
        const stored = await blocks.read(blockColumn, blockRow);
        const heightsM = inMetres(stored, blocks.scale);
        return typeof stored === "number" ? heightsM[0] : heightsM;
      });
      const [blockLeft, blockTop] = [blockColumn * blockWidth, blockRow * blockHeight];
      const first = Math.max(left, blockLeft);
      const count = Math.min(right, blockLeft + blockWidth) - first;
      for (let row = Math.max(top, blockTop); row < Math.min(bottom, blockTop + blockHeight); row++) {
        const to = (row - box.top) * box.width + first - box.left;
        const from = (row - blockTop) * blockWidth + first - blockLeft;
        if (typeof block === "number") out.fill(block, to, to + count);
        else out.set(block.subarray(from, from + count), to);
      }
    }
  }
}
