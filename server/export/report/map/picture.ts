import { encodePalettedPng } from "../../../../terrain/formats/png.js";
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

/** An SVG image with the picture inside it. */
export function imageOf({ frame, width, pixels }: Picture, palette: Rgba[], id: string): Markup {
  const png = encodePalettedPng(pixels, width, palette);
  return markup`<image class="${id}" width="${frame.width}" height="${frame.height}" preserveAspectRatio="none" href="data:image/png;base64,${png.toString("base64")}"/>`;
}
