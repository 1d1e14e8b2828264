import type {
  Comparison,
  JobAccepted,
  JobKind,
  JobProgress,
  JobStatus,
  Progress,
} from "../../server/http/api-types.js";
import { dismiss, type Notice, notify } from "../state/notices.js";
import { ApiError, call, type Call, callJson } from "./http.js";

/** Read through fetch, since an EventSource cannot send the token. */
async function* eventsOf<Event>(response: Response): AsyncGenerator<Event> {
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const lines = (pending + part.value).split("\n");
    pending = lines.pop()!;
    for (const line of lines) if (line.startsWith("data:")) yield JSON.parse(line.slice(5)) as Event;
  }
}

interface Watch {
  signal: AbortSignal;
  onProgress: (progress: JobProgress & Progress) => void;
}

/** Runs a job to its end. Aborting stops it on the server too. */
export async function runJob<Summary>(
  kind: JobKind | `rerun/${string}`,
  request: Pick<Call, "json" | "query">,
  { signal, onProgress }: Watch,
): Promise<{ id: string; summary: Summary; comparison?: Comparison }> {
  signal.throwIfAborted();
  // This request takes no signal: if it were aborted, the job's id would be lost and the job could not be stopped.
  const { id } = await callJson<JobAccepted>(`jobs/${kind}`, { ...request, method: "POST" });
  let waiting: Notice | undefined;
  try {
    for await (const event of eventsOf<JobStatus<Summary>>(await call(`jobs/${id}/events`, { signal }))) {
      signal.throwIfAborted();
      const { state, summary, comparison, error, progress, queuePosition } = event;
      if (state === "done") return { id, summary: summary!, comparison };
      if (error) throw new ApiError(error);
      if (progress && progress.stage !== "saving") onProgress({ ...progress, stage: progress.stage });
      if (waiting) dismiss(waiting);
      // A draft waits only for a moment.
      if (queuePosition && request.query?.draft !== "true")
        waiting = notify("busy", `The server is busy. This run is number ${queuePosition} in its queue.`);
    }
    throw new ApiError({ message: "The run was stopped on the server before it finished." });
  } catch (error) {
    if (signal.aborted) await call(`jobs/${id}`, { method: "DELETE" }).catch(() => undefined);
    else if (error instanceof TypeError) throw new ApiError({ message: "The connection to the server was lost." });
    throw error;
  } finally {
    if (waiting) dismiss(waiting);
  }
}
