import { availableParallelism } from "node:os";
import path from "node:path";
import { Piscina } from "piscina";
import { InputError } from "../../terrain/input-error.js";
import { PACKAGE_ROOT } from "../../terrain/package-root.js";
import { inlineRunner, type Runner } from "../analysis/raster/runner.js";
import type { SectorResult } from "../analysis/raster/sector.js";
import type { SectorMessage } from "./sector-worker.js";

const MOST_THREADS = 256;

/** Past this, merging the sectors is the limit and more threads only take memory. */
export const DEFAULT_THREADS: number = Math.min(16, availableParallelism());

/** A pool of threads that share the terrain's memory. They start at once, and are ready when the terrain is. */
export function threadRunner(threads: number = DEFAULT_THREADS): Runner {
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS) {
    throw new InputError(`must be a whole number from 1 to ${MOST_THREADS}, not ${threads}`, "threads");
  }
  if (threads === 1) return inlineRunner;
  const pool = new Piscina<SectorMessage, SectorResult>({
    filename: path.join(PACKAGE_ROOT, "dist/server/jobs/sector-worker.js"),
    minThreads: threads,
    maxThreads: threads,
    // A thread has its next sector in hand, and never waits for the caller to finish merging.
    concurrentTasksPerWorker: 2,
    recordTiming: false,
    execArgv: [],
  });
  return {
    concurrency: 2 * threads,
    // A sector is short, so cancelling waits for it rather than killing a warm thread.
    run: (task, { window }, keeping) => pool.run({ task, window, keeping }),
    close: () => pool.destroy(),
  };
}
