// A number typed with a unit, as a number in its field's unit.
import { parseNumber } from "./parse.js";

type Conversions = Record<string, (value: number) => number>;

/** From each unit's size in any common unit, the conversions to one of them. */
function scaled(sizes: Record<string, number>, unit: string): Conversions {
  return Object.fromEntries(
    Object.entries(sizes).map(([name, size]) => [name, (value: number) => (value * size) / sizes[unit]]),
  );
}

const METRES = { m: 1, km: 1000, cm: 0.01, ft: 0.3048, feet: 0.3048, mi: 1609.344, NM: 1852, nmi: 1852 };
const HERTZ = { Hz: 1, kHz: 1e3, MHz: 1e6, GHz: 1e9 };
const NANOSECONDS = { ns: 1, µs: 1e3, us: 1e3, ms: 1e6, s: 1e9 };
const MILLIWATTS = { µW: 1e-3, uW: 1e-3, mW: 1, W: 1e3, kW: 1e6, MW: 1e9 };

const fromWatts = Object.entries(MILLIWATTS).map(([name, size]): [string, Conversions[string]] => [
  name,
  (value) => Number((10 * Math.log10(value * size)).toFixed(4)),
]);

/** By the first word of a field's unit. */
const CONVERSIONS: Record<string, Conversions | undefined> = {
  dBm: { dBW: (value) => value + 30, ...Object.fromEntries(fromWatts) },
  dBi: { dBd: (value) => value + 2.15 },
  m: scaled(METRES, "m"),
  km: scaled(METRES, "km"),
  GHz: scaled(HERTZ, "GHz"),
  MHz: scaled(HERTZ, "MHz"),
  µs: scaled(NANOSECONDS, "µs"),
  pps: scaled({ ...HERTZ, pps: 1 }, "pps"),
  "°": { deg: (value) => value },
  "°C": { "°F": (value) => (value - 32) / 1.8, K: (value) => value - 273.15 },
  hPa: scaled({ hPa: 1, mbar: 1, kPa: 10 }, "hPa"),
};

/** Takes a decimal comma too, but not where it could mark thousands: "1,500" could be either of two numbers. */
export function parseDecimal(text: string): number | undefined {
  return /^\D*[1-9]\d{0,2},\d{3}$/.test(text.trim()) ? undefined : parseNumber(text.replace(",", "."));
}

/** "1 W", "20 dBW", "100 ft" or "3,5", in `unit`. Capitals matter only where they tell two units apart: mW and MW. */
export function parseQuantity(text: string, unit: string = ""): number | undefined {
  const [, figure, typed] = /^(.*[\d.])\s*(\D*)$/.exec(text.trim().replace("μ", "µ")) ?? [];
  const value = figure === undefined ? undefined : parseDecimal(figure);
  if (value === undefined || typed === "" || typed === unit) return value;
  const [own] = unit.split(" ");
  const known: Conversions = { [own]: (same) => same, ...CONVERSIONS[own] };
  const alike = Object.keys(known).filter((name) => name.toLowerCase() === typed.toLowerCase());
  const name = alike.length === 1 ? alike[0] : alike.find((one) => one === typed);
  const converted = name === undefined ? NaN : known[name](value);
  return Number.isFinite(converted) ? Number(converted.toPrecision(10)) : undefined;
}

/** "1000 to 2000 ft": a unit after the second end holds for the first too. */
export function parseQuantityRange(text: string, unit?: string): number[] | undefined {
  const [from, to, ...more] = text.trim().split(/\s*to\s*|(?<=\d)\s*[-–]\s*/) as [string, string?];
  if (to === undefined || more.length > 0) return undefined;
  const ends = [/[\d.]$/.test(from) ? from + /[^\d.]*$/.exec(to)![0] : from, to].map((end) => parseQuantity(end, unit));
  return ends.every((end) => end !== undefined) ? ends : undefined;
}
