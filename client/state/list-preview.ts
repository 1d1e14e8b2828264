// A site list on its way in: the user sees how it is read, and may correct that, before it joins the study.
import { signal } from "@preact/signals";
import type { ListReport } from "../../server/export/list-report.js";
import type { Layout, LayoutColumn } from "../../server/study/sites/layouts/layout.js";
import type { ColumnReading } from "../../server/study/sites/read-list.js";
import { callJson, type Failure, failureOf } from "../api/http.js";
import { listFailure } from "./review.js";
import { dialog, tab } from "./view.js";

interface Preview {
  file: File;
  /** The last reading that the server gave. */
  list: ListReport;
  /** Why the last change could not be read; `list` is then out of date. */
  failure?: Failure;
  isReading: boolean;
}

export const preview = signal<Preview | undefined>(undefined);

let reading = new AbortController();

function read(file: File, layout?: unknown): Promise<ListReport> {
  reading.abort();
  reading = new AbortController();
  const query = { name: file.name, preview: "true", layout: layout === undefined ? undefined : JSON.stringify(layout) };
  return callJson<ListReport>("sites", { query, body: file, signal: reading.signal });
}

export async function previewSites(file: File): Promise<void> {
  tab.value = "review";
  listFailure.value = undefined;
  try {
    preview.value = { file, list: await read(file), isReading: false };
    dialog.value = "list";
  } catch (error) {
    listFailure.value = failureOf(error);
  }
}

/** Reads the list again. `shown` is the layout to show meanwhile, so that quick changes build on each other. */
export async function applyLayout(layout: unknown, shown?: Layout): Promise<void> {
  const { file, list: last } = preview.value!;
  const list = { ...last, layout: shown ?? last.layout };
  const request = read(file, layout);
  const { signal: own } = reading;
  preview.value = { file, list, isReading: true };
  const next = await request.then(
    (fresh) => ({ list: fresh }),
    (error: unknown) => ({ list, failure: failureOf(error) }),
  );
  if (!own.aborted) preview.value = { file, ...next, isReading: false };
}

export function changeLayout(changes: Layout): void {
  const layout = { ...preview.value!.list.layout, ...changes };
  void applyLayout(layout, layout);
}

export function changeColumn({ name }: ColumnReading, changes: Partial<LayoutColumn>): void {
  const { columns = [] } = preview.value!.list.layout;
  const before = columns.find(({ column }) => column === name);
  // Units and codes belong to the meaning that they were given for.
  const kept = changes.means === undefined ? before : { farEnd: before?.farEnd };
  const after: LayoutColumn = { means: "ignore", ...kept, ...changes, column: name };
  changeLayout({ columns: before ? columns.map((one) => (one === before ? after : one)) : [...columns, after] });
}
