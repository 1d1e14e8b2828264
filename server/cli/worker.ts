import { existsSync } from "node:fs";
import { InputError } from "../../terrain/input-error.js";
import { openLog } from "../http/log.js";
import { parseAddress, redisName } from "../jobs/queue/address.js";
import { startWorker } from "../jobs/queue/queue-worker.js";
import { RELEASE } from "../jobs/queue/release.js";
import { settingsFrom } from "./serve.js";

/** `radarzone worker --redis URL`. Its settings are read as the server's are, so that both can share them. */
export async function workerCommand(options: { redis?: string; data?: string; threads?: string }): Promise<void> {
  const { redis, dataDir, threads, logLevel } = settingsFrom(options);
  if (redis === undefined)
    throw new InputError("is missing; give it, or RADARZONE_REDIS, as redis://HOST:PORT", "--redis");
  if (options.data !== undefined && !existsSync(dataDir))
    throw new InputError(`${options.data} does not exist; name the folder that holds the terrain`, "--data");
  const address = parseAddress(redis);
  const log = openLog(logLevel);
  const worker = await startWorker({ address, dataDir, threads, log });
  // A second signal finds no handler, and ends the process at once.
  const stop = (): void => {
    process.off("SIGINT", stop).off("SIGTERM", stop);
    // A download, or a Redis that is gone, would keep the process alive.
    void worker.close().then(() => process.exit());
  };
  process.on("SIGINT", stop).on("SIGTERM", stop);
  log.info({ ...RELEASE, dataDir, threads }, "working");
  console.log(`radarzone worker ${worker.name} is taking sectors from ${redisName(address)}`);
}
