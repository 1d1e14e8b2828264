// The memory in which this thread's terrain and raster kernels work. They are WebAssembly, which cannot reach any other
// memory, so the arrays that they read and write are made here.
import { readFileSync } from "node:fs";
import path from "node:path";
import { PACKAGE_ROOT } from "./package-root.js";

interface Memory {
  buffer: SharedArrayBuffer;
  grow(pages: number): void;
}

// Node has WebAssembly, but TypeScript declares it only among a browser's types.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
  Memory: new (limits: { initial: number; maximum: number; shared: true }) => Memory;
};

export type Numbers = Float64Array | Float32Array | Int32Array | Uint8Array;

interface Kind<Made> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): Made;
  BYTES_PER_ELEMENT: number;
}

const [PAGE_BYTES, MOST_PAGES] = [65_536, 32_768];
/** A kernel takes up to 32 numbers at a time, and so may go this far past an array's end. */
const OVERRUN_BYTES = 128;

const modules = new Map<string, object>();
/** It is "shared" only so that its arrays stay valid when it grows. */
let memory: Memory | undefined;
/** The first page is left to the kernels' own constants. */
let usedBytes = PAGE_BYTES;
let scopes = 0;

const theMemory = (): Memory => (memory ??= new WebAssembly.Memory({ initial: 64, maximum: MOST_PAGES, shared: true }));

/** The exports of a new instance of `dist/NAME-kernel.wasm`. The build decides whether it has a memory of its own. */
export function newKernel(name: string): unknown {
  if (!modules.has(name))
    modules.set(name, new WebAssembly.Module(readFileSync(path.join(PACKAGE_ROOT, `dist/${name}-kernel.wasm`))));
  return new WebAssembly.Instance(modules.get(name)!, { env: { memory: theMemory() } }).exports;
}

/** Runs `work`, which must not await anything, and then frees the arrays that it made. Copy those that are to last. */
export function inWorkspace<Result>(work: () => Result): Result {
  const before = usedBytes;
  scopes++;
  try {
    return work();
  } finally {
    scopes--;
    usedBytes = before;
  }
}

/** A new array in the workspace. It holds whatever was there before. */
export function workArray<Made extends Numbers>(kind: Kind<Made>, length: number, skewBytes: number = 0): Made {
  if (scopes === 0) throw new Error("a work array must be made within inWorkspace");
  const start = usedBytes + skewBytes;
  usedBytes += 16 * Math.ceil((skewBytes + length * kind.BYTES_PER_ELEMENT + OVERRUN_BYTES) / 16);
  const lackingBytes = usedBytes - theMemory().buffer.byteLength;
  if (lackingBytes > 0) theMemory().grow(Math.ceil((lackingBytes + usedBytes / 4) / PAGE_BYTES));
  return new kind(theMemory().buffer, start, length);
}

export function workCopy<Made extends Numbers>(kind: Kind<Made>, values: Made | readonly number[]): Made {
  // Shared memory is copied five times as fast between arrays that start alike within 8 bytes.
  const copy = workArray(kind, values.length, "byteOffset" in values ? values.byteOffset % 8 : 0);
  copy.set(values);
  return copy;
}

/** A work array, or a part of one, as a kernel takes it. */
export function at(array: Numbers): number {
  if (array.byteOffset < PAGE_BYTES) throw new Error("a kernel was given an array from outside the workspace");
  return array.byteOffset;
}

export const atOrNone = (array?: Numbers): number => (array === undefined ? 0 : at(array));

/** Few enough to stay in the processor's cache. */
const PIECE_NUMBERS = 32_768;

/** Visits a long array a piece at a time, each as a work array. A piece has a whole number of `unit` numbers. */
export function inPieces(
  values: Float32Array,
  visit: (piece: Float32Array, start: number) => void,
  unit: number = 1,
): void {
  const length = unit * Math.ceil(PIECE_NUMBERS / unit);
  for (let start = 0; start < values.length; start += length)
    inWorkspace(() => visit(workCopy(Float32Array, values.subarray(start, start + length)), start));
}
