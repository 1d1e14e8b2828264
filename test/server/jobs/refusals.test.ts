import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../../terrain/package-root.js";
import { radarzone, writeStudy } from "../../support/command.js";
import { REDIS_PASSWORD, startRedis, startWorker } from "../../support/redis.js";
import { scratchFolder } from "../../support/scratch.js";
import { cleanEnvironment } from "../../support/serve.js";
import { demAround, hills } from "../../support/studies.js";
import { INLAND, leftovers, rasterDigest, SMALL, startFleet, terrainFolder } from "./fleet.js";

const run = (args: string[]) => radarzone(args, { env: cleanEnvironment() });
const withSources = (...sources) => ({ ...SMALL, terrain: { sources } });

test("a worker with a different DEM is refused by the file's name, until it has the right one", async (context) => {
  const [own, other] = [terrainFolder(), terrainFolder((east, north) => hills(east, north) + 0.01)];
  const { redis, runner } = await startFleet(context, [other]);
  const out = path.join(own, "out");
  const { status, stderr } = await run(["zones", writeStudy(own, SMALL), "--out", out, "--redis", redis.url]);
  expect(stderr).toMatch(/^radarzone: Worker \S+ refused the study: its dem\/hills\.tif differs \(SHA-256 .*\n$/);
  expect([status, existsSync(out)]).toEqual([2, false]);

  cpSync(path.join(own, "dem"), path.join(other, "dem"), { recursive: true });
  expect(await rasterDigest(SMALL, own, runner)).toBe(await rasterDigest(SMALL, own));
});

test("a worker that lacks a tile, has one more, or reads them in another order is refused", async (context) => {
  const [own, other] = [terrainFolder(), terrainFolder()];
  const { runner } = await startFleet(context, [other]);
  const addPatch = (folder, name) => demAround(INLAND, 2, hills, { cellM: 45, file: path.join(folder, name) });
  for (const folder of [own, other]) cpSync(path.join(folder, "dem"), path.join(folder, "more"), { recursive: true });

  addPatch(own, "dem/a.tif");
  await expect(rasterDigest(SMALL, own, runner)).rejects.toThrow("it has no file like dem/a.tif");
  addPatch(other, "more/a.tif");
  await expect(rasterDigest(withSources("more"), own, runner)).rejects.toThrow("it reads more/a.tif");

  // The same three files, so that only the window's digest can tell.
  const names = ["one.tif", "two.tif"];
  for (const [index, name] of names.entries()) {
    const file = demAround([20 + index / 100, 15], 1, () => 500 + index, { file: path.join(own, name) });
    cpSync(file, path.join(other, names[1 - index]));
  }
  await expect(rasterDigest(withSources(...names, "dem/hills.tif"), own, runner)).rejects.toThrow(
    "it builds different terrain from the same files",
  );
});

test("a worker reads only within its data folder, to which an absolute path may lead", async (context) => {
  const [shared, outside] = [terrainFolder(), terrainFolder()];
  const { redis, runner } = await startFleet(context, [shared]);
  symlinkSync(path.join(outside, "dem"), path.join(shared, "link"));
  for (const source of [path.join(outside, "dem"), path.relative(shared, path.join(outside, "dem")), "link"])
    await expect(rasterDigest(withSources(source), shared, runner)).rejects.toThrow("is outside its data folder");
  const study = withSources(path.join(shared, "dem"));
  expect(await rasterDigest(study, outside, runner)).toBe(await rasterDigest(study, outside));
  await expect.poll(() => leftovers(redis), { timeout: 20_000 }).toEqual([]);
});

test.for([
  ["version", "package.json", (text) => JSON.stringify({ ...JSON.parse(text), version: "99.0.0" })],
  ["build", "dist/server/index.js", (text) => `${text};`],
])("a worker of another %s is refused", async ([, name, change], context) => {
  const [folder, copy] = [terrainFolder(), scratchFolder()];
  for (const part of ["package.json", "dist"])
    cpSync(path.join(PACKAGE_ROOT, part), path.join(copy, part), { recursive: true });
  symlinkSync(path.join(PACKAGE_ROOT, "node_modules"), path.join(copy, "node_modules"));
  writeFileSync(path.join(copy, name), change(readFileSync(path.join(copy, name), "utf8")));
  const { redis, runner } = await startFleet(context, []);
  await startWorker(context, redis.url, folder, { main: path.join(copy, "dist/server/cli/main.js") });
  await expect(rasterDigest(SMALL, folder, runner)).rejects.toThrow(/it runs radarzone \S+ \(build \w+\), not /);
});

test("each command gives one line for a Redis that it cannot use, and never the password", async (context) => {
  const redis = await startRedis(context);
  const folder = terrainFolder();
  const place = `127.0.0.1:${redis.port}`;
  const zones = ["zones", writeStudy(folder, SMALL), "--out", path.join(folder, "out")];
  const [serve, worker] = [["serve", "--port", "0", "--data", folder], ["worker"]];
  const refused = async (command: string[], url: string, message: string) => {
    const { status, stdout, stderr } = await run([...command, "--redis", url]);
    expect(stderr).toContain(message);
    expect(stderr).not.toContain("s3cret");
    expect([status, stdout, stderr.split("\n").length]).toEqual([2, "", 2]);
  };

  await refused(zones, redis.url, `Redis at ${place} has no worker`);
  expect(await leftovers(redis)).toEqual([]);
  await refused(zones, `redis://${place}`, "needs a password");
  await refused(zones, `${redis.url}/99`, "DB index is out of range");
  await refused(worker, `redis://:${REDIS_PASSWORD}@${place}`, "--redis: must be redis://");
  for (const command of [zones, serve, worker])
    await refused(command, `redis://:s3cret-but-wrong@${place}`, "refused the user name or password");
  redis.freeze();
  await refused(zones, redis.url, "cannot be reached (no answer");
  await redis.kill();
  for (const command of [zones, serve, worker]) await refused(command, redis.url, "cannot be reached (ECONNREFUSED)");
  expect(existsSync(path.join(folder, "out"))).toBe(false);
});

test("a worker assumes no address for Redis", async () => {
  expect(await run(["worker"])).toMatchObject({ status: 2, stderr: expect.stringContaining("--redis: is missing") });
});
