import { type CellObject, read, SSF, type WorkBook, type WorkSheet } from "@e965/xlsx";
import { unzipSync, zipSync } from "fflate";
import { caveat } from "../../../../terrain/caveat.js";
import { InputError } from "../../../../terrain/input-error.js";
import { shown } from "../../fault.js";
import type { Layout } from "../layouts/layout.js";
import { tableIn } from "./heading-row.js";
import { someOf } from "../site-faults.js";
import type { Cell, Row, Table } from "./table.js";

const LARGEST_UNPACKED_BYTES = 200e6;
const MOST_COLUMNS = 500;
const MOST_MERGED_CELLS = 1e6;

/** The sheet of a workbook that holds the sites. */
export function xlsxTable(bytes: Uint8Array, fileName: string, layout: Layout): Table {
  const book = opened(bytes, fileName);
  const sheets = book.SheetNames.map((name, index) => {
    const sheet = book.Sheets[name] as WorkSheet | undefined;
    const rows = sheet === undefined ? [] : rowsOf(sheet);
    return { name, sheet, rows, table: tableIn(rows, layout), hidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden) };
  });
  const lists = sheets.filter(({ table, hidden }) => !hidden && table.isKnown && table.rows.length > 0);
  const named = (some: typeof sheets): string =>
    someOf(
      some.map(({ name }) => shown(name)),
      10,
    );
  if (lists.length > 1)
    throw new InputError(
      `${fileName} has sites on the sheets ${named(lists)}; put them on one sheet, or hide the others`,
    );
  const hidden = sheets.filter((sheet) => sheet.hidden && sheet.table.isKnown);
  const known = lists.at(0) ?? sheets.find((sheet) => !sheet.hidden && sheet.table.isKnown);
  if (known === undefined && hidden.length > 0)
    throw new InputError(`${fileName} has its sites on the hidden sheet ${named(hidden)}; unhide it`);
  const chosen =
    known ?? sheets.reduce((longest, sheet) => (sheet.rows.length > longest.rows.length ? sheet : longest));
  const { table } = chosen;
  const others = sheets.filter((other) => other !== chosen && other.rows.length > 0);
  if (others.length > 0)
    table.caveats.push(
      caveat(
        "list-sheets-unread",
        "may-understate",
        `Only the sheet ${shown(chosen.name)} is read, and not ${named(others)}.`,
      ),
    );
  const hiddenRows = table.rows.filter(({ number }) => chosen.sheet!["!rows"]?.[number - 1]?.hidden);
  if (hiddenRows.length > 0)
    table.caveats.push(
      caveat(
        "list-hidden-rows",
        "may-overstate",
        `Hidden or filtered out, but counted: row ${someOf(hiddenRows.map(({ number }) => String(number)))}.`,
      ),
    );
  return table;
}

/** Unzips the workbook here, where its size can be limited, and passes it to the parser without compression. */
function opened(bytes: Uint8Array, fileName: string): WorkBook {
  try {
    let unpackedBytes = 0;
    const parts = unzipSync(bytes, {
      filter: ({ name, size, originalSize }) => {
        if (!/\.(xml|rels)$/i.test(name)) return false;
        if ((unpackedBytes += Math.max(size, originalSize)) <= LARGEST_UNPACKED_BYTES) return true;
        throw new InputError(
          `${fileName} unpacks to more than ${LARGEST_UNPACKED_BYTES / 1e6} MB; save the sites as CSV`,
        );
      },
    });
    // `cellStyles` gives hidden rows and number formats; `sheetStubs` gives formulas that were never calculated.
    return read(zipSync(parts, { level: 0 }), {
      dense: true,
      cellStyles: true,
      sheetStubs: true,
      cellHTML: false,
      WTF: false,
    });
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${fileName} is a damaged workbook; save it again`);
  }
}

function rowsOf(sheet: WorkSheet): Row[] {
  const grid: Cell[][] = [];
  sheet["!data"]?.forEach((cells, index) => {
    grid[index] = Array.from(cells.slice(0, MOST_COLUMNS), cellOf);
  });
  // A cell merged down over several rows belongs to each of them.
  let merged = 0;
  for (const { s: first, e: last } of sheet["!merges"] ?? []) {
    for (let row = first.r + 1; row <= last.r && first.c < MOST_COLUMNS && merged++ < MOST_MERGED_CELLS; row++)
      if (grid[row]?.some((cell) => cell !== "")) grid[row][first.c] = grid[first.r]?.[first.c] ?? "";
  }
  return grid.flatMap((cells, index) =>
    cells.some((cell) => cell !== "") ? [{ number: index + 1, cells: Array.from(cells, (cell) => cell ?? "") }] : [],
  );
}

function cellOf(cell: CellObject | undefined): Cell {
  if (cell === undefined) return "";
  const { t: type, v: value, w: text, f: formula, z: format } = cell;
  if (type === "e") return { fault: `holds the error ${text ?? "of a formula"}; correct its formula`, shown: text };
  if (formula !== undefined && (type === "z" || value === undefined))
    return {
      fault: "holds a formula that was never calculated; open the workbook in a spreadsheet and save it",
      shown: `=${formula}`,
    };
  if (type === "z" || value === undefined) return "";
  if (
    type === "d" ||
    (type === "n" && typeof format === "string" && (SSF as { is_date(format: string): boolean }).is_date(format))
  )
    return {
      fault: `holds the date or time ${text}; format the cell as a number or text, and type it again`,
      shown: text,
    };
  return typeof value === "number" ? value : String(value);
}
