import { caveat } from "../../../terrain/caveat.js";
import { QUANTITIES, type Quantity, VITAL } from "./columns.js";
import { someOf } from "./site-faults.js";
import { isEmpty, type Row, type Table, textOf } from "./table.js";

export interface Column extends Quantity {
  index: number;
  heading: string;
  /** As the heading gives it, or "". */
  unit: string;
}

const MOST_TITLE_ROWS = 50;
const PREFIX = "(?:tx|transmit|transmitter|antenna|ant|site|station)*";

const PATTERNS = QUANTITIES.map((quantity) => {
  const units = Object.keys(quantity.units ?? {}).join("|");
  return { quantity, pattern: new RegExp(`^${PREFIX}(?:${quantity.names})(?:(?:in)?(?<unit>${units})(?:agl)?)?$`) };
});

/** A heading or a unit in lower case, with no spaces or punctuation. */
export function squashed(text: string): string {
  return text
    .slice(0, 200)
    .replace(/[°º˚]/g, "deg")
    .normalize("NFKC")
    .replaceAll("μ", "u")
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, "");
}

function columnOf(heading: string, index: number): Column | undefined {
  const text = squashed(heading);
  for (const { quantity, pattern } of PATTERNS) {
    const match = pattern.exec(text);
    if (match !== null) return { ...quantity, index, heading, unit: match.groups!.unit ?? "" };
  }
  return undefined;
}

/** The columns that are read. */
export function columnsOf(headings: string[]): Column[] {
  const known = headings.flatMap((heading, index) => columnOf(heading, index) ?? []);
  return known.filter(({ key, rank = 0 }) => !known.some((other) => other.key === key && (other.rank ?? 0) < rank));
}

/** How many of a row's cells are headings; 0 unless both coordinates are among them. */
export function headingCount({ cells }: Row): number {
  const keys = columnsOf(cells.map(textOf)).map(({ key }) => key);
  return keys.includes("longitude") && keys.includes("latitude") ? keys.length : 0;
}

/** The table under the first row of headings, if there is one near the top. */
export function tableIn(rows: Row[]): Table | undefined {
  const filled = rows.filter(({ cells, fault }) => fault !== undefined || !cells.every(isEmpty));
  const at = filled.slice(0, MOST_TITLE_ROWS).findIndex((row) => headingCount(row) > 0);
  if (at < 0) return undefined;
  let headings = filled[at].cells.map(textOf);
  const hasUnits = isUnitRow(filled.at(at + 1), headings);
  if (hasUnits) headings = headings.map((heading, index) => withUnit(heading, textOf(filled[at + 1].cells[index])));
  const titles = filled.slice(0, at).map(({ number }) => String(number));
  return {
    unit: "row",
    number: filled[at].number,
    headings,
    rows: filled.slice(at + (hasUnits ? 2 : 1)),
    caveats:
      at === 0
        ? []
        : [caveat("list-rows-skipped", "note", `Above the headings, and taken as a title: row ${someOf(titles)}.`)],
  };
}

function withUnit(heading: string, unit: string): string {
  return squashed(heading).endsWith(squashed(unit)) ? heading : `${heading} (${unit})`;
}

function isUnitRow(row: Row | undefined, headings: string[]): boolean {
  const under = columnsOf(headings).map((column) => ({ column, text: textOf(row?.cells[column.index]) }));
  return (
    under.some(({ column, text }) => column.units !== undefined && squashed(text) !== "") &&
    under.every(
      ({ column, text }) => !/\d/.test(text) && columnOf(withUnit(column.heading, text), 0)?.key === column.key,
    )
  );
}

/** A message for an unread column that looks like one that the sites need; otherwise undefined. */
export function unreadColumnFault(heading: string, columns: Column[]): string | undefined {
  const text = squashed(heading);
  const lacks = (keys: string[]): boolean => !columns.some(({ key }) => keys.includes(key));
  if (new RegExp(`^${PREFIX}tilt(angle)?(deg|degrees)?$`).test(text) && lacks(["elevationDeg"]))
    return "does not say whether up or down is positive; call it elevation_deg if up is positive, or downtilt_deg if down is";
  const vital = VITAL.find(({ like }) => like.test(text));
  return vital && lacks(vital.keys)
    ? `is not a heading or a unit that can be read; write one such as ${vital.example}, or delete the column to use the study's value`
    : undefined;
}
