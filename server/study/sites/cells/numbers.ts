import { shown } from "../../fault.js";
import { spellingsOf, type Units } from "../layouts/meanings.js";
import { squashed } from "../layouts/squashed.js";
import type { Row } from "../tables/table.js";

/** Why a cell cannot be read. Not an `Error`, because a bad list has thousands and stack traces are slow. */
export class Unreadable {
  constructor(readonly message: string) {}
}

/** What reading a number needs to know of its column. */
interface Measured {
  index: number;
  heading: string;
  key: string;
  units?: Units;
  unit?: string;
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
export function decimalMarkOf(rows: Row[], columns: Measured[]): DecimalMark {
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

export function numberOf(digits: string, mark: DecimalMark, oftenGrouped: boolean): number | Unreadable {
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

const PER_MHZ: Record<string, number> = { H: 1e6, K: 1e3, M: 1, G: 1e-3 };

/** The bandwidth in an emission designator such as 28M0D7W (Radio Regulations, Appendix 1); NaN if it is none. */
export function designatedMhz(text: string): number {
  const [, whole, letter, fraction] =
    /^(?=[\dHKMG]{4})(\d{0,3})([HKMG])(\d{0,3})(?:[A-Z][\dX][A-Z][A-Z-]{0,2})?$/.exec(
      text.replaceAll(" ", "").toUpperCase(),
    ) ?? [];
  return whole?.length + fraction?.length === 3
    ? Number((Number(`${whole}.${fraction}`) / PER_MHZ[letter]).toPrecision(6))
    : NaN;
}

/** A reader of a column's numbers, into the unit of its key. A unit is the cell's, the row's, or else the heading's. */
export function quantityReader(
  column: Measured,
  mark: DecimalMark,
): (cell: string | number, rowUnit: string) => number | Unreadable | undefined {
  const { key, heading, unit: headingUnit = "" } = column;
  const units = column.units!;
  const spellings = spellingsOf(units);
  const oftenGrouped = OFTEN_GROUPED.includes(key);
  return (cell, rowUnit) => {
    const parts =
      typeof cell === "number"
        ? undefined
        : /^([+-]?[\d.,](?:[\d.,' ]*\d)?\.?(?:e[+-]?\d+)?) *([\p{L}°]*)$/iu.exec(cell.slice(0, 200));
    const designated = key === "bandwidthMhz" && parts?.[2] !== "" ? designatedMhz(String(cell)) : NaN;
    if (designated > 0) return designated;
    if (parts === null) return new Unreadable(`${shown(cell)} is not a number`);
    const written = parts?.[2] || rowUnit;
    const unit =
      written === "" ? headingUnit : Object.hasOwn(units, written) ? written : spellings.get(squashed(written));
    if (unit === undefined || !Object.hasOwn(units, unit)) {
      const fault = unit === "" ? "has no unit" : `has the unit ${shown(written)}, which cannot be read here`;
      return new Unreadable(
        `${fault}; give one of ${Object.keys(units)
          .filter((name) => /^\S+$/.test(name))
          .join(", ")} in the heading or after the number`,
      );
    }
    if (parts?.[2] && headingUnit !== "" && units[unit] !== units[headingUnit])
      return new Unreadable(`${shown(cell)} is not in the heading's unit; correct one of the two`);
    if (unit === "mW" && /MW|МВт/.test(written || heading))
      return new Unreadable('"MW" may be megawatts or milliwatts; write mW, or give the power in W or kW');
    const number = parts === undefined ? (cell as number) : numberOf(parts[1], mark, oftenGrouped);
    if (number instanceof Unreadable) return number;
    // Registers that give each row its unit write 0 W for a power that is not known.
    if (number === 0 && rowUnit !== "" && unit.endsWith("W") && !unit.startsWith("dB")) return undefined;
    const value = units[unit](number);
    if (Number.isFinite(value)) return value;
    return new Unreadable(`${shown(cell)} is out of range${number <= 0 ? "; a power in watts is over 0" : ""}`);
  };
}
