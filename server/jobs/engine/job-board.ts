import { randomUUID } from "node:crypto";
import { LRUCache } from "lru-cache";
import type { Progress } from "../../analysis/scene/run-options.js";
import type { JobState } from "./answers.js";
import type { Engine, LaneName } from "./engine.js";
import type { Content, JobRequest } from "./protocol.js";
import { asRefusal, type Refusal, refusal, resultGone, shuttingDown } from "./refusal.js";

const FINISHED_JOBS = 1000;
const FINISHED_BYTES = 128e6;

export class Job {
  readonly id: string = randomUUID();
  state: JobState = "queued";
  progress?: Progress;
  /** JSON bytes, which the main thread passes on without parsing. */
  summary?: Uint8Array;
  failure?: Refusal;
  readonly stopping: AbortController = new AbortController();
  private readonly watchers = new Set<() => void>();

  constructor(
    readonly kind: JobRequest["kind"],
    /** The lane to the thread that holds the job's result. */
    readonly filesLane: LaneName,
  ) {}

  get finished(): boolean {
    return this.state !== "queued" && this.state !== "running";
  }

  /** Does nothing once the job has finished. */
  update(change: Partial<Pick<Job, "state" | "progress" | "summary" | "failure">>): void {
    if (this.finished) return;
    Object.assign(this, change);
    if (this.finished) {
      this.progress = undefined;
      this.stopping.abort();
    }
    for (const watcher of this.watchers) watcher();
    if (this.finished) this.watchers.clear();
  }

  /** Calls `watcher` at every change, until the function returned is called. */
  watch(watcher: () => void): () => void {
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  }

  /** A `JobStatus` as one line of JSON, in pieces: a review's summary is too large to copy for every reader. */
  status(): (string | Uint8Array)[] {
    const { id, state, progress, summary, failure } = this;
    const text = JSON.stringify({ id, state, progress, error: failure?.told });
    return summary === undefined ? [text] : [`${text.slice(0, -1)},"summary":`, summary, "}"];
  }
}

/** Every job that is under way, and the latest that have finished. */
export class JobBoard {
  private closed = false;
  private readonly active = new Map<string, Job>();
  private readonly finished = new LRUCache<string, Job>({
    max: FINISHED_JOBS,
    maxSize: FINISHED_BYTES,
    sizeCalculation: ({ summary }) => Math.min(FINISHED_BYTES, 1 + (summary?.length ?? 0)),
  });

  constructor(
    private readonly engine: Engine,
    private readonly onFinish: (job: Job, milliseconds: number) => void,
  ) {}

  /**
   * Checks the request and queues it. With `answer`, `done` gives the response body for a client that waits. That body
   * is made together with the result, because the result might be evicted a moment later.
   */
  async submit(
    request: JobRequest,
    { answer, signal }: { answer: boolean; signal: AbortSignal },
  ): Promise<{ job: Job; done: Promise<Content | undefined> }> {
    const lane = request.draft ? "drafts" : "studies";
    this.engine.lane(lane).checkRoom();
    // A long site list takes seconds to read, so a review is checked on the thread that drafts do not use.
    await this.engine.run(request.kind === "review" ? "files" : "checks", "admit", request, { signal });
    signal.throwIfAborted();
    if (this.closed) throw shuttingDown();

    const job = new Job(request.kind, request.draft ? "draftFiles" : "studyFiles");
    const computing = this.engine.run(
      lane,
      "compute",
      { ...request, id: job.id, answer },
      {
        signal: job.stopping.signal,
        onStart: () => job.update({ state: "running" }),
        onProgress: (progress) => job.update({ progress }),
      },
    );
    this.track(job);
    const done = computing.then(
      ({ summary, content }) => (job.update({ state: "done", summary: summary.bytes }), content),
      (error: unknown) => void job.update({ state: "failed", failure: asRefusal(error) }),
    );
    return { job, done };
  }

  get(id: string): Job {
    const job = this.active.get(id) ?? this.finished.get(id);
    if (job !== undefined) return job;
    // Old jobs are forgotten, so any well-formed id is answered as "gone" rather than "not found".
    throw /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(id)
      ? resultGone()
      : refusal("not-found", "There is no such job");
  }

  /** Fails what is under way, and takes no more. */
  close(): void {
    this.closed = true;
    for (const job of this.active.values()) job.update({ state: "failed", failure: shuttingDown() });
  }

  private track(job: Job): void {
    const began = performance.now();
    this.active.set(job.id, job);
    job.watch(() => {
      if (!job.finished) return;
      this.active.delete(job.id);
      this.finished.set(job.id, job);
      this.onFinish(job, Math.round(performance.now() - began));
    });
  }
}
