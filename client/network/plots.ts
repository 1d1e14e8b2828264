import type uPlot from "uplot";
import type { Findings, Levels } from "../../server/analysis/simulation/simulation-types.js";
import { plain, reachText } from "../lib/format.js";
import { INK, VERDICT_COLOURS } from "../lib/scales.js";
import { annotate, axis, type Plot } from "../ui/chart.js";
import type { Terms } from "./run.js";

export const [SCAN_COLOUR, HELD_COLOUR] = [VERDICT_COLOURS.pass, VERDICT_COLOURS.fail];

const points = { show: false };
const EDGE: uPlot.Series = { stroke: "transparent", points };
const LIMIT: uPlot.Series = { stroke: INK, dash: [5, 4], points, spanGaps: true };
const curve = (stroke: string): uPlot.Series => ({ stroke, width: 2, points, spanGaps: true });
/** Shades between the two series that follow a curve. */
const bandAfter = (index: number, colour: string): uPlot.Band => ({
  series: [index + 2, index + 1],
  fill: `${colour}30`,
});

/** Percentages are drawn as their logarithms. This is the lowest that the whole run can show, so that the axis stays still. */
const leastPower = ({ snapshots, exceedPercent }: Terms): number =>
  Math.floor(Math.log10(Math.min(exceedPercent, 100 / snapshots)) + 1e-9);

function percentAxis(least: number, size: number): uPlot.Axis {
  const splits = Array.from({ length: 3 - least }, (_, step) => least + step);
  return axis("", { size, splits, values: splits.map((power) => `${Number((10 ** power).toPrecision(1))} %`) });
}

/** The I/N that is exceeded, against the share of the snapshots. */
export function distributionPlot(findings: Findings, terms: Terms): Plot {
  const { exceedPercent, criterionDb } = terms;
  const percents = [...new Set([exceedPercent, ...findings.distribution.map((row) => row.exceedPercent)])].sort(
    (a, b) => a - b,
  );
  const seriesOf = ({ distribution, iOverNDb, iOverNIntervalDb }: Levels): (number | null)[][] => {
    const own = { iOverNDb, intervalDb: iOverNIntervalDb };
    const rows = percents.map((percent) => distribution.find((row) => row.exceedPercent === percent) ?? own);
    return [rows.map((row) => row.iOverNDb), ...[0, 1].map((end) => rows.map((row) => row.intervalDb[end]))];
  };
  const levels = [...seriesOf(findings), ...seriesOf(findings.worstAzimuth)];
  const allDb = [criterionDb, ...levels.flat().filter((levelDb) => levelDb !== null)];
  const range: [number, number] = [
    10 * Math.floor(Math.min(...allDb) / 10 - 0.1),
    10 * Math.ceil(Math.max(...allDb) / 10 + 0.1),
  ];
  const least = leastPower(terms);
  return {
    data: [
      percents.map(Math.log10),
      ...levels,
      percents.map((percent) => (percent < exceedPercent ? null : criterionDb)),
    ],
    options: {
      padding: [8, 22, 0, 0],
      scales: { x: { time: false, range: [least, 2] }, y: { range } },
      axes: [percentAxis(least, 24), axis(" dB", { size: 54, space: 24 })],
      series: [{}, curve(SCAN_COLOUR), EDGE, EDGE, curve(HELD_COLOUR), EDGE, EDGE, LIMIT],
      bands: [bandAfter(1, SCAN_COLOUR), bandAfter(4, HELD_COLOUR)],
      hooks: { draw: [(chart) => annotate(chart, "Limit", Math.log10(exceedPercent), criterionDb, INK)] },
    },
  };
}

/** The share over the limit that is left, against the distance that is cleared. */
export function distancePlot({ byDistance, protectionDistanceKm }: Findings, terms: Terms): Plot {
  const least = leastPower(terms);
  const powerOf = (percent: number): number => Math.max(least, Math.log10(percent));
  const allowed = powerOf(terms.exceedPercent);
  const label = protectionDistanceKm > 0 ? reachText(protectionDistanceKm) : `${plain(terms.exceedPercent)} % allowed`;
  return {
    data: [
      byDistance.map((row) => row.distanceKm),
      byDistance.map((row) => powerOf(row.overLimitPercent)),
      ...[0, 1].map((end) => byDistance.map((row) => powerOf(row.overLimitIntervalPercent[end]))),
      byDistance.map(() => allowed),
    ],
    options: {
      padding: [8, 22, 0, 0],
      scales: { x: { time: false }, y: { range: [least, 2] } },
      axes: [axis(" km", { size: 24, space: 60 }), percentAxis(least, 58)],
      series: [{}, curve(SCAN_COLOUR), EDGE, EDGE, LIMIT],
      bands: [bandAfter(1, SCAN_COLOUR)],
      hooks: {
        draw: [(chart) => annotate(chart, label, protectionDistanceKm, allowed, INK, protectionDistanceKm > 0)],
      },
    },
  };
}
