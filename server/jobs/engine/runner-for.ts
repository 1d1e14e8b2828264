import type { Runner } from "../../analysis/raster/runner.js";
import type { ThreadData } from "./protocol.js";

/** Where a thread's sectors are computed. A draft is computed on its own thread, so it never waits for a study. */
export async function runnerFor({ role, threads, redis }: ThreadData): Promise<Runner> {
  if (role !== "studies") return (await import("../../analysis/raster/runner.js")).inlineRunner;
  if (redis !== undefined) return (await import("../queue/queue-runner.js")).queueRunner(redis);
  return (await import("../thread-runner.js")).threadRunner(threads);
}
