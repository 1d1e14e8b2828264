// Work that divides into tasks. A task's result depends on nothing but the task and the shared data, so it has the same
// bits on whichever thread or machine it runs.
import { setImmediate } from "node:timers/promises";
import type { TerrainWindow } from "../../../terrain/window.js";
import type { Ground } from "./surroundings.js";

/** What all of a job's tasks read. It is copied for each task, so its large arrays belong in shared memory. */
export interface SharedData {
  ground?: Ground;
}

/** Shared data as a task gets it. Of the ground only the window travels. */
export type Received<Shared extends SharedData> = Omit<Shared, "ground"> &
  (Shared extends { ground: Ground } ? { window: TerrainWindow } : { window?: TerrainWindow });

export interface Work<Task, Shared extends SharedData, Result> {
  /** Its key in `jobs/works.ts`, where other threads and machines find it. */
  name: string;
  compute(task: Task, shared: Received<Shared>): Result | Promise<Result>;
}

export interface TaskRunner {
  /** How many tasks to have under way at once. */
  concurrency: number;
  runTask<Task, Shared extends SharedData, Result>(
    work: Work<Task, Shared, Result>,
    task: Task,
    shared: Shared,
    signal?: AbortSignal,
  ): Promise<Result>;
}

export function received<Shared extends SharedData>({ ground, ...rest }: Shared): Received<Shared> {
  return { ...rest, window: ground?.window } as Received<Shared>;
}

export const inlineTasks: TaskRunner = {
  concurrency: 1,
  async runTask(work, task, shared, signal) {
    await setImmediate(); // lets a cancellation arrive
    signal?.throwIfAborted();
    return work.compute(task, received(shared));
  },
};

/** Runs tasks side by side, and hands on their results in the tasks' order, since sums of floats depend on it. */
export async function runInOrder<Task, Shared extends SharedData, Result>(
  { runner = inlineTasks, signal }: { runner?: TaskRunner; signal?: AbortSignal },
  work: Work<Task, Shared, Result>,
  tasks: readonly Task[],
  shared: Shared,
  take: (result: Result, index: number) => void,
): Promise<void> {
  const early = new Map<number, Result>();
  let taken = 0;
  await inParallel(tasks.length, runner.concurrency, async (index) => {
    early.set(index, await runner.runTask(work, tasks[index], shared, signal));
    for (; early.has(taken); early.delete(taken++)) take(early.get(taken)!, taken);
  });
}

/** Stops taking work at the first failure, and lets what is under way end before it throws. */
export async function inParallel(
  count: number,
  concurrency: number,
  work: (index: number) => Promise<void>,
): Promise<void> {
  let next = 0;
  const failures: unknown[] = [];
  const lane = async (): Promise<void> => {
    while (next < count && failures.length === 0) await work(next++).catch((error: unknown) => failures.push(error));
  };
  await Promise.all(Array.from({ length: concurrency }, lane));
  if (failures.length > 0) throw failures[0];
}
