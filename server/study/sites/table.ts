import type { Caveat } from "../../../terrain/caveat.js";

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
  headings: string[];
  rows: Row[];
  caveats: Caveat[];
}

export function textOf(cell: Cell | undefined): string {
  return typeof cell === "object" ? (cell.shown ?? "") : String(cell ?? "").trim();
}

export function isEmpty(cell: Cell | undefined): boolean {
  return typeof cell !== "object" && textOf(cell) === "";
}
