import { CsvError, Parser } from "csv-parse";
import { type Caveat, caveat } from "../../../../terrain/caveat.js";
import { InputError } from "../../../../terrain/input-error.js";
import type { Layout } from "../layouts/layout.js";
import { RowCount } from "../left-out.js";
import { headingCount, tableIn } from "./heading-row.js";
import type { ListText } from "./list-files.js";
import { isEmpty, isFilled, type Row, type Table } from "./table.js";

const SEPARATORS = [",", ";", "\t", "|"];
const HEAD_LENGTH = 50_000;
/** The rows of this much text are read at once, before the rest are streamed. */
const FIRST_ROWS_LENGTH = 1e6;
const PIECE_LENGTH = 2 ** 18;
const LONGEST_ROW = 4e6;

/** The separator that splits some line near the top into the most known headings, or else most lines into most cells. */
function separatorOf(text: string, layout: Layout): string {
  const lines = text.slice(0, HEAD_LENGTH).split(/[\r\n]+/, 50);
  const scores = SEPARATORS.map((separator) => {
    const split = [lines.slice(0, 20).join(" "), ...lines].map((line) => line.split(separator));
    const known = split.find((cells) => cells.length > 1 && headingCount(cells, layout) > 0);
    const widths = split.map((cells) => cells.length).sort((a, b) => a - b);
    return 1000 * (known ? headingCount(known, layout) : 0) + Math.min(widths[widths.length >> 1], split[1].length);
  });
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

async function* rowBatches(
  { name, head, rest }: ListText,
  from: number,
  delimiter: string,
  layout: Layout,
): AsyncGenerator<Row[]> {
  let [rows, number]: [Row[], number] = [[], 0];
  const parser = new Parser({
    delimiter,
    record_delimiter: ["\r\n", "\r\r\n", "\n", "\r"],
    quote: layout.quotes === false ? null : '"',
    // Seconds of arc are written with a bare quote.
    relax_quotes: true,
    relax_column_count: true,
    ltrim: delimiter !== "\t",
    max_record_size: LONGEST_ROW,
  });
  parser.on("data", (cells: string[]) => rows.push({ number: ++number, cells })).on("error", () => undefined);
  const parsed = async (text?: string): Promise<Row[]> => {
    const error = await new Promise((resolve) => {
      if (text === undefined) parser.once("end", resolve).once("error", resolve).end();
      else parser.write(text, (failure) => setImmediate(resolve, failure));
    });
    if (error instanceof CsvError)
      throw new InputError(`${name}, row ${Number(error.records) + 1}: a quote (") is opened and not closed; close it`);
    const batch = rows;
    rows = [];
    return batch;
  };
  const first = await parsed(head.slice(from, FIRST_ROWS_LENGTH));
  if (head.length <= FIRST_ROWS_LENGTH && rest === undefined) {
    yield [...first, ...(await parsed())];
    return;
  }
  yield first;
  for await (const text of piecesOf(head.slice(FIRST_ROWS_LENGTH), rest)) yield await parsed(text);
  yield await parsed();
}

async function* piecesOf(text: string, rest: ListText["rest"]): AsyncGenerator<string> {
  // Cut after a line feed, so that no character is cut in two.
  for (let at = 0, end; at < text.length; at = end)
    yield text.slice(at, (end = text.indexOf("\n", at + PIECE_LENGTH) + 1 || text.length));
  if (rest !== undefined) yield* rest;
}

export async function csvTable(text: ListText, layout: Layout): Promise<Table> {
  const declared = /^"?sep=([^\r\n"])"?\r?\n/i.exec(text.head);
  const separator = declared?.[1] ?? layout.separator ?? separatorOf(text.head, layout);
  const batches = rowBatches(text, declared?.[0].length ?? 0, separator, layout);
  const table = tableIn((await batches.next()).value as Row[], layout);
  const short = new RowCount();
  const check = widthCheck(table, separator, short);
  table.rows.forEach(check);
  async function* more(): AsyncGenerator<Row[]> {
    for await (const batch of batches) yield batch.filter(isFilled).map(check);
    if (layout.headings !== false) table.caveats.push(...shortRowCaveats(short));
  }
  return { ...table, more: more() };
}

/** A cell too many or too few shifts the values after it into the wrong columns. */
function widthCheck({ headings, rows }: Table, separator: string, short: RowCount): (row: Row) => Row {
  const width = headings.findLastIndex((heading) => heading !== "") + 1;
  const even = rows.every(({ cells }) => cells.length === rows[0].cells.length);
  const holdsRows = (cell: string): boolean =>
    (cell.includes("\n") || cell.includes("\r")) && cell.split(separator).length >= width;
  return (row) => {
    const cells = row.cells as string[];
    if (cells.some(holdsRows)) row.fault = 'a quote (") is left open, and swallows the rows after it; close it';
    else if (cells.length > headings.length && !(even && cells.slice(headings.length).every(isEmpty))) {
      row.fault = `has ${cells.length} cells under ${headings.length} headings; put quotes around a name or a number with ${JSON.stringify(separator)} in it`;
    } else if (cells.length < width && cells.length > 1) short.add(row.number);
    return row;
  };
}

function shortRowCaveats(short: RowCount): Caveat[] {
  const message = `There are fewer cells than headings, and the last are taken as empty: row ${short.text}.`;
  return short.count === 0 ? [] : [caveat("list-short-rows", "may-understate", message)];
}
