import { CsvError, parse } from "csv-parse/sync";
import { InputError } from "../../../../terrain/input-error.js";
import { type Columns, columnsIn } from "./headings.js";

export interface Row {
  /** Its line in the file, from 1. */
  line: number;
  cells: string[];
}

const DELIMITERS = [",", ";", "\t", "|"];
/** A logger may write a title or its settings above the headings. */
const MOST_LINES_ABOVE = 30;

/** The rows under the headings; undefined if no line near the top has headings for a place. */
export function tableIn(text: string): { columns: Columns; rows: Row[] } | undefined {
  const top = text.slice(0, 50_000).split(/\r\n|\r|\n/, MOST_LINES_ABOVE);
  for (const [index, line] of top.entries()) {
    for (const delimiter of DELIMITERS) {
      if (!line.includes(delimiter) || columnsIn(line.split(delimiter)) === undefined) continue;
      const [head, ...rest] = rowsIn(text, delimiter, index + 1);
      const columns = columnsIn(head.cells);
      if (columns === undefined) continue;
      // Logs that were joined end to end repeat their headings.
      const [first] = columns.place;
      const rows = rest.filter(({ cells }) => cells.some(Boolean) && cells[first] !== head.cells[first]);
      checkWidths(head, rows);
      return { columns, rows };
    }
  }
  return undefined;
}

function rowsIn(text: string, delimiter: string, firstLine: number): Row[] {
  const lines = text.split(/\r\n|\r|\n/).slice(firstLine - 1);
  try {
    const records = parse(lines.join("\n"), { delimiter, relax_quotes: true, relax_column_count: true });
    return records.map((cells, index) => ({ line: firstLine + index, cells: cells.map((cell) => cell.trim()) }));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(`line ${firstLine + Number(error.records)}: a quote (") is opened and not closed; close it`);
  }
}

/** A cell too many or too few shifts the values after it, and a last line that is cut short may end within a number. */
function checkWidths(head: Row, rows: Row[]): void {
  const width = head.cells.findLastIndex(Boolean) + 1;
  const odd = rows.find(({ cells }) => cells.length < width || cells.slice(head.cells.length).some(Boolean));
  if (odd !== undefined) {
    throw new InputError(
      `line ${odd.line} has ${odd.cells.length} cells under ${width} headings; ${odd.cells.length < width ? "complete or remove it" : "put quotes around a number with a decimal comma"}`,
    );
  }
}
