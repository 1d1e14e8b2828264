import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { runReview } from "../../../server/index.js";
import { radarzone, writeStudy } from "../../support/command.js";
import { scratchFolder } from "../../support/scratch.js";

const EXAMPLES = path.resolve(import.meta.dirname, "../../../examples");
const STUDY = {
  radars: [{ name: "Ship", system: 3, position: [-40, 30] }],
  transmitter: { frequencyGhz: 16, powerDbm: -20, bandwidthMhz: 20, heightM: 30 },
};

async function review(csv: string, ...flags: string[]) {
  const folder = scratchFolder();
  writeFileSync(path.join(folder, "list.csv"), csv);
  const result = await radarzone(["review", writeStudy(folder, STUDY), "list.csv", ...flags], { cwd: folder });
  return { ...result, folder, read: (name: string) => readFileSync(path.join(folder, "out", name), "utf8") };
}

test("a plain pass exits with 0, and prints what review.json and the library hold", async () => {
  const { status, stdout, read, folder } = await review("name,lon,lat\nA,-40,30.2\n", "--json", "--out", "out");
  expect(status).toBe(0);
  expect(stdout).toBe(read("review.json"));
  const { json } = await runReview(STUDY, [{ name: "A", position: [-40, 30.2] }]);
  expect(JSON.parse(stdout)).toEqual(JSON.parse(JSON.stringify(json)));
  expect(readdirSync(path.join(folder, "out"))).toEqual([
    "decisions.csv",
    "report.html",
    "review.json",
    "sites.csv",
    "sites.geojson",
  ]);
});

test("the example fails in sum though each link passes alone, exits with 3, and gives the remedies", async () => {
  const { status, stdout } = await radarzone(["review", "land.json", "sites.csv"], { cwd: EXAMPLES });
  expect(status).toBe(3);
  expect(stdout).toMatch(/FAIL\. [^]*pass +applied-for +Ranch link[^]*To pass, remove .*Ranch link/);
  expect(stdout).not.toMatch(/ fail /);
});

test("a bad list exits with 2, lists every fault and writes nothing", async () => {
  const { status, stdout, stderr, folder } = await review(
    "name,lon,lat,pulse_width_us,altitude_m\nA,-40,30.2,1,\nB,-40,30.3,2,\n",
    "--out",
    "out",
  );
  expect([status, stdout, existsSync(path.join(folder, "out"))]).toEqual([2, "", false]);
  expect(stderr).toMatch(/^radarzone: list.csv, rows 2, 3, .*pulseRatePps.*\n$/);
});

test("names that look like markup or formulas stay text", async () => {
  const names = ["<script>alert(1)</script>", "=SUM(A1)"];
  const { status, read } = await review(
    `name,lon,lat,power_dbm\n${names[0]},-40,30.2,30\n${names[1]},-40,30.1,30\n`,
    "--out",
    "out",
  );
  expect(status).toBe(3);
  expect(parse(read("sites.csv"), { columns: true }).map(({ name, verdict }) => [name, verdict])).toEqual([
    [names[0], "fail"],
    ["'=SUM(A1)", "fail"],
  ]);
  expect(JSON.parse(read("sites.geojson")).features.map(({ properties }) => properties.name)).toEqual([
    ...names,
    "Ship",
  ]);
  expect(read("report.html")).not.toContain("<script>alert");
});

test("results never overwrite the list, but do overwrite earlier results", async () => {
  const { folder } = await review("name,lon,lat\nA,-40,30.2\n", "--out", "out");
  expect((await radarzone(["review", "study.json", "list.csv", "--out", "out"], { cwd: folder })).status).toBe(0);
  copyFileSync(path.join(folder, "list.csv"), path.join(folder, "sites.csv"));
  const { status, stderr } = await radarzone(["review", "study.json", "sites.csv", "--out", "."], { cwd: folder });
  expect([status, readFileSync(path.join(folder, "sites.csv"), "utf8")]).toEqual([2, "name,lon,lat\nA,-40,30.2\n"]);
  expect(stderr).toMatch(/would overwrite sites.csv/);
});

test("a row's pattern file lies beside the list, and gives the gain toward the radar", async () => {
  const baseDir = scratchFolder();
  mkdirSync(path.join(baseDir, "lists"));
  const cut = Array.from({ length: 360 }, (_, angle) => `${angle} ${Math.min(angle, 360 - angle, 25)}`).join("\n");
  writeFileSync(path.join(baseDir, "lists/dish.msi"), `GAIN 30 dBi\nHORIZONTAL 360\n${cut}\nVERTICAL 360\n${cut}\n`);
  writeFileSync(
    path.join(baseDir, "lists/a.csv"),
    "name,lon,lat,pattern,azimuth\nA,-40,30.2,dish.msi,180\nB,-40,30.2,dish.msi,190\n",
  );
  const { json } = await runReview(STUDY, "lists/a.csv", { baseDir });
  expect(json.radars[0].sites.map(({ budget }) => budget.txGainDbi)).toEqual([
    expect.closeTo(30, 1),
    expect.closeTo(20, 1),
  ]);
  await expect(runReview(STUDY, json.sites)).rejects.toMatchObject({
    faults: [{ row: 1, column: "antenna.file" }, { row: 2 }],
  });
});

test("the case's details reach the report, and each application has its row and its own page", async () => {
  const flags = ["--case-reference", "FS/1", "--applicant", "A & B", "--author", "Office 2", "--date", "3 March"];
  const { stdout, read } = await review(
    "name,lon,lat,power_dbm\nLoud,-40,30.2,30\nQuiet,-40.2,30,-40\n",
    "--out",
    "out",
    ...flags,
  );
  expect(stdout).toMatch(/Loud: GRANT WITH CONDITIONS[^]*Quiet: GRANT\./);
  expect(JSON.parse(read("review.json"))).toMatchObject({
    caseReference: "FS/1",
    applicant: "A & B",
    author: "Office 2",
    date: "3 March",
  });
  expect(parse(read("decisions.csv"), { columns: true })).toMatchObject([
    { name: "Loud", decision: "grant-with-conditions" },
    { name: "Quiet", decision: "grant", granted_power_dbm: "-40" },
  ]);
  const pages = read("report.html").match(/<article[^]*?<\/article>/g);
  expect(pages.map((page) => ["A &amp; B", "Signature", "Loud", "Quiet"].map((text) => page.includes(text)))).toEqual([
    [true, true, true, false],
    [true, true, false, true],
  ]);
  expect(read("report.html")).toMatch(/<pre id="sites">[^<]*<\/pre>\s*<\/section>\s*<\/main>/);
});
