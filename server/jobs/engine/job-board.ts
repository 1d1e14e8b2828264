import { readFile } from "node:fs/promises";
import { LRUCache } from "lru-cache";
import type { JobEntry } from "./answers.js";
import { isJobId } from "./data-folder.js";
import type { Engine, LaneName, Output } from "./engine.js";
import { Job } from "./job.js";
import type { KeptResults } from "./kept/kept-results.js";
import { summaryIn } from "./kept/record.js";
import type { Content, JobRequest } from "./protocol.js";
import { asRefusal, refusal, resultGone, shuttingDown } from "./refusal.js";
import { Scheduler } from "./scheduler.js";

const FINISHED_JOBS = 1000;
const FINISHED_BYTES = 128e6;
const FINISHED_LISTED = 50;

export interface Submission {
  /** Whether the client waits for the response body. */
  answer: boolean;
  /** Whether the job is done only once its result is in the data folder. */
  keep?: boolean;
  signal: AbortSignal;
}

/** Every job that is under way, and the latest that have finished. */
export class JobBoard {
  private closed = false;
  private readonly scheduler: Scheduler;
  private readonly active = new Map<string, Job>();
  private readonly finished = new LRUCache<string, Job>({
    max: FINISHED_JOBS,
    maxSize: FINISHED_BYTES,
    sizeCalculation: ({ summary }) => Math.min(FINISHED_BYTES, 1 + (summary?.length ?? 0)),
  });

  constructor(
    private readonly engine: Engine,
    private readonly kept: KeptResults,
    private readonly onFinish: (job: Job, milliseconds: number) => void,
  ) {
    this.scheduler = new Scheduler(engine);
  }

  /** Counts all but drafts. */
  get load(): { running: number; queued: number } {
    const [studies, express] = [this.engine.lane("studies").load, this.engine.lane("express").load];
    return { running: studies.running + express.running, queued: studies.queued + express.queued };
  }

  /**
   * Checks the request and queues it. With `answer`, `done` gives the response body for a client that waits. That body
   * is made together with the result, because the result might be evicted a moment later.
   */
  async submit(
    request: JobRequest,
    { answer, keep, signal }: Submission,
  ): Promise<{ job: Job; done: Promise<Content | undefined> }> {
    if (keep) await this.kept.checkRoom(1);
    // A long site list takes seconds to read, so a job that may have one is checked on the thread that drafts do not use.
    const hasSites = request.kind === "review" || request.kind === "simulation";
    const { name, size } = await this.engine.run(hasSites ? "files" : "checks", "admit", request, {
      signal,
    });
    signal.throwIfAborted();
    if (this.closed) throw shuttingDown();
    const lane = this.scheduler.laneFor(request.draft, size);
    this.engine.lane(lane).checkRoom();

    const job = new Job(request.kind, name, request.draft);
    const compute = (keepIn?: string): Promise<Output<"compute">> =>
      this.scheduler.run(job, lane, size, { ...request, id: job.id, answer, keepIn });
    this.track(job);
    const done = (keep ? this.kept.add(compute) : compute()).then(
      ({ summary, content, comparison }) => (
        job.update({ state: "done", summary: summary.bytes, comparison }),
        content
      ),
      (error: unknown) => void job.update({ state: "failed", failure: asRefusal(error) }),
    );
    return { job, done };
  }

  /** Those that run, those that wait in the order of their turn, and then the latest that have finished. */
  list(): JobEntry[] {
    const active = [...this.active.values()].sort((a, b) => (a.queuePosition ?? 0) - (b.queuePosition ?? 0));
    const finished = [...this.finished.values()].sort((a, b) => b.submitted.getTime() - a.submitted.getTime());
    return [...active, ...finished.slice(0, FINISHED_LISTED)].map((job) => job.entry());
  }

  /** A job that has been forgotten is still "done" if its result is kept. */
  async get(id: string): Promise<Job> {
    const record = this.active.has(id) || this.finished.has(id) ? undefined : await this.kept.find(id);
    if (record === undefined) return this.remembered(id);
    const job = new Job(record.kind, record.name, false, id);
    job.update({ state: "done", summary: await readFile(summaryIn(this.kept.folderOf(id))) });
    return job;
  }

  /** The lane to the thread that has a job's result in memory. */
  laneToResult(id: string): LaneName {
    const { state, finished, filesLane } = this.remembered(id);
    if (state === "done") return filesLane;
    const why = finished
      ? `${state === "failed" ? "failed" : "was cancelled"}, and has no result`
      : `is still ${state}`;
    throw refusal("conflict", `This job ${why}; see /api/jobs/${id}`);
  }

  forget(id: string): void {
    this.finished.delete(id);
  }

  /** Fails what is under way, and takes no more. */
  close(): void {
    this.closed = true;
    for (const job of this.active.values()) job.update({ state: "failed", failure: shuttingDown() });
  }

  private remembered(id: string): Job {
    const job = this.active.get(id) ?? this.finished.get(id);
    if (job !== undefined) return job;
    // Old jobs are forgotten, so any well-formed id is answered as "gone" rather than "not found".
    throw isJobId(id) ? resultGone() : refusal("not-found", "There is no such job");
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
