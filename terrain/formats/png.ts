import { crc32, deflateSync } from "node:zlib";

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
const [BIT_DEPTH, RGB, PALETTED, FILTER_LEFT] = [8, 2, 3, 1];

function section(type: string, data: Uint8Array): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

function png(width: number, height: number, colourType: number, sections: Buffer[]): Buffer {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, BIT_DEPTH, colourType, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  return Buffer.concat([SIGNATURE, section("IHDR", header), ...sections, section("IEND", Buffer.alloc(0))]);
}

/** A square picture from three bytes a pixel. */
export function encodePng(rgb: Uint8Array, size: number): Buffer {
  const stride = 3 * size;
  const rows = Buffer.alloc((stride + 1) * size, FILTER_LEFT);
  for (let row = 0; row < size; row++)
    for (let i = 0, from = row * stride; i < stride; i++, from++)
      rows[from + row + 1] = i < 3 ? rgb[from] : rgb[from] - rgb[from - 3];
  return png(size, size, RGB, [section("IDAT", deflateSync(rows, { level: 3 }))]);
}

/** A picture from one byte a pixel, each an index into a palette of red, green, blue and opacity. */
export function encodePalettedPng(pixels: Uint8Array, width: number, palette: (readonly number[])[]): Buffer {
  const height = pixels.length / width;
  const rows = Buffer.alloc((width + 1) * height);
  for (let row = 0; row < height; row++)
    rows.set(pixels.subarray(row * width, (row + 1) * width), row * (width + 1) + 1);
  return png(width, height, PALETTED, [
    section("PLTE", Uint8Array.from(palette.flatMap((colour) => colour.slice(0, 3)))),
    section("tRNS", Uint8Array.from(palette.map((colour) => colour[3]))),
    section("IDAT", deflateSync(rows)),
  ]);
}
