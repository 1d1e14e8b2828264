import type { Figure } from "../../server/radio/stations.js";
import { parseFigure, parseNumbers, parseRows } from "../lib/parse.js";
import { parseQuantity, parseQuantityRange } from "../lib/units.js";

/** How a kind of value is typed and shown. */
export interface Codec {
  /** `unit` is the field's. */
  parse: (text: string, unit?: string) => unknown;
  format: (value: never) => string;
  /** The message for text that cannot be parsed. Absent if any text is valid. */
  advice?: string;
  /** Whether the text has several lines. */
  rows?: true;
}

const number = (value: number): string => String(Number(value.toPrecision(10)));

export const NUMBER: Codec = {
  parse: parseQuantity,
  format: number,
  advice: "Type a number, with no mark between thousands. A unit that fits may follow it.",
};

export const TEXT: Codec = { parse: (text) => text.trim(), format: String };

export const RANGE: Codec = {
  parse: parseQuantityRange,
  format: (ends: number[]) => ends.join(" to "),
  advice: "Type two numbers, such as 10 to 20.",
};

export const NUMBERS: Codec = {
  parse: (text) => (text.trim() === "none" ? [] : parseNumbers(text)),
  format: (values: number[]) => values.join(", ") || "none",
  advice: "Type numbers with commas between them, or “none”.",
};

export const FIGURE: Codec = {
  parse: parseFigure,
  format: (figure: Figure) => {
    if (typeof figure === "number" || Array.isArray(figure)) return [figure].flat().join(", ");
    return figure.min === undefined ? `up to ${figure.max}` : `${figure.min} to ${figure.max}`;
  },
  advice: "Type a number, a list, or a range such as 1 to 2.",
};

const lines = (rows: unknown[][]): string => rows.map((row) => row.join(", ")).join("\n");

export const MASK: Codec = {
  parse: (text) => parseRows(text, 2, 2)?.map(([offsetMhz, levelDb]) => ({ offsetMhz, levelDb })),
  format: (mask: { offsetMhz: number; levelDb: number }[]) =>
    lines(mask.map((point) => [point.offsetMhz, point.levelDb])),
  advice: "Type an offset and a level on each line, such as 25, -20.",
  rows: true,
};

export const CLASS_HEIGHTS: Codec = {
  parse: (text) => {
    const rows = parseRows(text, 2, 2);
    return rows && (Object.fromEntries(rows) as unknown);
  },
  format: (heightsM: Record<string, number>) => lines(Object.entries(heightsM)),
  advice: "Type a class and a height on each line, such as 10, 15.",
  rows: true,
};

/** Latitude first, as everywhere on the page; GeoJSON has longitude first. */
const swapped = ([first, second, ...rest]: number[]): number[] => [second, first, ...rest];

export const ROUTE: Codec = {
  parse: (text) => {
    const rows = parseRows(text, 2, 3);
    return rows && { type: "LineString", coordinates: rows.map(swapped) };
  },
  format: ({ coordinates }: { coordinates: number[][] }) => lines(coordinates.map(swapped)),
  advice: "Type a latitude and a longitude on each line, in decimal degrees, and an altitude if you wish.",
  rows: true,
};

/** A blank line starts a hole. */
export const AREA: Codec = {
  parse: (text) => {
    const rings = text
      .trim()
      .split(/\n\s*\n/)
      .map((ring) => parseRows(ring, 2, 3)?.map(swapped));
    if (!rings.every((ring) => ring !== undefined)) return undefined;
    const closed = (ring: number[][]): number[][] =>
      ring[0].join() === ring.at(-1)!.join() ? ring : [...ring, ring[0]];
    return { type: "Polygon", coordinates: rings.map(closed) };
  },
  format: ({ coordinates }: { coordinates: number[][][] }) =>
    coordinates.map((ring) => lines(ring.slice(0, -1).map(swapped))).join("\n\n"),
  advice: "Type a latitude and a longitude on each line, in decimal degrees.",
  rows: true,
};

/** An imported study may hold anything at any key; what the codec cannot show is shown as JSON. */
export function shownAs(codec: Codec, value: unknown): string {
  if (value === undefined || typeof value === "string") return value ?? "";
  try {
    return codec.format(value as never);
  } catch {
    return JSON.stringify(value);
  }
}
