import { InputError } from "../../../terrain/input-error.js";
import { shown } from "../fault.js";

export const DIPOLE_GAIN_DBI: number = 2.15;

/** A pattern file's content. A cut is [angle in degrees, level in dB from the peak], unsorted, within ±360°. */
export interface FilePattern {
  name?: string;
  gainDbi?: number;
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
