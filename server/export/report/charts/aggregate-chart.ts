import type { RadarReview } from "../../../analysis/review/review-types.js";
import { exact } from "../figures.js";
import { type Markup, markup } from "../markup.js";
import { figure, lineSample, swatch } from "../page.js";
import { COLOURS } from "../style.js";
import { axesOf, axisOver, azimuthAxis, CHART_WIDTH } from "./axes.js";

const HEIGHT = 190;
/** How far under the peak or the limit, whichever is lower, the chart goes. */
const DEPTH_DB = 40;
const UNDER = "#73b1d5";
const LIMIT = markup`stroke="#000" stroke-width="1.3" stroke-dasharray="6 3"`;
const WORST = markup`<circle r="4" fill="none" stroke="#000" stroke-width="1.5"/>`;

/** The sum against the beam's azimuth: a bar for each degree that the beam can take. */
export function aggregateChart(
  { name, byAzimuth, worst, aggregateIOverNDb }: RadarReview,
  criterionDb: number,
): Markup {
  const lowerDb = Math.min(criterionDb, aggregateIOverNDb);
  const leastDb = Math.max(lowerDb - DEPTH_DB, Math.min(lowerDb, ...byAzimuth.map(({ iOverNDb }) => iOverNDb)) - 3);
  const up = axisOver("Summed I/N, dB", leastDb, Math.max(criterionDb, aggregateIOverNDb) + 3);
  const { xAt, yAt, svg } = axesOf(azimuthAxis("Azimuth of the radar’s beam, clockwise from true north"), up, HEIGHT);
  const bars = (floorDb: number): Markup[] =>
    byAzimuth
      .filter(({ iOverNDb }) => iOverNDb > floorDb)
      .map(({ azimuthDeg, iOverNDb }) => {
        const [left, right] = [xAt(azimuthDeg - 0.5), xAt(azimuthDeg + 0.5)];
        return markup`M${left} ${yAt(floorDb)}V${yAt(iOverNDb)}H${right}V${yAt(floorDb)}z`;
      });
  const over = bars(criterionDb);
  return figure(
    {
      width: CHART_WIDTH,
      height: HEIGHT,
      description: `Summed I/N at ${name} against azimuth`,
      legend: [
        { symbol: swatch(UNDER, UNDER), label: "Sum of all sites" },
        over.length > 0 && { symbol: swatch(COLOURS.fail, COLOURS.fail), label: "Over the limit" },
        { symbol: lineSample(LIMIT), label: `Limit, ${exact(criterionDb)} dB` },
        { symbol: WORST, label: "Worst pointing" },
      ],
      caption:
        byAzimuth.length === 1
          ? "The beam is fixed, so there is one azimuth."
          : `The highest sum within each degree, over the radar’s elevations and tunings. Where there is no bar, the sum is under ${exact(up.low)} dB or the beam cannot point.`,
    },
    markup`${svg}<path d="${bars(up.low)}" fill="${UNDER}"/>
      <path class="over" d="${over}" fill="${COLOURS.fail}" stroke="${COLOURS.fail}" stroke-width=".8"/>
      <path d="M${xAt(0)} ${yAt(criterionDb)}H${xAt(360)}" ${LIMIT}/>
      <g transform="translate(${xAt(worst.azimuthDeg)} ${yAt(aggregateIOverNDb)})">${WORST}</g>`,
  );
}
