import { Redis, type RedisOptions } from "ioredis";
import { reasonOf, type RedisAddress, redisName } from "./address.js";
import { QueueError } from "./queue-error.js";

const CONNECTING_MS = 5000;
const RECONNECT_MS = 500;

/** Whether Redis itself said no, so that trying again would not help. */
export function isRefusal(error: unknown): boolean {
  return error instanceof Error && error.name === "ReplyError" && !/^(LOADING|BUSY)/.test(error.message);
}

export function redisFailure(error: unknown, address: RedisAddress): QueueError {
  const name = redisName(address);
  const { message } = error as Error;
  if (/^(WRONGPASS|NOAUTH|ERR invalid password)/.test(message)) {
    const fault = address.password === undefined ? "needs a password" : "refused the user name or password";
    return new QueueError(`${name} ${fault}; give it as redis://:PASSWORD@HOST:PORT`);
  }
  const reason = reasonOf(error, address);
  if (isRefusal(error)) return new QueueError(`${name} refused a command (${reason}); check its settings`);
  return new QueueError(`${name} cannot be reached (${reason}); check the address, and that Redis is running`);
}

/** Rejects if the first attempt fails. Once connected, the client reconnects for ever. */
export async function connect(address: RedisAddress, options: RedisOptions): Promise<Redis> {
  const redis = new Redis({
    ...address,
    ...options,
    protocol: 2,
    lazyConnect: true,
    connectTimeout: CONNECTING_MS,
    disconnectTimeout: 0,
    retryStrategy: () => RECONNECT_MS,
  });
  let deadline: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      deadline = setTimeout(() => reject(new Error(`no answer in ${CONNECTING_MS / 1000} s`)), CONNECTING_MS);
      // The listener is never removed, since ioredis prints any error that has no listener.
      redis.on("error", reject).connect().then(resolve, reject);
    });
    return redis;
  } catch (error) {
    redis.disconnect();
    throw redisFailure(error, address);
  } finally {
    clearTimeout(deadline);
  }
}
