import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Job, Worker } from "bullmq";
import type { Redis } from "ioredis";
import type { Logger } from "pino";
import { Piscina } from "piscina";
import { InputError } from "../../../terrain/input-error.js";
import { PACKAGE_ROOT } from "../../../terrain/package-root.js";
import { reasonOf, type RedisAddress } from "./address.js";
import type { ComputeMessage } from "./compute-thread.js";
import { connect, redisFailure } from "./connection.js";
import { Fetched } from "./fetched.js";
import { BARE_MANIFEST, checkRelease, type GroundManifest } from "./ground-manifest.js";
import { HEARTBEAT_MS, sendHeartbeat, deregister, SILENCE_MS, type WorkerInfo } from "./heartbeat.js";
import { unpack } from "./packing.js";
import {
  EXPIRY_MS,
  jobDigest,
  KEY_PREFIX,
  manifestKey,
  parseExactJson,
  QUEUE_NAME,
  repliesKey,
  type SectorJob,
  sharedKey,
} from "./protocol.js";
import { encodeReply } from "./reply.js";
import { windowFrom } from "./worker-grounds.js";

export interface WorkerSettings {
  address: RedisAddress;
  /** Absolute. */
  dataDir: string;
  threads: number;
  log: Logger;
}

export interface RunningWorker {
  name: string;
  /** Gives the sectors already taken a few seconds to finish. The rest go to other workers once this process ends. */
  close(): Promise<void>;
}

const NAME = `${hostname()}/${process.pid}`;
const GROUND_IDLE_MS = 10 * 60_000;
const CLOSING_MS = 5000;
/** A connection that gives no answer for this long is replaced. */
const ANSWER_MS = 30_000;

/** Takes sectors and other tasks from the queue. A thread pool computes them, so that the main thread is free to send heartbeats. */
export async function startWorker(settings: WorkerSettings): Promise<RunningWorker> {
  const { address, threads, log } = settings;
  const redis = await connect(address, { maxRetriesPerRequest: null, socketTimeout: ANSWER_MS });
  const info: WorkerInfo = { id: randomUUID(), threads };
  await sendHeartbeat(redis, info).catch((error: unknown) => {
    redis.disconnect();
    throw redisFailure(error, address);
  });

  const answer = answerer(settings, redis);
  let computed = 0;
  const worker = new Worker<SectorJob>(
    QUEUE_NAME,
    async (job) => {
      const reply = await answer(job);
      if (reply === undefined) return;
      const key = repliesKey(job.data.sender);
      await Promise.all([redis.rpush(key, reply), redis.pexpire(key, EXPIRY_MS)]);
      computed++;
    },
    {
      connection: redis,
      prefix: KEY_PREFIX,
      // Two jobs for each thread, so that a thread never waits for Redis.
      concurrency: 2 * threads,
      lockDuration: SILENCE_MS,
      lockRenewTime: 2 * HEARTBEAT_MS,
      stalledInterval: HEARTBEAT_MS,
      runRetryDelay: HEARTBEAT_MS,
    },
  );

  let lastReason: string | undefined;
  const warn = (error: unknown): void => {
    const reason = reasonOf(error, address);
    if (reason !== lastReason) log.warn({ reason }, "trouble with Redis");
    lastReason = reason;
  };
  worker.on("error", warn).on("failed", (_, error) => warn(error));
  redis.on("ready", () => {
    lastReason = undefined;
    log.info("connected again");
  });
  const heartbeat = setInterval(
    () => void (redis.status === "ready" && sendHeartbeat(redis, info).catch(warn)),
    HEARTBEAT_MS,
  );

  return {
    name: NAME,
    async close() {
      clearInterval(heartbeat);
      const leaving = Promise.allSettled([worker.close(), deregister(redis, info)]);
      if (redis.status === "ready") await Promise.race([leaving, sleep(CLOSING_MS)]);
      log.info({ sectors: computed }, "stopped");
    },
  };
}

/** A job whose manifest or shared data is gone from Redis gets no reply: its sender has left, or will send it all again. */
function answerer(
  { dataDir, threads, log }: WorkerSettings,
  redis: Redis,
): (job: Job<SectorJob>) => Promise<Buffer | undefined> {
  const grounds = new Fetched(async (bytes): Promise<ComputeMessage["shared"]> => {
    const manifest = parseExactJson<GroundManifest | typeof BARE_MANIFEST>(bytes.toString());
    checkRelease(manifest);
    if (!("recipe" in manifest)) return {};
    const window = await windowFrom(manifest, dataDir);
    log.info({ files: manifest.files.length }, "terrain checked");
    return { window };
  }, GROUND_IDLE_MS);
  const sharedData = new Fetched((bytes) => unpack(bytes, SharedArrayBuffer) as object, EXPIRY_MS);
  const pool = new Piscina<ComputeMessage, Uint8Array>({
    filename: path.join(PACKAGE_ROOT, "dist/server/jobs/queue/compute-thread.js"),
    minThreads: threads,
    maxThreads: threads,
    recordTiming: false,
    execArgv: [],
  }).on("error", (error: Error) => log.error({ trace: error.stack }, "thread died"));

  return async ({ id, data }) => {
    const label = { id: id!, digest: jobDigest(data), worker: NAME };
    try {
      const ground = await grounds.get(data.manifest, () => redis.getBuffer(manifestKey(data.sender, data.manifest)));
      if (ground === undefined) return undefined;
      const task = parseExactJson<ComputeMessage["task"]>(data.task);
      const rest =
        "work" in task
          ? await sharedData.get(task.shared, () => redis.getBuffer(sharedKey(data.sender, task.shared)))
          : {};
      if (rest === undefined) return undefined;
      const { buffer, byteOffset, byteLength } = await pool.run({ label, task, shared: { ...rest, ...ground } });
      return Buffer.from(buffer, byteOffset, byteLength);
    } catch (error) {
      const { message, stack = message } = error as Error;
      const outcome = error instanceof InputError ? { refusal: message } : { fault: stack };
      log.error(outcome, "sector not computed");
      return encodeReply({ ...label, ...outcome });
    }
  };
}
