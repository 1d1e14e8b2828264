import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";

const TYPES = { text: 2, short: 3, long: 4, double: 12 };
const ARRAYS = { short: Uint16Array, long: Uint32Array, double: Float64Array };

/** A little-endian TIFF of `data`, which starts at byte 8, and tags given as { code: [type, values] }. */
export function tiffBytes(data: Uint8Array, tags) {
  const entries = Object.entries(tags).filter(([, tag]) => tag !== undefined);
  const directoryAt = 8 + data.length + (data.length % 2);
  const directory = Buffer.alloc(6 + 12 * entries.length);
  const overflow: Buffer[] = [];
  let overflowAt = directoryAt + directory.length;
  directory.writeUInt16LE(entries.length);
  entries.forEach(([code, [type, values]], i) => {
    const bytes = type === "text" ? Buffer.from(`${values}\0`) : Buffer.from(ARRAYS[type].from(values).buffer);
    const entry = directory.subarray(2 + 12 * i);
    entry.writeUInt16LE(Number(code));
    entry.writeUInt16LE(TYPES[type], 2);
    entry.writeUInt32LE(type === "text" ? bytes.length : values.length, 4);
    if (bytes.length <= 4) return void bytes.copy(entry, 8);
    entry.writeUInt32LE(overflowAt, 8);
    overflow.push(bytes, Buffer.alloc(bytes.length % 2));
    overflowAt += bytes.length + (bytes.length % 2);
  });
  const header = Buffer.from("II*\0\0\0\0\0", "latin1");
  header.writeUInt32LE(directoryAt, 4);
  return Buffer.concat([header, data, Buffer.alloc(data.length % 2), directory, ...overflow]);
}

interface Dem {
  /** [west, south, east, north] of the outermost cells' centres, as for an SRTM tile. */
  bounds: readonly number[];
  /** One size, or [east-west, north-south]. */
  cellDeg: number | readonly number[];
  /** Metres; NaN for a void. */
  heightAt: (longitude: number, latitude: number) => number;
  /** Declared, and stored in place of NaN. */
  nodata?: number;
  /** TIFF tags to add, replace or (undefined) remove; see tiffBytes. */
  tags?: object;
}

/** Writes a Float32 GeoTIFF on WGS 84, and returns its path. */
export function writeDem(file: string, { bounds: [west, south, east, north], cellDeg, heightAt, nodata, tags }: Dem) {
  const [lonStep, latStep] = typeof cellDeg === "number" ? [cellDeg, cellDeg] : cellDeg;
  const width = Math.round((east - west) / lonStep) + 1;
  const height = Math.round((north - south) / latStep) + 1;
  const cells = new Float32Array(width * height).map((_, i) => {
    const heightM = heightAt(west + (i % width) * lonStep, north - Math.floor(i / width) * latStep);
    return Number.isNaN(heightM) ? (nodata ?? NaN) : heightM;
  });
  const bytes = tiffBytes(new Uint8Array(cells.buffer), {
    256: ["long", [width]],
    257: ["long", [height]],
    258: ["short", [32]],
    259: ["short", [1]],
    262: ["short", [1]],
    273: ["long", [8]],
    277: ["short", [1]],
    278: ["long", [height]],
    279: ["long", [cells.byteLength]],
    339: ["short", [3]],
    33550: ["double", [lonStep, latStep, 0]],
    33922: ["double", [0, 0, 0, west, north, 0]],
    // Geographic, PixelIsPoint, EPSG:4326.
    34735: ["short", [1, 1, 0, 3, 1024, 0, 1, 2, 1025, 0, 1, 2, 2048, 0, 1, 4326]],
    42113: nodata === undefined ? undefined : ["text", String(nodata)],
    ...tags,
  });
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, bytes);
  return file;
}
