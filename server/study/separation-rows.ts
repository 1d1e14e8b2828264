// The rows of a separation table, and how the page and the report lay them out.
import { plain } from "./colour-scales.js";

/** The values to try. A list that is left out has the study's own value. */
export interface SeparationAxes {
  powerDbm?: number[];
  /** Above the surface; altitudes, if the transmitter flies. */
  heightM?: number[];
  frequencyGhz?: number[];
  /** In place of the study's own azimuth, if it has one. */
  offAxisDeg?: number[];
}

/** The exclusion zone of the study with these four values. */
export interface SeparationRow {
  powerDbm: number;
  /** The altitude, if the transmitter flies. */
  heightM: number;
  frequencyGhz: number;
  /** Null if the transmitter keeps the study's own azimuth. */
  offAxisDeg: number | null;
  areaKm2: number;
  /** The separation distance: how far the zone reaches from the radar. */
  maxRangeKm: number;
  /** If false, the true area and distance may be greater. */
  complete: boolean;
}

export type AxisName = keyof SeparationAxes;

export const AXES: Readonly<Record<AxisName, { title: string; unit: string }>> = {
  frequencyGhz: { title: "Frequency", unit: "GHz" },
  heightM: { title: "Height", unit: "m" },
  offAxisDeg: { title: "Off axis", unit: "°" },
  powerDbm: { title: "Power", unit: "dBm" },
};

export const AXIS_NAMES = Object.keys(AXES) as AxisName[];

export function valueText(row: Pick<SeparationRow, AxisName>, axis: AxisName): string {
  const value = row[axis];
  return value === null
    ? "its own azimuth"
    : `${plain(value)}${axis === "offAxisDeg" ? "° off axis" : ` ${AXES[axis].unit}`}`;
}

export interface Curves {
  across: AxisName;
  /** The highest first. Each has a row for every value across, in rising order. */
  curves: { label: string; rows: SeparationRow[] }[];
  /** How many lower curves are left out, for want of colours. */
  hidden: number;
}

/** Distance against frequency or, with one frequency, against what has most values. Undefined for a single row. */
export function curvesOf(rows: SeparationRow[]): Curves | undefined {
  const countOf = (axis: AxisName): number => new Set(rows.map((row) => row[axis])).size;
  const varied = AXIS_NAMES.filter((axis) => countOf(axis) > 1);
  const across = varied[0] === "frequencyGhz" ? varied[0] : varied.toSorted((a, b) => countOf(b) - countOf(a)).at(0);
  if (across === undefined) return undefined;
  const curves = new Map<string, SeparationRow[]>();
  for (const row of rows.toSorted((a, b) => a[across]! - b[across]!)) {
    const label = varied.flatMap((axis) => (axis === across ? [] : valueText(row, axis))).join(", ");
    curves.set(label, [...(curves.get(label) ?? []), row]);
  }
  const sumKm = (some: SeparationRow[]): number => some.reduce((sum, { maxRangeKm }) => sum + maxRangeKm, 0);
  const highest = [...curves].sort(([, a], [, b]) => sumKm(b) - sumKm(a)).slice(0, CURVE_COLOURS.length);
  return {
    across,
    curves: highest.map(([label, some]) => ({ label, rows: some })),
    hidden: curves.size - highest.length,
  };
}

/** Okabe and Ito's colour-blind-safe set. */
export const CURVE_COLOURS: readonly string[] = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#000000",
];
