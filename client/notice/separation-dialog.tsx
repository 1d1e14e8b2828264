import { Download } from "lucide-preact";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Separation } from "../../server/http/api-types.js";
import { rangeFigure } from "../../server/study/figures.js";
import { AXES, AXIS_NAMES, type Curves, CURVE_COLOURS, curvesOf } from "../../server/study/separation-rows.js";
import { downloadResult, type Held } from "../api/results.js";
import { fileStem } from "../lib/files.js";
import { areaFigure, plain } from "../lib/format.js";
import { CaveatList } from "../panels/caveat-list.js";
import { useDialogAction } from "../panels/dialog-action.js";
import { Button } from "../ui/buttons.js";
import { axis, Chart, type Plot } from "../ui/chart.js";
import { Dialog } from "../ui/containers.js";

function plotOf({ across, curves }: Curves): Plot {
  return {
    data: [
      curves[0].rows.map((row) => row[across]!),
      ...curves.map(({ rows }) => rows.map(({ maxRangeKm }) => maxRangeKm)),
    ],
    options: {
      padding: [8, 28, 0, 0],
      scales: { x: { time: false }, y: { range: (_, __, most) => [0, 1.05 * most || 1] } },
      axes: [axis(` ${AXES[across].unit}`, { size: 24, space: 80 }), axis(" km", { size: 60 })],
      series: [
        {},
        ...curves.map((_, index) => ({ stroke: CURVE_COLOURS[index], width: 2, points: { show: true, size: 6 } })),
      ],
    },
  };
}

function DistanceChart(all: Curves): VNode {
  const plot = useMemo(() => plotOf(all), [all.curves]);
  return (
    <div class="chart-box">
      <Chart plot={plot} label={`Separation distance against ${AXES[all.across].title.toLowerCase()}`} />
      <ul class="keys">
        {all.curves.map(({ label, rows }, index) => (
          <li key={label}>
            <i class="swatch" style={{ borderColor: CURVE_COLOURS[index] }} /> {label || "Distance"}
            {rows.some(({ complete }) => !complete) && " (partly not complete)"}
          </li>
        ))}
        {all.hidden > 0 && <li>{all.hidden} lower curves are not drawn</li>}
      </ul>
    </div>
  );
}

export function SeparationDialog({
  table,
  held,
  onClose,
}: {
  table: Separation;
  held: Held;
  onClose: () => void;
}): VNode {
  const { rows, caveats, study } = table;
  const curves = useMemo(() => curvesOf(rows), [rows]);
  const { act, fault } = useDialogAction();
  const save = (file: string) => () => act(() => downloadResult(held, file, `${fileStem(study.name)}-${file}`), false);
  const titles = AXIS_NAMES.map((name) => {
    const { title, unit } = AXES[name];
    return `${name === "heightM" && study.transmitter.heightM === undefined ? "Altitude" : title}, ${unit}`;
  });
  return (
    <Dialog title="Separation table" onClose={onClose}>
      <div class="separation">
        {curves && <DistanceChart {...curves} />}
        <div class="rows" tabIndex={0} role="group" aria-label="Rows">
          <table>
            <thead>
              <tr>
                {[...titles, "Distance, km", "Area, km²"].map((title) => (
                  <th key={title} scope="col">
                    {title}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.map((row, index) => (
                <tr key={index} class={row.complete ? "" : "open"} title={row.complete ? undefined : "Not complete"}>
                  {AXIS_NAMES.map((name) => (
                    <td key={name}>{row[name] === null ? "–" : plain(row[name])}</td>
                  ))}
                  {[rangeFigure(row.maxRangeKm), areaFigure(row.areaKm2)].map((figure, column) => (
                    <td key={column}>{row.complete ? figure : `≥ ${figure}`}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
        <CaveatList caveats={caveats} />
      </div>
      {fault}
      <div class="row actions">
        <Button icon={Download} look="primary" onClick={save("separation-report.html")}>
          Report
        </Button>
        <Button icon={Download} onClick={save("separation-table.csv")}>
          CSV
        </Button>
      </div>
    </Dialog>
  );
}
