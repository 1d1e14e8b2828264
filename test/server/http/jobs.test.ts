import { expect, test } from "vitest";
import { SCHEMAS } from "../../../server/http/schemas.js";
import { eventually, sharedServer, smallStudy, stallingServer } from "./client.js";

const limited = sharedServer({
  env: { RADARZONE_LIMITS: JSON.stringify({ results: 2, cells: 200_000, bodyBytes: 10_000 }) },
});

const submit = async (server, study, query = "") => (await server.post(`/api/jobs/zones${query}`, study)).json.id;
const load = async (server) => (await server.get("/api/health")).json.jobs;

test("a job's events end at its summary, which a late listener gets too", async () => {
  const accepted = await limited.post("/api/jobs/zones", smallStudy());
  expect(accepted.status).toBe(202);
  const { id } = accepted.json;
  const events = SCHEMAS.Job.array().parse(await limited.events(id));
  expect(events.map(({ state }) => state).join(" ")).toMatch(/^(queued )*(running )*done$/);
  const final = (await limited.get(`/api/jobs/${id}`)).json;
  expect(final).toEqual({ id, state: "done", summary: (await limited.get(`/api/results/${id}/summary.json`)).json });
  expect(await limited.events(id)).toEqual([final]);
  expect((await limited.call("DELETE", `/api/jobs/${id}`)).json.state).toBe("done");
});

test("a draft is coarser, and says so in its summary and its downloads' names", async () => {
  const id = await submit(limited, smallStudy({ area: { radiusKm: 20, cellM: 50 } }), "?draft=true");
  const { summary } = (await limited.events(id)).at(-1);
  expect(summary.draft).toBe(true);
  expect(summary.raster.cellM).toBeGreaterThan(100);
  const { headers } = await limited.get(`/api/results/${id}/zones.geojson?download=true`);
  expect(headers.get("content-disposition")).toContain("small-draft-zones.geojson");
});

test("a fault in the study is refused at once, and one found on the terrain fails the job", async () => {
  expect((await limited.post("/api/jobs/zones", smallStudy({ nmae: "x" }))).error.field).toBe("nmae");
  const id = await submit(limited, smallStudy({}, { position: [-100, 40] }));
  expect((await limited.events(id)).at(-1)).toMatchObject({ state: "failed", error: { code: "missing-terrain" } });
  expect((await limited.get(`/api/results/${id}/zones.geojson`)).status).toBe(409);
});

test("the result least lately used is evicted, with advice", async () => {
  const run = async () => (await limited.post("/api/zones", smallStudy())).json.id;
  const file = (id) => limited.get(`/api/results/${id}/separation.csv`);
  const [first, second] = [await run(), await run()];
  await file(first);
  await run();
  expect((await file(first)).status).toBe(200);
  const gone = await file(second);
  expect([gone.status, gone.error.message]).toEqual([410, expect.stringContaining("run the study again")]);
  expect((await file("never")).status).toBe(404);
});

test("the limits on cells, radars and bodies are stated and held", async () => {
  const { limits } = SCHEMAS.Settings.parse((await limited.get("/api/settings")).json);
  expect(limits).toMatchObject({ cells: 200_000, bodyBytes: 10_000 });
  const fine = await limited.post("/api/zones", smallStudy({ area: { radiusKm: 8, cellM: 20 } }));
  expect([fine.status, fine.error.field]).toEqual([400, "area.cellM"]);
  const radars = (count) => smallStudy({ area: {}, radars: Array(count).fill({ system: 5, position: [-105, 37.5] }) });
  expect((await limited.post("/api/check", radars(limits.radars))).json.faults).toEqual([]);
  expect((await limited.post("/api/zones", radars(limits.radars + 1))).error.field).toBe("radars");
  const long = await limited.post("/api/zones", smallStudy({ name: "x".repeat(10_000) }));
  expect([long.status, long.error.message]).toEqual([413, expect.stringContaining("0.01 MB")]);
});

test("a study over the cell limit is a fault at the check, and makes no job", async () => {
  // 16 km across in cells of 20 m is 640 000 cells. The route is 44 km by 33 km, which is 580 000 cells of 50 m.
  const route = {
    type: "LineString",
    coordinates: [
      [-105, 37.3],
      [-104.5, 37.6],
    ],
  };
  for (const study of [
    smallStudy({ area: { radiusKm: 8, cellM: 20 } }),
    smallStudy({ area: { cellM: 50 } }, { position: undefined, route }),
  ]) {
    const before = (await limited.get("/api/jobs")).json;
    expect((await limited.post("/api/check", study)).json.faults).toEqual([
      { field: "area.cellM", message: expect.stringContaining("the limit is 0.2 million") },
    ]);
    for (const kind of ["zones", "audit"]) expect((await limited.post(`/api/jobs/${kind}`, study)).status).toBe(400);
    expect((await limited.get("/api/jobs")).json).toEqual(before);
  }
  expect((await limited.post("/api/check", smallStudy({ area: { radiusKm: 8, cellM: 40 } }))).json.faults).toEqual([]);
});

