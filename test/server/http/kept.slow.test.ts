import { readdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../support/scratch.js";
import { ownServer, smallStudy } from "./client.js";

const CSV = "name,longitude,latitude,power_dbm\nLoud,-104.78,37.5,40\nQuiet,-104.8,37.55,-60\n";
const SITES = [{ name: "Loud", position: [-104.78, 37.5], powerDbm: 40 }];

const keptIds = async (server) => (await server.get("/api/results")).json.results.map(({ id }) => id);
const rerun = async (server, id) =>
  (await server.events((await server.post(`/api/jobs/rerun/${id}`, "")).json.id)).at(-1);

async function filesOf(server, id, names) {
  const answers = await Promise.all(names.map((name) => server.get(`/api/results/${id}/${name}`)));
  expect(answers.map(({ status }) => status)).toEqual(names.map(() => 200));
  return answers.map(({ bytes, headers }) => [headers.get("content-type"), bytes.toString("base64")]);
}

test("reviews and kept zones open after kill -9 as they did before, and still hold", async () => {
  const dataDir = scratchFolder();
  const first = await ownServer({ dataDir, env: { RADARZONE_LIMITS: '{"results": 1}' } });
  const list = first.put("lists/sites.csv", CSV);
  const review = (await first.post("/api/review", { study: smallStudy(), sites: "lists/sites.csv" })).json;
  const unkept = (await first.post("/api/review?keep=false", { study: smallStudy(), sites: SITES })).json;
  const zones = (await first.post("/api/zones", smallStudy())).json;
  const names = ["zones.geojson", "i-over-n.tif", "summary.json", "report.html", "layers/i-over-n", "layers/sight"];
  names.push("boundary.csv", "boundary.csv?corners=8", "summary.json?corners=8", "i-over-n.tif?corners=8");
  const fromMemory = await filesOf(first, zones.id, names);
  expect((await first.call("PUT", `/api/results/${zones.id}`)).status).toBe(201);
  expect((await first.call("PUT", `/api/results/${zones.id}?corners=8`)).status).toBe(200);
  expect((await first.call("PUT", `/api/results/${unkept.id}`)).status).toBe(410);
  await first.stop("SIGKILL");

  rmSync(list);
  const server = await ownServer({ dataDir });
  expect((await server.get("/api/results")).json.results).toMatchObject([
    { id: zones.id, kind: "zones", name: "Small", corners: [8] },
    { id: review.id, kind: "review", verdict: "fail", outline: "2 sites against 1 radar" },
  ]);
  expect(await filesOf(server, zones.id, names)).toEqual(fromMemory);
  const { id, ...summary } = review;
  expect((await server.get(`/api/results/${id}/review.json`)).json).toEqual(summary);
  expect(await server.events(id)).toEqual([{ id, state: "done", summary }]);
  expect((await server.get(`/api/results/${id}/request.json`)).json.sites).toBe("lists/sites.csv");
  expect((await server.get(`/api/results/${id}/..%2Frecord.json`)).status).toBe(404);
  for (const of of [id, zones.id])
    expect((await rerun(server, of)).comparison).toMatchObject({ of, holds: true, differences: [] });

  expect((await server.call("DELETE", `/api/results/${id}`)).status).toBe(204);
  expect((await server.get(`/api/results/${id}/review.json`)).status).toBe(410);
  expect((await server.call("DELETE", `/api/results/${id}`)).status).toBe(404);
  expect(readdirSync(path.join(dataDir, "kept-results"))).toEqual([zones.id]);
});

/** An SRTM tile at 1000 m, with a wall along 104.75° W. */
function tile(wallM) {
  const bytes = Buffer.alloc(2 * 1201 * 1201);
  for (let cell = 0; cell < 1201 * 1201; cell++)
    bytes.writeInt16BE(1000 + (Math.abs((cell % 1201) - 300) < 4 ? wallM : 0), 2 * cell);
  return bytes;
}

test("a review that passed behind a ridge no longer holds once the DEM has lost the ridge", async () => {
  const server = await ownServer();
  await server.call("PUT", "/api/terrain/N37W105.hgt", tile(800));
  const study = smallStudy({ terrain: { sources: ["terrain/N37W105.hgt"] } });
  const sites = [{ name: "Hidden", position: [-104.7, 37.5], powerDbm: 10 }];
  const { id } = (await server.post("/api/review", { study, sites })).json;
  await server.call("PUT", "/api/terrain/N37W105.hgt?replace=true", tile(0));
  const { comparison } = await rerun(server, id);
  expect(comparison).toMatchObject({ holds: false, changedTerrain: ["terrain/N37W105.hgt"] });
  expect(comparison.differences[0]).toEqual({ field: "verdict", was: "pass", now: "fail" });
  expect(await keptIds(server)).toEqual([id]);

  for (const [name, sources] of [
    ["By file", [{ path: "./terrain/N37W105.hgt" }]],
    ["By folder", ["terrain/"]],
    ["Other", ["terrain/N37W105.hgt.zip", null]],
  ])
    await server.post("/api/studies", { name, terrain: { sources } });
  const uses = (await server.get("/api/terrain/N37W105.hgt/uses")).json;
  expect(uses.studies.map(({ name }) => name).sort()).toEqual(["By file", "By folder"]);
  expect(uses.results).toMatchObject([{ id }]);
});

test("at the quota a review is refused, and nothing is evicted", async () => {
  const request = { study: smallStudy(), sites: SITES };
  const dataDir = scratchFolder();
  const roomy = await ownServer({ dataDir });
  const { id } = (await roomy.post("/api/review", request)).json;
  const { usedBytes } = (await roomy.get("/api/results")).json;
  await roomy.stop();

  const keptBytes = Math.round(2.5 * usedBytes);
  const server = await ownServer({ dataDir, env: { RADARZONE_LIMITS: JSON.stringify({ keptBytes }) } });
  const answers = await Promise.all([1, 2, 3].map(() => server.post("/api/review", request)));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 507, 507]);
  expect(answers.find(({ error }) => error).error.message).toContain("keptBytes");
  expect(await keptIds(server)).toEqual([answers.find(({ error }) => !error).json.id, id]);
  expect(readdirSync(path.join(dataDir, "kept-results"))).toHaveLength(2);
  expect((await server.post("/api/review?keep=false", request)).status).toBe(200);
  await server.call("DELETE", `/api/results/${id}`);
  expect((await server.post("/api/review", request)).status).toBe(200);
});

