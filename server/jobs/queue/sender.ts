import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import type { Redis, RedisOptions } from "ioredis";
import type { RedisAddress } from "./address.js";
import { connect, redisFailure } from "./connection.js";
import { liveWorkers } from "./heartbeat.js";
import { EXPIRY_MS, KEY_PREFIX, QUEUE_NAME, repliesKey, type SectorJob } from "./protocol.js";

/** A value that jobs need in Redis: a `GroundManifest`'s text, or a work's shared data. */
export interface Stored {
  digest: string;
  key: string;
  content: string | Buffer;
}

const ANSWER_MS = 10_000;
const LISTEN_S = 2;
const RETRY_MS = 200;

/** Every command fails soon rather than waits for Redis, and the caller decides what to send again. */
const IMPATIENT: RedisOptions = {
  enableOfflineQueue: false,
  maxRetriesPerRequest: 0,
  commandTimeout: ANSWER_MS,
  socketTimeout: ANSWER_MS,
};

/** All that the sending side says to Redis. */
export class Sender {
  readonly id: string = randomUUID();
  private readonly stored = new Map<string, Promise<unknown>>();
  private closed = false;

  private constructor(
    private readonly redis: Redis,
    private readonly listener: Redis,
    private readonly queue: Queue<SectorJob>,
  ) {}

  static async open(address: RedisAddress): Promise<Sender> {
    const redis = await connect(address, IMPATIENT);
    const queue = new Queue<SectorJob>(QUEUE_NAME, {
      connection: redis,
      prefix: KEY_PREFIX,
      streams: { events: { maxLen: 1 } },
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    }).on("error", () => undefined);
    try {
      await queue.waitUntilReady().catch((error: unknown) => Promise.reject(redisFailure(error, address)));
      return new Sender(redis, await connect(address, IMPATIENT), queue);
    } catch (error) {
      redis.disconnect();
      throw error;
    }
  }

  async workerThreads(): Promise<number> {
    return (await liveWorkers(this.redis)).threads;
  }

  async send(id: string, job: SectorJob, needs: Stored[]): Promise<void> {
    await Promise.all(needs.map((value) => this.stored.get(value.key) ?? this.store(value)));
    await this.queue.add("sector", job, { jobId: id });
  }

  /** Whether each job is waiting or under way. */
  holds(ids: string[]): Promise<boolean[]> {
    return Promise.all(ids.map(async (id) => (await this.redis.exists(this.queue.toKey(id))) === 1));
  }

  /** A job that a worker has started cannot be withdrawn, but it soon ends. */
  async withdraw(id: string): Promise<void> {
    await this.queue.remove(id);
  }

  /** Keeps these values in Redis, storing again any that were lost, and removes this sender's others. */
  async keepOnly(values: Stored[]): Promise<void> {
    const wanted = new Map(values.map((value) => [value.key, value]));
    const unwanted = [...this.stored.keys()].filter((key) => !wanted.has(key));
    for (const key of unwanted) this.stored.delete(key);
    await Promise.all([
      ...unwanted.map((key) => this.redis.del(key)),
      ...[...wanted.values()].map(async (value) => {
        if ((await this.redis.pexpire(value.key, EXPIRY_MS)) === 0) await this.store(value);
      }),
    ]);
  }

  unreadReplies(): Promise<number> {
    return this.redis.llen(repliesKey(this.id));
  }

  /** Yields the workers' replies until the sender is closed. */
  async *replies(): AsyncGenerator<Buffer> {
    while (!this.closed) {
      const popped = await this.listener.blpopBuffer(repliesKey(this.id), LISTEN_S).catch(() => sleep(RETRY_MS));
      if (popped) yield popped[1];
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    this.listener.disconnect();
    // What cannot be removed now expires.
    await Promise.allSettled([this.keepOnly([]), this.redis.del(repliesKey(this.id)), this.queue.close()]);
    this.redis.disconnect();
  }

  private store({ key, content }: Stored): Promise<unknown> {
    const storing = this.redis.set(key, content, "PX", EXPIRY_MS);
    this.stored.set(key, storing);
    storing.catch(() => this.stored.delete(key));
    return storing;
  }
}
