import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type uPlot from "uplot";
import { plain } from "../lib/format.js";
import { FONT } from "../lib/scales.js";
import { attempt } from "../state/notices.js";

export interface Plot {
  options: Omit<uPlot.Options, "width" | "height">;
  data: uPlot.AlignedData;
}

export function axis(unit: string, more?: uPlot.Axis): uPlot.Axis {
  return {
    stroke: "#566270",
    font: `11px ${FONT}`,
    grid: { stroke: "#e8ebef", width: 1 },
    ticks: { show: false },
    values: (_, ticks) => ticks.map((tick) => `${plain(tick)}${unit}`),
    ...more,
  };
}

/** Text at a point of a chart's data, kept inside its frame. */
export function annotate(
  chart: uPlot,
  text: string,
  x: number,
  y: number,
  colour: string,
  dotted: boolean = true,
): void {
  const { ctx: pen, bbox } = chart;
  const [left, top] = [chart.valToPos(x, "x", true), chart.valToPos(y, "y", true)];
  pen.save();
  Object.assign(pen, { font: `600 ${11 * devicePixelRatio}px ${FONT}`, textAlign: "left", textBaseline: "alphabetic" });
  Object.assign(pen, { fillStyle: colour, strokeStyle: "#fff", lineWidth: 3 * devicePixelRatio, lineJoin: "round" });
  pen.setLineDash([]);
  pen.beginPath();
  if (dotted) pen.arc(left, top, 3.5 * devicePixelRatio, 0, 2 * Math.PI);
  pen.stroke();
  pen.fill();
  const { width } = pen.measureText(text);
  const at = [
    Math.max(bbox.left + 4, Math.min(bbox.left + bbox.width - width, left - width / 2)),
    top - 8 * devicePixelRatio,
  ] as const;
  pen.strokeText(text, ...at);
  pen.fillText(text, ...at);
  pen.restore();
}

/** Kept once it has loaded, so that a chart is rebuilt without a blank frame. */
let UPlot: typeof uPlot | undefined;

/** A chart that fills its box. Memoise `plot`: each new object rebuilds the chart. */
export function Chart({ plot, label }: { plot: Plot; label: string }): VNode {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = box.current!;
    const size = (): { width: number; height: number } => ({
      width: element.clientWidth,
      height: element.clientHeight,
    });
    let chart: uPlot | undefined;
    let gone = false;
    const watcher = new ResizeObserver(() => chart?.setSize(size()));
    attempt(async () => {
      UPlot ??= (await import("uplot")).default;
      if (gone) return;
      const cursor = { y: false, points: { show: false }, drag: { x: false, y: false } };
      chart = new UPlot(
        { legend: { show: false }, pxAlign: false, cursor, ...plot.options, ...size() },
        plot.data,
        element,
      );
      watcher.observe(element);
    });
    return () => {
      gone = true;
      watcher.disconnect();
      chart?.destroy();
    };
  }, [plot]);
  return <div class="chart" ref={box} role="img" aria-label={label} />;
}
