// Reads a site list, and says how: each column's meaning, the rows left out, and every fault.
import { setImmediate } from "node:timers/promises";
import { about, type Caveat, caveat, stated } from "../../../terrain/caveat.js";
import { InputError } from "../../../terrain/input-error.js";
import { shown } from "../fault.js";
import type { Study } from "../schema.js";
import { inlineSites } from "./inline-sites.js";
import { KeptSites } from "./kept-sites.js";
import { BUILT_IN } from "./layouts/built-in.js";
import { type Column, columnsOf, indexOfColumn } from "./layouts/columns.js";
import type { Layout, LayoutColumn } from "./layouts/layout.js";
import type { MeaningName } from "./layouts/meanings.js";
import { type LeftOut, RowCount } from "./left-out.js";
import { listCrs } from "./list-crs.js";
import { screenCaveats, screenFor } from "./screen.js";
import { MOST_SITES, type SiteList, type SiteOrigin, type SiteStatus } from "./site.js";
import type { SiteFault } from "./site-faults.js";
import { TableSites } from "./table-sites.js";
import { withoutAsides } from "./tables/asides.js";
import type { ListSource } from "./tables/list-files.js";
import { openList } from "./tables/open-list.js";
import { type Row, type Table, textOf } from "./tables/table.js";
import { accountFor, ColumnSamples } from "./unread-columns.js";

export interface ListOptions {
  layout?: Layout;
  /** In place of the layout's. */
  crs?: string;
  /** For the sites that give none. */
  status?: SiteStatus;
  /** With a study, the sites of a long list that cannot matter to its radars are left out. */
  study?: Study;
  signal?: AbortSignal;
  /** A list's length is not known until it ends, so the count of its rows is in `subject`. */
  onProgress?: (progress: { stage: "sites"; fraction: 0; subject: string }) => void;
}

export interface ColumnReading {
  /** From 1. */
  number: number;
  heading: string;
  /** As a layout names it. */
  name: string | number;
  /** "unit" gives the unit of another column, and "rule" says which rows count. Absent if the column is not read. */
  means?: MeaningName | "unit" | "rule";
  unit?: string;
  /** The number of the column that gives each row's unit. */
  unitColumn?: number;
  farEnd?: boolean;
  /** Its first values. A register's unused columns have none here, since they may name people. */
  examples: string[];
}

export interface ListReading extends SiteList {
  origin: SiteOrigin;
  /** The layout that was used, with the recognised columns written out. It reads the list in the same way again. */
  layout: Layout;
  columns: ColumnReading[];
  leftOut: LeftOut[];
  /** The list can be reviewed only if there are none. */
  faults: SiteFault[];
}

/** Each pause lets a cancellation arrive. */
const ROWS_BETWEEN_PAUSES = 500;
const MOST_FAULTS = 10_000;
const EXAMPLES = 3;
const ASSUMED_UNITS: Partial<Record<MeaningName, string>> = { height: "metres", altitude: "metres", gain: "dBi" };

export async function readList(source: ListSource, options: ListOptions = {}): Promise<ListReading> {
  const { status = "applied-for", study, signal, onProgress } = options;
  const fileName = source.name;
  const open = await openList(source, options.layout);
  if ("json" in open) {
    const list = inlineSites(open.json, fileName, status);
    return { ...list, origin: list.origin!, ...stated(open.caveats), layout: {}, columns: [], leftOut: [], faults: [] };
  }
  const { table } = open;
  const isBuiltIn = Object.values(BUILT_IN).some(
    ({ layout }) => layout.name !== undefined && layout.name === open.layout.name,
  );
  const layout = { ...open.layout, ...(options.crs !== undefined && { crs: options.crs }) };
  let columns = columnsOf(table, layout, isBuiltIn);
  const samples = new ColumnSamples();
  const describe = (): Pick<ListReading, "layout" | "columns"> => described(table, layout, columns, samples);
  const origin: SiteOrigin = { fileName, unit: table.unit, rows: [], columns: {} };

  const axes = ["longitude", "latitude"].map((axis) => columns.filter(({ key, farEnd }) => key === axis && !farEnd));
  if (axes.some((own) => own.length === 0)) {
    for (const { cells } of table.rows.slice(0, 100)) samples.add(cells);
    const message =
      "there is no row of headings with a longitude and a latitude; begin with one such as name,longitude,latitude,power_dbm, or give a layout";
    return {
      sites: [],
      ...stated([]),
      origin,
      ...describe(),
      leftOut: [],
      faults: [{ row: table.number, column: "", message }],
    };
  }
  const crs = await listCrs(layout.crs, datumsIn(table, columns), firstPlaceIn(table, axes));
  const reader = new TableSites({ table, layout, columns, crs, status });
  // Without a position there is no far end, and its columns are as good as unread.
  if (!reader.hasFarEnd) columns = columns.filter(({ farEnd }) => !farEnd);
  const kept = new KeptSites(reader.leftOut, study && screenFor(study), layout.faultyRows === "leave-out");
  const skipped = new RowCount();
  let rowsRead = 0;
  for await (const batch of withoutAsides(
    table,
    axes.flat().map(({ index }) => index),
    skipped,
  )) {
    for (const row of batch) {
      if (rowsRead++ % ROWS_BETWEEN_PAUSES === 0) {
        onProgress?.({ stage: "sites", fraction: 0, subject: `${fileName}, row ${row.number}` });
        await setImmediate();
        signal?.throwIfAborted();
      }
      samples.add(row.cells);
      for (const site of reader.sitesOf(row)) kept.add(site, row.number);
    }
    if (kept.length > MOST_SITES)
      throw new InputError(
        `${fileName} has over ${MOST_SITES} sites${study ? " that could matter; split it" : "; give the study too, so that those which cannot matter are left out"}`,
      );
    if (reader.faults.length > MOST_FAULTS) break;
  }

  const reading = describe();
  // A layout that ignores its other columns answers for them, unless it has no column at all for some quantity.
  const isAnswered = layout.otherColumns === "ignore" && (!isBuiltIn || reader.hasEveryDecidingColumn);
  const unread = reading.columns.flatMap(({ number, means }) =>
    means === undefined && !isAnswered ? [number - 1] : [],
  );
  const account = accountFor(unread, table, samples, reader.gaps, columns);
  const caveats = [
    ...table.caveats,
    ...account.caveats,
    ...columnCaveats(columns, samples),
    ...(layout.doubts ?? []).map((doubt) => caveat("list-layout-doubt", "may-understate", doubt)),
    ...(skipped.count > 0
      ? [caveat("list-rows-skipped", "note", `Taken as a note, a total or repeated headings: row ${skipped.text}.`)]
      : []),
    ...reader.caveats(),
    ...screenCaveats(kept.screenedShare),
  ];
  return {
    sites: kept.sites,
    ...stated(about(fileName, caveats)),
    origin: { ...origin, rows: kept.rows, columns: reader.headingOf },
    ...reading,
    leftOut: reader.leftOut.counts,
    faults: [...account.faults, ...reader.faults],
  };
}

