import { about, type Caveat, caveat, stated } from "../../../terrain/caveat.js";
import { InputError } from "../../../terrain/input-error.js";
import { shown } from "../fault.js";
import { type Column, columnsOf, headingCount, unreadColumnFault } from "./headings.js";
import { checkSite } from "./inline-sites.js";
import { decimalMarkOf } from "./numbers.js";
import { rowReader, type Values } from "./read-row.js";
import { numberedName } from "./same-site.js";
import { MOST_SITES, type Site, type SiteList, type SiteOrigin, type SiteStatus } from "./site.js";
import { type SiteFault, SiteListError, someOf } from "./site-faults.js";
import { isEmpty, type Row, type Table, textOf } from "./table.js";

/** An empty cell for one of these keys gets a caveat, because the study's value then decides the verdict. */
const WEIGHTY = ["powerDbm", "frequencyGhz", "bandwidthMhz", "heightM", "antenna.gainDbi"];
const STAND_INS: Record<string, string> = {
  powerDbm: "eirpDbm",
  heightM: "altitudeM",
  "antenna.gainDbi": "antenna.file",
};
const ASSUMED_UNITS: Record<string, string> = { heightM: "metres", altitudeM: "metres", "antenna.gainDbi": "dBi" };

/** The sites in a table. Every row becomes a site, a fault or a caveat. */
export function sitesIn(table: Table, fileName: string, status: SiteStatus): SiteList {
  const { headings, unit } = table;
  const columns = columnsOf(headings);
  const faults: SiteFault[] = [];
  const caveats = [...table.caveats, ...checkColumns(table, columns, faults)];
  const { rows, skipped } = siteRows(table, columns);
  if (skipped.length > 0)
    caveats.push(
      caveat("list-rows-skipped", "note", `Taken as a note, a total or repeated headings: row ${someOf(skipped)}.`),
    );
  if (rows.length === 0) throw new InputError(`${fileName} has no sites`);
  if (rows.length > MOST_SITES) throw new InputError(`${fileName} has over ${MOST_SITES} sites; split it`);

  const byKey = Object.fromEntries(columns.toReversed().map(({ key, heading }) => [key, heading]));
  const origin: SiteOrigin = {
    fileName,
    unit,
    rows: rows.map(({ number }) => number),
    columns: { ...byKey, position: `${byKey.longitude}, ${byKey.latitude}` },
  };
  const read = rowReader(columns, decimalMarkOf(rows, columns));
  const blanks = new Map(
    ["name", ...WEIGHTY].filter((key) => key in byKey).map((key): [string, string[]] => [key, []]),
  );
  const sites: Site[] = [];
  for (const { number: row, cells, fault } of rows) {
    if (fault !== undefined) {
      faults.push({ row, column: "", message: fault });
      continue;
    }
    const unread = new Set<string>();
    const values = read(cells, ({ key, heading }, message) => {
      unread.add(key);
      faults.push({ row, column: heading, message });
    });
    for (const axis of ["longitude", "latitude"]) {
      if (!values.has(axis) && !unread.has(axis)) faults.push({ row, column: byKey[axis], message: "is empty" });
    }
    for (const [key, numbers] of blanks) {
      if (!values.has(key) && !values.has(STAND_INS[key]) && !values.has("system")) numbers.push(String(row));
    }
    const site = checkSite(inputOf(values, numberedName(sites.length + 1)), status, (key, message) =>
      faults.push({ row, column: origin.columns[key] ?? key, message }),
    );
    if (site !== undefined) sites.push(site);
  }
  if (faults.length > 0) throw new SiteListError(origin, faults);

  for (const [key, numbers] of blanks) {
    if (numbers.length === 0) continue;
    const so = (taken: string): string => `${shown(byKey[key])} is empty, so ${taken}: ${unit} ${someOf(numbers)}.`;
    caveats.push(
      key === "name"
        ? caveat("list-sites-numbered", "note", so("the site is numbered"))
        : caveat("list-cells-empty", "may-understate", so("the study's value is taken")),
    );
  }
  return { sites, ...stated(about(fileName, caveats)), origin };
}

function inputOf(values: Values, name: string): object {
  // A coordinate that is missing has been reported, and the rest of the row is still checked.
  const input: Record<string, unknown> = {
    name,
    position: [values.get("longitude") ?? 0, values.get("latitude") ?? 0],
  };
  for (const [key, value] of values) {
    if (key.startsWith("antenna.")) Object.assign((input.antenna ??= {}), { [key.slice("antenna.".length)]: value });
    else if (key !== "longitude" && key !== "latitude") input[key] = value;
  }
  return input;
}

function checkColumns({ headings, rows, number }: Table, columns: Column[], faults: SiteFault[]): Caveat[] {
  const caveats: Caveat[] = [];
  const unused: string[] = [];
  const width = rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
  for (let index = 0; index < width; index++) {
    const heading = headings[index] ?? "";
    const column = columns.find((each) => each.index === index);
    const first = rows.find(({ cells }) => !isEmpty(cells[index]))?.cells[index];
    if (first === undefined) continue;
    const message = column === undefined ? unreadColumnFault(heading, columns) : undefined;
    if (message !== undefined) faults.push({ row: number, column: heading, message });
    if (column === undefined)
      unused.push(heading === "" ? `number ${index + 1}, which has no heading` : shown(heading));
    else if (column.unit === "" && column.key in ASSUMED_UNITS && !/\p{L}/u.test(textOf(first)))
      caveats.push(
        caveat(
          "list-unit-assumed",
          "may-understate",
          `${shown(heading)} has no unit, and is taken to be in ${ASSUMED_UNITS[column.key]}.`,
        ),
      );
  }
  if (unused.length > 0)
    caveats.push(caveat("list-columns-unused", "may-understate", `Columns that are not used: ${someOf(unused, 60)}.`));
  if (!columns.some(({ key }) => key === "name"))
    caveats.push(caveat("list-sites-numbered", "note", "There is no column of names, so the sites are numbered."));
  return caveats;
}

/** Separates the sites' rows from notes, totals and repeated headings. Any other row without a position is a fault. */
function siteRows({ rows, unit }: Table, columns: Column[]): { rows: Row[]; skipped: string[] } {
  const axes = columns.filter(({ key }) => key === "longitude" || key === "latitude");
  const isPlaced = ({ cells }: Row): boolean => axes.some(({ index }) => /\d/.test(textOf(cells[index])));
  const last = rows.findLastIndex(isPlaced);
  // A row of totals may have added up the coordinates too.
  const figure = ({ cells }: Row): number => Number(textOf(cells[axes[0].index]).replace(",", "."));
  const isSum = (row: Row): boolean =>
    last > 1 && Math.abs(rows.slice(0, last).reduce((sum, each) => sum + figure(each), 0) - figure(row)) < 0.01;
  const skipped: string[] = [];
  const kept = rows.filter((row, index) => {
    if (unit === "feature" || (isPlaced(row) && !(index === last && isSum(row)))) return true;
    const texts = row.cells.map(textOf).filter((text) => text !== "");
    const footnote = texts.length === 1 && index > last && row.number - rows[last]?.number > index - last;
    const aside = /^(#|(grand )?totals?$|(notes?|sources?):)/i.test(texts[0] ?? "");
    if (!footnote && !aside && headingCount(row) === 0) return true;
    skipped.push(String(row.number));
    return false;
  });
  return { rows: kept, skipped };
}
