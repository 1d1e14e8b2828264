import { InputError } from "../../../terrain/input-error.js";
import { HIGHEST_BAND_GHZ } from "../antenna-schema.js";
import { shown } from "../fault.js";

export const DIPOLE_GAIN_DBI: number = 2.15;

/** A pattern file's content. A cut is [angle in degrees, level in dB from the peak], unsorted, within ±360°. */
export interface FilePattern {
  name?: string;
  gainDbi?: number;
  /** The frequencies that the file says it is for; empty if it names none. */
  frequenciesMhz: number[];
  /** The 3 dB width in elevation, if the file states it. */
  elevationWidthDeg?: number;
  horizontal: [number, number][][];
  /** Up is positive. */
  vertical: [number, number][][];
}

/** A line that is not empty. */
export interface Line {
  text: string;
  refuse: (message: string) => never;
}

export function linesOf(text: string, fileName: string): Line[] {
  return text
    .replaceAll("\u2212", "-")
    .split(/\r\n|\r|\n/)
    .map((line, index) => ({
      text: line.trim(),
      refuse: (message: string): never => {
        throw new InputError(`${fileName}, line ${index + 1}: ${message}`);
      },
    }))
    .filter((line) => /[^\s,;]/.test(line.text));
}

/** No figure in a pattern reaches a thousand, so a comma within one is a decimal comma. */
export function numberIn(line: Line, text: string | undefined): number {
  const plain = text?.trim().replace(",", ".") ?? "";
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,3})?$/i.test(plain)
    ? Number(plain)
    : line.refuse(`${shown(text ?? "")} is not a number`);
}

const MHZ_PER_UNIT: Record<string, number> = { ghz: 1000, mhz: 1, khz: 0.001, hz: 0.000001 };

/** The frequencies in "850", "1710-1880 MHz" or "15,7 GHz". Both formats use megahertz unless they say otherwise. */
export function frequenciesMhzIn(text: string = ""): number[] {
  const unit = /[gmk]?hz/i.exec(text)?.[0].toLowerCase() ?? "mhz";
  // A comma before exactly three digits separates thousands, as in "16,000 MHz".
  const plain = unit === "ghz" ? text : text.replace(/,(?=\d{3}(?!\d))/g, "");
  return (plain.match(/\d+([.,]\d+)?/g) ?? [])
    .map((figure) => Number(figure.replace(",", ".")) * MHZ_PER_UNIT[unit])
    .filter((frequencyMhz) => frequencyMhz >= 1 && frequencyMhz <= 1000 * HIGHEST_BAND_GHZ);
}

/** Whether a line starts as a sample does, and not with a keyword. */
export function isSample({ text }: Line): boolean {
  return /^[+-]?\.?\d/.test(text);
}

/** An angle and a value, separated by spaces, a semicolon or a comma. */
export function sampleIn(line: Line): [number, number] {
  const text = line.text.replace(/(?<![\s,;])[\s,;]+$/, "");
  const spaced = text
    .split(/[\s;]+/)
    .map((field) => field.replace(/^,|,$/g, ""))
    .filter(Boolean);
  const fields = spaced.length === 1 ? text.split(",") : spaced;
  if (fields.length !== 2) line.refuse(`${shown(line.text)} must be an angle and one value`);
  const angleDeg = numberIn(line, fields[0]);
  if (Math.abs(angleDeg) > 360) line.refuse(`the angle ${angleDeg} is beyond 360°`);
  return [angleDeg, numberIn(line, fields[1])];
}
