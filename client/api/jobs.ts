import type { JobAccepted, JobStatus, Progress } from "../../server/http/api-types.js";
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
  onProgress: (progress: Progress) => void;
}

/** Runs a job to its end. Aborting stops it on the server too. */
export async function runJob<Summary>(
  kind: "zones" | "review" | "audit",
  request: Pick<Call, "json" | "query">,
  { signal, onProgress }: Watch,
): Promise<{ id: string; summary: Summary }> {
  signal.throwIfAborted();
  // This request takes no signal: if it were aborted, the job's id would be lost and the job could not be stopped.
  const { id } = await callJson<JobAccepted>(`jobs/${kind}`, request);
  try {
    for await (const event of eventsOf<JobStatus<Summary>>(await call(`jobs/${id}/events`, { signal }))) {
      signal.throwIfAborted();
      if (event.state === "done") return { id, summary: event.summary! };
      if (event.error) throw new ApiError(event.error);
      if (event.progress) onProgress(event.progress);
    }
    throw new ApiError({ message: "The run was stopped on the server before it finished." });
  } catch (error) {
    if (signal.aborted) await call(`jobs/${id}`, { method: "DELETE" }).catch(() => undefined);
    else if (error instanceof TypeError) throw new ApiError({ message: "The connection to the server was lost." });
    throw error;
  }
}
