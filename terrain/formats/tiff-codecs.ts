import { createRequire } from "node:module";
import { crc32, inflateSync } from "node:zlib";
import type { ZSTDDecoder } from "zstddec";
import { decodeLzw } from "./lzw.js";

/** Unpacks a strip or tile into no more than about `limit` bytes. */
export type Decompress = (packed: Buffer<ArrayBuffer>, limit: number) => Uint8Array | Promise<Uint8Array>;

export const UNCOMPRESSED = 1;
export const LERC = 34887;

const require = createRequire(import.meta.url);
let zstd: Promise<ZSTDDecoder> | undefined;

const inflate: Decompress = (packed, limit) =>
  inflateSync(packed, { maxOutputLength: limit, chunkSize: Math.max(64, Math.min(limit + 1, 2 ** 22)) });

const unzstd: Decompress = async (packed, limit) => {
  zstd ??= import("zstddec").then(async ({ ZSTDDecoder }) => {
    const decoder = new ZSTDDecoder();
    await decoder.init();
    return decoder;
  });
  // A failure comes back as no bytes, which the caller refuses.
  return (await zstd).decode(packed, limit);
};

const unpackBits: Decompress = (packed, limit) => {
  const output = Buffer.alloc(limit);
  let written = 0;
  for (let position = 0; position + 1 < packed.length && written < limit;) {
    const header = packed.readInt8(position++);
    if (header >= 0) written += packed.copy(output, written, position, (position += header + 1));
    else if (header > -128) output.fill(packed[position++], written, (written = Math.min(limit, written + 1 - header)));
  }
  return output.subarray(0, written);
};

/**
 * libtiff puts a delta filter before LZMA2, which the xz decoder does not support. This function removes the filter
 * from the block's header, and `unxz` undoes it after decoding. Returns the filter's distance, or 0 if there is none.
 */
function removeDeltaFilter(packed: Buffer): number {
  const header = packed.subarray(12, 12 + 4 * packed[12] + 4);
  if (header.length !== 12 || header[1] !== 1 || header[2] !== 3) return 0;
  const distance = header[4] + 1;
  header.set([0, header[5], header[6], header[7], 0, 0, 0], 1);
  header.writeUInt32LE(crc32(header.subarray(0, 8)), 8);
  return distance;
}

const unxz: Decompress = async (packed, limit) => {
  const { XzReadableStream } = require("xz-decompress") as {
    XzReadableStream: new (packed: ReadableStream) => AsyncIterable<Uint8Array>;
  };
  const distance = removeDeltaFilter(packed);
  const output = new Uint8Array(limit);
  let written = 0;
  for await (const piece of new XzReadableStream(new Blob([packed]).stream())) {
    output.set(piece, written);
    written += piece.length;
  }
  for (let i = distance; distance > 0 && i < written; i++) output[i] += output[i - distance];
  return output.subarray(0, written);
};

/** By the TIFF Compression tag. */
export const DECOMPRESSORS: Partial<Record<number, Decompress>> = {
  [UNCOMPRESSED]: (packed) => packed,
  5: decodeLzw,
  8: inflate,
  32773: unpackBits,
  32946: inflate,
  34925: unxz,
  50000: unzstd,
};

interface LercImage {
  pixels: ArrayLike<number>[];
  mask?: Uint8Array | null;
}

/** LERC's cells, with NaN for those that its mask leaves out. `wrapping` is 1 for Deflate and 2 for ZSTD. */
export async function decodeLerc(
  packed: Buffer<ArrayBuffer>,
  wrapping: number,
  { width, height, samples }: { width: number; height: number; samples: number },
): Promise<Float32Array> {
  const unwrap = [DECOMPRESSORS[UNCOMPRESSED]!, inflate, unzstd][wrapping];
  const blob = Buffer.from(new Uint8Array(await unwrap(packed, width * height * samples * 9 + 1024)).buffer);
  // The decoder allocates whatever the blob's header claims.
  const sizeAt = blob.readInt32LE(6) >= 3 ? 14 : 10;
  const [rows, columns] = [blob.readInt32LE(sizeAt), blob.readInt32LE(sizeAt + 4)];
  if (blob.toString("latin1", 0, 5) !== "Lerc2" || columns !== width || rows > height || rows < 1)
    throw new Error("a bad LERC header");
  const lerc = require("lerc") as { decode(blob: ArrayBuffer, options: object): LercImage };
  const { pixels, mask } = lerc.decode(blob.buffer, { returnPixelInterleavedDims: true });
  const values = new Float32Array(pixels[0]);
  if (mask) for (let i = 0; i < values.length; i++) if (!mask[Math.floor(i / samples)]) values[i] = NaN;
  return values;
}
