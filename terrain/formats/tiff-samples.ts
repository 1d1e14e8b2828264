import type { Stored } from "./raster.js";

export interface SampleLayout {
  bits: number;
  /** TIFF's SampleFormat: 1 unsigned, 2 signed, 3 floating point. */
  format: number;
  /** Samples stored side by side for each cell. */
  samples: number;
  littleEndian: boolean;
  predictor: number;
}

type View = new (buffer: ArrayBufferLike, offset: number, length: number) => Stored;

const VIEWS: Partial<Record<string, View>> = {
  "1/8": Uint8Array,
  "2/8": Int8Array,
  "1/16": Uint16Array,
  "2/16": Int16Array,
  "1/32": Uint32Array,
  "2/32": Int32Array,
  "3/32": Float32Array,
  "3/64": Float64Array,
};

export function canUnpack({ bits, format, predictor }: SampleLayout): boolean {
  if (![1, 2, 3].includes(predictor)) return false;
  return `${format}/${bits}` in VIEWS || (format === 1 && bits < 16 && predictor === 1);
}

export function rowBytes({ bits, samples }: SampleLayout, width: number): number {
  return Math.ceil((width * samples * bits) / 8);
}

/** Decompressed rows to numbers, every sample of them. Overwrites `stored`. */
export function unpackSamples(stored: Uint8Array, layout: SampleLayout, width: number, rows: number): Stored {
  const { bits, samples, predictor } = layout;
  const perRow = width * samples;
  const View = VIEWS[`${layout.format}/${bits}`];
  if (View === undefined) return unpackBitFields(stored, bits, perRow, rows);
  const length = (perRow * rows * bits) / 8;
  let bytes = stored.byteOffset % 8 === 0 ? stored.subarray(0, length) : new Uint8Array(stored.subarray(0, length));
  if (predictor === 3) {
    undoDifferences(bytes, (perRow * bits) / 8, samples);
    bytes = gatherBytePlanes(bytes, perRow, bits / 8);
  } else {
    // Differences are taken between whole samples, so the bytes are put in order first.
    if (!layout.littleEndian && bits > 8)
      Buffer.from(bytes.buffer, bytes.byteOffset, length)[`swap${bits as 16 | 32 | 64}`]();
    if (predictor === 2) undoSampleDifferences(bytes, bits, perRow, samples);
  }
  return new View(bytes.buffer, bytes.byteOffset, perRow * rows);
}

function undoDifferences(values: Uint8Array | Uint16Array | Uint32Array, perRow: number, stride: number): void {
  for (let start = 0; start < values.length; start += perRow)
    for (let i = start + stride; i < start + perRow; i++) values[i] += values[i - stride];
}

function undoSampleDifferences(bytes: Uint8Array, bits: number, perRow: number, stride: number): void {
  const { buffer, byteOffset, length } = bytes;
  if (bits === 8) undoDifferences(bytes, perRow, stride);
  else if (bits === 16) undoDifferences(new Uint16Array(buffer, byteOffset, length / 2), perRow, stride);
  else if (bits === 32) undoDifferences(new Uint32Array(buffer, byteOffset, length / 4), perRow, stride);
  else {
    const values = new BigUint64Array(buffer, byteOffset, length / 8);
    for (let i = 0; i < values.length; i++) if (i % perRow >= stride) values[i] += values[i - stride];
  }
}

/** The floating-point predictor stores a row's most significant bytes first. */
function gatherBytePlanes(planes: Uint8Array, perRow: number, size: number): Uint8Array {
  const bytes = new Uint8Array(planes.length);
  for (let start = 0, from = 0; start < planes.length; start += perRow * size)
    for (let plane = size - 1; plane >= 0; plane--)
      for (let i = 0; i < perRow; i++) bytes[start + i * size + plane] = planes[from++];
  return bytes;
}

function unpackBitFields(bytes: Uint8Array, bits: number, perRow: number, rows: number): Float32Array {
  const values = new Float32Array(perRow * rows);
  const stride = Math.ceil((perRow * bits) / 8);
  for (let row = 0; row < rows; row++) {
    for (let i = 0; i < perRow; i++) {
      const at = row * stride + ((i * bits) >> 3);
      const three = (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
      values[row * perRow + i] = (three >> (24 - bits - ((i * bits) & 7))) & ((1 << bits) - 1);
    }
  }
  return values;
}
