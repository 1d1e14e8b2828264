// Finds a table's headings among the titles and notes at the top of a sheet.
import { caveat } from "../../../../terrain/caveat.js";
import { BUILT_IN } from "../layouts/built-in.js";
import { recognised } from "../layouts/headings.js";
import type { Layout } from "../layouts/layout.js";
import { MEANINGS } from "../layouts/meanings.js";
import { squashed } from "../layouts/squashed.js";
import { someOf } from "../site-faults.js";
import { type Cell, isEmpty, isFilled, type Row, type Table, textOf } from "./table.js";

const MOST_TITLE_ROWS = 50;
const MOST_HEADINGS = 500;

/** The name of the built-in layout whose signature is among some headings. */
export function builtInFor(headings: string[]): string | undefined {
  const texts = new Set(headings.map(squashed));
  return Object.keys(BUILT_IN).find((name) => BUILT_IN[name].signature?.every((one) => texts.has(squashed(one))));
}

/** How many cells are known headings; 0 unless they place a site, or belong to a layout. */
export function headingCount(cells: Cell[], layout: Layout = {}): number {
  const texts = cells
    .slice(0, MOST_HEADINGS)
    .map(textOf)
    .filter((text) => /\p{L}/u.test(text));
  const named = new Set(layout.columns?.map(({ column }) => squashed(String(column))));
  const ofLayout = texts.filter((text) => named.has(squashed(text))).length;
  if (builtInFor(texts) !== undefined) return texts.length;
  const meanings = texts.flatMap((text) => recognised(text)?.means ?? []);
  if (meanings.includes("longitude") && meanings.includes("latitude")) return meanings.length + ofLayout;
  return ofLayout >= Math.min(2, named.size) ? ofLayout : 0;
}

/** The table under the first row of headings. If none is known, the first full row is taken, for a layout to explain. */
export function tableIn(rows: Row[], layout: Layout = {}): Table & { isKnown: boolean } {
  const filled = rows.filter(isFilled);
  const top = filled.slice(0, MOST_TITLE_ROWS);
  if (layout.headings === false) {
    const width = Math.max(0, ...top.map(({ cells }) => cells.length));
    const headings = Array.from({ length: width }, (_, index) => String(index + 1));
    return { unit: "row", number: 1, headings, rows: filled, caveats: [], isKnown: true };
  }
  const known = top.findIndex(({ cells }) => headingCount(cells, layout) > 0);
  const widths = top.map(({ cells }) => cells.filter((cell) => !isEmpty(cell)).length);
  const at =
    known >= 0
      ? known
      : Math.max(
          0,
          widths.findIndex((width) => width > Math.max(...widths) / 2),
        );
  const upper = filled.at(at)?.cells.map(textOf) ?? [];
  const merged = withSecondRow(upper, filled.at(at + 1)?.cells.map(textOf) ?? []);
  const titles = someOf(filled.slice(0, at).map(({ number }) => String(number)));
  return {
    unit: "row",
    number: filled.at(at)?.number ?? 1,
    headings: merged ?? upper,
    rows: filled.slice(at + (merged ? 2 : 1)),
    caveats:
      at === 0 ? [] : [caveat("list-rows-skipped", "note", `Above the headings, and taken as a title: row ${titles}.`)],
    isKnown: known >= 0,
  };
}

/** The headings with the units or parts from the row under them; undefined if that row is not part of the headings. */
function withSecondRow(upper: string[], lower: string[]): string[] | undefined {
  let spanning = "";
  const merged = Array.from({ length: Math.max(upper.length, lower.length) }, (_, index) => {
    const [above, below] = [
      upper[index] ?? "",
      (lower[index] ?? "").replace(/^['′]$/, "min").replace(/^(["″]|'')$/, "sec"),
    ];
    // A heading that spans several columns stands over the first of them only.
    spanning = above || spanning;
    if (below === "") return above;
    return squashed(spanning).endsWith(squashed(below)) ? spanning : `${spanning} (${below})`.trim();
  });
  const isMeasured = (heading: string): boolean => {
    const means = recognised(heading)?.means;
    return means !== undefined && (MEANINGS[means].units !== undefined || /^l...?itude/.test(means));
  };
  const adds = merged.some(
    (heading, index) => (lower[index] ?? "") !== "" && isMeasured(heading) && !recognised(heading)?.datum,
  );
  const isText = lower.every((text, index) => !/\d/.test(text) || !isMeasured(upper[index] ?? ""));
  return adds && isText ? merged : undefined;
}
