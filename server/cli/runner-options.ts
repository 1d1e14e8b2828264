import type { Runner } from "../analysis/raster/runner.js";
import { configuredRedis } from "../jobs/queue/address.js";
import { threadRunner } from "../jobs/thread-runner.js";

/** The flags that say where a command's work is done. */
export interface RunnerOptions {
  threads?: number;
  redis?: string;
}

/** The queue's workers if there is a Redis, and otherwise this machine's threads. The caller closes it. */
export async function openRunner(options: RunnerOptions): Promise<Runner> {
  const redis = configuredRedis(options.redis);
  if (redis) return (await import("../jobs/queue/queue-runner.js")).queueRunner(redis);
  return threadRunner(options.threads, { callerHelps: true });
}
