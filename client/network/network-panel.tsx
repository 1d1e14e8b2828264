import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Findings } from "../../server/analysis/simulation/simulation-types.js";
import { fixed } from "../../server/study/figures.js";
import { reachText } from "../lib/format.js";
import { VerdictBadge } from "../panels/verdict-badge.js";
import { Chart } from "../ui/chart.js";
import { distancePlot, distributionPlot, HELD_COLOUR, SCAN_COLOUR } from "./plots.js";
import { hasCurves, networkRun, networkStale, shownFindings, type Terms } from "./run.js";
import { percentFigure, STEPS } from "./words.js";

function Curves({ findings, terms }: { findings: Findings; terms: Terms }): VNode {
  const [levels, distances] = useMemo(
    () => [distributionPlot(findings, terms), distancePlot(findings, terms)],
    [findings],
  );
  return (
    <>
      <div class="chart-box">
        <p class="hint">Summed I/N, by the share that exceeds it</p>
        <Chart
          plot={levels}
          label={`The distribution of I/N: ${percentFigure(findings.overLimitPercent)} % is over the limit`}
        />
      </div>
      <div class="chart-box">
        <p class="hint">Share over the limit, by the distance that is cleared</p>
        {findings.byDistance.length > 1 ? (
          <Chart
            plot={distances}
            label={`The share against distance: the protection distance is ${reachText(findings.protectionDistanceKm)}`}
          />
        ) : (
          <p class="awaiting">No snapshot is over the limit.</p>
        )}
      </div>
    </>
  );
}

export function NetworkPanel(): VNode | null {
  if (!hasCurves.value) return null;
  const [shown, run] = [shownFindings.value, networkRun.value];
  const isRunning = run.state === "running";
  const step = isRunning && run.progress?.step;
  const stale = networkStale.value && !isRunning;
  return (
    <section class={`drawer curves ${stale ? "outdated" : ""}`} aria-label="Curves" aria-busy={isRunning}>
      <div class="drawer-head">
        {shown && !stale && (
          <p class="gist">
            <b>{percentFigure(shown.findings.overLimitPercent)}&nbsp;%</b> over the limit{" "}
            {shown.drawn === shown.terms.snapshots && <VerdictBadge verdict={shown.findings.verdict} />}
          </p>
        )}
        <h2>
          {shown
            ? `${fixed(shown.drawn, 0)}${shown.drawn < shown.terms.snapshots ? ` of ${fixed(shown.terms.snapshots, 0)}` : ""} snapshots`
            : "Snapshots"}
        </h2>
        {stale && <span class="badge stale">Stale</span>}
        {shown && (
          <ul class="keys">
            <li>
              <i class="swatch" style={{ borderColor: SCAN_COLOUR }} /> Whole scan
            </li>
            <li>
              <i class="swatch" style={{ borderColor: HELD_COLOUR }} /> Beam held at{" "}
              {fixed(shown.findings.worstAzimuth.azimuthDeg, 1)}°
            </li>
            <li>Bands are 95&nbsp;% intervals</li>
          </ul>
        )}
      </div>
      <div class="drawer-body">
        {shown ? (
          <Curves {...shown} />
        ) : (
          <p class="awaiting">{step && `${STEPS[step]}… `}The curves appear with the first snapshots.</p>
        )}
      </div>
    </section>
  );
}
