import { squashed } from "../layouts/squashed.js";
import type { RowCount } from "../left-out.js";
import { headingCount } from "./heading-row.js";
import { batchesOf, type Row, type Table, textOf } from "./table.js";

const ASIDE = /^(#|(grand )?totals?$|(notes?|sources?):|итого|всего|合计|合計|备注|summe$|gesamt$)/i;

/** A table's rows without its notes, totals and repeated headings. `axes` are the columns of the coordinates. */
export async function* withoutAsides(table: Table, axes: number[], skipped: RowCount): AsyncGenerator<Row[]> {
  if (table.unit === "feature") {
    yield table.rows;
    return;
  }
  const isPlaced = ({ cells }: Row): boolean => axes.some((index) => /\d/.test(textOf(cells[index])));
  const figure = ({ cells }: Row): number => Number(textOf(cells[axes[0]]).replace(",", "."));
  const isKept = (row: Row, isFootnote: boolean): boolean => {
    const texts = row.cells.map(textOf).filter((text) => text !== "");
    const repeats = squashed(textOf(row.cells[axes[0]])) !== "" && headingCount(row.cells) > 0;
    if (!(isFootnote && texts.length === 1) && !ASIDE.test(texts[0] ?? "") && !repeats) return true;
    skipped.add(row.number);
    return false;
  };
  // The last row with a place, and those after it, wait until it is known whether the table ends there.
  let [tail, sum, placed]: [Row[], number, number] = [[], 0, 0];
  for await (const batch of batchesOf(table)) {
    const kept: Row[] = [];
    for (const row of batch) {
      if (!isPlaced(row)) tail.push(row);
      else {
        for (const earlier of tail) if (isPlaced(earlier) || isKept(earlier, false)) kept.push(earlier);
        if (placed++ > 0) sum += figure(tail[0]);
        tail = [row];
      }
    }
    yield kept;
  }
  // A row of totals may have added up the coordinates too. A footnote follows an empty row.
  yield tail.filter((row, index) =>
    isPlaced(row)
      ? !(placed > 1 && Math.abs(sum - figure(row)) < 0.01) || isKept(row, false)
      : isKept(row, placed > 0 && row.number - tail[0].number > index),
  );
}
