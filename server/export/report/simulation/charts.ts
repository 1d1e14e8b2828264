import type { Levels, RadarSimulation } from "../../../analysis/simulation/simulation-types.js";
import { type Axis, axesOf, axisOver, CHART_WIDTH } from "../charts/axes.js";
import { exact } from "../figures.js";
import { type Content, type Markup, markup } from "../markup.js";
import { figure, lineSample, pathData, type Point, swatch } from "../page.js";
import { COLOURS } from "../style.js";

const HEIGHT = 210;
const [DRAWN, BAND] = ["#0b6aa8", "#bcd9ec"];
const LIMIT = markup`stroke="#000" stroke-width="1.3" stroke-dasharray="6 3"`;
const curve = (colour: string): Markup =>
  markup`fill="none" stroke="${colour}" stroke-width="2" stroke-linejoin="round"`;
const INTERVAL = { symbol: swatch(BAND, BAND), label: "95 % interval" };

/** Percentages on a scale of powers of ten, up to 100. */
function percentAxis(title: string, leastPercent: number): Axis {
  return {
    title,
    low: Math.floor(Math.log10(leastPercent) + 1e-9),
    high: 2,
    step: 1,
    label: (power) => exact(10 ** power),
  };
}

const bandOf = (one: Point[], other: Point[]): Content =>
  one.length > 1 && markup`<path d="${pathData([...one, ...other.toReversed()])}z" fill="${BAND}"/>`;

/** For each I/N, the share of the snapshots that exceed it. */
export function distributionChart(radar: RadarSimulation, criterionDb: number, exceedPercent: number): Markup {
  const rows = [...radar.distribution, ...radar.worstAzimuth.distribution];
  const levelsDb = [
    criterionDb,
    ...rows.flatMap(({ iOverNDb, intervalDb }) => [iOverNDb, ...intervalDb]).filter((db) => db !== null),
  ];
  const across = axisOver("Summed I/N, dB", Math.min(...levelsDb) - 1, Math.max(...levelsDb) + 1);
  const up = percentAxis("Exceeded for, %", Math.min(exceedPercent, ...rows.map((row) => row.exceedPercent)));
  const { xAt, yAt, svg } = axesOf(across, up, HEIGHT);
  const pointsOf = (
    { distribution }: Levels,
    levelOf: (row: Levels["distribution"][number]) => number | null,
  ): Point[] =>
    distribution.flatMap((row): Point[] =>
      levelOf(row) === null ? [] : [[xAt(levelOf(row)!), yAt(Math.log10(row.exceedPercent))]],
    );
  const both = [radar, radar.worstAzimuth];
  return figure(
    {
      width: CHART_WIDTH,
      height: HEIGHT,
      description: `The distribution of I/N at ${radar.name}`,
      legend: [
        { symbol: lineSample(curve(DRAWN)), label: "Over the whole scan" },
        { symbol: lineSample(curve(COLOURS.fail)), label: "Beam held where it suffers most" },
        INTERVAL,
        { symbol: lineSample(LIMIT), label: `Limit: ${exact(criterionDb)} dB for ${exact(exceedPercent)} %` },
      ],
      caption:
        "A curve passes if it stays out of the corner that the dashed line marks off. At the rarest levels the snapshots are too few to give an interval.",
    },
    markup`${svg}${both.map((levels) =>
      bandOf(
        pointsOf(levels, ({ intervalDb }) => (intervalDb.includes(null) ? null : intervalDb[0])),
        pointsOf(levels, ({ intervalDb }) => (intervalDb.includes(null) ? null : intervalDb[1])),
      ),
    )}
      <path d="${pathData(pointsOf(radar.worstAzimuth, (row) => row.iOverNDb))}" ${curve(COLOURS.fail)}/>
      <path d="${pathData(pointsOf(radar, (row) => row.iOverNDb))}" ${curve(DRAWN)}/>
      <path d="M${xAt(criterionDb)} ${yAt(2)}V${yAt(Math.log10(exceedPercent))}H${xAt(across.high)}" fill="none" ${LIMIT}/>`,
  );
}

/** The share over the limit against the distance that is cleared. */
export function distanceChart(
  { name, byDistance }: RadarSimulation,
  exceedPercent: number,
  snapshots: number,
): Content {
  if (byDistance.length < 2) return false;
  const across = axisOver("Distance that is cleared of stations, km", 0, byDistance.at(-1)!.distanceKm);
  const up = percentAxis("Over the limit, %", Math.min(exceedPercent, 100 / snapshots));
  const { xAt, yAt, svg } = axesOf(across, up, HEIGHT);
  const pointsOf = (percentOf: (row: (typeof byDistance)[number]) => number): Point[] =>
    byDistance.map((row) => [xAt(row.distanceKm), yAt(Math.max(up.low, Math.log10(percentOf(row))))]);
  return figure(
    {
      width: CHART_WIDTH,
      height: HEIGHT,
      description: `The share over the limit at ${name} against the distance cleared`,
      legend: [
        { symbol: lineSample(curve(DRAWN)), label: "Over the whole scan" },
        INTERVAL,
        { symbol: lineSample(LIMIT), label: `Allowed, ${exact(exceedPercent)} %` },
      ],
      caption: "The protection distance is where the curve crosses the dashed line.",
    },
    markup`${svg}${bandOf(
      pointsOf((row) => row.overLimitIntervalPercent[0]),
      pointsOf((row) => row.overLimitIntervalPercent[1]),
    )}
      <path d="${pathData(pointsOf((row) => row.overLimitPercent))}" ${curve(DRAWN)}/>
      <path d="M${xAt(0)} ${yAt(Math.log10(exceedPercent))}H${xAt(across.high)}" ${LIMIT}/>`,
  );
}
