// Which thread a job runs on, so that a small job never waits behind large ones.

import type { Engine, Input, LaneName, Output } from "./engine.js";
import type { Job } from "./job.js";

/** The largest `size` of a small job: some seconds of work. */
const SMALL_SIZE = 20e6;
/** A size is only an estimate. A job that has run for this long counts as large, whatever its size. */
const LARGE_AFTER_MS = 5000;
const LOOK_EVERY_MS = 200;

const FILES_LANES = { studies: "studyFiles", express: "expressFiles", drafts: "draftFiles" } satisfies Partial<
  Record<LaneName, LaneName>
>;

export type JobLane = keyof typeof FILES_LANES;

export class Scheduler {
  /** For each job that runs in the lane "studies", the time from which it counts as large. */
  private readonly largeFrom = new Map<Job, number>();

  constructor(private readonly engine: Engine) {}

  /** The lane "studies" comes first, as it has the most threads and the largest cache. */
  laneFor(draft: boolean, size: number): JobLane {
    if (draft) return "drafts";
    // Jobs in one lane share a thread, so even one large job there would slow a small one.
    const held = this.engine.lane("studies").busy || Math.min(...this.largeFrom.values()) <= performance.now();
    return held && size <= SMALL_SIZE ? "express" : "studies";
  }

  /** Throws at once if the lane is full. */
  run(job: Job, lane: JobLane, size: number, input: Input<"compute">, admitted = false): Promise<Output<"compute">> {
    const yielding = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const onStart = (): void => {
      job.update({ state: "running", filesLane: FILES_LANES[lane] });
      const largeFrom = performance.now() + (size <= SMALL_SIZE ? LARGE_AFTER_MS : 0);
      if (lane === "studies") this.largeFrom.set(job, largeFrom);
      if (lane !== "express") return;
      timer = setInterval(() => {
        if (performance.now() > largeFrom && this.engine.lane(lane).load.queued > 0) yielding.abort();
      }, LOOK_EVERY_MS);
    };
    job.watch(() => job.finished && yielding.abort());
    return this.engine
      .run(lane, "compute", input, {
        signal: yielding.signal,
        rank: lane === "express" ? size : 0,
        admitted,
        onStart,
        onWait: (queuePosition) => job.update({ state: "queued", queuePosition }),
        onProgress: (progress) => job.update({ progress }),
      })
      .finally(() => (clearInterval(timer), this.largeFrom.delete(job)))
      .catch((error: unknown) => {
        if (job.finished || !yielding.signal.aborted) throw error;
        // It proved large while others waited, so it starts again among the large ones.
        return this.run(job, "studies", Infinity, input, true);
      });
  }
}
