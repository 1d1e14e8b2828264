import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { fromArrayBuffer } from "geotiff";
import { expect, test } from "vitest";
import { SCHEMAS } from "../../../server/http/schemas.js";
import { scratchFolder } from "../../support/scratch.js";
import { demAround, hills } from "../../support/studies.js";
import { runCommand, sharedServer, smallStudy } from "./client.js";

const server = sharedServer({ env: { RADARZONE_THREADS: "2" } });

const floats = (bytes) => new Float32Array(Uint8Array.from(bytes).buffer);

test("a saved study gives the same files, byte for byte, through the service and the command line", async () => {
  demAround([20, 50], 7, hills, { file: path.join(server.dataDir, "terrain/hills.tif") });
  const radars = [20, 20.02].map((longitude) => ({ system: 5, position: [longitude, 50], heightM: 40 }));
  const study = smallStudy({ terrain: { sources: ["terrain/"] }, radars, area: { radiusKm: 4, cellM: 200 } });
  const saved = await server.post("/api/studies", study);
  const out = scratchFolder();
  const command = await runCommand(["zones", path.join(server.dataDir, `${saved.json.id}.study.json`), "--out", out]);
  expect(command.status).toBe(0);

  // The second run is drawn from kept path losses.
  await server.post("/api/zones", { ...study, transmitter: { ...study.transmitter, powerDbm: -18 } });
  const { json } = await server.post("/api/zones", study);
  SCHEMAS.Zones.parse(json);
  expect(json.summary.areaKm2).toBeGreaterThan(1);
  expect(json.geojson).toEqual(JSON.parse(readFileSync(path.join(out, "zones.geojson"), "utf8")));
  expect(readdirSync(out)).toEqual(expect.arrayContaining(["i-over-n.tif", "governing-radar.tif", "summary.json"]));
  for (const name of readdirSync(out)) {
    const { bytes } = await server.get(`/api/results/${json.id}/${name}`);
    expect(bytes.equals(readFileSync(path.join(out, name))), name).toBe(true);
  }
});

test("layers hold the GeoTIFFs' values on the summary's grid, however often they are asked for", async () => {
  const { id, summary } = (await server.post("/api/zones", smallStudy())).json;
  const { width, height, noData } = summary.raster;
  for (const name of ["i-over-n", "max-eirp", "i-over-n"]) {
    const tiff = await fromArrayBuffer(
      Uint8Array.from((await server.get(`/api/results/${id}/${name}.tif`)).bytes).buffer,
    );
    const [expected] = await (await tiff.getImage()).readRasters();
    const values = floats((await server.get(`/api/results/${id}/layers/${name}`)).bytes);
    expect(values.length).toBe(width * height);
    expect(values).toEqual(expected);
  }
  const sight = floats((await server.get(`/api/results/${id}/layers/sight`)).bytes);
  expect(sight[0]).toBe(noData);
  expect(sight[Math.floor(height / 2) * width + Math.floor(width / 2) + 1]).toBe(1);
});

test("a download is named after the study, with nothing that could leave the header or the folder", async () => {
  const { id } = (await server.post("/api/zones", smallStudy({ name: '../A "b"\r\nX: y' }))).json;
  const { headers } = await server.get(`/api/results/${id}/zones.geojson?download=true`);
  expect(headers.get("content-disposition")).toMatch(/^attachment; filename="?a-b-x-y-zones\.geojson"?$/);
  expect(headers.get("content-type")).toBe("application/geo+json");
  expect(headers.get("content-security-policy")).toContain("default-src 'none'");
  expect((await server.get(`/api/results/${id}/constructor`)).status).toBe(404);
});

test("a path is the command line's, and has its budget's lines with the profile", async () => {
  const file = server.put("path.json", smallStudy());
  const command = await runCommand(["path", file, "--at=-104.75,37.45", "--json"]);
  expect((await server.post("/api/path?at=-104.75,37.45", smallStudy())).json).toEqual(JSON.parse(command.stdout));
  const { json } = await server.post("/api/path?at=-104.75,37.45&profile=true", smallStudy());
  const [budget] = SCHEMAS.Paths.parse(json).paths;
  expect(budget.profile).toBeDefined();
  expect(budget.lines.find(({ label }) => label === "I/N").value).toBe(budget.iOverNDb);
});

test("a check gives the defaults and the receiver's figures", async () => {
  const { json } = await server.post("/api/check", smallStudy({}, { ifBandwidthMhz: 5, noiseFigureDb: 4 }));
  SCHEMAS.Check.parse(json);
  expect(json.faults).toEqual([]);
  expect(json.study.propagation.timePercent).toBe(10);
  // kT at 290 K is −113.975 dBm in 1 MHz, and a tenth of the emission passes.
  expect(json.radars[0].noiseDbm).toBeCloseTo(-113.975 + 6.99 + 4, 2);
  expect(json.radars[0].thresholdDbm).toBeCloseTo(-108.985, 2);
  expect(json.radars[0].fdrDb).toBe(10);
});

test("a check lists every fault, and reads the files that a study names", async () => {
  const faulty = smallStudy({ criterionDb: "six" }, { position: [37.5, -104.8] });
  const { status, json } = await server.post("/api/check", faulty);
  expect(status).toBe(200);
  expect(json.faults.map(({ field }) => field)).toEqual(["radars[0].position", "criterionDb"]);
  expect(json.study).toBeUndefined();

  const flying = smallStudy({ radars: [{ system: 1, route: "leg.geojson", altitudeM: 5000 }] });
  expect((await server.post("/api/check", flying)).json.faults).toEqual([
    { field: "radars[0].route", message: expect.stringMatching(/^leg.geojson: there is no such file/) },
  ]);
  server.put("leg.geojson", {
    type: "LineString",
    coordinates: [
      [-104.8, 37.5],
      [-104.7, 37.5],
    ],
  });
  expect((await server.post("/api/check", flying)).json.faults).toEqual([]);
});

