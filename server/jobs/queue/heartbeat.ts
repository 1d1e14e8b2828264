// Tracks which workers are alive. It uses Redis's clock, so that the machines' clocks need not agree.
import type { Redis } from "ioredis";
import { WORKERS_KEY } from "./protocol.js";

export const HEARTBEAT_MS = 1000;
/** A worker that has been silent for this long is taken for dead, and its sectors go to others. */
export const SILENCE_MS = 10_000;

export interface WorkerInfo {
  id: string;
  threads: number;
}

const member = ({ id, threads }: WorkerInfo): string => `${threads}:${id}`;

async function nowMs(redis: Redis): Promise<number> {
  const [seconds, microseconds] = await redis.time();
  return 1000 * Number(seconds) + Math.floor(Number(microseconds) / 1000);
}

export async function sendHeartbeat(redis: Redis, info: WorkerInfo): Promise<void> {
  const now = await nowMs(redis);
  await Promise.all([
    redis.zadd(WORKERS_KEY, now, member(info)),
    redis.zremrangebyscore(WORKERS_KEY, 0, now - SILENCE_MS),
    redis.pexpire(WORKERS_KEY, SILENCE_MS),
  ]);
}

export async function deregister(redis: Redis, info: WorkerInfo): Promise<void> {
  await redis.zrem(WORKERS_KEY, member(info));
}

/** How many workers are alive, and how many threads they have in all. */
export async function liveWorkers(redis: Redis): Promise<{ workers: number; threads: number }> {
  const members = await redis.zrangebyscore(WORKERS_KEY, (await nowMs(redis)) - SILENCE_MS, "+inf");
  return { workers: members.length, threads: members.reduce((sum, one) => sum + parseInt(one), 0) };
}
