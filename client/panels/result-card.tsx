import { Pin, PinOff } from "lucide-preact";
import type { VNode } from "preact";
import type { ZonesSummary } from "../../server/export/summary.js";
import { counted } from "../../server/study/figures.js";
import type { Study } from "../../server/study/schema.js";
import { differences } from "../lib/differences.js";
import { areaFigure, levelText, plain, reachText, signed } from "../lib/format.js";
import { sameJson, valueAt } from "../lib/key-path.js";
import { offTuneRadars } from "../lib/tuning.js";
import { boundWord, clipText, coverText, emptyText, existingSitesText, marksOf } from "../lib/zone-marks.js";
import { resolved, soundStudy } from "../state/check.js";
import { attempt } from "../state/notices.js";
import { pin, pinned, type Pinned } from "../state/pin.js";
import { systemNumbered } from "../state/server.js";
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
        <i class="swatch pinned" /> Pinned: {areaFigure(before.areaKm2)} km²
        {before.of.clip !== undefined && ", clipped"} <ZoneBadges marks={marksOf(before, false)} />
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

/** The widest that a study's radius may be. */
const LONGEST_RADIUS_KM = 1000;

/** Offers only the ways to extend a zone that can help. Its caveats name the key that stopped the calculation. */
function NotComplete({ summary }: { summary: ZonesSummary }): VNode | null {
  const stoppedBy = (key: string): boolean =>
    summary.caveats.some(({ code, field }) => (code === "incomplete" || code === "truncated") && field === key);
  if (stoppedBy("sites")) return null;
  const lacksTerrain = summary.terrain.missingLand.length > 0 || stoppedBy("terrain.sources");
  const edges = [lacksTerrain && "the terrain", (stoppedBy("area.radiusKm") || !lacksTerrain) && "the radius"];
  const canWiden = stoppedBy("area.radiusKm") && Number(written("area.radiusKm")) < LONGEST_RADIUS_KM;
  return (
    <div class="alert caution">
      <p>
        The zone {summary.truncated ? "goes on" : summary.areaKm2 === 0 ? "may begin" : "may go on"} beyond{" "}
        {edges.filter(Boolean).join(" or ")} that was computed.
      </p>
      {lacksTerrain && <CopernicusOffer />}
      {canWiden && (
        <Button onClick={() => edit({ "area.radiusKm": undefined, "area.cellM": undefined })}>Widen the radius</Button>
      )}
    </div>
  );
}

/** A small or empty zone may only mean that the frequencies differ, so this comes before the figures. */
function OffTune({ radars, transmitter }: Study): VNode | null {
  const [first, ...others] = offTuneRadars(
    radars,
    transmitter,
    systemNumbered(transmitter.system)?.values.tuningRangeGhz,
  );
  if (first === undefined) return null;
  const tuning = [...new Set(first.tuningGhz)].map(plain).join("–");
  return (
    <div class="alert caution" role="group" aria-label="Off tune">
      <p>
        <b>The transmitter is outside the radar's tuning.</b> It is at {plain(transmitter.frequencyGhz)} GHz, and{" "}
        {first.radar} tunes to {tuning} GHz.{" "}
        {others.length > 0 && `It is outside the tuning of ${counted(others.length, "other radar")} too. `}
        On tune, the zone may be far larger.
      </p>
      {first.onTuneGhz !== undefined && (
        <Button onClick={() => edit({ "transmitter.frequencyGhz": first.onTuneGhz })}>
          Tune it to {plain(first.onTuneGhz)} GHz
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
      {summary.clip && (
        <p class="part">
          <strong>{clipText(summary)}</strong>
        </p>
      )}
      <p class="part">For {summary.transmitter}.</p>
      {areaKm2 > 0 && <p class="part hint">{coverText(summary)}</p>}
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
            onClick={() => attempt(() => pin(final!))}
          />
        )}
      </div>
      {fallsShort && <AuditLine {...final} />}
      {soundStudy.value && resolved.value && <OffTune {...resolved.value} />}
      {shown && <Figures summary={shown.summary} />}
      {shown && before && !stale.value && <Comparison before={before} now={shown} />}
      <RunStatus />
      {final && !final.summary.complete && <NotComplete summary={final.summary} />}
      {final && !fallsShort && <AuditLine {...final} />}
      {shown && !troubled && <CaveatList caveats={shown.summary.caveats} />}
    </section>
  );
}
