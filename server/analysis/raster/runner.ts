import { setImmediate } from "node:timers/promises";
import type { Ground } from "../scene/surroundings.js";
import { computeSector, type Keeping } from "./sector.js";
import type { SectorResult, SectorTask } from "./sector-task.js";

/** Somewhere to compute sectors: this thread, a pool of threads, or a queue of other machines. */
export interface Runner {
  /** How many sectors to have under way at once. */
  concurrency: number;
  /** A runner that shares no memory with its caller may ignore `keeping`. */
  run(task: SectorTask, ground: Ground, keeping: Keeping, signal?: AbortSignal): Promise<SectorResult>;
  close(): Promise<void>;
}

export const inlineRunner: Runner = {
  concurrency: 1,
  async run(task, ground, keeping) {
    await setImmediate(); // lets a cancellation arrive
    return computeSector(task, ground.window, keeping);
  },
  close: () => Promise.resolve(),
};
