import { stringify } from "csv-stringify/sync";

/**
 * Where a formula could start: at the start of a cell, or after a semicolon, tab or line break in it. A spreadsheet that
 * splits on semicolons starts a new cell there, and heeds no quotes that opened in the middle of its own cell.
 */
const FORMULA_START = /(?<=^|[;\t\r\n])(?=[ \u00a0\u3000"]*[=+\-@＝＋－＠])|^(?=\s+[=+\-@＝＋－＠]|[\t\r])/g;

/** CSV that Excel opens as UTF-8, and in which no text is taken for a formula. */
export function csvOf(columns: string[], rows: (string | number | boolean | undefined)[][]): string {
  const harmless = (text: string): string => text.replace(FORMULA_START, "'");
  const hasNonAscii = rows.some((row) => row.some((cell) => typeof cell === "string" && /[^ -~]/.test(cell)));
  return stringify(rows, { header: true, columns, bom: hasNonAscii, cast: { string: harmless, boolean: String } });
}
