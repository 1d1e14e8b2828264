import { promisify } from "node:util";
import { crc32, deflate } from "node:zlib";
import { type Markup, markup } from "../markup.js";
import type { Frame } from "./frame.js";

/** Pixels that cover a frame, in rows from the north; each is an index into a palette. */
export interface Picture {
  frame: Frame;
  /** Pixels to one unit of the drawing. */
  density: number;
  width: number;
  height: number;
  pixels: Uint8Array;
}

export type Rgba = readonly [number, number, number, number];

export function blankPicture(frame: Frame, density: number): Picture {
  const [width, height] = [Math.round(frame.width * density), Math.round(frame.height * density)];
  return { frame, density, width, height, pixels: new Uint8Array(width * height) };
}

/** The longitudes of a picture's columns and the latitudes of its rows, at the pixels' centres. */
export function centresOf({ frame, density, width, height }: Picture): { longitudes: number[]; latitudes: number[] } {
  return {
    longitudes: Array.from({ length: width }, (_, column) => frame.longitudeAt((column + 0.5) / density)),
    latitudes: Array.from({ length: height }, (_, row) => frame.latitudeAt((row + 0.5) / density)),
  };
}

export function rgba(hex: string, opacity = 1): Rgba {
  const [red, green, blue] = Buffer.from(hex.slice(1), "hex");
  return [red, green, blue, Math.round(255 * opacity)];
}

function chunk(type: string, data: Uint8Array): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** An SVG image with the picture inside it, as a paletted PNG. */
export async function imageOf({ frame, width, height, pixels }: Picture, palette: Rgba[], id: string): Promise<Markup> {
  const rows = Buffer.alloc((width + 1) * height);
  for (let row = 0; row < height; row++)
    rows.set(pixels.subarray(row * width, (row + 1) * width), row * (width + 1) + 1);
  const [BIT_DEPTH, PALETTED] = [8, 3];
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, BIT_DEPTH, PALETTED, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  const png = Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", header),
    chunk("PLTE", Uint8Array.from(palette.flatMap((colour) => colour.slice(0, 3)))),
    chunk("tRNS", Uint8Array.from(palette.map((colour) => colour[3]))),
    chunk("IDAT", await promisify(deflate)(rows)),
    chunk("IEND", Buffer.alloc(0)),
  ]);
  return markup`<image class="${id}" width="${frame.width}" height="${frame.height}" preserveAspectRatio="none" href="data:image/png;base64,${png.toString("base64")}"/>`;
}
