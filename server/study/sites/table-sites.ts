// Reads a table's rows. Every row becomes a site, a fault, or a count among those left out.
import { type Caveat, caveat, type Effect } from "../../../terrain/caveat.js";
import type { LonLat } from "../../../terrain/geodesy.js";
import { shown } from "../fault.js";
import { decimalMarkOf, Unreadable } from "./cells/numbers.js";
import { rowReader, type RowReader, type Values } from "./cells/read-row.js";
import { checkSite } from "./inline-sites.js";
import { type Column, indexOfColumn } from "./layouts/columns.js";
import type { Layout } from "./layouts/layout.js";
import { LeftOutRows, RowCount } from "./left-out.js";
import type { ListCrs } from "./list-crs.js";
import { type End, keepHigherPower, type Remark, siteInputOf, transmittingEnds } from "./row-sites.js";
import { numberedName } from "./same-site.js";
import type { Site, SiteStatus } from "./site.js";
import type { SiteFault } from "./site-faults.js";
import { type Row, type Table, textOf } from "./tables/table.js";
import { DECIDING, type Deciding, type Gaps } from "./unread-columns.js";

const REMARKS: Record<Remark | "unnamed", [string, Effect, string]> = {
  "altitude-is-ground": [
    "list-altitude-unused",
    "note",
    "With a height too, the altitude is taken to be the ground's, and is not used",
  ],
  "far-end-silent": [
    "list-far-end-silent",
    "may-understate",
    "The far end has no frequency or power, so it is taken only to receive",
  ],
  "far-end-copied": [
    "list-far-end-copied",
    "may-understate",
    "The far end transmits, and takes the values that it lacks from the near end",
  ],
  "azimuth-off-link": [
    "list-azimuth-off-link",
    "may-understate",
    "The azimuth does not point at the link's other end, but is used as given",
  ],
  "higher-power": [
    "list-powers-disagree",
    "may-overstate",
    "The power and the radiated power disagree, and the higher is taken",
  ],
  unnamed: ["list-sites-numbered", "note", "With no name, the site is numbered"],
};

const MODELS_GHZ = [0.1, 50];
/** A frequency that would lie here in another unit is more likely a slip than a far band. */
const NEAR_BAND_GHZ = [10, 25];

export interface TableReading {
  table: Table;
  layout: Layout;
  columns: Column[];
  crs: ListCrs;
  /** For the sites that give none. */
  status: SiteStatus;
}

export class TableSites {
  readonly faults: SiteFault[] = [];
  readonly leftOut = new LeftOutRows();
  readonly gaps: Gaps = { lacking: new Set(), lacksPattern: false, isCoarse: true, isUnsigned: true };
  /** The heading of the column that gives each key. */
  readonly headingOf: Record<string, string>;
  private readonly ends: { columns: Column[]; read: RowReader }[];
  private readonly rules: { index: number; values: Set<string>; reason: string }[];
  private readonly remarks = new Map<keyof typeof REMARKS, RowCount>();
  private readonly blanks = new Map<string, RowCount>();
  private readonly seen = new Set<string>();
  private readonly onceIndex: number;
  private count: number = 0;

  constructor(private readonly reading: TableReading) {
    const { table, layout, columns, crs } = reading;
    const conventions = { mark: decimalMarkOf(table.rows, columns), headings: table.headings, isGrid: crs.isGrid };
    this.ends = [false, true]
      .map((isFar) => columns.filter(({ farEnd = false }) => farEnd === isFar))
      .filter((own) => ["longitude", "latitude"].every((axis) => own.some(({ key }) => key === axis)))
      .map((own) => ({ columns: own, read: rowReader(own, conventions) }));
    const byKey = Object.fromEntries(this.ends[0].columns.toReversed().map(({ key, heading }) => [key, heading]));
    this.headingOf = { ...byKey, position: `${byKey.longitude}, ${byKey.latitude}` };
    this.rules = (layout.leaveOut ?? []).map(({ column, values, reason }) => ({
      index: indexOfColumn(table.headings, column),
      values: new Set(values.map((value) => value.toLowerCase())),
      reason,
    }));
    this.onceIndex = layout.onceFor === undefined ? -1 : indexOfColumn(table.headings, layout.onceFor);
  }

  /** Whether the rows have a far end with a position of its own. */
  get hasFarEnd(): boolean {
    return this.ends.length > 1;
  }

  get hasEveryDecidingColumn(): boolean {
    return [...this.gaps.lacking].every((quantity) =>
      [...DECIDING[quantity].keys, quantity === "bandwidth" ? "emissionMhz" : ""].some((key) => key in this.headingOf),
    );
  }

