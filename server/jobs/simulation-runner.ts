import path from "node:path";
import { Piscina } from "piscina";
import { InputError } from "../../terrain/input-error.js";
import { PACKAGE_ROOT } from "../../terrain/package-root.js";
import { inlineTasks, type ResultOf, type Task, type TaskRunner } from "../analysis/simulation/tasks.js";
import type { SimulationMessage } from "./simulation-worker.js";
import { DEFAULT_THREADS } from "./thread-runner.js";

const MOST_THREADS = 256;

/** A pool of threads for a simulation's tasks. */
export function simulationRunner(threads: number = DEFAULT_THREADS): TaskRunner {
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS)
    throw new InputError(`must be a whole number from 1 to ${MOST_THREADS}, not ${threads}`, "threads");
  if (threads === 1) return inlineTasks;
  const pool = new Piscina<SimulationMessage, ResultOf<Task>>({
    filename: path.join(PACKAGE_ROOT, "dist/server/jobs/simulation-worker.js"),
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: 2,
    recordTiming: false,
    execArgv: [],
  });
  return { concurrency: 3 * threads, run: (task, shared) => pool.run({ task, shared }), close: () => pool.destroy() };
}
