import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import type { KeptList, KeptResult } from "../../../server/http/api-types.js";
import type { StudyInput } from "../../../server/study/schema.js";
import type { CaseDetails } from "../../../server/study/sites/case-details.js";
import type { SiteInput } from "../../../server/study/sites/site.js";
import { call, callJson } from "../../api/http.js";
import { downloadResult, openReport } from "../../api/results.js";
import { fileStem } from "../../lib/files.js";
import { newDraft, openDocument } from "../../state/document.js";
import { caseDetails } from "../../state/review.js";
import { readStudy } from "../../state/studies.js";
import { Button } from "../../ui/buttons.js";
import { VerdictBadge } from "../verdict-badge.js";
import { Rerun } from "./rerun.js";
import { type Acting, Row, when } from "./row.js";
import { useList } from "./use-list.js";

/** A request is a study, or has one. */
interface Request extends CaseDetails {
  study?: StudyInput & { sites?: SiteInput[] };
  sites?: SiteInput[];
}

function sizeText(bytes: number): string {
  return bytes < 1e9 ? `${Number((bytes / 1e6).toFixed(1))}\u00a0MB` : `${Number((bytes / 1e9).toFixed(1))}\u00a0GB`;
}

/** Opens the study as it was sent, as a new unsaved one. The page holds a review's sites in the study itself. */
async function openInputs({ id, kind }: KeptResult): Promise<void> {
  const request = await callJson<Request>(`results/${id}/request.json`);
  let study: object = request.study ?? request;
  if (kind === "review" || request.sites !== undefined) {
    const inputs = await callJson<Request>(`results/${id}/inputs.json`);
    const sites = [...inputs.sites!, ...(inputs.study!.sites ?? [])];
    study = { ...study, sites, sitesLayout: undefined };
  }
  openDocument(newDraft(), await readStudy(JSON.stringify(study)), undefined);
  const { caseReference, applicant, author, date } = request;
  caseDetails.value = { caseReference, applicant, author, date };
}

type Props = Acting & { result: KeptResult; change: (action: () => Promise<unknown>) => void };

function Details({ result, act, change }: Props): VNode {
  const rerunning = useSignal(false);
  const { id, name, kept, outline, bytes, files } = result;
  const query = { corners: result.corners?.at(-1)?.toString() };
  const report = files.find((file) => file.endsWith("report.html"));
  const fileName = (file: string): string => `${fileStem(name)}-${kept.slice(0, 10)}-${file}`;
  return (
    <>
      <p class="hint">
        {outline} · {query.corners && `boundary of at most ${query.corners} corners · `}
        {sizeText(bytes)}
      </p>
      <div class="row">
        {report && (
          <Button onClick={() => act(() => openReport({ id }, fileName(report), query, report), false)}>
            Open the report
          </Button>
        )}
        <Button onClick={() => act(() => openInputs(result))}>Open its study</Button>
        <Button disabled={rerunning.value} onClick={() => (rerunning.value = true)}>
          Run it again
        </Button>
      </div>
      {rerunning.value && <Rerun id={id} act={act} change={change} onClose={() => (rerunning.value = false)} />}
      <div class="files" role="group" aria-label="Its files">
        {files.map((file) => (
          <button
            key={file}
            type="button"
            class="link"
            onClick={() => act(() => downloadResult({ id }, file, fileName(file), query), false)}
          >
            {file}
          </button>
        ))}
      </div>
    </>
  );
}

export function KeptResults({ act }: Acting): VNode {
  const { list, change } = useList<KeptList>("results", act);
  const chosen = useSignal<string | undefined>(undefined);
  const remove = (id: string) => () => change(() => call(`results/${id}`, { method: "DELETE" }));
  return (
    <>
      <h3>Kept on the server</h3>
      {list && (
        <p class="hint">
          {list.results.length === 0 && "None yet. "}A result that you keep stays, with its inputs and files, until
          someone deletes it. In use: {sizeText(list.usedBytes)} of {sizeText(list.quotaBytes)}.
        </p>
      )}
      <ul class="list" aria-label="Kept results">
        {list?.results.map((result) => (
          <Row
            key={result.id}
            name={result.name}
            note={`${result.kind} · ${when(result.kept)}`}
            expanded={chosen.value === result.id}
            onOpen={() => (chosen.value = chosen.value === result.id ? undefined : result.id)}
            onDelete={remove(result.id)}
            below={chosen.value === result.id && <Details result={result} act={act} change={change} />}
          >
            {result.verdict && <VerdictBadge verdict={result.verdict} />}
          </Row>
        ))}
        {list?.damaged.map((id) => (
          <Row key={id} name={id} note="damaged, and cannot be read" onDelete={remove(id)} />
        ))}
      </ul>
    </>
  );
}
