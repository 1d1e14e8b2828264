// Gives each column of a table its meaning: from the layout if that names it, or else from its heading.
import { InputError } from "../../../../terrain/input-error.js";
import { shown } from "../../fault.js";
import { isDirectionWord } from "../cells/words.js";
import { type Table, textOf } from "../tables/table.js";
import { recognised, type Recognised } from "./headings.js";
import type { Layout, LayoutColumn } from "./layout.js";
import { type Meaning, MEANINGS, spellingsOf } from "./meanings.js";
import { squashed } from "./squashed.js";

export interface Column extends Omit<LayoutColumn, "column" | "unitColumns">, Meaning {
  index: number;
  heading: string;
  /** The column that gives each row's unit. */
  unitIndex?: number;
  /** See `Recognised`. */
  end?: Recognised["end"];
  datum?: string;
}

/** The index of the column that a layout names; −1 if there is none. */
export function indexOfColumn(headings: string[], column: string | number): number {
  if (typeof column === "number") return column <= headings.length ? column - 1 : -1;
  const exact = headings.indexOf(column);
  return exact >= 0 ? exact : headings.findIndex((heading) => squashed(heading) === squashed(column));
}

/** `isBuiltIn` allows a layout to name columns that the table lacks, since registers change their exports. */
export function columnsOf(table: Table, layout: Layout, isBuiltIn: boolean): Column[] {
  const { headings } = table;
  const find = (column: string | number): number => {
    const index = indexOfColumn(headings, column);
    if (index < 0 && !isBuiltIn)
      throw new InputError(`it names the column ${shown(column)}, which the list lacks`, "layout");
    return index;
  };
  const named = (layout.columns ?? []).flatMap(({ column, unitColumns, ...given }): Column[] => {
    const index = find(column);
    const unitIndex = unitColumns?.map((one) => indexOfColumn(headings, one)).find((at) => at >= 0);
    if (unitColumns?.length && unitIndex === undefined) find(unitColumns[0]);
    return index < 0
      ? []
      : [{ ...given, ...MEANINGS[given.means], unit: unitOf(given), index, heading: headings[index], unitIndex }];
  });
  const ruled = (layout.leaveOut ?? []).map(({ column }) => find(column));
  const taken = new Set([...ruled, ...named.flatMap(({ index, unitIndex = index }) => [index, unitIndex])]);
  const others = layout.otherColumns === "ignore" ? [] : recognisedColumns(table, taken, named);
  return withUnitColumns(table, [...named, ...others], layout.otherColumns === "ignore" ? undefined : taken);
}

function unitOf({ means, unit }: Pick<LayoutColumn, "means" | "unit">): string | undefined {
  const { units } = MEANINGS[means];
  if (unit === undefined || units === undefined) return undefined;
  const known = spellingsOf(units).get(squashed(unit));
  if (known && unit !== "MW") return known;
  throw new InputError(
    `${shown(unit)} is no unit of ${means}; give one of ${Object.keys(units).filter(Boolean).join(", ")}`,
    "layout",
  );
}

function cellsOf({ rows }: Table, index: number): string[] {
  return rows
    .slice(0, 1000)
    .map(({ cells }) => textOf(cells[index]))
    .filter((text) => !/^-*$/.test(text));
}

function recognisedColumns(table: Table, taken: Set<number>, named: Column[]): Column[] {
  const found = table.headings.flatMap((heading, index) => {
    const known = taken.has(index) ? undefined : recognised(heading);
    // These headings mean other things too: "type" anything, and "Datum" a date in German.
    if (known?.means === "direction" && !cellsOf(table, index).every(isDirectionWord)) return [];
    if (known?.means === "crs" && cellsOf(table, index).some((text) => /^\d+[./-]\d+[./-]\d+/.test(text)))
      known.means = "ignore";
    return known ? [{ ...known, ...MEANINGS[known.means], farEnd: known.end !== undefined, index, heading }] : [];
  });
  const isOutranked = (column: (typeof found)[number]): boolean =>
    [...named.map((one) => ({ ...one, rank: 0 })), ...found].some(
      (other) => other.key === column.key && (other.farEnd ?? false) === column.farEnd && other.rank < column.rank,
    );
  return found.map((column) =>
    isOutranked(column) ? { ...column, means: "ignore", ...MEANINGS.ignore, units: undefined } : column,
  );
}

/** A column of nothing but units belongs to the quantity whose heading it repeats, or else to the one just before it. */
function withUnitColumns(table: Table, columns: Column[], taken: Set<number> | undefined): Column[] {
  table.headings.forEach((heading, index) => {
    if (taken === undefined || taken.has(index) || columns.some((column) => column.index === index)) return;
    const texts = [...new Set(cellsOf(table, index))].map(squashed);
    const fitting = columns.filter(({ units, unitIndex }) => {
      const spellings = spellingsOf(units ?? {});
      return unitIndex === undefined && texts.length > 0 && texts.every((text) => spellings.get(text));
    });
    const owner =
      fitting.find((column) => squashed(heading).includes(squashed(column.heading.replace(/[([].*/, "")))) ??
      fitting.find((column) => column.index === index - 1);
    if (owner !== undefined) owner.unitIndex = index;
  });
  return columns;
}
