import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { RadarReview } from "../../server/analysis/review/review-types.js";
import { fixed } from "../../server/study/figures.js";
import { levelText, signed } from "../lib/format.js";
import { INK, ZONE_COLOUR } from "../lib/scales.js";
import { annotate, axis, Chart, type Plot } from "../ui/chart.js";

/** How far under the criterion the chart reaches. */
const DEPTH_DB = 40;

function azimuthPlot({ byAzimuth, worst, aggregateIOverNDb }: RadarReview, criterionDb: number): Plot {
  const levels = new Map(byAzimuth.map(({ azimuthDeg, iOverNDb }) => [Math.round(azimuthDeg) % 360, iOverNDb]));
  const azimuths = Array.from({ length: 361 }, (_, degrees) => degrees);
  const range: [number, number] = [
    Math.min(criterionDb - DEPTH_DB, aggregateIOverNDb - 15),
    Math.max(criterionDb, aggregateIOverNDb) + 10,
  ];
  return {
    data: [azimuths, azimuths.map((degrees) => levels.get(degrees % 360) ?? null), azimuths.map(() => criterionDb)],
    options: {
      padding: [6, 16, 0, 0],
      scales: { x: { time: false }, y: { range } },
      axes: [axis("°", { size: 24, splits: [0, 90, 180, 270, 360] }), axis("", { size: 36 })],
      series: [
        {},
        { stroke: INK, fill: "#17324d22", fillTo: range[0], points: { show: false } },
        { stroke: ZONE_COLOUR, dash: [5, 4], points: { show: false } },
      ],
      hooks: {
        draw: [
          (chart) =>
            annotate(
              chart,
              `${signed(aggregateIOverNDb, 1)} dB at ${fixed(worst.azimuthDeg, 0)}°`,
              worst.azimuthDeg,
              aggregateIOverNDb,
              INK,
            ),
        ],
      },
    },
  };
}

export function AzimuthChart({ radar, criterionDb }: { radar: RadarReview; criterionDb: number }): VNode {
  const plot = useMemo(() => azimuthPlot(radar, criterionDb), [radar, criterionDb]);
  return (
    <div class="section chart-box azimuths">
      <p class="hint">Summed I/N in dB, by the beam's azimuth</p>
      <Chart plot={plot} label={`Summed I/N by azimuth, highest at ${fixed(radar.worst.azimuthDeg, 0)}°`} />
      <ul class="keys">
        <li>
          <i class="swatch" style={{ borderColor: ZONE_COLOUR, borderTopStyle: "dashed" }} /> {levelText(criterionDb)}{" "}
          dB, exceeded for {Number(radar.scanOverLimitPercent.toPrecision(2))} % of the scan
        </li>
      </ul>
    </div>
  );
}
