import type { Runner } from "../../analysis/raster/runner.js";
import type { ThreadData } from "./protocol.js";

/** Where a thread's sectors are computed. A draft's stay on its own thread, so they queue behind no study's. */
export async function runnerFor({ role, threads, redis }: ThreadData): Promise<Runner> {
  if (role !== "studies") return (await import("../../analysis/raster/runner.js")).inlineRunner;
  if (redis !== undefined) return (await import("../queue/queue-runner.js")).queueRunner(redis);
  return (await import("../thread-runner.js")).threadRunner(threads);
}
