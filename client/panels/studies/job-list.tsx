import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import type { JobEntry } from "../../../server/http/api-types.js";
import { call } from "../../api/http.js";
import { Button } from "../../ui/buttons.js";
import { type Acting, Row, when } from "./row.js";
import { useList } from "./use-list.js";

const READ_EVERY_MS = 1500;

function standing({ state, queuePosition, progress }: JobEntry): string {
  if (queuePosition) return `number ${queuePosition} in the queue`;
  return progress ? `${progress.stage}, ${Math.floor(100 * progress.fraction)} %` : state;
}

export function JobList({ act }: Acting): VNode {
  const reading = useSignal(0);
  const { list, change } = useList<JobEntry[]>("jobs", act, reading.value);
  useEffect(() => {
    const timer = setInterval(() => reading.value++, READ_EVERY_MS);
    return () => clearInterval(timer);
  }, []);
  const active = list?.filter(({ state, draft }) => !draft && (state === "running" || state === "queued"));
  return (
    <>
      <h3>Everyone's work on the server</h3>
      {active?.length === 0 && <p class="hint">Nothing is running or waiting.</p>}
      <ul class="list" aria-label="Jobs">
        {active?.map((job) => (
          <Row key={job.id} name={job.name} note={`${job.kind} · ${when(job.submitted)} · ${standing(job)}`}>
            <Button onClick={() => change(() => call(`jobs/${job.id}`, { method: "DELETE" }))}>Cancel</Button>
          </Row>
        ))}
      </ul>
    </>
  );
}
