import { shown } from "../fault.js";
import { type Column, squashed } from "./headings.js";
import type { Row } from "./table.js";

/** Why a cell cannot be read. Not an `Error`, because a bad list has thousands and stack traces are slow. */
export class Unreadable {
  constructor(readonly message: string) {}
}

/** The decimal mark of a list; undefined if it has both. */
export type DecimalMark = "." | "," | undefined;

/** A number such as 1,250 or 16.000, whose mark may be a decimal mark or a thousands separator. */
const EITHER_WAY = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Keys whose values are often in the thousands. For these, a mark other than the list's decimal mark groups digits. */
const OFTEN_GROUPED = ["frequencyGhz", "pulseRatePps", "altitudeM"];

/** A cell's text without a spreadsheet's ="…" or leading ', and with plain digits, signs and spaces. */
export function tidied(text: string): string {
  if (/^[\d.-]*$/.test(text)) return text;
  return text
    .replace(/[º˚]/g, "°")
    .replace(/[′’‘´`]/g, "'")
    .replace(/[″”“]|''/g, '"')
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .replace(/[−–—‐‑]/g, "-")
    .replace(/^="(.*)"$|^'/, "$1")
    .trim();
}

/** Finds the list's decimal mark from its unambiguous numbers. Coordinates are always unambiguous. */
export function decimalMarkOf(rows: Row[], columns: Column[]): DecimalMark {
  const marks = new Set<string>();
  for (const { index, key, units } of columns) {
    const coordinate = key.startsWith("longitude") || key.startsWith("latitude");
    for (const { cells } of units !== undefined || coordinate ? rows : []) {
      const cell = cells[index];
      const match = typeof cell === "string" ? /^[^.,]*?(\d+([.,])\d+)[^.,]*$/.exec(cell.slice(0, 60)) : null;
      if (match !== null && (coordinate || !EITHER_WAY.test(match[1]))) marks.add(match[2]);
    }
  }
  return marks.size === 2 ? undefined : marks.has(",") ? "," : ".";
}

function numberOf(digits: string, mark: DecimalMark, oftenGrouped: boolean): number | Unreadable {
  if (EITHER_WAY.test(digits) && digits.at(-4) !== mark) {
    const [whole, decimal] = [digits.replace(/[.,]/, ""), digits.replace(",", ".")];
    if (mark !== undefined && oftenGrouped) return Number(whole);
    return new Unreadable(
      `${shown(digits)} may mean ${whole} or ${decimal}; write ${whole}, or ${digits}0 for the decimal`,
    );
  }
  if (/^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(digits)) return Number(digits.replace(",", "."));
  const grouped = /^([+-]?[1-9]\d{0,2}([ '.,])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/.exec(digits);
  if (grouped !== null) return Number(`${grouped[1].replace(/[ '.,]/g, "")}.${grouped[3] ?? 0}`);
  return new Unreadable(`${shown(digits)} is not a number`);
}

/** A cell's number in the unit of its column's key. The unit is the heading's or the cell's own. */
export function quantityOf(cell: string | number, column: Column, mark: DecimalMark): number | Unreadable {
  const units = column.units!;
  const parts =
    typeof cell === "number"
      ? undefined
      : /^([+-]?[\d.,](?:[\d.,' ]*\d)?\.?(?:e[+-]?\d+)?) *([\p{L}°]*)$/iu.exec(cell.slice(0, 200));
  if (parts === null) return new Unreadable(`${shown(cell)} is not a number`);
  const own = parts?.[2] ? squashed(parts[2]) : "";
  const unit = own || column.unit;
  if (!Object.hasOwn(units, unit)) {
    const known = Object.keys(units).filter(
      (name, i, all) => (name !== "" && units[all[i - 1]] !== units[name]) || all[i - 1] === "",
    );
    const fault = unit === "" ? "has no unit" : `has the unit ${shown(parts?.[2])}, which cannot be read here`;
    return new Unreadable(`${fault}; give one of ${known.join(", ")} in the heading or after the number`);
  }
  if (column.unit !== "" && units[unit] !== units[column.unit])
    return new Unreadable(`${shown(cell)} is not in the heading's unit; correct one of the two`);
  if (unit === "mw" && /MW/.test(parts?.[2] || column.heading))
    return new Unreadable('"MW" may be megawatts or milliwatts; write mW, or give the power in W or kW');
  const number = parts === undefined ? (cell as number) : numberOf(parts[1], mark, OFTEN_GROUPED.includes(column.key));
  if (number instanceof Unreadable) return number;
  const value = units[unit](number);
  return Number.isFinite(value) ? value : new Unreadable(`${shown(cell)} is out of range; a power in watts is over 0`);
}
