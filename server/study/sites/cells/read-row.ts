import type { Column } from "../layouts/columns.js";
import { squashed } from "../layouts/squashed.js";
import { LANGUAGE_HINTS } from "../layouts/vocabulary.js";
import { type Cell, textOf } from "../tables/table.js";
import { type Axis, degreesOf, hemisphereOf } from "./coordinates.js";
import { type DecimalMark, numberOf, quantityReader, tidied, Unreadable } from "./numbers.js";
import { isFileName, wordOf } from "./words.js";

export type Values = Map<string, string | number>;

export type RowReader = (cells: Cell[], report: (column: Column, message: string) => void) => Values;

/** How a whole list writes its values. */
export interface Conventions {
  mark: DecimalMark;
  headings: string[];
  /** Whether the coordinates are lengths on a grid, not angles. */
  isGrid: boolean;
}

type CellReader = (cells: Cell[]) => string | number | Unreadable | undefined;

const NOTHING = /^(-*|n\/?a|null|none)$/i;
/** No site can have 0 of these, so lists write it for "none" or "not known". */
const NEVER_ZERO = ["pulseWidthUs", "pulseRatePps", "heightM", "beamwidthDeg", "antenna.diameterM"];
const MOST_WORDS_KEPT = 1000;

/** How far two columns of one quantity may differ by rounding: about 50 m, or 0.1 dB, or else 1 %. */
function agree(key: string, one: string | number, other: string | number): boolean {
  if (typeof one === "string" || typeof other === "string") return one === other;
  const tolerance = /itude$|Ghz$/.test(key) ? 0.0005 : /Db[mi]?$/.test(key) ? 0.1 : 0.01 * Math.abs(one);
  return Math.abs(one - other) <= tolerance;
}

function coordinateReader(
  column: Column,
  columns: Column[],
  { headings, isGrid, mark }: Conventions,
): (plain: string | number, cells: Cell[]) => number | Unreadable {
  if (isGrid) return (plain) => (typeof plain === "number" ? plain : numberOf(plain, mark, true));
  // A list may give a coordinate twice, and then its minutes and seconds belong to the nearer column.
  const apart = (part: Column, whole: Column): number => Math.abs(part.index - whole.index);
  const isOwn = (part: Column): boolean =>
    columns.every((other) => other.key !== column.key || apart(part, other) >= apart(part, column));
  const parts = ["minutes", "seconds", "hemisphere"].map((name) =>
    columns.find((part) => part.key === `${column.key}.${name}` && isOwn(part)),
  );
  const languages = Object.entries(LANGUAGE_HINTS).filter(([, hint]) =>
    headings.some((heading) => hint.test(squashed(heading))),
  );
  const notation = {
    letter: hemisphereOf(column.heading),
    letterO: languages.length === 1 ? languages[0][0] : undefined,
    mayBeGrid: /^([xy]|easting|northing|.*wert)m?$/.test(squashed(column.heading)),
  };
  const hasParts = parts.some((part) => part !== undefined);
  return (plain, cells) => {
    if (!hasParts) return degreesOf(plain, column.key as Axis, notation);
    const [minutes, seconds, hemisphere] = parts.map((part) =>
      part ? tidied(textOf(cells[part.index])).replace(NOTHING, "") : "",
    );
    if (minutes === "" && seconds !== "") return new Unreadable("has seconds but no minutes");
    if (minutes === "" && parts[0] !== undefined && /^[+-]?\d+$/.test(String(plain)))
      return new Unreadable("has no minutes; write 0 if there are none");
    return degreesOf([plain, minutes, seconds, hemisphere].join(" ").trim(), column.key as Axis, notation);
  };
}

function cellReader(column: Column, columns: Column[], conventions: Conventions): CellReader {
  const { index, key, units, unitIndex, codes = {}, empty = [] } = column;
  // A leading quote keeps a spreadsheet from taking a name for a formula.
  if (key === "name") return (cells) => textOf(cells[index]).replace(/(?<=^|;)'(?= *[=+@-])/g, "") || undefined;
  const decoded = (text: string): string => (Object.hasOwn(codes, text) ? codes[text] : text);
  const coordinate =
    key === "longitude" || key === "latitude" ? coordinateReader(column, columns, conventions) : undefined;
  const quantity = units && quantityReader(column, conventions.mark);
  const words = new Map<string, ReturnType<CellReader>>();
  return (cells) => {
    const cell = cells[index] ?? "";
    if (typeof cell === "object") return new Unreadable(cell.fault);
    const plain = typeof cell === "number" ? cell : tidied(cell);
    if (
      NOTHING.test(String(plain)) ||
      empty.some((text) => text === String(plain) || (text !== "" && Number(text) === Number(plain)))
    )
      return undefined;
    if (coordinate) return coordinate(plain, cells);
    if (quantity)
      return quantity(plain, unitIndex === undefined ? "" : decoded(textOf(cells[unitIndex]).replace(NOTHING, "")));
    const text = textOf(cell);
    if (words.has(text)) return words.get(text);
    const word = key === "antenna.pattern" && isFileName(text) ? text : wordOf(key, decoded(text));
    if (words.size < MOST_WORDS_KEPT) words.set(text, word);
    return word;
  };
}

/** A reader of one end's columns: it gives a row's values by key, and reports each cell that it cannot read. */
export function rowReader(columns: Column[], conventions: Conventions): RowReader {
  const readers = columns
    .filter(({ key }) => key !== "" && !/itude\./.test(key))
    // A designator repeats what a column of bandwidths says better, so it is a fallback too.
    .map((column) => ({ column, isFallback: column.fallback === true || column.means === "emission" }))
    .sort((one, other) => Number(one.isFallback) - Number(other.isFallback))
    .map((entry) => ({ ...entry, read: cellReader(entry.column, columns, conventions) }));
  return (cells, report) => {
    const values: Values = new Map();
    for (const { column, isFallback, read } of readers) {
      let key = column.key === "emissionMhz" ? "bandwidthMhz" : column.key;
      if (isFallback && values.has(key)) continue;
      const value = read(cells);
      if (key === "antenna.pattern" && typeof value === "string" && isFileName(value)) key = "antenna.file";
      const earlier = values.get(key);
      if (value instanceof Unreadable) {
        // A register's codes for polarisation are not all known, and vertical is no better for the radar.
        if (!(column.fallback && key === "polarisation")) report(column, value.message);
      } else if (value === undefined || (value === 0 && NEVER_ZERO.includes(key))) continue;
      else if (earlier === undefined) values.set(key, value);
      else if (key === "name") values.set(key, earlier === value ? value : `${earlier} ${value}`);
      else if (!agree(key, earlier, value))
        report(
          column,
          `disagrees with the column "${columns.find((other) => other.key === column.key)?.heading}"; keep one of the two`,
        );
    }
    return values;
  };
}
