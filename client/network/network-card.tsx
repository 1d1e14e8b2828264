import { FileText, Play } from "lucide-preact";
import type { VNode } from "preact";
import type { Findings, RadarSimulation } from "../../server/analysis/simulation/simulation-types.js";
import { counted, fixed, rangeFigure } from "../../server/study/figures.js";
import type { Failure } from "../api/http.js";
import { areaFigure, levelText, plain, reachText, signed } from "../lib/format.js";
import { CaveatList } from "../panels/caveat-list.js";
import { CopernicusOffer, FaultLine, ProgressLine, RunStatus } from "../panels/run-status.js";
import { VerdictBadge } from "../panels/verdict-badge.js";
import { faults, soundStudy } from "../state/check.js";
import { attempt } from "../state/notices.js";
import { edit, study } from "../state/study.js";
import { chosenRadar } from "../state/view.js";
import { Button } from "../ui/buttons.js";
import { openNetworkReport } from "./files.js";
import {
  cancelNetwork,
  finalSimulated,
  networkRun,
  networkStale,
  runNetwork,
  shownFindings,
  shownIndex,
  simulated,
  type Terms,
  withSites,
} from "./run.js";
import { intervalText, percentFigure, STEPS } from "./words.js";

const MOST_SITES = 3;

function Fact({ name, value, children }: { name: string; value: string | VNode; children?: string | false }): VNode {
  return (
    <div class="fact" role="group" aria-label={name}>
      <span>{name}</span>
      <strong>{value}</strong>
      {children && <p class="hint">{children}</p>}
    </div>
  );
}

function Figures({ findings, terms, isSettled }: { findings: Findings; terms: Terms; isSettled: boolean }): VNode {
  const { verdict, overLimitPercent, iOverNDb, worstAzimuth: held, protectionDistanceKm } = findings;
  const [lowKm, highKm] = findings.protectionDistanceIntervalKm;
  const stale = networkStale.value && networkRun.value.state !== "running";
  const caveats = networkRun.value.state === "running" ? [] : (finalSimulated.value?.json.caveats ?? []);
  const doubts = caveats.filter(({ effect }) => effect === "may-understate").length;
  const badge = isSettled ? <VerdictBadge verdict={verdict} /> : <span class="badge draft">So far</span>;
  return (
    <div class={`zone-figures ${stale ? "stale" : ""}`}>
      <p class="area" role="status" aria-label="Share over the limit" aria-busy={!isSettled}>
        <b>{percentFigure(overLimitPercent)}</b> <small>%</small>{" "}
        {stale ? <span class="badge stale">Stale</span> : badge}
      </p>
      <p class="hint">
        {intervalText(findings)} with 95&nbsp;% confidence, against {plain(terms.exceedPercent)}&nbsp;% allowed.
        {isSettled && verdict === "undecided" && " More snapshots may decide it."}
      </p>
      {doubts > 0 && <p class="part doubts">It may be understated: see the {counted(doubts, "caveat")} below.</p>}
      <Fact
        name={`I/N exceeded for ${plain(terms.exceedPercent)}\u00a0%`}
        value={iOverNDb === null ? "none" : `${signed(iOverNDb, 1)} dB`}
      />
      <Fact name={`Worst azimuth, ${fixed(held.azimuthDeg, 1)}°`} value={`${percentFigure(held.overLimitPercent)} %`}>
        {`${intervalText(held)}, with the beam held there.`}
      </Fact>
      <Fact name="Protection distance" value={highKm === 0 ? "none needed" : reachText(protectionDistanceKm)}>
        {highKm !== 0 &&
          (highKm === null ? `At least ${reachText(lowKm)}.` : `${rangeFigure(lowKm)} to ${reachText(highKm)}.`)}
      </Fact>
    </div>
  );
}

