import path from "node:path";
import { InputError } from "../../../../terrain/input-error.js";
import { shown } from "../../fault.js";
import { indexOfColumn } from "../layouts/columns.js";
import type { Layout } from "../layouts/layout.js";
import { batchesOf, type Cell, type Row, type Table, textOf } from "./table.js";

type Join = NonNullable<Layout["join"]>[number];

/** Cells and rows are kept as one text, with these between them. A register's tables have millions of rows. */
const [CELL_END, ROW_END] = ["\x1f", "\x1e"];

/** Adds the columns of another table that the layout uses, under headings such as "site.NAME". */
export async function joined(table: Table, other: Table, { file, on, each }: Join, layout: Layout): Promise<Table> {
  const [own, theirs] = [table, other].map(({ headings }, side) =>
    on.map((pair) => {
      const index = indexOfColumn(headings, pair[side]);
      if (index >= 0) return index;
      throw new InputError(
        `${side === 0 ? layout.file : file} lacks the column ${shown(pair[side])}, by which its rows are joined`,
      );
    }),
  );
  const headings = other.headings.map((heading) => `${path.parse(file).name}.${heading}`);
  const named = [
    ...(layout.columns ?? []).flatMap(({ column, unitColumns = [] }) => [column, ...unitColumns]),
    ...(layout.leaveOut ?? []).map(({ column }) => column),
    ...(layout.join ?? []).flatMap((join) => join.on.map(([column]) => column)),
  ];
  const used = [...new Set(named.map((column) => (typeof column === "string" ? indexOfColumn(headings, column) : -1)))]
    .filter((index) => index >= 0)
    .sort((a, b) => a - b);
  const packed = (cells: Cell[], indices: number[]): string =>
    indices.map((index) => textOf(cells[index])).join(CELL_END);

  const byKey = new Map<string, string>();
  for await (const batch of batchesOf(other)) {
    for (const { cells, fault } of batch) {
      const [key, values] = [packed(cells, theirs), packed(cells, used)];
      const earlier = byKey.get(key);
      if (fault !== undefined || key.replaceAll(CELL_END, "") === "") continue;
      if (earlier === undefined) byKey.set(key, values);
      else if (each && !earlier.split(ROW_END).includes(values)) byKey.set(key, earlier + ROW_END + values);
    }
  }

  const width = table.headings.length;
  const extend = (rows: Row[]): Row[] =>
    rows.flatMap((row) => {
      const cells = Array.from({ length: width }, (_, index) => row.cells[index] ?? "");
      const matches = (byKey.get(packed(cells, own)) ?? "").split(ROW_END);
      return matches.map((values) => ({ ...row, cells: [...cells, ...values.split(CELL_END)] }));
    });
  async function* more(): AsyncGenerator<Row[]> {
    for await (const batch of table.more ?? []) yield extend(batch);
  }
  return {
    ...table,
    headings: [...table.headings, ...used.map((index) => headings[index])],
    rows: extend(table.rows),
    more: more(),
  };
}
