// Opens a site list as a table, whatever its format, and finds its layout.
import type { Caveat } from "../../../../terrain/caveat.js";
import { InputError } from "../../../../terrain/input-error.js";
import { encodingCaveats, LARGEST_FILE_BYTES } from "../../decode-text.js";
import { parseJson } from "../../parse-json.js";
import { BUILT_IN } from "../layouts/built-in.js";
import type { Layout } from "../layouts/layout.js";
import { someOf } from "../site-faults.js";
import { geoJsonTable } from "./geojson-table.js";
import { builtInFor } from "./heading-row.js";
import { joined } from "./joined-table.js";
import { filesInZip, isZip, type ListFile, type ListSource, startOf, textIn } from "./list-files.js";
import { holdsNotices, noticeTable } from "./notice-table.js";
import type { Table } from "./table.js";

/** A table with its layout; or sites that are in JSON already. */
export type OpenList = { table: Table; layout: Layout } | { json: unknown; caveats: Caveat[] };

const isNamed = (file: ListFile | undefined, name: string | undefined): boolean =>
  name !== undefined && file?.name.toLowerCase() === name.toLowerCase();

const LAYOUTS = Object.values(BUILT_IN).map(({ layout }) => layout);

export async function openList(source: ListSource, given?: Layout): Promise<OpenList> {
  const { name, file } = source;
  const isPart = (layout: Layout): boolean =>
    layout.file !== undefined && (given !== undefined || isNamed(file, layout.file));
  if (file !== undefined && !(given ? [given] : LAYOUTS).some((layout) => isPart(layout) && !/\.zip$/i.test(name)))
    return openFile(file, given);
  const others = await source.others();
  return openAmong(others.length > 0 || file === undefined ? others : [file], name, given);
}

/** A register in several tables, or else the one list among some files. */
async function openAmong(files: ListFile[], name: string, given?: Layout): Promise<OpenList> {
  const layout = given ?? LAYOUTS.find((one) => files.some((file) => isNamed(file, one.file)));
  if (layout?.file === undefined) {
    const lists = files.filter(
      (file) => /\.(csv|tsv|txt|dat|xlsx|geojson)$/i.test(file.name) && !/^(read_?me|licen[cs]e\.txt)/i.test(file.name),
    );
    if (lists.length === 1) return openFile(lists[0], layout);
    throw new InputError(
      lists.length === 0
        ? `${name} holds no site list; it needs a CSV, xlsx or GeoJSON file`
        : `${name} holds several tables (${someOf(lists.map((file) => file.name))}); name one of them, or give a layout that joins them`,
    );
  }
  const tableOf = async (wanted: string, own: Layout): Promise<Table> => {
    const file = files.find((one) => isNamed(one, wanted));
    const open = file && (await openFile(file, own));
    if (open !== undefined && "table" in open) return open.table;
    throw new InputError(
      `${name} lacks the table ${wanted} of ${layout.name ?? "its layout"}; give the whole folder or zip`,
    );
  };
  let table = await tableOf(layout.file, layout);
  for (const join of layout.join ?? []) table = await joined(table, await tableOf(join.file, layout), join, layout);
  return { table, layout };
}

async function openFile(file: ListFile, given?: Layout): Promise<OpenList> {
  const { name } = file;
  const start = await startOf(file);
  const { bytes } = start;
  const withLayout = (
    table: Table,
    layout = given ?? BUILT_IN[builtInFor(table.headings) ?? ""]?.layout ?? {},
  ): OpenList => ({ table, layout });
  if (bytes.length >= 4 && bytes.readUInt32BE() === 0xd0cf11e0)
    throw new InputError(`${name} is an old .xls workbook, or has a password; save it as a plain .xlsx or as CSV`);
  if (isZip(bytes)) {
    if (start.rest !== undefined) throw new InputError(`${name} is too large as a zip; unpack it, and name its folder`);
    const files = filesInZip(bytes, name);
    if (files.some((one) => /^workbook\d*\.xml$/i.test(one.name)))
      return withLayout((await import("./xlsx-table.js")).xlsxTable(bytes, name, given ?? {}));
    return openAmong(files, name, given);
  }
  const text = textIn(start, name);
  const caveats = encodingCaveats(text.encoding, "list-encoding");
  const [isJson, isNotices] = [
    /^\s*(\{|\[\s*[{\]])/.test(text.head) || /\.(geo)?json$/i.test(name),
    holdsNotices(text.head),
  ];
  if (!/\S/.test(text.head)) throw new InputError(`${name} is empty`);
  if (text.rest !== undefined && (isJson || isNotices))
    throw new InputError(`${name} is over ${LARGEST_FILE_BYTES / 1e6} MB, which only a CSV file may be`);
  let table: Table;
  let layout = given;
  if (isNotices) table = noticeTable(text.head, name);
  else if (isJson) {
    const document = parseJson(text.head, name) as { sites?: unknown } | null;
    const json = Array.isArray(document) ? document : document?.sites;
    if (json !== undefined) return { json, caveats };
    table = geoJsonTable(document, name);
  } else {
    const [firstLine] = text.head.slice(0, 10_000).split(/[\r\n]/, 1);
    layout ??= Object.values(BUILT_IN).find((one) => one.firstLine?.test(firstLine))?.layout;
    table = await (await import("./csv-table.js")).csvTable(text, layout ?? {});
  }
  table.caveats.push(...caveats);
  return withLayout(table, layout);
}
