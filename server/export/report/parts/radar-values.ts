import { ifModes, noiseDbm } from "../../../radio/receivers/receiver.js";
import { DEFAULT_SELECTIVITY } from "../../../radio/receivers/rejection.js";
import type { Radar, SystemNumber } from "../../../radio/stations.js";
import { SYSTEM_NOTES } from "../../../radio/table-1/system-notes.js";
import { type SystemValues, TABLE_1 } from "../../../radio/table-1/systems.js";
import { fixed } from "../../../study/figures.js";
import { exact, listed } from "../figures.js";
import { type Content, type Markup, markup } from "../markup.js";
import { bullets, note, section, table, tag } from "../page.js";
import {
  beamText,
  facingText,
  ifText,
  patternText,
  pointingText,
  radarHeightText,
  systemText,
} from "./station-text.js";

type Values = Radar | SystemValues;

interface Row {
  label: string;
  text: (radar: Radar) => string | undefined;
  /** The system's own value, which holds unless the study overrides it. */
  standard?: (table: SystemValues) => string | undefined;
  /** The systems whose `standard` value is our assumption, not a cell of Table 1. */
  assumedFor?: readonly SystemNumber[];
  /** Whether the value is our own default, whatever the system. */
  isAssumed?: (radar: Radar) => boolean;
}

const RADARS_ACROSS = 3;

function inTable1(label: string, text: (values: Values) => string | undefined, assumedFor?: SystemNumber[]): Row {
  return { label, text, standard: text, assumedFor };
}

const selectivityText = ({ slopeDbPerDecade, maxRejectionDb }: Radar["selectivity"]): string =>
  `${exact(slopeDbPerDecade)} dB a decade, to ${exact(maxRejectionDb)} dB`;

const ifGiven = (value: number | undefined, unit: string): string | undefined =>
  value === undefined ? undefined : `${exact(value)}${unit}`;

/** The values that enter I/N. */
function rowsFor(criterionDb: number): Row[] {
  const noisePlus = (radar: Radar, levelDb: number): string =>
    `${ifModes(radar)
      .map((mode) => fixed(noiseDbm(mode.ifBandwidthMhz, mode.noiseFigureDb) + levelDb, 2))
      .join(" or ")} dBm`;
  return [
    inTable1(
      "Tuning range",
      ({ tuningRangeGhz: [low, high], hopping }) => `${exact(low)}–${exact(high)} GHz${hopping ? ", hopping" : ""}`,
    ),
    { label: "Fixed frequency", text: ({ frequencyGhz }) => ifGiven(frequencyGhz, " GHz") },
    inTable1("IF bandwidth", ifText),
    inTable1("Noise figure", ({ noiseFigureDb }) => `${exact(noiseFigureDb)} dB`, [3]),
    {
      label: "IF selectivity",
      text: ({ selectivity }) => selectivityText(selectivity),
      isAssumed: ({ selectivity }) => selectivityText(selectivity) === selectivityText(DEFAULT_SELECTIVITY),
    },
    inTable1("Antenna gain", ({ antenna }) => `${exact(antenna.gainDbi, 2)} dBi`),
    inTable1("Beamwidth, azimuth × elevation", ({ antenna }) => beamText(antenna)),
    inTable1("Antenna pattern", ({ antenna }) => patternText(antenna), [1, 2, 3, 4, 5, 6]),
    {
      label: "Antenna height",
      text: radarHeightText,
      standard: ({ heightM }) => ifGiven(heightM, " m above the surface"),
      assumedFor: [3, 4],
    },
    inTable1("Scan in azimuth", ({ scan }) => `${exact(scan.sectorDeg)}°${scan.electronic ? ", electronic" : ""}`, [1]),
    inTable1(
      "Scan in elevation",
      ({ scan }) => `${exact(scan.minElevationDeg)}° to ${exact(scan.maxElevationDeg)}°`,
      [5],
    ),
    { label: "Heading", text: ({ headingDeg }) => ifGiven(headingDeg, "°") },
    { label: "Facing", text: facingText },
    { label: "Pointing", text: ({ pointing }) => pointingText(pointing) },
    { label: "Feeder loss", text: ({ feederLossDb }) => `${exact(feederLossDb)} dB` },
    { label: "Overload threshold", text: ({ overloadThresholdDbm }) => ifGiven(overloadThresholdDbm, " dBm") },
    { label: "Receiver noise", text: (radar) => noisePlus(radar, 0) },
    { label: "Interference at the limit", text: (radar) => noisePlus(radar, criterionDb) },
  ];
}

function cellOf(row: Row, radar: Radar): Markup {
  const text = row.text(radar);
  if (text === undefined) return markup`–`;
  if (row.isAssumed?.(radar)) return markup`${text} ${tag("assumed", "case-by-case")}`;
  const standard = radar.system && row.standard?.(TABLE_1[radar.system]);
  if (standard === undefined) return markup`${text}`;
  const assumed = row.assumedFor?.includes(radar.system!);
  if (text === standard) return markup`${text} ${assumed ? tag("assumed", "case-by-case") : tag("Table 1", "pass")}`;
  const replaced = `${assumed ? "our assumption" : "Table 1"}: ${standard}`;
  return markup`${text} ${tag("overridden", "fail")} <span class="note">(${replaced})</span>`;
}

/** Each radar's values and where they come from. Radars that differ only in their place share a column. */
export function radarValues(radars: readonly Radar[], criterionDb: number): Markup {
  const rows = rowsFor(criterionDb);
  const alike = new Map<string, Radar[]>();
  for (const radar of radars) {
    const key = JSON.stringify([radar.system, rows.map((row) => row.text(radar))]);
    alike.set(key, [...(alike.get(key) ?? []), radar]);
  }
  const groups = [...alike.values()];
  const tables: Content[] = [];
  for (let first = 0; first < groups.length; first += RADARS_ACROSS) {
    const across = groups.slice(first, first + RADARS_ACROSS);
    const columns = across.map((group) => ({
      heading: `${listed(
        group.map(({ name }) => name),
        Infinity,
      )} (${systemText(group[0])})`,
      cell: (row: Row) => cellOf(row, group[0]),
    }));
    const used = rows.filter((row) => across.some(([radar]) => row.text(radar) !== undefined));
    tables.push(
      markup`<div class="whole">${table(used, [{ heading: "Parameter", cell: ({ label }) => label }, ...columns], { even: true })}</div>`,
    );
  }
  const notes = tableNotes(radars);
  return section(
    radars.length === 1 ? "The radar" : "The radars",
    tables,
    note(
      "“Table 1” is a value as M.1730-2 prints it; “assumed” is ours, where the Recommendation is silent or gives a choice; “overridden” is the study’s in place of either. The rest comes from the study, or follows from these.",
    ),
    notes.length > 0 && markup`<div class="note">${bullets(notes)}</div>`,
  );
}

/** Notes on how we read Table 1, for values that the study keeps. Notes that can affect a result are caveats. */
function tableNotes(radars: readonly Radar[]): string[] {
  const notes = radars.flatMap((radar) => {
    if (radar.system === undefined) return [];
    const table = TABLE_1[radar.system];
    const holds: Record<string, boolean> = {
      ifBandwidthMhz: radar.ifBandwidthMhz === table.ifBandwidthMhz,
      "antenna.n": radar.antenna.pattern === "m1851" && radar.antenna.n === table.antenna.n,
    };
    return SYSTEM_NOTES[radar.system]
      .filter(({ key, restsOn }) => restsOn === undefined && holds[key])
      .map(({ text }) => `System ${radar.system}: ${text}`);
  });
  return [...new Set(notes)];
}
