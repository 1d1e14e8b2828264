import { setImmediate } from "node:timers/promises";
import type { Ground } from "../scene/surroundings.js";
import { inlineTasks, type TaskRunner } from "../scene/tasks.js";
import { computeSector, type LossReuse } from "./sector.js";
import type { SectorResult, SectorTask } from "./sector-task.js";

/** Somewhere to compute sectors and other tasks: this thread, a pool of threads, or a queue of other machines. */
export interface Runner extends TaskRunner {
  /** A runner that shares no memory with its caller may ignore `reuse`. `left` is how many more will follow. */
  run(task: SectorTask, ground: Ground, reuse: LossReuse, signal?: AbortSignal, left?: number): Promise<SectorResult>;
  close(): Promise<void>;
}

export const inlineRunner: Runner = {
  ...inlineTasks,
  async run(task, ground, reuse) {
    await setImmediate(); // lets a cancellation arrive
    return computeSector(task, ground.window, reuse);
  },
  close: () => Promise.resolve(),
};
