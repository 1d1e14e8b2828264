import { Pin, PinOff } from "lucide-preact";
import type { VNode } from "preact";
import type { ZonesSummary } from "../../server/export/summary.js";
import { differences } from "../lib/differences.js";
import { areaFigure, levelText, plain, reachText, signed } from "../lib/format.js";
import { sameJson, valueAt } from "../lib/key-path.js";
import { boundWord, emptyText, existingSitesText, marksOf } from "../lib/zone-marks.js";
import { pin, pinned, type Pinned } from "../state/pin.js";
import { edit, written } from "../state/study.js";
import { finalResult, result, type Result, run, stale } from "../state/zones.js";
import { Button } from "../ui/buttons.js";
import { AuditLine } from "./audit-line.js";
import { CaveatList } from "./caveat-list.js";
import { CopernicusOffer, keyInWords, RunStatus } from "./run-status.js";
import { ZoneBadges } from "./zone-badges.js";

const MOST_CHANGES = 6;

function Comparison({ before, now }: { before: Pinned; now: Result }): VNode {
  const changeKm2 = now.summary.areaKm2 - before.areaKm2;
  // The keys that were edited, with the values that were in force.
  const changes = differences(before.of, now.of)
    .map(({ path }) => ({ path, before: valueAt(before.resolved, path), after: valueAt(now.summary.study, path) }))
    .filter(({ path, before, after }) => !/(^|\.)name$/.test(path) && !sameJson(before, after));
  const shown = (value: unknown): string =>
    typeof value === "number"
      ? plain(value)
      : typeof value === "string"
        ? value
        : typeof value === "boolean"
          ? String(value)
          : "none";
  return (
    <div class="comparison">
      <p>
        <i class="swatch pinned" /> Pinned: {areaFigure(before.areaKm2)} km²{" "}
        <ZoneBadges marks={marksOf(before, false)} />
      </p>
      {changes.length === 0 && changeKm2 === 0 ? (
        <p class="hint">Change the study to compare.</p>
      ) : (
        <p class="change">
          {changeKm2 > 0 && "+"}
          {areaFigure(changeKm2)} km² {before.areaKm2 > 0 && `(${signed((100 * changeKm2) / before.areaKm2, 1)} %)`}
        </p>
      )}
      {changes.slice(0, MOST_CHANGES).map(({ path, before, after }) => (
        <p key={path} class="hint key">
          {keyInWords(path)}
          {typeof (after ?? before) === "object" ? " changed" : `: ${shown(before)} → ${shown(after)}`}
        </p>
      ))}
      {changes.length > MOST_CHANGES && <p class="hint">And {changes.length - MOST_CHANGES} more.</p>}
    </div>
  );
}

/** Offers ways to extend a zone that is not complete. The caveats say why the calculation stopped. */
function NotComplete({ summary }: { summary: ZonesSummary }): VNode {
  const lacksTerrain =
    summary.terrain.missingLand.length > 0 ||
    summary.caveats.some(({ code, field }) => code === "incomplete" && field === "terrain.sources");
  return (
    <div class="alert caution">
      <p>
        The zone {summary.truncated ? "goes on" : summary.areaKm2 === 0 ? "may begin" : "may go on"} beyond{" "}
        {lacksTerrain ? "the terrain or the radius" : "the radius"} that was computed.
      </p>
      {lacksTerrain && <CopernicusOffer />}
      {written("area.radiusKm") !== undefined && (
        <Button onClick={() => edit({ "area.radiusKm": undefined, "area.cellM": undefined })}>
          Widen until it closes
        </Button>
      )}
    </div>
  );
}

function Figures({ summary }: { summary: ZonesSummary }): VNode {
  const { areaKm2, maxRangeKm, radars } = summary;
  return (
    <div class={`zone-figures ${stale.value ? "stale" : ""}`}>
      <p class="area" role="status" aria-label="Area of the exclusion zone">
        {boundWord(summary) && <small>{boundWord(summary)}</small>}
        <b>{areaFigure(areaKm2)}</b> <small>km²</small> <ZoneBadges marks={marksOf(summary, stale.value)} />
      </p>
      <p class="hint">
        {areaKm2 === 0 ? emptyText(summary) : `Reaches ${boundWord(summary)}${reachText(maxRangeKm)}`}
        {areaKm2 > 0 &&
          ` · ${plain(summary.raster.cellM)} m cells · ${plain(summary.study.propagation.timePercent)}\u00a0%\u00a0of\u00a0time`}
      </p>
      {existingSitesText(summary) && <p class="part">{existingSitesText(summary)}</p>}
      {radars.flatMap((radar) =>
        [
          radars.length > 1 && { ...radar, what: radar.name },
          radar.worstCase && { ...radar.worstCase, what: `${radar.name}, worst pointing` },
        ].map(
          (zone) =>
            zone && (
              <p key={zone.what} class="row spread part">
                <span>{zone.what}</span>
                <span>
                  <ZoneBadges marks={marksOf(zone, false)} /> {areaFigure(zone.areaKm2)} km²
                </span>
              </p>
            ),
        ),
      )}
    </div>
  );
}

export function ResultCard(): VNode {
  const [shown, final, before] = [result.value, finalResult.value, pinned.value];
  const troubled = run.value.state === "failed" || run.value.state === "invalid";
  const fallsShort = final?.summary.audit?.fallsShort;
  return (
    <section class="card result" aria-label="Result" tabIndex={0}>
      <div class="row spread">
        <h2>Exclusion zone {shown && <span>I/N over {levelText(shown.summary.thresholdDb)} dB</span>}</h2>
        {before ? (
          <Button icon={PinOff} label="Unpin the earlier zone" onClick={() => (pinned.value = undefined)} />
        ) : (
          <Button
            icon={Pin}
            label="Pin this zone, to compare it with the next"
            disabled={!final}
            onClick={() => pin(final!)}
          />
        )}
      </div>
      {fallsShort && <AuditLine {...final} />}
      {shown && <Figures summary={shown.summary} />}
      {shown && before && !stale.value && <Comparison before={before} now={shown} />}
      <RunStatus />
      {final && !final.summary.complete && <NotComplete summary={final.summary} />}
      {final && !fallsShort && <AuditLine {...final} />}
      {shown && !troubled && <CaveatList caveats={shown.summary.caveats} />}
    </section>
  );
}
