import { Archive, Download, FileText } from "lucide-preact";
import type { VNode } from "preact";
import type { RadarReview, ReviewJson } from "../../server/analysis/review/review-types.js";
import { counted, fixed } from "../../server/study/figures.js";
import { standInsText } from "../../server/study/sites/stand-ins.js";
import type { Failure } from "../api/http.js";
import { downloadResult } from "../api/results.js";
import { besides } from "../lib/caveats.js";
import { fileStem, saveFile } from "../lib/files.js";
import { signed } from "../lib/format.js";
import { ApplicationCard } from "../panels/application-card.js";
import { AzimuthChart } from "../panels/azimuth-chart.js";
import { CaveatList } from "../panels/caveat-list.js";
import { CopernicusOffer, ProgressLine } from "../panels/run-status.js";
import { VerdictBadge } from "../panels/verdict-badge.js";
import { keepReview, keptId, openAndKeep } from "../state/applications.js";
import { previewSites } from "../state/list-preview.js";
import { attempt } from "../state/notices.js";
import { pointsOf } from "../state/radars.js";
import {
  cancelReview,
  listCaveats,
  listFailure,
  radarIndexOf,
  radarReview,
  review,
  reviewRun,
  reviewStale,
  runReview,
  sites,
} from "../state/review.js";
import { edit, studyName } from "../state/study.js";
import { chosenRadar, radarIndex } from "../state/view.js";
import { Button, FileButton } from "../ui/buttons.js";
import { Fold, Section } from "../ui/containers.js";
import { CaseFields } from "./case-fields.js";
import { faultAt } from "./field-frame.js";

const MOST_NAMES = 6;

function saveTemplate(): void {
  const [longitude, latitude] = pointsOf(radarIndex.value)[0] ?? [0, 0];
  const rows = [
    "name,longitude,latitude,status,height_m,frequency_ghz,power_dbm,bandwidth_mhz,gain_dbi",
    `Site 1,${(longitude + 0.1).toFixed(4)},${latitude.toFixed(4)},applied-for,30,16,0,50,0`,
  ];
  saveFile(new Blob([`${rows.join("\r\n")}\r\n`], { type: "text/csv" }), "sites.csv");
}

function Refused({ title, failure }: { title: string; failure: Failure }): VNode {
  return (
    <div class="alert wide" role="alert">
      <strong>{title}</strong>
      <p class="lines">{failure.message}</p>
      {failure.code === "missing-terrain" && <CopernicusOffer />}
    </div>
  );
}

function Remedies({ remedies }: RadarReview): VNode | null {
  if (remedies === undefined) return null;
  const { removal, reduction, cuts } = remedies;
  const more = removal.sites.length - MOST_NAMES;
  return (
    <Section title="Any one would make it pass">
      <p class="wide">
        Leave out {removal.sites.slice(0, MOST_NAMES).join(", ")}
        {more > 0 && ` and ${more} more, which the report names`}.
      </p>
      {cuts && (
        <p class="wide">
          Lower{" "}
          {cuts.sites
            .slice(0, MOST_NAMES)
            .map(({ name, powerDbm }) => `${name} to ${fixed(powerDbm, 2)} dBm`)
            .join(", ")}
          {cuts.sites.length > MOST_NAMES && ` and ${cuts.sites.length - MOST_NAMES} more`}.
        </p>
      )}
      <p class="wide">
        Lower every site {reduction.appliesTo === "applied-for" && "applied for "}by{" "}
        {fixed(Math.ceil(10 * reduction.reductionDb - 1e-9) / 10, 1)} dB.
      </p>
    </Section>
  );
}

