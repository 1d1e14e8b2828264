import { expect, test } from "vitest";
import { startWorker } from "../../support/redis.js";
import { leftovers, LONG, midJob, rasterDigest, SMALL, startFleet, terrainFolder } from "./fleet.js";

const SOON = { timeout: 20_000 };
/** So that a slow machine does not turn a recovery into a refusal. */
const PATIENT = { noRedisMs: 60_000, noWorkerMs: 60_000 };

let alone: Promise<string> | undefined;
const longAlone = () => (alone ??= rasterDigest(LONG, terrainFolder()));
const count = (redis, state) => redis.ask((client) => client.llen(`radarzone:sectors:${state}`));

test("a worker killed mid-job has its sectors done by another", async (context) => {
  const folder = terrainFolder();
  const { redis, workers, runner } = await startFleet(context, [folder]);
  let orphaned = 0;
  const replace = async () => {
    await workers[0].stop("SIGKILL");
    orphaned = await count(redis, "active");
    await startWorker(context, redis.url, folder);
  };
  const digest = rasterDigest(LONG, folder, runner, midJob(replace));
  expect(await digest).toBe(await longAlone());
  expect(orphaned).toBeGreaterThan(0);
  await expect.poll(() => leftovers(redis), SOON).toEqual([]);
});

test("a job outlasts a restart in which Redis loses everything", async (context) => {
  const folder = terrainFolder();
  const { redis, workers, runner } = await startFleet(context, [folder, folder], PATIENT);
  const restart = midJob(() => redis.kill().then(redis.start));
  expect(await rasterDigest(LONG, folder, runner, restart)).toBe(await longAlone());
  expect(workers.map((worker) => worker.log()).join()).toContain("connected again");
  await expect.poll(() => leftovers(redis), SOON).toEqual([]);
});

test("a job fails when Redis stays down, and the next succeeds when it is back", async (context) => {
  const folder = terrainFolder();
  const { redis, runner } = await startFleet(context, [folder], { ...PATIENT, noRedisMs: 2000 });
  await expect(rasterDigest(LONG, folder, runner, midJob(redis.kill))).rejects.toThrow(
    `Redis at 127.0.0.1:${redis.port} stopped answering`,
  );
  await redis.start();
  expect(await rasterDigest(SMALL, folder, runner)).toBe(await rasterDigest(SMALL, folder));
});

test("a job fails when Redis falls silent with its connections open", async (context) => {
  const folder = terrainFolder();
  const { redis, runner } = await startFleet(context, [folder], { noRedisMs: 0 });
  await expect(rasterDigest(LONG, folder, runner, midJob(redis.freeze))).rejects.toThrow("stopped answering");
});

test("a job fails when its last worker leaves", async (context) => {
  const folder = terrainFolder();
  const { redis, workers, runner } = await startFleet(context, [folder], { noWorkerMs: 0 });
  await expect(rasterDigest(LONG, folder, runner, midJob(workers[0].stop))).rejects.toThrow("has no worker");
  await expect.poll(() => leftovers(redis), SOON).toEqual([]);
});

test("a job fails when a live worker sends nothing back", async (context) => {
  const folder = terrainFolder();
  const { workers, runner } = await startFleet(context, [folder], { noReplyMs: 500 });
  workers[0].signal("SIGSTOP");
  await expect(rasterDigest(SMALL, folder, runner)).rejects.toThrow("no sector has come back");
});

test("a job fails when Redis is full", async (context) => {
  const folder = terrainFolder();
  const { redis, runner } = await startFleet(context, [folder]);
  await redis.ask((client) => client.config("SET", "maxmemory", "1"));
  await expect(rasterDigest(SMALL, folder, runner)).rejects.toThrow(/refused a command \(OOM/);
});

test("the terrain's recipe is stored once, and cancelling removes it with the waiting sectors", async (context) => {
  const { redis, runner } = await startFleet(context, [], PATIENT);
  const stopping = new AbortController();
  const running = rasterDigest(LONG, terrainFolder(), runner, { signal: stopping.signal });
  await expect.poll(() => count(redis, "wait"), SOON).toBeGreaterThan(10);
  expect(await redis.ask((client) => client.info("commandstats"))).toContain("cmdstat_set:calls=1,");
  const [manifest] = await redis.ask((client) => client.keys("radarzone:ground:*"));
  expect(await redis.ask((client) => client.ttl(manifest))).toBeGreaterThan(0);

  stopping.abort();
  await expect(running).rejects.toMatchObject({ name: "AbortError" });
  expect(await count(redis, "wait")).toBe(0);
  await expect.poll(() => leftovers(redis), SOON).toEqual([]);
});
