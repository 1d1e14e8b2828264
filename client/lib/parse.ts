// What people type, as a study's values. Each parser returns undefined for text that it cannot read for certain.
import type { LonLat } from "../../terrain/geodesy.js";
import type { Figure } from "../../server/radio/stations.js";

/** A comma is refused, since in a list it divides two numbers. */
export function parseNumber(text: string): number | undefined {
  const tidy = text.trim().replace(/^[−–]/, "-");
  const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(tidy) ? Number(tidy) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

function allOf<Value>(values: (Value | undefined)[]): Value[] | undefined {
  return values.includes(undefined) ? undefined : (values as Value[]);
}

export function parseNumbers(text: string): number[] | undefined {
  const parts = text.trim().split(/\s*[,;]\s*|\s+/);
  return allOf(parts.map(parseNumber));
}

function parseRange(text: string): number[] | undefined {
  const ends = text.split(/\s*to\s*|(?<=\d)\s*[-–]\s*/);
  return ends.length === 2 ? allOf(ends.map(parseNumber)) : undefined;
}

export function parseFigure(text: string): Figure | undefined {
  const most = /^up to(.*)/.exec(text.trim());
  const max = most ? parseNumber(most[1]) : undefined;
  if (max !== undefined) return { max };
  const range = parseRange(text);
  return range ? { min: range[0], max: range[1] } : (parseNumber(text) ?? parseNumbers(text));
}

/** One row of numbers on each line. */
export function parseRows(text: string, least: number, most: number): number[][] | undefined {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  const rows = allOf(lines.map(parseNumbers));
  return rows?.every((row) => row.length >= least && row.length <= most) ? rows : undefined;
}

export type Axis = "latitude" | "longitude";

const NUMBER = String.raw`(\d+(?:\.\d*)?|\.\d+)`;
const ANGLE = new RegExp(
  String.raw`^([NSEW])?\s*([+-])?${NUMBER}(?:[°º:\s]+${NUMBER}(?:['′’:\s]+${NUMBER})?)?[°º'′’"″”\s]*([NSEW])?$`,
  "i",
);

/** Decimal degrees, or degrees, minutes and seconds, with a sign or a hemisphere. */
export function parseAngle(text: string, axis: Axis): number | undefined {
  const match = ANGLE.exec(text.trim().replace(/^[−–]/, "-"));
  if (match === null) return undefined;
  const [, before, sign, degrees, minutes, seconds, after] = match as (string | undefined)[];
  const side = (before ?? after)?.toUpperCase();
  if ((before && after) || (side && (sign || !(axis === "latitude" ? "NS" : "EW").includes(side)))) return undefined;
  if ((minutes && degrees!.includes(".")) || (seconds && minutes!.includes("."))) return undefined;
  if (Number(minutes) >= 60 || Number(seconds) >= 60) return undefined;
  const size = Number(degrees) + Number(minutes ?? 0) / 60 + Number(seconds ?? 0) / 3600;
  if (size > (axis === "latitude" ? 90 : 180)) return undefined;
  return Number(((sign === "-" || side === "S" || side === "W" ? -1 : 1) * size).toFixed(8));
}

/** Latitude first, unless hemispheres say otherwise. "37,5" is no place: it may be a decimal comma. */
export function parsePlace(text: string): LonLat | undefined {
  const tidy = text.trim();
  if (/^[+-]?\d+,\d+$/.test(tidy)) return undefined;
  const byHemisphere = /^[NSEW]/i.test(tidy) ? /\s+(?=[NSEW])/i : /(?<=[NSEW])\s+/i;
  const halves = [/[,;]/, byHemisphere, /(?<=\.\d+°?)\s+(?=[-−+]?\d+\.)/]
    .map((divider) => tidy.split(divider))
    .find((parts) => parts.length === 2);
  if (halves === undefined) return undefined;
  const [north, east] = /[EW]/i.test(halves[0]) && /[NS]/i.test(halves[1]) ? halves.toReversed() : halves;
  const [longitude, latitude] = [parseAngle(east, "longitude"), parseAngle(north, "latitude")];
  return longitude === undefined || latitude === undefined ? undefined : [longitude, latitude];
}
