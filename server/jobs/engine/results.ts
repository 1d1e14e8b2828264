import { LRUCache } from "lru-cache";
import type { FileContent } from "../../export/write-folder.js";
import type { ResultLayer } from "./answers.js";

export interface ResultFile {
  mediaType: string;
  make(): FileContent | Promise<FileContent>;
}

/** A finished job. Its files are made when they are asked for. */
export interface Result {
  /** The study's name. */
  title: string;
  /** About how much memory it holds on to. */
  bytes: number;
  summary: unknown;
  /** The response body, without the id, for a client that waits for the job. */
  answer(): object;
  files: Map<string, ResultFile>;
  layers?: Record<ResultLayer, () => Float32Array>;
}

/** Binds a table such as `ZONE_FILES` to one result. */
export function filesOf<Subject>(
  table: Record<string, { mediaType: string; make(subject: Subject): FileContent | Promise<FileContent> }>,
  subject: Subject,
): Map<string, ResultFile> {
  return new Map(
    Object.entries(table).map(([name, file]) => [name, { mediaType: file.mediaType, make: () => file.make(subject) }]),
  );
}

/** The most recently used results. The newest is kept whatever its size. */
export class Results extends LRUCache<string, Result> {
  constructor(max: number, maxSize: number) {
    super({ max, maxSize, sizeCalculation: ({ bytes }) => Math.min(maxSize, Math.max(1, Math.ceil(bytes))) });
  }
}

const BYTES_PER_VALUE = 16;

/** The memory that a value refers to, each buffer counted once. What closures hold is not seen. */
export function heldBytes(root: unknown): number {
  const seen = new Set<object>();
  const pending = [root];
  let bytes = 0;
  while (pending.length > 0) {
    const item = pending.pop();
    const value = ArrayBuffer.isView(item) ? item.buffer : item;
    bytes += BYTES_PER_VALUE;
    if (typeof value !== "object" || value === null) continue;
    // Arrays of numbers are not put in `seen`, to keep it small: contours can have a great many of them.
    if (Array.isArray(value) && typeof value[0] === "number") bytes += BYTES_PER_VALUE * (2 + value.length);
    else if (!seen.has(value)) {
      seen.add(value);
      if (value instanceof ArrayBuffer || value instanceof SharedArrayBuffer) bytes += value.byteLength;
      else for (const part of value instanceof Map ? value.values() : Object.values(value)) pending.push(part);
    }
  }
  return bytes;
}