test("a draft is not kept, and a damaged folder is named and can be deleted", async () => {
  const server = await ownServer();
  const { id } = (await server.post("/api/jobs/zones?draft=true", smallStudy())).json;
  await server.events(id);
  expect((await server.call("PUT", `/api/results/${id}`)).status).toBe(409);
  writeFileSync(server.put(`kept-results/${id}/record.json`, ""), "{ half");
  expect((await server.get("/api/results")).json).toMatchObject({ results: [], damaged: [id] });
  expect((await server.call("DELETE", `/api/results/${id}`)).status).toBe(204);
});

test("after kill -9 at any moment, every review that was acknowledged or is listed opens whole", async () => {
  const dataDir = scratchFolder();
  const acknowledged = new Map();
  const rounds = Number(process.env.KILL_ROUNDS ?? 6);
  for (let round = 0; round < rounds; round++) {
    const server = await ownServer({ dataDir });
    const review = async () => {
      const { status, json } = await server.post("/api/review", { study: smallStudy(), sites: SITES });
      acknowledged.set(json.id, { status, json });
    };
    await review();
    const clients = [1, 2].map(async () => {
      while (
        await review().then(
          () => true,
          () => false,
        )
      );
    });
    await new Promise((resolve) => setTimeout(resolve, (round * 137) % 500));
    await server.stop("SIGKILL");
    await Promise.all(clients);
  }

  const server = await ownServer({ dataDir });
  const { results, damaged } = (await server.get("/api/results")).json;
  expect(damaged).toEqual([]);
  expect(acknowledged.size).toBeGreaterThanOrEqual(rounds);
  for (const [id, answer] of acknowledged)
    expect({ status: 200, json: { id, ...(await server.get(`/api/results/${id}/review.json`)).json } }).toEqual(answer);
  for (const { id, files } of results) {
    await filesOf(server, id, files);
    expect(String((await server.get(`/api/results/${id}/report.html`)).bytes)).toMatch(/<\/html>\s*$/);
  }
});
