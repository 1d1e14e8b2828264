import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { Validator } from "@cfworker/json-schema";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../../terrain/package-root.js";
import { ownServer, sharedServer, smallStudy } from "./client.js";

const shared = sharedServer();

/** The document lets later releases add fields. Here only those that it describes are allowed. */
function faultsOf(document, schema, value) {
  const text = JSON.stringify({ ...schema, $defs: document.components.schemas });
  const closed = JSON.parse(text.replaceAll("#/components/schemas/", "#/$defs/"), (_, part) =>
    part?.type === "object" ? { additionalProperties: false, ...part } : part,
  );
  const { errors } = new Validator(closed, "2020-12").validate(value);
  const deepest = errors.toSorted((a, b) => b.instanceLocation.length - a.instanceLocation.length);
  return deepest.slice(0, 3).map(({ instanceLocation, error }) => `${instanceLocation}: ${error}`);
}

const read = (name) => readFileSync(new URL(`../study/cases/${name}`, import.meta.url));
const line = [
  [-104.8, 37.5],
  [-104.79, 37.51],
];
const square = { type: "Polygon", coordinates: [[...line, [-104.81, 37.51], line[0]]] };
const LIST = "name,longitude,latitude,power_dbm,colour\nLoud,-104.78,37.5,40,red\nQuiet,-104.8,37.55,-60,\n";
const SITES = [
  { name: "Old", position: [-104.75, 37.52], powerDbm: -40, status: "existing" },
  { name: "Pulsed", position: [-104.78, 37.5], powerDbm: 40, pulseWidthUs: 1, pulseRatePps: 1000 },
  { name: "Dish", position: [-104.8, 37.55], antenna: { pattern: "f699", gainDbi: 38 }, azimuthDeg: 180 },
];
/** These bring out the fields that a plain study's answers lack. */
const VARIED = [
  smallStudy(),
  smallStudy({
    radars: [
      { name: "Scan", system: 5, position: line[0], heightM: 100, overloadThresholdDbm: -40 },
      { name: "Flight", system: 2, route: { type: "LineString", coordinates: line }, altitudeM: 5000 },
      { name: "Range", system: 5, operatingArea: square, heightM: 20 },
    ],
    area: { radiusKm: 4, cellM: 500 },
    sites: [{ name: "Licensed", position: [-104.77, 37.49], powerDbm: -50 }],
  }),
];

