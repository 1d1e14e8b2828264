// A reply is the SHA-256 of the rest, the length of a JSON header, the header, and a result's arrays as they are.
import { createHash } from "node:crypto";
import type { SectorResult } from "../../analysis/raster/sector-task.js";

export interface ReplyLabel {
  id: string;
  /** See `jobDigest`. */
  digest: string;
  worker: string;
}

/** `result` is a sector's, and `packed` any other task's. A refusal is a problem that the operator can fix. A fault is a bug in radarzone. */
export type Outcome = { result: SectorResult } | { packed: Uint8Array } | { refusal: string } | { fault: string };
export type Reply = ReplyLabel & Outcome;

interface Sizes {
  firstRow: number;
  rows: number;
  /** One for each patch. */
  rimsDb: number[];
}

const DIGEST_BYTES = 32;
const HEADER_AT = DIGEST_BYTES + 4;

const digestOf = (frame: Buffer): Buffer => createHash("sha256").update(frame.subarray(DIGEST_BYTES)).digest();

function frameOf(header: object, arrays: ArrayBufferView[]): Buffer {
  const text = Buffer.from(JSON.stringify(header));
  const parts = arrays.map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength));
  const frame = Buffer.concat([Buffer.alloc(HEADER_AT), text, ...parts]);
  frame.writeUInt32LE(text.length, DIGEST_BYTES);
  digestOf(frame).copy(frame);
  return frame;
}

export function encodeReply(reply: Reply): Buffer {
  if ("packed" in reply) return frameOf({ ...reply, packed: true }, [reply.packed]);
  if (!("result" in reply)) return frameOf(reply, []);
  const { result, ...label } = reply;
  const { shape, patches, rimsDb } = result;
  const sizes: Sizes = { firstRow: shape.firstRow, rows: shape.firstColumns.length, rimsDb };
  return frameOf({ ...label, sizes }, [shape.firstColumns, shape.rowStarts, ...patches]);
}

/** Undefined for a damaged reply, which is then treated as lost. */
export function decodeReply(frame: Buffer): Reply | undefined {
  if (frame.length < HEADER_AT || !digestOf(frame).equals(frame.subarray(0, DIGEST_BYTES))) return undefined;
  const arraysAt = HEADER_AT + frame.readUInt32LE(DIGEST_BYTES);
  const { sizes, ...reply } = JSON.parse(frame.toString("utf8", HEADER_AT, arraysAt)) as Reply & { sizes?: Sizes };
  if ("packed" in reply) return { ...reply, packed: frame.subarray(arraysAt) };
  if (sizes === undefined) return reply;
  // Copied into a new buffer, since the typed arrays must start at a multiple of 4 bytes.
  const result = resultFrom(sizes, new Uint8Array(frame.subarray(arraysAt)).buffer);
  return result && { ...reply, result };
}

function resultFrom({ firstRow, rows, rimsDb }: Sizes, buffer: ArrayBuffer): SectorResult | undefined {
  const patchesAt = 4 * (2 * rows + 1);
  if (buffer.byteLength < patchesAt) return undefined;
  const firstColumns = new Int32Array(buffer, 0, rows);
  const rowStarts = new Int32Array(buffer, 4 * rows, rows + 1);
  const cells = rowStarts[rows];
  if (buffer.byteLength !== patchesAt + 4 * cells * rimsDb.length) return undefined;
  const patches = rimsDb.map((_, i) => new Float32Array(buffer, patchesAt + 4 * cells * i, cells));
  return { shape: { firstRow, firstColumns, rowStarts }, patches, rimsDb };
}
