import { endianness } from "node:os";
import type { Grid } from "../analysis/raster/grid.js";

// The geotiff package's writer copies every cell through a DataView, which takes longer than computing the cells.
// An uncompressed GeoTIFF is only a short header before the cells as they lie in memory.

const [ASCII, SHORT, LONG, DOUBLE] = [2, 3, 4, 12];
const LITTLE_ENDIAN = endianness() === "LE";
const STRIP_BYTES = 65_536;

type Tag = [code: number, type: number, values: Uint8Array | Uint16Array | Uint32Array | Float64Array];

const shorts = (code: number, ...values: number[]): Tag => [code, SHORT, Uint16Array.from(values)];
const longs = (code: number, values: number[]): Tag => [code, LONG, Uint32Array.from(values)];
const doubles = (code: number, ...values: number[]): Tag => [code, DOUBLE, Float64Array.from(values)];
const ascii = (code: number, text: string): Tag => [code, ASCII, Buffer.from(`${text}\0`)];

export interface Band {
  grid: Grid;
  values: Float32Array | Uint8Array;
  noData: number;
  description: string;
}

/** A one-band GeoTIFF in EPSG:4326, as pieces to write in order. The cells are not copied. */
export function geoTiffOf({ grid, values, noData, description }: Band): Uint8Array[] {
  const rowBytes = grid.width * values.BYTES_PER_ELEMENT;
  const stripRows = Math.max(1, Math.floor(STRIP_BYTES / rowBytes));
  const stripStarts = Array.from(
    { length: Math.ceil(grid.height / stripRows) },
    (_, strip) => strip * stripRows * rowBytes,
  );
  const headerAt = (dataOffset: number): Uint8Array =>
    header([
      longs(256, [grid.width]),
      longs(257, [grid.height]),
      shorts(258, 8 * values.BYTES_PER_ELEMENT),
      shorts(259, 1), // no compression
      shorts(262, 1), // black is zero
      ascii(270, description),
      longs(
        273,
        stripStarts.map((start) => dataOffset + start),
      ),
      shorts(277, 1),
      longs(278, [stripRows]),
      longs(
        279,
        stripStarts.map((start) => Math.min(stripRows * rowBytes, values.byteLength - start)),
      ),
      shorts(284, 1),
      shorts(339, values instanceof Float32Array ? 3 : 1),
      doubles(33550, grid.cellWidthDeg, grid.cellHeightDeg, 0),
      doubles(33922, 0, 0, 0, grid.west, grid.north, 0),
      shorts(34735, ...[1, 1, 0, 3], ...[1024, 0, 1, 2], ...[1025, 0, 1, 1], ...[2048, 0, 1, 4326]), // geographic, PixelIsArea
      ascii(42113, String(noData)),
    ]);
  return [headerAt(headerAt(0).length), new Uint8Array(values.buffer, values.byteOffset, values.byteLength)];
}

function header(tags: Tag[]): Uint8Array {
  const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8;
  let spare = aligned(14 + 12 * tags.length);
  const bytes = new Uint8Array(tags.reduce((sum, [, , values]) => sum + aligned(values.byteLength), spare));
  const view = new DataView(bytes.buffer);
  bytes.set(Buffer.from(LITTLE_ENDIAN ? "II" : "MM"));
  view.setUint16(2, 42, LITTLE_ENDIAN);
  view.setUint32(4, 8, LITTLE_ENDIAN);
  view.setUint16(8, tags.length, LITTLE_ENDIAN);
  tags.forEach(([code, type, values], index) => {
    const entry = 10 + 12 * index;
    view.setUint16(entry, code, LITTLE_ENDIAN);
    view.setUint16(entry + 2, type, LITTLE_ENDIAN);
    view.setUint32(entry + 4, values.length, LITTLE_ENDIAN);
    const raw = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    if (raw.length <= 4) return bytes.set(raw, entry + 8);
    view.setUint32(entry + 8, spare, LITTLE_ENDIAN);
    bytes.set(raw, spare);
    spare += aligned(raw.length);
  });
  return bytes;
}
