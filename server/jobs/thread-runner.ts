import { availableParallelism } from "node:os";
import path from "node:path";
import { Piscina } from "piscina";
import { InputError } from "../../terrain/input-error.js";
import { PACKAGE_ROOT } from "../../terrain/package-root.js";
import { inlineRunner, type Runner } from "../analysis/raster/runner.js";
import type { SectorResult } from "../analysis/raster/sector-task.js";
import type { SectorMessage } from "./sector-worker.js";

const MOST_THREADS = 256;

/** Past this, merging the sectors is the limit and more threads only take memory. */
export const DEFAULT_THREADS: number = Math.min(16, availableParallelism());

/** A thread has its next sectors in hand, and never waits for the caller to finish merging or computing. */
const SECTORS_IN_HAND = 3;

/**
 * Threads that share the terrain's memory. They start at once, and are ready when the terrain is. With `callerHelps`
 * the calling thread is one of them, which saves starting and warming another but keeps it busy.
 */
export function threadRunner(threads: number = DEFAULT_THREADS, { callerHelps = false } = {}): Runner {
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS) {
    throw new InputError(`must be a whole number from 1 to ${MOST_THREADS}, not ${threads}`, "threads");
  }
  if (threads === 1) return inlineRunner;
  const poolSize = callerHelps ? threads - 1 : threads;
  const pool = new Piscina<SectorMessage, SectorResult>({
    filename: path.join(PACKAGE_ROOT, "dist/server/jobs/sector-worker.js"),
    minThreads: poolSize,
    maxThreads: poolSize,
    concurrentTasksPerWorker: SECTORS_IN_HAND,
    recordTiming: false,
    execArgv: [],
  });
  const poolRoom = SECTORS_IN_HAND * poolSize;
  let inPool = 0;
  return {
    concurrency: callerHelps ? poolRoom + 1 : poolRoom,
    run(task, ground, keeping) {
      if (callerHelps && inPool >= poolRoom) return inlineRunner.run(task, ground, keeping);
      inPool++;
      // A sector is short, so cancelling waits for it rather than killing a warm thread.
      return pool.run({ task, window: ground.window, keeping }).finally(() => inPool--);
    },
    close: () => pool.destroy(),
  };
}
