import { InputError } from "../../../terrain/input-error.js";
import type { SiteOrigin } from "./site.js";

export interface SiteFault {
  /** From 1, as a spreadsheet numbers it; in GeoJSON the feature, and in a JSON list the site. */
  row: number;
  /** Its heading as written, or its key; "" for the whole row. */
  column: string;
  message: string;
}

const MOST_LINES = 100;
const MOST_ROWS_IN_LINE = 20;

/** A site list's refusal, with every fault that was found. */
export class SiteListError extends InputError {
  readonly faults: SiteFault[];

  constructor({ fileName, unit }: Pick<SiteOrigin, "fileName" | "unit">, faults: SiteFault[]) {
    const ordered = faults.toSorted((one, other) => one.row - other.row);
    const lines = linesOf(ordered, unit);
    const rest = lines.length > MOST_LINES ? [`and ${lines.length - MOST_LINES} more`] : [];
    super(
      lines.length === 1
        ? `${fileName}, ${lines[0]}`
        : [`${fileName} has ${faults.length} faults:`, ...lines.slice(0, MOST_LINES), ...rest].join("\n  "),
    );
    this.faults = ordered;
  }
}

/** Rows with the same fault share a line. */
function linesOf(faults: SiteFault[], unit: SiteOrigin["unit"]): string[] {
  const rowsByFault = new Map<string, number[]>();
  for (const { row, column, message } of faults) {
    const place = column === "" ? "" : `, ${unit === "row" ? "column " : ""}"${column.slice(0, 60)}"`;
    const fault = `${place}: ${message}`.replace(/\p{Cc}/gu, " ");
    const rows = rowsByFault.get(fault) ?? [];
    rows.push(row);
    rowsByFault.set(fault, rows);
  }
  return [...rowsByFault].map(
    ([fault, rows]) => `${unit}${rows.length > 1 ? "s" : ""} ${someOf(rows.map(String), MOST_ROWS_IN_LINE)}${fault}`,
  );
}

/** The first few of a list, and how many more there are. */
export function someOf(items: readonly string[], most: number = 5): string {
  return items.slice(0, most).join(", ") + (items.length > most ? ` and ${items.length - most} more` : "");
}
