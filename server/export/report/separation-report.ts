import type { Separation } from "../../analysis/zones/separation.js";
import { rangeFigure } from "../../study/figures.js";
import {
  AXES,
  AXIS_NAMES,
  type AxisName,
  CURVE_COLOURS,
  curvesOf,
  type SeparationRow,
} from "../../study/separation-rows.js";
import { axesOf, axisOver, CHART_WIDTH } from "./charts/axes.js";
import { areaFigure, exact } from "./figures.js";
import { type Content, markup } from "./markup.js";
import { alert, figure, lineSample, page, pathData, section, table, tag } from "./page.js";
import { assumptionsSection, timeText } from "./parts/assumptions.js";
import { caveatsPointer, caveatsSection } from "./parts/caveats.js";
import { radarValues } from "./parts/radar-values.js";
import { referenceOf, reproductionSection } from "./parts/reproduction.js";
import { transmitterValues } from "./parts/transmitter-values.js";

const HEIGHT = 250;

/** A separation table and its curves, as one HTML file. */
export function separationReport(separation: Separation): string {
  const { rows, study, caveats } = separation;
  const titleOf = (axis: AxisName): string =>
    `${axis === "heightM" && study.transmitter.heightM === undefined ? "Altitude" : AXES[axis].title}, ${AXES[axis].unit}`;
  const bound = ({ complete }: SeparationRow): string => (complete ? "" : "≥ ");
  const flags = AXIS_NAMES.flatMap((axis) => {
    const values = [...new Set(rows.map((row) => row[axis]))];
    return values[0] === null ? [] : `--${axis.replace(/[A-Z]/g, "-$&").toLowerCase()}=${values.join()}`;
  });
  return page({ kind: "Separation table", title: study.name, reference: referenceOf(separation) }, [
    rows.some(({ complete }) => !complete) &&
      alert("NOT COMPLETE", "The rows marked ≥ were not computed far enough. Their true figures may be greater."),
    markup`<p>Each distance is to the farthest place from which one transmitter would push ${study.radars.length === 1 ? study.radars[0].name : "a radar"} over I/N = ${exact(study.criterionDb)} dB for more than ${timeText(study)}. It is rounded up. ${caveatsPointer(caveats)}</p>`,
    chart(rows, titleOf),
    section(
      "Distance and area",
      table(rows, [
        ...AXIS_NAMES.map((axis) => ({
          heading: titleOf(axis),
          number: true,
          cell: (row: SeparationRow) => (row[axis] === null ? "its own azimuth" : exact(row[axis])),
        })),
        { heading: "Distance, km", number: true, cell: (row) => bound(row) + rangeFigure(row.maxRangeKm) },
        { heading: "Area, km²", number: true, cell: (row) => bound(row) + areaFigure(row.areaKm2) },
        { heading: "Extent", cell: ({ complete }) => (complete ? "complete" : tag("NOT COMPLETE", "fail")) },
      ]),
    ),
    caveatsSection(caveats, study),
    transmitterValues(study.transmitter, "Wherever a row does not give its own"),
    radarValues(study.radars, study.criterionDb),
    assumptionsSection(separation, []),
    reproductionSection(separation, `radarzone separation study.json ${flags.join(" ")} --out results`),
  ]);
}

function chart(rows: SeparationRow[], titleOf: (axis: AxisName) => string): Content {
  const all = curvesOf(rows);
  if (all === undefined) return false;
  const { across, curves, hidden } = all;
  const values = rows.map((row) => row[across]!);
  const { xAt, yAt, svg } = axesOf(
    axisOver(titleOf(across), Math.min(...values), Math.max(...values)),
    axisOver("Separation, km", 0, 1.02 * Math.max(...rows.map(({ maxRangeKm }) => maxRangeKm))),
    HEIGHT,
  );
  const stroke = (index: number): ReturnType<typeof markup> =>
    markup`fill="none" stroke="${CURVE_COLOURS[index]}" stroke-width="1.8"`;
  const lines = curves.map(({ rows: some }, index) => {
    const points = some.map((row) => [xAt(row[across]!), yAt(row.maxRangeKm)] as const);
    const marks = points.map(([x, y], i) =>
      some[i].complete
        ? markup`<circle cx="${x}" cy="${y}" r="2.6" fill="${CURVE_COLOURS[index]}"/>`
        : markup`<path d="M${x} ${y - 6}l5 8h-10z" ${stroke(index)}/>`,
    );
    return markup`<path class="curve" d="${pathData(points)}" ${stroke(index)}/>${marks}`;
  });
  return figure(
    {
      width: CHART_WIDTH,
      height: HEIGHT,
      description: `Separation against ${AXES[across].title.toLowerCase()}`,
      legend: [
        ...curves.map(({ label }, index) => label !== "" && { symbol: lineSample(stroke(index)), label }),
        rows.some(({ complete }) => !complete) && {
          symbol: markup`<path d="M0-5l5 8h-10z" fill="none" stroke="#000"/>`,
          label: "Not complete: at least this far",
        },
      ],
      caption: `Only the marked points were computed; between them the distance may be greater than the line.${hidden > 0 ? ` ${hidden} lower curves are not drawn.` : ""}`,
    },
    [svg, lines],
  );
}
