import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { pack, unpack } from "../../../server/jobs/queue/packing.js";
import { BASE_STATION } from "../../support/base-station.js";
import { radarzone, writeStudy } from "../../support/command.js";
import { startRedis, startWorker } from "../../support/redis.js";
import { scratchFolder } from "../../support/scratch.js";
import { cleanEnvironment } from "../../support/serve.js";
import { near, OPEN_OCEAN, TRANSMITTER } from "../../support/studies.js";
import { ownServer } from "../http/client.js";
import { digestOf, INLAND, leftovers, sectorsDoneBy, SMALL, terrainFolder } from "./fleet.js";

const SITES = [1, 2, 3].map((step) => ({
  name: `S${step}`,
  position: [INLAND[0] + step / 100, INLAND[1]],
  powerDbm: 0,
}));
// A review goes to workers only if it has thousands of paths.
const SHIP = {
  radars: [
    { system: 3, route: { type: "LineString", coordinates: [near(OPEN_OCEAN, -40, 0), near(OPEN_OCEAN, 40, 0)] } },
  ],
  transmitter: TRANSMITTER,
};
const LISTED = Array.from({ length: 60 }, (_, i) => `L${i},${near(OPEN_OCEAN, i - 30, 5).join()}`);
const STUDY = {
  ...SMALL,
  transmitter: { ...BASE_STATION, powerDbm: 60 },
  sites: SITES,
  deployment: { radiusKm: 1, sitesPerKm2: 120, sectors: 3, activePercent: 50 },
  simulation: { snapshots: 1200, weather: "fixed" },
};

test("packing keeps every bit, and can put arrays in shared memory", () => {
  const value = {
    zero: -0,
    none: undefined,
    odd: Uint8Array.of(1, 2, 3),
    wide: Float64Array.of(NaN, -Infinity, 5e-324).subarray(1),
  };
  expect(unpack(pack(value))).toStrictEqual(value);
  const { wide } = unpack(pack(value), SharedArrayBuffer);
  expect([wide.buffer instanceof SharedArrayBuffer, ...wide]).toEqual([true, -Infinity, 5e-324]);
});

test("a simulation and a review have the same bytes on one thread, two, and workers, from the command and the service", async (context) => {
  const redis = await startRedis(context);
  const workers = await Promise.all([1, 2].map(() => startWorker(context, redis.url, terrainFolder())));
  const dataDir = terrainFolder();
  const study = writeStudy(dataDir, STUDY);
  async function filesFrom(command: string[], flags: string[]) {
    const out = scratchFolder();
    const { status, stderr } = await radarzone([...command, "--out", out, ...flags], { env: cleanEnvironment() });
    expect(status, stderr).toBe(3);
    return Object.fromEntries(readdirSync(out).map((name) => [name, digestOf(readFileSync(path.join(out, name)))]));
  }
  const alone = await filesFrom(["simulate", study], ["--threads", "1"]);
  expect(await filesFrom(["simulate", study], ["--threads", "2"])).toEqual(alone);
  expect(await filesFrom(["simulate", study], ["--redis", redis.url])).toEqual(alone);

  writeFileSync(path.join(dataDir, "sites.csv"), ["name,longitude,latitude", ...LISTED].join("\n"));
  const review = ["review", writeStudy(dataDir, SHIP, "ship.json"), path.join(dataDir, "sites.csv")];
  const tasksSent = async () => Number(await redis.ask((client) => client.get("radarzone:sectors:id")));
  const before = await tasksSent();
  expect(await filesFrom(review, ["--redis", redis.url])).toEqual(await filesFrom(review, ["--threads", "1"]));
  expect(await tasksSent()).toBeGreaterThan(before);

  // Redis loses all it holds while the service's job is under way.
  const server = await ownServer({ dataDir, args: ["--redis", redis.url] });
  const { id } = (await server.post("/api/jobs/simulation", { study: STUDY })).json;
  await expect
    .poll(() => redis.ask((client) => client.keys("*:shared:*")), { timeout: 20_000, interval: 10 })
    .not.toEqual([]);
  await redis.ask((client) => client.flushall());
  expect((await server.events(id)).at(-1).state).toBe("done");
  for (const name of ["simulation.json", "sources.tif", "zones.geojson"])
    expect(digestOf((await server.get(`/api/results/${id}/${name}`)).bytes), name).toBe(alone[name]);

  await expect.poll(() => leftovers(redis), { timeout: 20_000 }).toEqual([]);
  for (const worker of workers) {
    expect(await worker.stop()).toBe(0);
    expect(sectorsDoneBy(worker)).toBeGreaterThan(0);
  }
});