/** Roughly: the whole degrees or metres of the first row that has coordinates. */
function firstPlaceIn({ rows }: Table, axes: Column[][]): number[] {
  const placeIn = ({ cells }: Row): number[] =>
    axes.map(([{ index }]) => {
      const text = textOf(cells[index]);
      return Number(/\d+/.exec(text.replace(/(?<=\d) (?=\d{3})/g, ""))?.[0]) * (/^-|[SW]/i.test(text) ? -1 : 1);
    });
  return (
    rows
      .slice(0, 100)
      .map(placeIn)
      .find((place) => place.every(Number.isFinite)) ?? [0, 0]
  );
}

function datumsIn({ rows }: Table, columns: Column[]): string[] {
  return columns.flatMap(({ key, index, datum }) =>
    key === "crs" ? rows.map(({ cells }) => textOf(cells[index])).filter((text) => !/^-*$/.test(text)) : (datum ?? []),
  );
}

function columnCaveats(columns: Column[], { texts }: ColumnSamples): Caveat[] {
  const bare = columns.filter(
    ({ means, unit, unitIndex, index }) =>
      means in ASSUMED_UNITS && (unit ?? unitIndex) === undefined && /^\P{L}+$/u.test(texts[index]?.[0] ?? ""),
  );
  return [
    ...bare.map(({ heading, means }) =>
      caveat(
        "list-unit-assumed",
        "may-understate",
        `${shown(heading)} has no unit, and is taken to be in ${ASSUMED_UNITS[means]}.`,
      ),
    ),
    ...(columns.some(({ key }) => key === "name")
      ? []
      : [caveat("list-sites-numbered", "note", "There is no column of names, so the sites are numbered.")]),
  ];
}

function described(
  { headings }: Table,
  layout: Layout,
  columns: Column[],
  { texts }: ColumnSamples,
): Pick<ListReading, "layout" | "columns"> {
  // A heading is safer than a number, which the next export may shift.
  const nameOf = (index: number): string | number =>
    headings[index] && indexOfColumn(headings, headings[index]) === index ? headings[index] : index + 1;
  const ruled = (layout.leaveOut ?? []).map(({ column }) => indexOfColumn(headings, column));
  const readings = Array.from({ length: Math.max(headings.length, texts.length) }, (_, index): ColumnReading => {
    const column = columns.find((one) => one.index === index);
    const means =
      column?.means ??
      (columns.some(({ unitIndex }) => unitIndex === index) ? "unit" : ruled.includes(index) ? "rule" : undefined);
    return {
      number: index + 1,
      heading: headings[index] ?? "",
      name: nameOf(index),
      means,
      unit: column?.unit || undefined,
      unitColumn: column?.unitIndex === undefined ? undefined : column.unitIndex + 1,
      farEnd: column?.farEnd || undefined,
      examples:
        means === undefined && layout.otherColumns === "ignore"
          ? []
          : (texts[index] ?? []).slice(0, EXAMPLES).map((text) => text.slice(0, 80)),
    };
  });
  const written = columns
    // A heading that names a datum says more than a layout's column can.
    .filter(({ datum }) => datum === undefined)
    .map(({ index, means, unit, unitIndex, codes, empty, farEnd, fallback }): LayoutColumn => ({
      ...{ column: nameOf(index), means, unit: unit || undefined, codes, empty, fallback, farEnd: farEnd || undefined },
      unitColumns: unitIndex === undefined ? undefined : [nameOf(unitIndex)],
    }));
  const bothEndsTransmit = layout.bothEndsTransmit ?? (columns.some(({ end }) => end === "second") || undefined);
  return {
    columns: readings,
    layout: JSON.parse(JSON.stringify({ ...layout, bothEndsTransmit, columns: written })) as Layout,
  };
}
