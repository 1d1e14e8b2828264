import { endianness } from "node:os";
import { LRUCache } from "lru-cache";
import type { AuditDepth } from "../../export/audit-report.js";
import type { FileContent } from "../../export/write-folder.js";
import type { Study } from "../../study/schema.js";
import type { JobKind, KeptResult, ResultLayer } from "./answers.js";
import type { Content } from "./protocol.js";

/** What a request may ask of a file, beside its name. */
export interface FileQuery {
  /** The most corners of a boundary. */
  corners?: number;
}

export interface ResultFile {
  mediaType: string;
  make(query: FileQuery): FileContent | Promise<FileContent>;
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
  /** For a screen on which `every` cells make one pixel. */
  picture?(name: ResultLayer | "outlines", every: number): Content;
}

/** A result, with what is needed to keep it. */
export interface HeldResult extends Result {
  kind: JobKind;
  depth?: AuditDepth;
  about: Pick<KeptResult, "verdict" | "outline">;
  /** The paths in the data folder that its study names. */
  paths: string[];
}

/** A request that has been read and checked. */
export interface Prepared {
  study: Study;
  /** The request again, with its defaults filled in and its routes, patterns and lists read in. */
  inputs: object;
  /** As in work/job-size.ts. */
  size: number;
  work(): Promise<Result>;
  /** What the list of kept results says of the result. */
  about(summary: never): HeldResult["about"];
}

/** A copy of a layer's values, in little-endian order. */
export function layerBytes(values: Float32Array): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(new Float32Array(values).buffer);
  if (endianness() === "BE") Buffer.from(bytes.buffer).swap32();
  return bytes;
}

/** Binds a table such as `ZONE_FILES` to one result. */
export function filesOf<Subject>(
  table: Record<
    string,
    { mediaType: string; make(subject: Subject, query: FileQuery): FileContent | Promise<FileContent> }
  >,
  subject: Subject,
): Map<string, ResultFile> {
  return new Map(
    Object.entries(table).map(([name, file]) => [
      name,
      { mediaType: file.mediaType, make: (query) => file.make(subject, query) },
    ]),
  );
}

/** The most recently used results. The newest is kept whatever its size. */
export class Results extends LRUCache<string, HeldResult> {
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
