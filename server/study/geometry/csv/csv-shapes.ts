import { type Caveat, caveat } from "../../../../terrain/caveat.js";
import { InputError } from "../../../../terrain/input-error.js";
import { rounded } from "../../../../terrain/numbers.js";
import { shown } from "../../fault.js";
import { counted } from "../../figures.js";
import { positionFault } from "../../quantities.js";
import type { Shapes } from "../shapes.js";
import type { Columns } from "./headings.js";
import { rowTimesS } from "./row-times.js";
import { type Row, tableIn } from "./table.js";

/** What AIS sends for a longitude and a latitude that are not available. */
const NOT_AVAILABLE_DEG = [181, 91];
const NO_VALUE = /^(|-|n\/?a|nan|null|none|ground)$/i;
const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;

/** The track in a tracker's or an AIS receiver's table, in order of time; undefined if the text is no such table. */
export function csvShapes(text: string): Shapes | undefined {
  const table = tableIn(text);
  if (table === undefined) return undefined;
  const { columns } = table;
  checkOneVessel(table.rows, columns);
  const caveats: Caveat[] = [];
  const places = new Map(table.rows.map((row) => [row, placeIn(row, columns)]));
  const rows = table.rows.filter((row) => places.get(row) !== undefined);
  if (rows.length === 0) throw new InputError("no row has a position");
  if (rows.length < table.rows.length) {
    const message = `The file has ${counted(table.rows.length - rows.length, "row")} without a position, left out; the first is on line ${table.rows.find((row) => !places.get(row))!.line}.`;
    caveats.push(caveat("route-rows-left-out", "note", message));
  }
  const altitudesM = rowAltitudesM(rows, columns, caveats);
  const timesS = rowTimesS(rows, columns, caveats);
  const order = [...rows.keys()];
  if (timesS !== undefined) {
    // Rows that share a time keep their order in the file, which may run from the newest to the oldest.
    if (timesS[0] > timesS.at(-1)!) order.reverse();
    order.sort((one, other) => timesS[one] - timesS[other]);
    if (order.some((index, at) => index !== at))
      caveats.push(caveat("route-sorted", "note", "The file's rows are put in order of time."));
  }
  const points = order.map((index) => places.get(rows[index])!.concat(altitudesM[index] ?? []));
  const line = {
    points,
    timesS: timesS && order.map((index) => timesS[index]),
    recorded: columns.time.length > 0,
    caveats,
  };
  return { lines: [line], polygons: [] };
}

function numberIn(text: string, { line }: Row, heading: string): number {
  const plain = text.trim().replace("\u2212", "-");
  if (NUMBER.test(plain)) return Number(plain.replace(",", "."));
  throw new InputError(`line ${line}: ${shown(text)} under ${shown(heading)} is not a plain decimal number`);
}

/** [longitude, latitude]; undefined if the row says that it has none. */
function placeIn(row: Row, { place, hemispheres, headings }: Columns): number[] | undefined {
  const given = place.map((column) => row.cells[column]);
  if (given.some((text) => NO_VALUE.test(text))) return undefined;
  const texts = given.length === 2 ? given : given[0].split(",").reverse();
  if (texts.length !== 2) throw new InputError(`line ${row.line}: ${shown(given[0])} must be latitude,longitude`);
  const [longitude, latitude] = texts.map((text, axis) => {
    const [, before, figure, after] = [/^([EW]?)(.*?)°?\s*([EW]?)$/is, /^([NS]?)(.*?)°?\s*([NS]?)$/is][axis].exec(
      text,
    )!;
    const degrees = numberIn(figure, row, headings[place[axis] ?? place[0]]);
    return /[SW]/i.test(before + after + (row.cells[hemispheres[axis] ?? -1]?.[0] ?? ""))
      ? -Math.abs(degrees)
      : degrees;
  });
  if (longitude === NOT_AVAILABLE_DEG[0] || latitude === NOT_AVAILABLE_DEG[1]) return undefined;
  const fault = positionFault([longitude, latitude]);
  if (fault !== undefined) throw new InputError(`line ${row.line}: ${fault}`);
  return [longitude, latitude];
}

/** Trackers write feet as often as metres, so altitudes are used only if their heading has the unit. */
function rowAltitudesM(rows: Row[], { altitude, headings }: Columns, caveats: Caveat[]): (number | undefined)[] {
  if (altitude === undefined) return [];
  const { column, metresPerUnit } = altitude;
  if (metresPerUnit === undefined) {
    const message = `The column ${shown(headings[column])} of the route's file is not used: its heading does not say that it is in metres or feet above sea level. To fly at its values, name it "Altitude (m)" or "Altitude (ft)".`;
    caveats.push(caveat("route-altitudes-unread", "may-understate", message));
    return [];
  }
  return rows.map((row) => {
    const text = row.cells[column];
    if (NO_VALUE.test(text)) return undefined;
    if (/^[1-9]\d?,\d{3}$/.test(text) && !row.cells.some((cell) => /^-?\d+,(\d\d?|\d{4,})$/.test(cell)))
      throw new InputError(`line ${row.line}: the comma in the altitude ${shown(text)} may mark thousands; remove it`);
    return rounded(numberIn(text, row, headings[column]) * metresPerUnit, 3);
  });
}

/** The points of several vessels would be joined into a route that none of them took. */
function checkOneVessel(rows: Row[], { vessel, label, headings }: Columns): void {
  const oneRowEach = (column: number): Row[] => [
    ...new Map(rows.filter(({ cells }) => cells[column]).map((row) => [row.cells[column], row])).values(),
  ];
  // A label that names vessels repeats; one that names points does not.
  const repeats = (column: number): boolean =>
    2 * oneRowEach(column).length <= rows.filter(({ cells }) => cells[column]).length;
  const column = [...vessel, ...label.filter(repeats)].find((one) => rows.some(({ cells }) => cells[one]));
  const vessels = column === undefined ? [] : oneRowEach(column);
  if (vessels.length < 2) return;
  const naming = [...new Set([column!, ...vessel, ...label])].slice(0, 3);
  const names = vessels.slice(0, 10).map(({ cells }) =>
    shown(
      naming
        .map((one) => cells[one])
        .join(" ")
        .trim(),
    ),
  );
  throw new InputError(
    `its column ${shown(headings[column!])} names ${vessels.length} vessels or aircraft (${names.join(", ")}${vessels.length > 10 ? ", …" : ""}); keep the rows of one, or give each to a radar of its own`,
  );
}
