import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { SCHEMAS } from "../../../server/http/schemas.js";
import { scratchFolder } from "../../support/scratch.js";
import { runCommand, sharedServer, smallStudy } from "./client.js";

const server = sharedServer({ env: { RADARZONE_LIMITS: '{"sites": 4, "siteRadarPairs": 6}' } });

const CSV = "name,longitude,latitude,power_dbm\nLoud,-104.78,37.5,40\nQuiet,-104.8,37.55,-60\n";
const sitesOf = (count) =>
  Array.from({ length: count }, (_, i) => ({ name: `S${i}`, position: [-104.7, 37.5 + i / 100] }));

test("a review's files are the command line's, byte for byte", async () => {
  const out = scratchFolder();
  const files = [server.put("study.json", smallStudy()), server.put("lists/sites.csv", CSV)];
  expect((await runCommand(["review", ...files, "--out", out])).status).toBe(3);
  const { json } = await server.post("/api/review", { study: smallStudy(), sites: "lists/sites.csv" });
  const { id, ...review } = SCHEMAS.Review.parse(json);
  expect(review).toEqual(JSON.parse(readFileSync(path.join(out, "review.json"), "utf8")));
  expect(readdirSync(out).sort()).toEqual([
    "decisions.csv",
    "report.html",
    "review.json",
    "sites.csv",
    "sites.geojson",
  ]);
  for (const name of readdirSync(out))
    expect(String((await server.get(`/api/results/${id}/${name}`)).bytes)).toBe(
      readFileSync(path.join(out, name), "utf8"),
    );

  const { headers } = await server.get(`/api/results/${id}/report.html`);
  expect(headers.get("content-security-policy")).toMatch(/^default-src 'none';(?!.*script-src)/);
  expect((await server.get(`/api/results/${id}/layers/sight`)).status).toBe(404);
});

test("a list that the server has read is reviewed as a job", async () => {
  const { sites } = SCHEMAS.Sites.parse((await server.post("/api/sites?name=list.csv", CSV)).json);
  const { id } = (await server.post("/api/jobs/review", { study: smallStudy(), sites })).json;
  const { summary } = SCHEMAS.Job.parse((await server.events(id)).at(-1));
  expect(summary.radars[0].sites.map(({ name, verdict }) => `${name} ${verdict}`)).toEqual(["Loud fail", "Quiet pass"]);
});

test("a list's faults are all told, by row and column", async () => {
  const faulty = "name,longitude,latitude,power_dbm\nA,-104.78,37.5,loud\nB,-104.8,37.5,0\nC,-104.8,,0\n";
  const { status, json } = await server.post("/api/sites?name=list.csv", faulty);
  expect(status).toBe(400);
  expect(SCHEMAS.Error.parse(json).error.faults).toMatchObject([
    { row: 2, column: "power_dbm" },
    { row: 4, column: "latitude" },
  ]);
});

test.each([
  ["no study", smallStudy(), "study"],
  ["no sites", { study: smallStudy() }, "sites"],
  ["a faulty study", { study: smallStudy({ criterionDb: "x" }), sites: sitesOf(1) }, "criterionDb"],
  ["too many sites", { study: smallStudy(), sites: sitesOf(5) }, "sites"],
  [
    "too many pairs",
    { study: smallStudy({ radars: Array(2).fill({ system: 5, position: [-105, 37.5] }) }), sites: sitesOf(4) },
    "sites",
  ],
])("a review with %s is refused before it is queued", async (_, request, field) => {
  const { status, error } = await server.post("/api/jobs/review", request);
  expect([status, error.field]).toEqual([400, field]);
});

test("a site list, and the pattern files that it names, are confined to the data folder", async () => {
  const withPattern = [{ ...sitesOf(1)[0], antenna: { file: "../dish.msi" } }];
  for (const request of [
    { study: smallStudy(), sites: "../sites.csv" },
    { study: smallStudy(), sites: withPattern },
    { study: smallStudy({ sites: "../sites.csv" }), sites: sitesOf(1) },
  ])
    expect((await server.post("/api/review", request)).error.message).toContain("leads out of the data folder");
});

test("the case's details are taken from the request, and must be text", async () => {
  const request = { study: smallStudy(), sites: sitesOf(1), caseReference: " FS/1 ", author: "" };
  const { json } = await server.post("/api/review", request);
  expect([json.caseReference, json.author]).toEqual(["FS/1", undefined]);
  const refused = await server.post("/api/review", { ...request, date: 2026 });
  expect([refused.status, refused.json.error.field]).toEqual([400, "date"]);
});