test.each([
  ["an unknown key", smallStudy({}, { hieghtM: 3 }), "radars[0].hieghtM", /heightM/],
  ["swapped coordinates", smallStudy({}, { position: [37.5, -104.8] }), "radars[0].position", /latitude/],
  ["a radar off the terrain", smallStudy({}, { position: [-100, 40] }), "radars[0].position", /terrain/],
  [
    "an altitude under the ground",
    smallStudy({}, { heightM: undefined, altitudeM: 100 }),
    "radars[0].altitudeM",
    /ground/,
  ],
  [
    "a frequency in MHz",
    smallStudy({ transmitter: { frequencyGhz: 16000, powerDbm: 0, bandwidthMhz: 5, heightM: 9 } }),
    "transmitter.frequencyGhz",
    /MHz/,
  ],
])("%s gets 400 naming the field", async (_, study, field, advice) => {
  for (const route of ["/api/zones", "/api/path?at=-104.75,37.45"]) {
    const { status, json } = await server.post(route, study);
    expect(status).toBe(400);
    expect(SCHEMAS.Error.parse(json).error.field).toBe(field);
    expect(json.error.message).toMatch(advice);
  }
});

test("a want of terrain has a code, so that the page can offer some", async () => {
  const { error } = await server.post("/api/zones", smallStudy({}, { position: [-100, 40] }));
  expect(error.code).toBe("missing-terrain");
});

test("a file that is no TIFF, and a body that is no JSON, are named and placed", async () => {
  server.put("notes.tif", "not a picture");
  const noTiff = await server.post("/api/zones", smallStudy({ terrain: { sources: ["notes.tif"] } }));
  expect([noTiff.status, noTiff.error.message]).toEqual([400, expect.stringContaining("notes.tif is not a GeoTIFF")]);
  const noJson = await server.post("/api/jobs/zones", '{\n"name": "a",\n}');
  expect([noJson.status, noJson.error.message]).toEqual([400, expect.stringContaining("line 3, column 1")]);
  expect((await server.post("/api/zones", undefined)).error.message).toContain("is empty");
});

test.each([
  ["/api/path", "at"],
  ["/api/path?at=,", "at"],
  ["/api/path?at=37.5,-104.8", "at"],
  ["/api/path?at=-104.7,37.4&at=1,2", "at"],
  ["/api/path?at=-104.7,37.4&profile=perhaps", "profile"],
  ["/api/parse/poem", "kind"],
])("%s is refused for its %s", async (route, field) => {
  const { status, error } = await server.post(route, smallStudy());
  expect([status, error.field]).toEqual([400, field]);
});

test("a file is parsed into what goes inline in a study", async () => {
  const gpx = '<gpx><rte><rtept lon="-104.8" lat="37.5"/><rtept lon="-104.7" lat="37.6"/></rte></gpx>';
  expect((await server.post("/api/parse/route?name=leg.gpx", gpx)).json).toEqual({
    type: "LineString",
    coordinates: [
      [-104.8, 37.5],
      [-104.7, 37.6],
    ],
  });
  expect((await server.post("/api/parse/antenna?name=leg.gpx", gpx)).error.message).toMatch(/^leg.gpx: .*MSI/);
});

test("every example that is offered passes its check, and the land one comes first", async () => {
  const examples = SCHEMAS.Example.array().parse((await server.get("/api/examples")).json);
  expect(examples[0].id).toBe("land");
  for (const { study } of (await server.get("/api/examples")).json)
    expect((await server.post("/api/check", study)).json.faults).toEqual([]);
});

test("the OpenAPI document has the study's schema and the routes of the manual, and its references resolve", async () => {
  const { json, bytes } = await server.get("/api/openapi.json");
  expect(json.components.schemas.Study.required).toEqual(["radars", "transmitter"]);
  for (const [, name] of bytes.toString().matchAll(/"\$ref":"#\/components\/schemas\/([^"]*)"/g))
    expect(json.components.schemas).toHaveProperty([name]);
  const operations = Object.entries(json.paths).flatMap(([route, methods]) =>
    Object.entries(methods).map(([method, { parameters }]) => {
      const declared = parameters.filter((one) => one.in === "path" && one.required).map(({ name }) => `{${name}}`);
      expect(declared).toEqual(route.match(/{\w+}/g) ?? []);
      return `${method.toUpperCase()} ${route}`;
    }),
  );
  const manual = readFileSync(path.resolve(import.meta.dirname, "../../../docs/api.md"), "utf8");
  const documented = [...manual.matchAll(/^\| `([A-Z]+ \/api\/[^`?[]+)/gm)].map(([, operation]) => operation);
  expect(operations.sort()).toEqual(documented.sort());
});

test("an unknown route, a wrong method and a broken address are told in JSON", async () => {
  expect((await server.get("/api/nothing")).error.code).toBe("not-found");
  const wrong = await server.get("/api/zones");
  expect([wrong.status, wrong.headers.get("allow")]).toEqual([405, "POST"]);
  expect((await server.get("/api/jobs/%E0%A4%A")).status).toBe(400);
});
