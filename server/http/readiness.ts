import { access, constants } from "node:fs/promises";
import path from "node:path";
import { parseAddress } from "../jobs/queue/address.js";
import type { Readiness } from "./api-types.js";
import type { Service } from "./route.js";

const ANSWER_MS = 2000;

/** Whether the folder can be written, or made. */
async function isWritable(folder: string): Promise<boolean> {
  return access(folder, constants.W_OK).then(
    () => true,
    ({ code }: NodeJS.ErrnoException) =>
      code === "ENOENT" && path.dirname(folder) !== folder && isWritable(path.dirname(folder)),
  );
}

async function queueState(url: string): Promise<NonNullable<Readiness["redis"]>> {
  const [{ connect }, { liveWorkers }] = await Promise.all([
    import("../jobs/queue/connection.js"),
    import("../jobs/queue/heartbeat.js"),
  ]);
  try {
    const redis = await connect(parseAddress(url), { commandTimeout: ANSWER_MS, maxRetriesPerRequest: 0 });
    return { reachable: true, ...(await liveWorkers(redis).finally(() => redis.disconnect())) };
  } catch {
    return { reachable: false, workers: 0, threads: 0 };
  }
}

async function look({ settings, engine, kept }: Service): Promise<Readiness> {
  const redis = settings.redis === undefined ? undefined : await queueState(settings.redis);
  const { usedBytes, quotaBytes } = await kept.list().catch(() => ({ usedBytes: NaN, quotaBytes: NaN }));
  const usable = !Number.isNaN(usedBytes) && (await isWritable(settings.dataDir));
  const faults = [
    redis?.reachable === false && "Redis does not answer",
    redis?.reachable && redis.workers === 0 && "No worker is running",
    !usable && "The data folder cannot be written",
  ].filter((fault) => typeof fault === "string");
  const notes = [
    usedBytes >= 0.9 * quotaBytes && "Kept results take over 90 % of their quota",
    engine.lane("studies").load.queued >= settings.limits.queuedJobs && "The queue of large jobs is full",
  ].filter((note) => typeof note === "string");
  return { ready: faults.length === 0, faults, notes, redis };
}

let looking: Promise<Readiness> | undefined;

/** The route needs no token, so the answer names no address, and requests that overlap share one look. */
export function readinessOf(service: Service): Promise<Readiness> {
  return (looking ??= look(service).finally(() => (looking = undefined)));
}
