import { InputError } from "../../../../terrain/input-error.js";
import type { Row, Table } from "./table.js";

export function holdsNotices(text: string): boolean {
  return /^\s*<(HEAD|NOTICE)>/i.test(text);
}

/** The ITU's notices as a table: a row for each antenna, numbered by its line, with the keys of its notice. */
export function noticeTable(text: string, fileName: string): Table {
  const headings = ["t_freq_assgn", "t_long", "t_lat"];
  const rows: Row[] = [];
  const open: string[] = [];
  let [notice, antennas, notices]: [Row, Row[], number] = [{ number: 0, cells: [] }, [], 0];
  text.split(/\r\n|\r|\n/).forEach((line, index) => {
    const [, closes, section] = /^\s*<(\/?)(\w+)>\s*$/.exec(line) ?? [];
    const [, key, value] = /^\s*(\w+)\s*=(.*)$/.exec(line) ?? [];
    if (section !== undefined && !closes) open.push(section.toUpperCase());
    const where = open.join(" ");
    if (section !== undefined && !closes && where === "NOTICE")
      [notice, antennas] = [{ number: index + 1, cells: [] }, []];
    if (section !== undefined && !closes && where === "NOTICE ANTENNA") antennas.push({ number: index + 1, cells: [] });
    if (closes && open.pop() !== section.toUpperCase())
      throw new InputError(`${fileName}, line ${index + 1}: </${section}> closes a section that is not open`);
    if (closes && where === "NOTICE") {
      notices++;
      for (const { number, cells } of antennas.length > 0 ? antennas : [notice])
        rows.push({ number, cells: headings.map((_, at) => cells[at] ?? notice.cells[at] ?? "") });
    }
    // A receiving station repeats the keys of the position and the name, and is no site.
    const owner = where === "NOTICE" ? notice : where === "NOTICE ANTENNA" ? antennas.at(-1) : undefined;
    if (key === undefined) return;
    if (owner !== undefined && !headings.includes(key)) headings.push(key);
    if (owner !== undefined) owner.cells[headings.indexOf(key)] = value.trim();
    if (key === "t_num_notices" && Number(value) !== notices)
      throw new InputError(`${fileName} says that it has ${Number(value)} notices, but it has ${notices}`);
  });
  if (open.length > 0) throw new InputError(`${fileName} is cut short: <${open.at(-1)}> is not closed`);
  return { unit: "row", number: 1, headings, rows, caveats: [] };
}
