import { crc32, deflateSync } from "node:zlib";

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
const [BIT_DEPTH, RGB, FILTER_LEFT] = [8, 2, 1];

function section(type: string, data: Buffer): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** A square picture from three bytes a pixel. */
export function encodePng(rgb: Uint8Array, size: number): Buffer {
  const stride = 3 * size;
  const rows = Buffer.alloc((stride + 1) * size, FILTER_LEFT);
  for (let row = 0; row < size; row++)
    for (let i = 0, from = row * stride; i < stride; i++, from++)
      rows[from + row + 1] = i < 3 ? rgb[from] : rgb[from] - rgb[from - 3];
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, BIT_DEPTH, RGB, 0, 0, 0]);
  header.writeUInt32BE(size, 0);
  header.writeUInt32BE(size, 4);
  const packed = deflateSync(rows, { level: 3 });
  return Buffer.concat([SIGNATURE, section("IHDR", header), section("IDAT", packed), section("IEND", Buffer.alloc(0))]);
}
