import { CsvError, parse } from "csv-parse/sync";
import { caveat } from "../../../terrain/caveat.js";
import { InputError } from "../../../terrain/input-error.js";
import { headingCount, tableIn } from "./headings.js";
import { someOf } from "./site-faults.js";
import { isEmpty, type Row, type Table } from "./table.js";

const SEPARATORS = [",", ";", "\t", "|"];
const HEAD_LENGTH = 50_000;

function rowsOf(text: string, delimiter: string): Row[] {
  const records = parse(text, {
    delimiter,
    record_delimiter: ["\r\n", "\r\r\n", "\n", "\r"],
    // Seconds of arc are written with a bare quote.
    relax_quotes: true,
    relax_column_count: true,
    ltrim: delimiter !== "\t",
  });
  return records.map((cells, index) => ({ number: index + 1, cells }));
}

/** The separator that splits some line near the top into the most known headings. */
function separatorOf(text: string): string | undefined {
  const lines = text.slice(0, HEAD_LENGTH).split(/[\r\n]+/, 100);
  const counts = SEPARATORS.map((separator) =>
    Math.max(
      ...[...lines, lines.slice(0, 20).join(" ")].map((line) =>
        headingCount({ number: 0, cells: line.split(separator) }),
      ),
    ),
  );
  return Math.max(...counts) > 0 ? SEPARATORS[counts.indexOf(Math.max(...counts))] : undefined;
}

export function csvTable(text: string, fileName: string): Table | undefined {
  const declared = /^"?sep=([^\r\n"])"?\r?\n/i.exec(text);
  const separator = declared?.[1] ?? separatorOf(text);
  if (separator === undefined) return undefined;
  let rows: Row[];
  try {
    rows = rowsOf(text.slice(declared?.[0].length), separator);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(
      `${fileName}, row ${Number(error.records) + 1}: a quote (") is opened and not closed; close it`,
    );
  }
  const table = tableIn(rows);
  if (table !== undefined) checkWidths(table, separator);
  return table;
}

/** A cell too many or too few shifts the values after it into the wrong columns. */
function checkWidths({ headings, rows, caveats }: Table, separator: string): void {
  const width = headings.findLastIndex((heading) => heading !== "") + 1;
  const even = rows.every(({ cells }) => cells.length === rows[0].cells.length);
  const short: string[] = [];
  for (const row of rows) {
    const cells = row.cells as string[];
    const holdsRows = (cell: string): boolean => /[\r\n]/.test(cell) && cell.split(separator).length >= width;
    if (cells.some(holdsRows)) row.fault = 'a quote (") is left open, and swallows the rows after it; close it';
    else if (cells.length > headings.length && !(even && cells.slice(headings.length).every(isEmpty))) {
      row.fault = `has ${cells.length} cells under ${headings.length} headings; put quotes around a name or a number with ${JSON.stringify(separator)} in it`;
    } else if (cells.length < width && cells.length > 1) short.push(String(row.number));
  }
  if (short.length > 0)
    caveats.push(
      caveat(
        "list-short-rows",
        "may-understate",
        `There are fewer cells than headings, and the last are taken as empty: row ${someOf(short)}.`,
      ),
    );
}
