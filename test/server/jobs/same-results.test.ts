import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { radarzone, writeStudy } from "../../support/command.js";
import { startRedis, startWorker } from "../../support/redis.js";
import { scratchFolder } from "../../support/scratch.js";
import { cleanEnvironment, startServer } from "../../support/serve.js";
import { TRANSMITTER } from "../../support/studies.js";
import { digestOf, INLAND, leftovers, sectorsDoneBy, SMALL, terrainFolder } from "./fleet.js";

const route = { type: "LineString", coordinates: [INLAND, [20.02, 15.01], [20.03, 14.99]] };

const STUDIES = {
  "a fixed radar": { ...SMALL, area: { radiusKm: 12, cellM: 30 } },
  "a route": {
    ...SMALL,
    transmitter: { ...TRANSMITTER, frequencyGhz: 16.5 },
    radars: [{ system: 1, route, altitudeM: 900 }],
  },
  "several radars": {
    ...SMALL,
    radars: [
      { name: "Worst", system: 5, position: INLAND, heightM: 30 },
      { name: "Scan", system: 4, position: [20.04, 15.03], heightM: 10, pointing: { mode: "scan", percent: 5 } },
      { name: "Air", system: 2, position: [19.97, 14.96], altitudeM: 1500 },
    ],
  },
  "existing sites": {
    ...SMALL,
    sites: [{ name: "Old", position: [20.03, 15.02], powerDbm: -45 }],
  },
  "the sample terrain": {
    ...SMALL,
    terrain: { sources: ["sample"] },
    radars: [{ system: 5, position: [-105, 37.62], heightM: 100 }],
  },
};

async function filesFrom(study: string, args: string[], env = {}) {
  const out = scratchFolder();
  const { status, stderr } = await radarzone(["zones", study, "--out", out, ...args], {
    env: { ...cleanEnvironment(), ...env },
  });
  expect(status, stderr).toBe(0);
  expect(
    JSON.parse(readFileSync(path.join(out, "summary.json"), "utf8")).areaKm2,
    readFileSync(study, "utf8"),
  ).toBeGreaterThan(0);
  return Object.fromEntries(readdirSync(out).map((name) => [name, digestOf(readFileSync(path.join(out, name)))]));
}

test("one thread, two threads and two workers write the same bytes, and leave nothing in Redis", async (context) => {
  const redis = await startRedis(context);
  const workers = await Promise.all([1, 2].map(() => startWorker(context, redis.url, terrainFolder())));
  const folder = terrainFolder();
  for (const [name, study] of Object.entries(STUDIES)) {
    const file = writeStudy(folder, study);
    const alone = await filesFrom(file, ["--threads", "1"]);
    expect(Object.keys(alone)).toEqual(expect.arrayContaining(["i-over-n.tif", "zones.geojson"]));
    expect(await filesFrom(file, ["--threads", "2"]), name).toEqual(alone);
    expect(await filesFrom(file, [], { RADARZONE_REDIS: redis.url }), name).toEqual(alone);
  }
  await expect.poll(() => leftovers(redis), { timeout: 20_000 }).toEqual([]);
  for (const worker of workers) {
    expect(await worker.stop()).toBe(0);
    expect(sectorsDoneBy(worker)).toBeGreaterThan(0);
  }
});

test("a server says that it has no worker, and draws the command's raster once it has one", async (context) => {
  const redis = await startRedis(context);
  const dataDir = terrainFolder();
  const server = await startServer({ dataDir, args: ["--redis", redis.url] });
  context.onTestFinished(() => server.stop());
  const post = () =>
    fetch(`${server.url}/api/zones`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(SMALL),
    });

  const refused = await post();
  expect(refused.status).toBe(503);
  expect(await refused.text()).toContain(`Redis at 127.0.0.1:${redis.port} has no worker`);

  const worker = await startWorker(context, redis.url, dataDir);
  const { id } = await (await post()).json();
  const raster = await (await fetch(`${server.url}/api/results/${id}/i-over-n.tif`)).bytes();
  expect(digestOf(raster)).toBe((await filesFrom(writeStudy(dataDir, SMALL), ["--threads", "1"]))["i-over-n.tif"]);

  const settings = await (await fetch(`${server.url}/api/settings`)).text();
  expect([await server.stop(), await worker.stop()]).toEqual([0, 0]);
  expect(sectorsDoneBy(worker)).toBeGreaterThan(0);
  expect(settings + server.log() + worker.log()).not.toContain("s3cret");
});
