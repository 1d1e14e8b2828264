import { stringify } from "csv-stringify/sync";

/** CSV that Excel opens as UTF-8, and in which no text is taken for a formula. */
export function csvOf(columns: string[], rows: (string | number | boolean | undefined)[][]): string {
  const harmless = (text: string): string => (/^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text);
  const hasNonAscii = rows.some((row) => row.some((cell) => typeof cell === "string" && /[^ -~]/.test(cell)));
  return stringify(rows, { header: true, columns, bom: hasNonAscii, cast: { string: harmless, boolean: String } });
}