function Details({ zone, deployment, sites }: RadarSimulation): VNode {
  const strongest = sites.toSorted((one, other) => other.sharePercent - one.sharePercent).slice(0, MOST_SITES);
  const size = zone && `${areaFigure(zone.areaKm2)} km²${zone.wholeAreaKm2 === undefined ? "" : ", clipped"}`;
  return (
    <>
      {zone && zone.thresholdDb !== null && (
        <Fact
          name="Or clear the zone"
          value={zone.check.verdict === "fail" ? <span class="badge fail">Fails its check</span> : size!}
        >
          {`It takes ${areaFigure(zone.clearedKm2)} km² of the sites' ground. The distance, at the top of its interval, takes ${areaFigure(zone.circleClearedKm2)} km². On fresh draws it leaves ${intervalText(zone.check)}.`}
        </Fact>
      )}
      {deployment && (
        <Fact
          name="Scattered sites, on average"
          value={fixed(deployment.meanSites, deployment.meanSites < 10 ? 1 : 0)}
        />
      )}
      {sites.length > 0 && (
        <Fact name="Listed sites" value={fixed(sites.length, 0)}>
          {`Most of their mean power: ${strongest.map(({ name, sharePercent }) => `${name}, ${fixed(sharePercent, 0)}\u00a0%`).join("; ")}.`}
        </Fact>
      )}
    </>
  );
}

function Refusal({ failure }: { failure: Failure }): VNode {
  return (
    <div class="alert" role="alert">
      <strong>The network could not be run</strong>
      <FaultLine {...failure} />
      {failure.code === "missing-terrain" && (
        <>
          <CopernicusOffer />
          <Button onClick={() => edit({ "terrain.gaps": "sea-level" })}>Use sea level</Button>
        </>
      )}
    </div>
  );
}

function Invitation(): VNode {
  const hasStations = study.value.deployment !== undefined || withSites.value;
  return (
    <>
      <p>
        How often does a whole network put the radar over its limit, and how far must it stay away?
        {!hasStations && " Start from a network, or add a list of sites."}
      </p>
      {hasStations && (
        <Button icon={Play} disabled={!soundStudy.value} onClick={runNetwork}>
          Run the network
        </Button>
      )}
    </>
  );
}

export function NetworkCard(): VNode {
  const [run, shown, last] = [networkRun.value, shownFindings.value, simulated.value];
  const json = run.state === "running" ? undefined : last?.json;
  const several = study.value.radars.length > 1;
  const { step, subject } = (run.state === "running" && run.progress) || {};
  return (
    <section class="card result network" aria-label="Result" tabIndex={0} data-run={run.state}>
      <h2>
        {shown ? "Over the limit" : "A whole network"}{" "}
        {shown && (
          <span>
            I/N over {levelText(shown.terms.criterionDb)} dB{several && ` at ${shown.findings.name}`}
          </span>
        )}
      </h2>
      {!shown && run.state !== "running" && <Invitation />}
      {run.state === "running" && (
        <ProgressLine
          doing={step ? `${STEPS[step]}${several ? `, ${subject}` : ""}` : "Starting"}
          progress={run.progress}
          onCancel={cancelNetwork}
        />
      )}
      {faults.value.length > 0 && <RunStatus />}
      {run.state === "failed" && <Refusal failure={run.failure} />}
      {run.state === "cancelled" && <p class="progress">The run was stopped.</p>}
      {shown && <Figures {...shown} isSettled={shown.drawn === shown.terms.snapshots} />}
      {json && networkStale.value && (
        <div class="alert caution">
          The study has changed since this run.
          <Button disabled={!soundStudy.value} onClick={runNetwork}>
            Run it again
          </Button>
        </div>
      )}
      {json && finalSimulated.value && (
        <>
          <Details {...json.radars[shownIndex.value]} />
          {json.radars.length > 1 && (
            <div class="progress" role="group" aria-label={counted(json.radars.length, "radar")}>
              {json.radars.map(({ name, verdict }, index) => (
                <button
                  type="button"
                  key={name}
                  class="menu-item"
                  aria-pressed={index === shownIndex.value}
                  onClick={() => (chosenRadar.value = index)}
                >
                  {name} <VerdictBadge verdict={verdict} />
                </button>
              ))}
            </div>
          )}
          <p class="progress hint">{json.shareOf}</p>
          <Button icon={FileText} onClick={() => attempt(openNetworkReport)}>
            Open the report
          </Button>
          <CaveatList caveats={json.caveats} />
        </>
      )}
    </section>
  );
}
