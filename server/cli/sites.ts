import { writeFile } from "node:fs/promises";
import { InputError } from "../../terrain/input-error.js";
import { listReportOf } from "../export/list-report.js";
import { MEANINGS } from "../study/sites/layouts/meanings.js";
import type { ColumnReading, ListReading } from "../study/sites/read-list.js";
import type { Site } from "../study/sites/site.js";
import { checked, inspectSiteFile } from "../study/sites/site-list.js";
import { openStudy } from "./open-study.js";
import { aligned, plain, printCaveats } from "./terminal.js";

interface Options {
  layout?: string;
  crs?: string;
  study?: string;
  saveLayout?: string;
  json?: boolean;
}

const FIRST_SITES = 10;

/** `radarzone sites LIST`. It shows the columns even if the list is then refused, since that is when they matter most. */
export async function sitesCommand(name: string, { layout, crs, study, saveLayout, json }: Options): Promise<void> {
  const list = await inspectSiteFile(name, {
    layout,
    crs,
    study: study === undefined ? undefined : (await openStudy(study)).study,
  });
  if (saveLayout !== undefined) await save(saveLayout, list);
  printCaveats(list.caveats);
  console.log(json ? JSON.stringify(listReportOf(list), null, list.sites.length > 1000 ? 0 : 2) : describe(list));
  checked(list, true);
}

async function save(file: string, { layout }: ListReading): Promise<void> {
  await writeFile(file, `${JSON.stringify(layout, null, 2)}\n`, { flag: "wx" }).catch(
    ({ code }: NodeJS.ErrnoException) => {
      throw new InputError(
        code === "EEXIST" ? `${file} exists already; name another` : `${file} cannot be written (${code})`,
        "--save-layout",
      );
    },
  );
}

function meaningText({ means, unit, unitColumn, farEnd }: ColumnReading): string {
  if (means === undefined) return "NOT READ";
  if (means === "unit" || means === "rule") return means === "unit" ? "Units" : "Says which rows count";
  const inUnit = unitColumn === undefined ? unit : `the unit of column ${unitColumn}`;
  return `${MEANINGS[means].label}${farEnd ? " (far end)" : ""}${inUnit === undefined ? "" : `, in ${inUnit}`}`;
}

function siteCells(site: Site): string[] {
  const {
    position,
    heightM,
    altitudeM,
    frequencyGhz,
    bandwidthMhz,
    powerDbm,
    eirpDbm,
    antenna,
    azimuthDeg,
    elevationDeg,
  } = site;
  const figures = [
    ...position,
    heightM ?? altitudeM,
    frequencyGhz,
    bandwidthMhz,
    powerDbm,
    eirpDbm,
    antenna?.gainDbi,
    azimuthDeg,
    elevationDeg,
  ];
  return [
    ...figures.map((value, index) => (value === undefined ? "-" : String(Number(value.toFixed(index < 5 ? 5 : 2))))),
    site.status,
    plain(site.name),
  ];
}

function describe({ layout, columns, sites, leftOut, origin }: ListReading): string {
  // Most of a register's columns are of no use here.
  const shown = columns.filter(({ means }) => means !== undefined || layout.otherColumns !== "ignore");
  const columnRows = shown.map((column) => [
    String(column.number),
    plain(column.heading),
    meaningText(column),
    plain(column.examples.join(" | ")),
  ]);
  const siteRows = sites.slice(0, FIRST_SITES).map(siteCells);
  return [
    `${plain(origin.fileName)}${layout.name === undefined ? "" : `, read as ${plain(layout.name)}`}`,
    columns.length > 0 && aligned([["", "Column", "Meaning", "First values"], ...columnRows], 1).join("\n"),
    shown.length < columns.length && `The layout does not use the other ${columns.length - shown.length} columns.`,
    `${sites.length} site${sites.length === 1 ? "" : "s"}${sites.length > FIRST_SITES ? `, the first ${FIRST_SITES} of them here` : ""}. A dash stands for the study's value.`,
    sites.length > 0 &&
      aligned(
        [
          [
            "Longitude",
            "Latitude",
            "Height m",
            "GHz",
            "MHz",
            "Power dBm",
            "EIRP dBm",
            "dBi",
            "Azimuth",
            "Tilt",
            "Status",
            "Site",
          ],
          ...siteRows,
        ],
        10,
      ).join("\n"),
    leftOut.length > 0 && `Left out: ${leftOut.map(({ reason, count }) => `${count} ${plain(reason)}`).join(", ")}.`,
  ]
    .filter((part) => part !== false)
    .join("\n\n");
}
