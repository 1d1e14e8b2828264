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
  const radars = (count) => smallStudy({ radars: Array(count).fill({ system: 5, position: [-105, 37.5] }) });
  expect((await limited.post("/api/check", radars(limits.radars))).json.faults).toEqual([]);
  expect((await limited.post("/api/zones", radars(limits.radars + 1))).error.field).toBe("radars");
  const long = await limited.post("/api/zones", smallStudy({ name: "x".repeat(10_000) }));
  expect([long.status, long.error.message]).toEqual([413, expect.stringContaining("0.01 MB")]);
});

test("a full queue refuses at once, holds up no quick work, and empties as jobs are cancelled", async () => {
  const { server, endless, downloads } = await stallingServer({ RADARZONE_LIMITS: '{"queuedJobs": 2}' });
  const ids = [];
  for (const study of [endless, endless, endless, smallStudy()]) ids.push(await submit(server, study));
  expect(await load(server)).toEqual({ running: 2, queued: 2 });
  await eventually(downloads).toBe(2);
  for (const route of ["/api/jobs/zones", "/api/zones"]) {
    const refused = await server.post(route, smallStudy());
    expect([refused.status, refused.headers.get("retry-after")]).toEqual([429, "5"]);
  }

  expect((await server.events(await submit(server, smallStudy(), "?draft=true"))).at(-1).state).toBe("done");
  expect((await server.post("/api/path?at=-104.75,37.45", smallStudy())).status).toBe(200);
  expect((await server.post("/api/check", smallStudy())).status).toBe(200);
  expect((await server.get(`/api/jobs/${ids[0]}`)).json).toMatchObject({ state: "running", progress: { fraction: 0 } });
  expect((await server.get(`/api/jobs/${ids[3]}`)).json.state).toBe("queued");

  const watching = server.events(ids[0]);
  for (const id of [ids[2], ids[0], ids[1]])
    expect((await server.call("DELETE", `/api/jobs/${id}`)).json).toEqual({ id, state: "cancelled" });
  expect((await watching).at(-1).state).toBe("cancelled");
  expect((await server.events(ids[3])).at(-1).state).toBe("done");
  await eventually(() => load(server)).toEqual({ running: 0, queued: 0 });
  await eventually(downloads).toBe(0);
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
