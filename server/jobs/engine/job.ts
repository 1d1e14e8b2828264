import { randomUUID } from "node:crypto";
import type { Comparison, JobEntry, JobKind, JobProgress, JobState } from "./answers.js";
import type { LaneName } from "./engine.js";
import type { Refusal } from "./refusal.js";

type Change = Partial<Omit<Job, "id" | "finished">>;

export class Job {
  readonly submitted: Date = new Date();
  state: JobState = "queued";
  queuePosition?: number;
  progress?: JobProgress;
  /** JSON bytes, which the main thread passes on without parsing. */
  summary?: Uint8Array;
  comparison?: Comparison;
  failure?: Refusal;
  /** The lane to the thread that holds the job's result. */
  filesLane: LaneName = "studyFiles";
  readonly stopping: AbortController = new AbortController();
  private readonly watchers = new Set<() => void>();

  constructor(
    readonly kind: JobKind,
    /** The study's. */
    readonly name: string,
    readonly draft: boolean,
    readonly id: string = randomUUID(),
  ) {}

  get finished(): boolean {
    return this.state !== "queued" && this.state !== "running";
  }

  /** Does nothing once the job has finished. */
  update(change: Change): void {
    if (this.finished) return;
    Object.assign(this, change);
    if (this.state !== "queued") this.queuePosition = undefined;
    if (this.state !== "running") this.progress = undefined;
    if (this.finished) this.stopping.abort();
    for (const watcher of this.watchers) watcher();
    if (this.finished) this.watchers.clear();
  }

  /** Calls `watcher` at every change, until the function returned is called. */
  watch(watcher: () => void): () => void {
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  }

  entry(): JobEntry {
    const { id, kind, name, draft, state, queuePosition } = this;
    const progress = this.progress && { ...this.progress, partial: undefined };
    return { id, kind, name, draft, submitted: this.submitted.toISOString(), state, queuePosition, progress };
  }

  /** A `JobStatus` as one line of JSON, in pieces: a review's summary is too large to copy for every reader. */
  status(): (string | Uint8Array)[] {
    const { id, state, queuePosition, progress, summary, comparison, failure } = this;
    const text = JSON.stringify({ id, state, queuePosition, progress, comparison, error: failure?.told });
    return summary === undefined ? [text] : [`${text.slice(0, -1)},"summary":`, summary, "}"];
  }
}
