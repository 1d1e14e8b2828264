import type { Caveat } from "../../../../terrain/caveat.js";

/** A cell that holds no usable value, such as a formula's error. `shown` is how a spreadsheet displays it. */
export interface OddCell {
  fault: string;
  shown?: string;
}

export type Cell = string | number | OddCell;

export interface Row {
  /** From 1. */
  number: number;
  cells: Cell[];
  /** What makes the whole row unreadable. */
  fault?: string;
}

/** A list's headings and the rows under them, whatever its format. */
export interface Table {
  unit: "row" | "feature";
  /** The headings' row. */
  number: number;
  /** With no row of headings, the columns' numbers from 1. */
  headings: string[];
  /** The first rows, from which the list's conventions are learnt; all the rows, unless the file is large. */
  rows: Row[];
  /** The rest, in batches, read as they are asked for. */
  more?: AsyncIterable<Row[]>;
  /** It may grow until the last row has been read. */
  caveats: Caveat[];
}

export async function* batchesOf({ rows, more }: Table): AsyncGenerator<Row[]> {
  yield rows;
  if (more !== undefined) yield* more;
}

export function textOf(cell: Cell | undefined): string {
  return typeof cell === "object" ? (cell.shown ?? "") : String(cell ?? "").trim();
}

export function isEmpty(cell: Cell | undefined): boolean {
  return typeof cell !== "object" && textOf(cell) === "";
}

export function isFilled({ cells, fault }: Row): boolean {
  return fault !== undefined || !cells.every(isEmpty);
}