function Findings({ id, json, radar }: { id: string; json: ReviewJson; radar: RadarReview }): VNode {
  const named = (file: string): string => `${fileStem(studyName.value)}-review-${file}`;
  const stale = reviewStale.value;
  const caveats = [...json.caveats, ...besides(listCaveats.value, json.caveats)];
  return (
    <>
      <section class={`section fields zone-figures ${stale ? "stale" : ""}`} aria-label="Verdict">
        <div class="wide">
          <h2>All sites together, at {radar.name}</h2>
          <p class="area" role="status">
            <b>{signed(radar.aggregateIOverNDb, 1)}</b> <small>dB I/N</small>
            {stale ? <span class="badge stale">Stale</span> : <VerdictBadge verdict={radar.verdict} />}
          </p>
          {!stale && <p class="hint">{radar.reason.replace(/ -(?=\d)/g, " −")}</p>}
          {!stale && json.fromStudy.length > 0 && (
            <p class="hint">From the Transmitter tab, not from the list: {standInsText(json.fromStudy)}.</p>
          )}
        </div>
        {json.radars.length > 1 &&
          json.radars.map(({ name, verdict }) => (
            <button
              type="button"
              key={name}
              class="menu-item wide"
              aria-pressed={name === radar.name}
              onClick={() => (chosenRadar.value = radarIndexOf(name))}
            >
              {name} {!stale && <VerdictBadge verdict={verdict} />}
            </button>
          ))}
        <div class="row wide">
          <Button icon={FileText} look="primary" disabled={stale} onClick={() => attempt(openAndKeep)}>
            Open the report
          </Button>
          <Button
            icon={Archive}
            disabled={stale || keptId.value === id}
            onClick={() => attempt(keepReview, "Keeping the review…")}
          >
            {keptId.value === id ? "Kept" : "Keep"}
          </Button>
        </div>
        <div class="row wide">
          {[
            ["decisions.csv", "Decisions"],
            ["sites.csv", "CSV"],
            ["sites.geojson", "GeoJSON"],
          ].map(([file, format]) => (
            <Button
              key={file}
              disabled={stale}
              onClick={() => attempt(() => downloadResult({ id, again: runReview }, file, named(file)))}
            >
              {format}
            </Button>
          ))}
        </div>
      </section>
      <ApplicationCard />
      {!stale && <AzimuthChart radar={radar} criterionDb={json.criterionDb} />}
      {caveats.length > 0 && (
        <div class="section">
          <CaveatList caveats={caveats} />
        </div>
      )}
      {!stale && <Remedies {...radar} />}
      <Fold title="What the review assumes">
        <ul class="notes wide" aria-label="Assumptions">
          {json.assumptions.map((text) => (
            <li key={text}>{text}</li>
          ))}
        </ul>
      </Fold>
    </>
  );
}

export function ReviewForm(): VNode {
  const [count, now] = [sites.value.length, reviewRun.value];
  const existing = sites.value.filter(({ status }) => status !== "applied-for").length;
  const importer = (text: string): VNode => (
    <FileButton onFiles={([file]) => attempt(() => previewSites(file), `Reading ${file.name}…`)}>{text}</FileButton>
  );
  return (
    <div class="form">
      <div class="section fields" data-field="sites">
        {count === 0 ? (
          <>
            <p class="wide">Judge a list of transmitters against the radars, each alone and all summed.</p>
            <div class="drop-hint wide">
              {importer("Import a site list")}
              <p class="hint">
                CSV, Excel, GeoJSON or a regulator's register, with a position for each site. What it leaves out comes
                from the Transmitter tab.
              </p>
            </div>
            <Button icon={Download} look="quiet" onClick={saveTemplate}>
              A CSV to fill in
            </Button>
            <p class="hint wide">Or click the map, and add that place to the review.</p>
          </>
        ) : (
          <div class="row wide">
            <strong class="grow">{counted(count, "site")}</strong>
            {importer("Import")}
            <Button onClick={() => edit({ sites: undefined })}>Clear</Button>
          </div>
        )}
        {existing > 0 && (
          <p class="hint wide">Existing sites ({existing}) use up part of the allowance, so the zone grows.</p>
        )}
        {faultAt("sites") && <p class="fault wide">{faultAt("sites")}</p>}
        {listFailure.value && <Refused title="The list was not imported" failure={listFailure.value} />}
        {now.state === "failed" && <Refused title="The sites could not be judged" failure={now.failure} />}
        {(now.state === "failed" || now.state === "cancelled") && <Button onClick={runReview}>Judge the sites</Button>}
        {now.state === "running" && (
          <div class="wide">
            <ProgressLine doing="Judging the sites" progress={now.progress} onCancel={cancelReview} />
          </div>
        )}
      </div>
      {count > 0 && <CaseFields />}
      {review.value && radarReview.value && (
        <Findings id={review.value.id} json={review.value.json} radar={radarReview.value} />
      )}
    </div>
  );
}