  sitesOf({ number: row, cells, fault }: Row): Site[] {
    const { layout } = this.reading;
    const rule = this.rules.find(({ index, values }) => values.has(textOf(cells[index]).toLowerCase()));
    if (rule !== undefined) return this.leaveOut(rule.reason, row);
    if (fault !== undefined) return this.refuse([{ row, column: "", message: fault }]);
    if (this.onceIndex >= 0 && this.seen.size === this.seen.add(textOf(cells[this.onceIndex])).size) return [];

    const faults: SiteFault[] = [];
    const [near, far] = this.ends.map(({ read }) =>
      read(cells, ({ heading }, message) => faults.push({ row, column: heading, message })),
    );
    if (near.get("status") === "lapsed") return this.leaveOut("lapsed", row);
    if (near.get("direction") === "receiver") return this.leaveOut("receiver", row);
    if ([near, far ?? near].every((values) => this.isFarBand(values.get("frequencyGhz") ?? near.get("frequencyGhz"))))
      return this.leaveOut("far-band", row);
    if (layout.faultyRows === "leave-out" && faults.length === 0 && !near.has("longitude"))
      return this.leaveOut("no-position", row);

    const remark = (kind: keyof typeof REMARKS): void =>
      (this.remarks.get(kind) ?? this.remarks.set(kind, new RowCount()).get(kind)!).add(row);
    const nearEnd = this.endOf(near, 0, row, faults);
    const farEnd = far?.size ? this.endOf(far, 1, row, faults, near.get("crs")) : undefined;
    const bothTransmit = layout.bothEndsTransmit ?? this.ends[1]?.columns.some(({ end }) => end === "second") ?? false;
    const sites = transmittingEnds(nearEnd, farEnd, bothTransmit, remark).flatMap((end, index) => {
      const { values } = end;
      for (const [key, value] of Object.entries(layout.defaults ?? {})) if (!values.has(key)) values.set(key, value);
      if (layout.faultyRows === "leave-out") keepHigherPower(values, remark);
      const name = near.get("name");
      if (!values.has("name") && name === undefined && "name" in this.headingOf) remark("unnamed");
      if (!values.has("name"))
        values.set("name", index > 0 && name !== undefined ? `${name} (far end)` : numberedName(this.count + 1));
      const input = siteInputOf(end, remark);
      this.noteGaps(values, row);
      this.count++;
      return (
        checkSite(input, this.reading.status, (key, message) =>
          faults.push({ row, column: this.headingOf[key] ?? key, message }),
        ) ?? []
      );
    });
    return faults.length > 0 ? this.refuse(faults) : sites;
  }

  /** In a register one faulty row must not stop the rest. */
  private refuse(faults: SiteFault[]): Site[] {
    const [{ row, column, message }] = faults;
    if (this.reading.layout.faultyRows !== "leave-out") this.faults.push(...faults);
    else this.leftOut.add("unreadable", row, `${column === "" ? "the row" : shown(column)} ${message}`);
    return [];
  }

  private leaveOut(reason: string, row: number): Site[] {
    this.leftOut.add(reason, row);
    return [];
  }

  private isFarBand(frequencyGhz: string | number | undefined): boolean {
    if (typeof frequencyGhz !== "number" || frequencyGhz <= 0) return false;
    if (frequencyGhz >= MODELS_GHZ[0] && frequencyGhz <= MODELS_GHZ[1]) return false;
    const isNear = (factor: number): boolean =>
      frequencyGhz * factor > NEAR_BAND_GHZ[0] && frequencyGhz * factor < NEAR_BAND_GHZ[1];
    return this.reading.layout.faultyRows === "leave-out" || ![1e-9, 1e-6, 1e-3, 1e3, 1e6, 1e9].some(isNear);
  }

  /** A position that cannot be read is reported, and the rest of the row is still checked. */
  private endOf(values: Values, index: number, row: number, faults: SiteFault[], rowDatum?: string | number): End {
    const { columns } = this.ends[index];
    const [x, y] = ["longitude", "latitude"].map((axis) => {
      const own = columns.filter(({ key }) => key === axis);
      const isReported = faults.some(({ column }) => own.some(({ heading }) => heading === column));
      if (!values.has(axis) && !isReported) faults.push({ row, column: own[0].heading, message: "is empty" });
      return values.get(axis) as number | undefined;
    });
    if (x === undefined || y === undefined) return { values, position: [0, 0] };
    const datum = values.get("crs") ?? rowDatum ?? columns.find((column) => column.datum !== undefined)?.datum;
    const position: LonLat | Unreadable = this.reading.crs.place(x, y, datum?.toString());
    this.gaps.isCoarse &&= [x, y].some((degrees) => Math.abs(60 * degrees - Math.round(60 * degrees)) < 1e-6);
    this.gaps.isUnsigned &&= x >= 0 || y >= 0;
    if (!(position instanceof Unreadable)) return { values, position };
    faults.push({ row, column: this.headingOf.position, message: position.message });
    return { values, position: [0, 0] };
  }

  private noteGaps(values: Values, row: number): void {
    if (values.has("system")) return;
    this.gaps.lacksPattern ||= !values.has("antenna.pattern") && !values.has("antenna.file");
    for (const [quantity, { keys }] of DECIDING_ENTRIES) {
      if (
        keys.some((key) => values.has(key)) ||
        (quantity === "gain" && values.has("powerDbm") && values.has("eirpDbm"))
      )
        continue;
      this.gaps.lacking.add(quantity);
      const heading = this.headingOf[keys.find((key) => key in this.headingOf) ?? ""];
      if (heading !== undefined)
        (this.blanks.get(heading) ?? this.blanks.set(heading, new RowCount()).get(heading)!).add(row);
    }
  }

  caveats(): Caveat[] {
    const { unit } = this.reading.table;
    return [
      ...[...this.blanks].map(([heading, rows]) =>
        caveat(
          "list-cells-empty",
          "may-understate",
          `${shown(heading)} is empty, so the study's value is taken: ${unit} ${rows.text}.`,
        ),
      ),
      ...[...this.remarks].map(([kind, rows]) =>
        caveat(REMARKS[kind][0], REMARKS[kind][1], `${REMARKS[kind][2]}: ${unit} ${rows.text}.`),
      ),
      ...this.leftOut.caveats(unit),
    ];
  }
}

const DECIDING_ENTRIES = Object.entries(DECIDING) as [Deciding, { keys: string[] }][];