test("real answers of every route fit the OpenAPI document, which describes all their fields", async () => {
  const server = await ownServer();
  const document = (await server.get("/api/openapi.json")).json;
  const operations = Object.entries(document.paths).flatMap(([route, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ route, method: method.toUpperCase(), ...operation })),
  );
  const uncalled = new Set(operations.map(({ operationId }) => operationId));
  const faults = [];
  const fits = (label, schema, value) =>
    faults.push(...faultsOf(document, schema, value).map((one) => `${label} ${one}`));
  const component = (name) => ({ $ref: `#/components/schemas/${name}` });

  async function call(request, body?, { headers = {}, status: refused = 0 } = {}) {
    const [method, address] = request.split(" ");
    const { operationId, responses, requestBody } = operations.find(
      (one) => one.method === method && new RegExp(`^${one.route.replace(/{\w+}/g, "[^/?]+")}(\\?|$)`).test(address),
    );
    uncalled.delete(operationId);
    const answer = await server.call(method, address, body, headers);
    expect(refused || Object.keys(responses).map(Number), `${request}: ${answer.error?.message}`).toEqual(
      refused ? answer.status : expect.arrayContaining([answer.status]),
    );
    const { content = {} } = responses[answer.status] ?? responses.default;
    const type = answer.headers.get("content-type")?.split(";")[0];
    if (!("*/*" in content)) expect(Object.keys(content), request).toEqual(type ? [type] : []);
    if (content["application/json"]) fits(request, content["application/json"].schema, answer.json);
    const sent = requestBody?.content["application/json"];
    if (sent && !refused) fits(`the body of ${request}`, sent.schema, body);
    return answer.json;
  }
  async function job(request, body?) {
    const { id } = await call(request, body ?? "");
    await call("GET /api/jobs");
    for (const event of await server.events(id)) fits(`an event of ${request}`, component("Job"), event);
    await call(`GET /api/jobs/${id}/events`);
    return call(`GET /api/jobs/${id}`);
  }

  for (const name of ["openapi.json", "health", "ready", "settings", "systems", "examples", "basemap"])
    await call(`GET /api/${name}`);
  for (const study of VARIED) {
    await call("POST /api/check", study);
    await call("POST /api/zones", study);
    await call("POST /api/path?at=-104.78,37.49&profile=true", study);
    await call("POST /api/review", { study, sites: SITES });
  }
  const [study] = VARIED;
  await call("POST /api/separation", { study, powerDbm: [-20, -15] });
  await job("POST /api/jobs/separation", { study });
  const simulation = { snapshots: 100, weather: "fixed" };
  await call("POST /api/simulation", { study: { ...study, simulation }, sites: SITES });
  await job("POST /api/jobs/simulation", {
    study: { ...study, simulation, deployment: { radiusKm: 2, sitesPerKm2: 1, landOnly: false } },
  });
  for (const route of [
    "towns?bounds=-106,37,-104,39",
    "towns/search?name=Galle",
    "templates/land?at=Galle",
    "templates/ship",
    "templates/air",
  ])
    await call(`GET /api/${route}`);
  await call("POST /api/audit?places=100", study);
  await call("POST /api/zones", { radars: 1 }, { status: 400 });
  await call("POST /api/sites?name=list.csv", LIST);
  await call("POST /api/sites?name=list.csv&preview=true", `${LIST}Bad,x,1,1,\n`);
  await call("POST /api/sites?name=list.csv", `${LIST}Bad,x,1,1,\n`, { status: 400 });
  await call("POST /api/parse/route?name=a.gpx", read("ship-lost-fix.gpx"));
  await call("POST /api/parse/antenna?name=a.adf", read("dish-both-planes.adf"));
  const polygon = JSON.stringify({ type: "Feature", properties: { zone: "sea" }, geometry: square });
  for (const kind of ["operatingArea", "zones", "overlay"]) await call(`POST /api/parse/${kind}?name=a.json`, polygon);

  await job("POST /api/jobs/zones?draft=true", study);
  await job("POST /api/jobs/zones", smallStudy({}, { position: [-100, 40] }));
  await job("POST /api/jobs/audit?places=100", study);
  await job("POST /api/jobs/review", {
    study,
    sites: SITES,
    caseReference: "1/2",
    applicant: "A",
    author: "B",
    date: "Today",
  });
  const { id } = await job("POST /api/jobs/zones", study);
  await call(`DELETE /api/jobs/${id}`);
  fits("summary.json", component("Summary"), await call(`GET /api/results/${id}/summary.json?corners=12`));
  await call(`GET /api/results/${id}/layers/sight`);
  await call(`GET /api/results/${id}/pictures/outlines?every=2`);
  await call(`PUT /api/results/${id}?corners=12`);
  expect(await job(`POST /api/jobs/rerun/${id}`)).toHaveProperty("comparison");
  await call("GET /api/results");
  await call(`DELETE /api/results/${id}`);

  const tile = Buffer.alloc(2 * 1201 * 1201, 1);
  const { source } = await call("PUT /api/terrain/N37W105.hgt", tile);
  const set = Buffer.concat(
    ['--b\r\nContent-Disposition: form-data; name="files"; filename="N38W105.hgt"\r\n\r\n', tile, "\r\n--b--\r\n"].map(
      (part) => Buffer.from(part),
    ),
  );
  await call("PUT /api/terrain/sets/north", set, { headers: { "content-type": "multipart/form-data; boundary=b" } });
  server.put("terrain/broken.tif", "no DEM");
  await call("GET /api/terrain");
  await call("POST /api/terrain/info", { sources: [source, "sample", "copernicus-90"] });
  const sources = `sources=${encodeURIComponent('["sample"]')}`;
  for (const at of ["-104.8,37.5", "0,0"]) await call(`GET /api/terrain/height?at=${at}&${sources}`);
  for (const x of [53, 1]) await call(`GET /api/terrain/relief/8/${x}/99.png?${sources}`);

  const anyVersion = { headers: { "if-match": "*" } };
  await call("POST /api/studies", study);
  await call("PUT /api/studies/small", smallStudy({ terrain: { sources: [source] } }), anyVersion);
  for (const route of ["", "/small", "/small/versions", "/small/versions/1"]) await call(`GET /api/studies${route}`);
  await call("GET /api/terrain/N37W105.hgt/uses");
  await call("DELETE /api/terrain/N37W105.hgt");
  for (const then of ["POST /api/deleted-studies/small/restore", "DELETE /api/deleted-studies/small"]) {
    await call("DELETE /api/studies/small", undefined, anyVersion);
    await call("GET /api/deleted-studies");
    await call(then);
  }
  expect(faults, faults.join("\n")).toEqual([]);
  expect([...uncalled], "routes that need a sample call here").toEqual([]);
});

test("that check finds a field that is undescribed, missing or of another type", async () => {
  const document = (await shared.get("/api/openapi.json")).json;
  const faults = (jobs) => faultsOf(document, document.components.schemas.Health, { status: "ok", jobs }).length;
  expect(faults({ running: 0, queued: 0 })).toBe(0);
  for (const jobs of [{ running: 0, queued: 0, more: 1 }, { running: 0 }, { running: "0", queued: 0 }])
    expect(faults(jobs)).toBeGreaterThan(0);
});

test("no field is marked read-only, which would make generated clients leave out a radar's position", async () => {
  const { json, bytes } = await shared.get("/api/openapi.json");
  expect(json.components.schemas.Study.properties.radars.items.properties).toHaveProperty("position");
  expect(String(bytes)).not.toContain("readOnly");
});

test("the answers' schemas are those of today's types", () => {
  const command = ["--import", "tsx", "build/answer-schemas.ts", "--check"];
  const { status, stderr } = spawnSync(process.execPath, command, { cwd: PACKAGE_ROOT, encoding: "utf8" });
  expect([status, stderr]).toEqual([0, ""]);
});
