import type { Runner } from "../../analysis/raster/runner.js";
import type { ThreadData } from "./protocol.js";

const MOST_EXPRESS_THREADS = 4;

/** Where a thread's sectors are computed. A draft is computed on its own thread, so it never waits for a study. */
export async function runnerFor({ role, threads, redis }: ThreadData): Promise<Runner> {
  // Small jobs have their own pool, so that their sectors do not queue behind those of large ones.
  if (role === "express")
    return (await import("../thread-runner.js")).threadRunner(Math.min(threads, MOST_EXPRESS_THREADS));
  if (role !== "studies") return (await import("../../analysis/raster/runner.js")).inlineRunner;
  if (redis !== undefined) return (await import("../queue/queue-runner.js")).queueRunner(redis);
  return (await import("../thread-runner.js")).threadRunner(threads);
}
