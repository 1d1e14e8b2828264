import { expect, test } from "vitest";
import { eventually, sharedServer, smallStudy } from "./client.js";

const server = sharedServer();
const network = (simulation = {}, deployment = {}) =>
  smallStudy({
    transmitter: { ...smallStudy().transmitter, powerDbm: 20 },
    deployment: { radiusKm: 3, sitesPerKm2: 1, ...deployment },
    simulation: { snapshots: 60_000, weather: "fixed", exceedPercent: 0.2, ...simulation },
  });

test("a simulation tells its findings as they come, and can be kept and run again", async () => {
  const { id } = (await server.post("/api/jobs/simulation", { study: network() })).json;
  const events = await server.events(id);
  const { summary } = events.at(-1);
  const [radar] = summary.radars;
  const partials = events.flatMap(({ progress }) => progress?.partial ?? []);
  const counts = partials.map(({ snapshots }) => snapshots);
  expect(counts[0]).toBeLessThan(60_000);
  expect(counts).toEqual(counts.toSorted((one, other) => one - other));
  const { snapshots, ...last } = partials.at(-1);
  expect(snapshots).toBe(60_000);
  expect(radar).toMatchObject(last);
  const steps = new Set(events.flatMap(({ progress }) => progress?.step ?? []));
  expect([...steps].slice(-4)).toEqual(["search", "snapshots", "check-paths", "check"]);

  const file = (name) => server.get(`/api/results/${id}/${name}`);
  expect((await file("sources.float32")).bytes.length).toBe(4 * radar.raster.width * radar.raster.height);
  expect((await file("boundary.geojson?corners=8")).json.features[0].properties.corners).toBeLessThanOrEqual(8);
  const kept = (await server.call("PUT", `/api/results/${id}`)).json;
  expect(kept).toMatchObject({
    kind: "simulation",
    verdict: "fail",
    outline: expect.stringMatching(/snapshots against 1 radar/),
  });
  expect(kept.files).toEqual(expect.arrayContaining(["report.html", "zones.kmz", "zones.gpkg", "distance.csv"]));
  expect((await file("simulation.json")).json).toEqual(summary);
  const again = (await server.post(`/api/jobs/rerun/${id}`, "")).json;
  expect((await server.events(again.id)).at(-1).comparison).toMatchObject({ holds: true });
});

test("a simulation of a list in the data folder can be waited for", async () => {
  server.put("sites.csv", "name,longitude,latitude,power_dbm\nLoud,-104.78,37.5,60\n");
  const { json } = await server.post("/api/simulation", { study: smallStudy(), sites: "sites.csv" });
  expect(json.radars[0]).toMatchObject({ verdict: "fail", sites: [{ name: "Loud", sharePercent: 100 }] });
  expect((await server.get(`/api/results/${json.id}/zones.geojson`)).status).toBe(404);
});

test("a path gives its share of the time", async () => {
  const study = smallStudy({}, { antenna: { pattern: "isotropic", gainDbi: 40 }, frequencyGhz: 16 });
  const [{ maxPowerDbm }] = (await server.post("/api/path?at=-104.78,37.5", study)).json.paths;
  study.transmitter.powerDbm = maxPowerDbm;
  // It is just at the limit in the weather of the study's 10 %.
  const [{ timeShare }] = (await server.post("/api/path?at=-104.78,37.5&timeShare=true", study)).json.paths;
  expect(Math.abs(timeShare.overLimitPercent - 10)).toBeLessThan(0.3);
});

test("a simulation stops when it is cancelled", async () => {
  const study = network({ snapshots: 1e6 }, { sitesPerKm2: 100 });
  const { id } = (await server.post("/api/jobs/simulation", { study })).json;
  await eventually(async () => (await server.get(`/api/jobs/${id}`)).json.progress?.partial).toBeDefined();
  expect((await server.call("DELETE", `/api/jobs/${id}`)).json.state).toBe("cancelled");
  await eventually(async () => (await server.get("/api/health")).json.jobs.running).toBe(0);
});

test.each([
  [{}, /^study: is missing/],
  [{ study: smallStudy(), applicant: "A" }, /not a key of a simulation/],
  [{ study: smallStudy() }, /needs a deployment, sites or both/],
  [{ study: network({}, { radiusKm: 900 }) }, /the limit is 500/],
])("a simulation that cannot be run is refused, case %#", async (body, message) => {
  const { status, error } = await server.post("/api/simulation", body);
  expect([status, error.message]).toEqual([400, expect.stringMatching(message)]);
});
