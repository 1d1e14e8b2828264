import { type Caveat, caveat } from "../../../../terrain/caveat.js";
import { InputError } from "../../../../terrain/input-error.js";
import { shown } from "../../fault.js";
import { timeS } from "../times.js";
import type { Columns } from "./headings.js";
import type { Row } from "./table.js";

const IN_FILE_ORDER = caveat(
  "route-times-unread",
  "may-understate",
  "The file has no dates and times that can be read, so its rows are joined in the order of the file. Check the line on the map.",
);

/** Each row's time in seconds; undefined if the table has none that can be read. */
export function rowTimesS(rows: Row[], { time }: Columns, caveats: Caveat[]): number[] | undefined {
  const texts = rows.map(({ cells }) => time.map((column) => cells[column]).join(" "));
  const readings = (["day-first", "month-first"] as const).map((order) => texts.map((text) => timeS(text, order)));
  if (readings.every((times) => times.every((seconds) => seconds === undefined))) {
    // A list of waypoints has no column of times, and its order is meant.
    caveats.push(time.length > 0 ? IN_FILE_ORDER : { ...IN_FILE_ORDER, effect: "note" });
    return undefined;
  }
  const whole = readings.filter((times) => times.every((seconds) => seconds !== undefined));
  if (whole.length === 0) {
    const index = Math.max(...readings.map((times) => times.indexOf(undefined)));
    throw new InputError(
      `line ${rows[index].line}: the time ${shown(texts[index].trim())} cannot be read; write it as 2024-03-31 14:05:00, or remove the row`,
    );
  }
  const spansS = whole.map((times) => times.reduce((a, b) => Math.max(a, b)) - times.reduce((a, b) => Math.min(a, b)));
  if (whole.length === 1 || spansS[0] === spansS[1]) return whole[0];
  // 01/02 and 02/02 are a day apart or a month apart.
  const shorter = spansS[0] < spansS[1] ? 0 : 1;
  const message = `The dates in the file can be read in two ways. They are read with the ${["day", "month"][shorter]} first, which gives the shorter journey.`;
  caveats.push(caveat("route-dates-assumed", "note", message));
  return whole[shorter];
}
