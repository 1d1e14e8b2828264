import { availableParallelism } from "node:os";
import path from "node:path";
import { Piscina } from "piscina";
import { InputError } from "../../terrain/input-error.js";
import { PACKAGE_ROOT } from "../../terrain/package-root.js";
import { inlineRunner, type Runner } from "../analysis/raster/runner.js";
import { received } from "../analysis/scene/tasks.js";
import type { PoolMessage } from "./sector-worker.js";

const MOST_THREADS = 256;

/** With more than 16 threads, merging the sectors limits the speed, and extra threads only take memory. */
export const DEFAULT_THREADS: number = Math.min(16, availableParallelism());

/** Sectors queued on each thread, so that it does not sit idle while the caller is merging or computing. */
const SECTORS_IN_HAND = 3;

const flags = new WeakMap<AbortSignal, Int32Array>();

/** A signal as the pool's threads can read it, so that they skip the sectors that are already queued on them. */
function flagOf(signal: AbortSignal): Int32Array {
  if (!flags.has(signal)) {
    const flag = new Int32Array(new SharedArrayBuffer(4));
    signal.addEventListener("abort", () => Atomics.store(flag, 0, 1));
    flags.set(signal, flag);
  }
  return flags.get(signal)!;
}

/**
 * A pool of threads that share the terrain's memory. They start at once, while the terrain is being read. With
 * `callerHelps` the calling thread counts as one of them, which saves starting a thread but keeps the caller busy.
 */
export function threadRunner(threads: number = DEFAULT_THREADS, { callerHelps = false } = {}): Runner {
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS) {
    throw new InputError(`must be a whole number from 1 to ${MOST_THREADS}, not ${threads}`, "threads");
  }
  if (threads === 1) return inlineRunner;
  const poolSize = callerHelps ? threads - 1 : threads;
  const pool = new Piscina<PoolMessage, unknown>({
    filename: path.join(PACKAGE_ROOT, "dist/server/jobs/sector-worker.js"),
    minThreads: poolSize,
    maxThreads: poolSize,
    concurrentTasksPerWorker: SECTORS_IN_HAND,
    recordTiming: false,
    execArgv: [],
  });
  const poolRoom = SECTORS_IN_HAND * poolSize;
  let inPool = 0;
  // Near the end the threads' queues are kept shorter, so that the caller does not finish long before them.
  const callerIsNext = (left: number = Infinity): boolean =>
    callerHelps && inPool >= Math.min(poolRoom, poolSize * Math.max(1, left));
  async function send<Result>(message: PoolMessage, signal?: AbortSignal): Promise<Result> {
    inPool++;
    // A task is short, so cancelling waits for it rather than killing a warm thread.
    const result = await pool.run({ ...message, cancelled: signal && flagOf(signal) }).finally(() => inPool--);
    signal?.throwIfAborted();
    return result as Result;
  }
  return {
    concurrency: callerHelps ? poolRoom + 1 : poolRoom,
    run: (task, ground, reuse, signal, left) =>
      callerIsNext(left) ? inlineRunner.run(task, ground, reuse) : send({ task, window: ground.window, reuse }, signal),
    runTask: (work, task, shared, signal) =>
      callerIsNext()
        ? inlineRunner.runTask(work, task, shared, signal)
        : send({ work: work.name, task, shared: received(shared) }, signal),
    close: () => pool.destroy(),
  };
}
