// A simulation's units of work. A task is plain JSON, and its result depends on nothing but the task and the shared
// data, so the same seed gives the same bits wherever the tasks run.
import { setImmediate } from "node:timers/promises";
import type { TerrainWindow } from "../../../terrain/profile.js";
import type { Raster } from "../raster/grid.js";
import { type ListedTask, traceListed } from "./listed-task.js";
import { type ScatterTask, type TracedRows, traceScatter } from "./scatter-task.js";
import type { Tables } from "./snapshot.js";
import { drawSnapshots, type SnapshotResults, type SnapshotTask } from "./snapshot-task.js";

export type Task = ScatterTask | ListedTask | SnapshotTask;
export type ResultOf<One extends Task> = One extends SnapshotTask ? SnapshotResults : TracedRows;

/** The large inputs, in memory that threads share. Tracing needs the first two, and snapshots the others. */
export interface Shared {
  window?: TerrainWindow;
  distances?: Raster;
  tables?: Tables;
  sourcesDb?: Float32Array;
}

export function computeTask(task: Task, { window, distances, tables, sourcesDb }: Shared): ResultOf<Task> {
  if (task.kind === "scatter") return traceScatter(task, window!, distances);
  return task.kind === "listed" ? traceListed(task, window!) : drawSnapshots(task, tables!, sourcesDb);
}

export interface TaskRunner {
  /** How many tasks to have under way at once. */
  concurrency: number;
  run(task: Task, shared: Shared): Promise<ResultOf<Task>>;
  close(): Promise<void>;
}

export const inlineTasks: TaskRunner = {
  concurrency: 1,
  async run(task, shared) {
    await setImmediate(); // lets a cancellation arrive
    return computeTask(task, shared);
  },
  close: () => Promise.resolve(),
};

/** Runs tasks side by side, and hands on their results in the tasks' order, since sums of floats depend on it. */
export async function runInOrder<One extends Task>(
  { runner = inlineTasks, signal }: { runner?: TaskRunner; signal?: AbortSignal },
  tasks: One[],
  shared: Shared,
  take: (result: ResultOf<One>, index: number) => void,
): Promise<void> {
  const running: Promise<ResultOf<Task>>[] = [];
  for (let index = 0, started = 0; index < tasks.length; index++) {
    signal?.throwIfAborted();
    while (started < Math.min(tasks.length, index + runner.concurrency)) {
      const result = runner.run(tasks[started++], shared);
      result.catch(() => undefined); // It is thrown in its turn, unless an earlier failure ends the run.
      running.push(result);
    }
    take((await running.shift()) as ResultOf<One>, index);
  }
}