const LARGE = { area: { radiusKm: 30, cellM: 10 } };
const places = async (server) =>
  (await server.get("/api/jobs")).json.map(({ id, state, queuePosition }) => [id, queuePosition ?? state]);

test("a full queue of large jobs refuses at once, holds up no small work, and empties as jobs are cancelled", async () => {
  const { server, endless, downloads } = await stallingServer({ RADARZONE_LIMITS: '{"queuedJobs": 2}' });
  const large = { ...endless, ...LARGE };
  const ids = [];
  for (let count = 0; count < 4; count++) ids.push(await submit(server, large));
  expect(await load(server)).toEqual({ running: 2, queued: 2 });
  expect(await places(server)).toEqual(["running", "running", 1, 2].map((place, index) => [ids[index], place]));
  await eventually(downloads).toBe(2);
  for (const route of ["/api/jobs/zones", "/api/zones"]) {
    const refused = await server.post(route, large);
    expect([refused.status, refused.headers.get("retry-after")]).toEqual([429, "5"]);
  }

  const small = (await server.post("/api/zones", smallStudy())).json;
  expect((await server.get(`/api/results/${small.id}/summary.json`)).json).toEqual(small.summary);
  const sites = [{ name: "A", position: [-104.75, 37.45] }];
  expect((await server.post("/api/review", { study: smallStudy(), sites })).status).toBe(200);
  expect((await server.events(await submit(server, smallStudy(), "?draft=true"))).at(-1).state).toBe("done");
  expect((await server.post("/api/path?at=-104.75,37.45", smallStudy())).status).toBe(200);
  expect((await server.post("/api/check", smallStudy())).status).toBe(200);
  expect((await server.get(`/api/jobs/${ids[0]}`)).json).toMatchObject({ state: "running", progress: { fraction: 0 } });

  const cancel = async (id) =>
    expect((await server.call("DELETE", `/api/jobs/${id}`)).json).toEqual({ id, state: "cancelled" });
  const watching = server.events(ids[0]);
  await cancel(ids[2]);
  expect((await server.get(`/api/jobs/${ids[3]}`)).json).toEqual({ id: ids[3], state: "queued", queuePosition: 1 });
  await cancel(ids[0]);
  expect((await watching).at(-1).state).toBe("cancelled");
  await eventually(() => places(server)).toContainEqual([ids[3], "running"]);
  for (const id of [ids[1], ids[3]]) await cancel(id);
  await eventually(() => load(server)).toEqual({ running: 0, queued: 0 });
  await eventually(downloads).toBe(0);
});

test("a job that only looked small gives way to one that is, and queues with the large ones", async () => {
  const { server, endless } = await stallingServer();
  const ids = [];
  for (let count = 0; count < 4; count++) ids.push(await submit(server, endless));
  expect((await server.post("/api/zones", smallStudy())).status).toBe(200);
  expect((await places(server)).slice(0, 2)).toEqual([
    [ids[0], "running"],
    [ids[1], "running"],
  ]);
  expect(await places(server)).toContainEqual([ids[2], 1]);
});

test("hanging up on a route that waits stops its work, and a signal fails the rest and exits cleanly", async () => {
  const { server, endless, downloads } = await stallingServer();
  for (const route of ["/api/zones", "/api/path?at=-104.75,37.45"]) {
    const hangUp = new AbortController();
    const waiting = fetch(server.url + route, { method: "POST", body: JSON.stringify(endless), signal: hangUp.signal });
    await eventually(downloads).toBe(1);
    hangUp.abort();
    await expect(waiting).rejects.toThrow();
    await eventually(downloads).toBe(0);
  }
  await eventually(() => load(server)).toEqual({ running: 0, queued: 0 });

  const waiting = server.post("/api/zones", endless);
  const events = await fetch(`${server.url}/api/jobs/${await submit(server, endless)}/events`);
  await eventually(downloads).toBe(2);
  const status = server.stop("SIGINT");
  expect(await waiting).toMatchObject({ status: 503, error: { message: expect.stringContaining("shutting down") } });
  expect(await events.text()).toContain('"state":"failed"');
  expect(await status).toBe(0);
  const log = server
    .log()
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(log.filter(({ msg }) => msg === "job ended").map(({ state }) => state)).toEqual([
    "cancelled",
    "failed",
    "failed",
  ]);
  expect(server.log()).not.toContain("104.75");
});

test("a separation table is a job whose rows are the zones of its values, and bad values are refused at once", async () => {
  const { id, rows } = (await limited.post("/api/separation", { study: smallStudy(), powerDbm: [-25, -15] })).json;
  expect(String((await limited.get(`/api/results/${id}/separation-table.csv`)).bytes)).toContain("separation_km");
  const { summary } = (await limited.post("/api/zones", smallStudy())).json;
  expect(rows[1].areaKm2).toBeCloseTo(summary.areaKm2, 2);
  expect(rows[0].areaKm2).toBeLessThan(rows[1].areaKm2);
  const { status, error } = await limited.post("/api/jobs/separation", { study: smallStudy(), powerDbm: [] });
  expect([status, error.field]).toEqual([400, "powerDbm"]);
});
