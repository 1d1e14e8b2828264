import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { destination } from "../../../terrain/geodesy.js";
import { askGdal, radarzone, writeStudy } from "../../support/command.js";
import { outsideTool } from "../../support/outside.js";
import { scratchFolder } from "../../support/scratch.js";
import { OPEN_OCEAN, PLAIN_RADAR, TRANSMITTER } from "../../support/studies.js";

const ROOT = path.resolve(import.meta.dirname, "../../..");
const readJson = (...parts) => JSON.parse(readFileSync(path.join(...parts), "utf8"));

const onSample = (radar = {}, changes = {}) => ({
  terrain: { sources: ["sample"] },
  radars: [{ system: 5, position: [-104.8, 37.5], ...radar }],
  transmitter: { ...TRANSMITTER, powerDbm: -20 },
  area: { radiusKm: 3 },
  ...changes,
});

test("init writes a study whose zone closes on the built-in terrain, and never writes over a file", async () => {
  const cwd = scratchFolder();
  expect((await radarzone(["init"], { cwd })).status).toBe(0);
  const { status, stdout, stderr } = await radarzone(["zones", "study.json", "--out", "out"], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(/Exclusion zone \(I\/N over -6 dB\): \d+\.\d km²/);
  expect(stderr).toMatch(/^(warning: .*\n)+$/);
  expect(readdirSync(path.join(cwd, "out"))).toEqual([
    "i-over-n.tif",
    "max-eirp.tif",
    "separation.csv",
    "summary.json",
    "zones.geojson",
  ]);

  const summary = readJson(cwd, "out/summary.json");
  const sha256 = createHash("sha256")
    .update(readFileSync(path.join(ROOT, "terrain/sample/colorado.tif")))
    .digest("hex");
  expect(summary).toMatchObject({
    truncated: false,
    product: { version: readJson(ROOT, "package.json").version },
    models: expect.arrayContaining(["ITU-R P.452-18"]),
    terrain: { files: [{ sha256 }] },
    study: { radars: [{ noiseFigureDb: 3.97 }] },
  });
  expect(
    readJson(cwd, "out/zones.geojson").features.filter(({ properties }) => properties.kind === "exclusion").length,
  ).toBe(1);

  writeFileSync(path.join(cwd, "study.json"), "mine");
  expect(await radarzone(["init"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("exists already"),
  });
  expect(readFileSync(path.join(cwd, "study.json"), "utf8")).toBe("mine");
});

test("the study in a summary gives the same zone again", async () => {
  const cwd = scratchFolder();
  await radarzone(
    [
      "zones",
      writeStudy(cwd, onSample({}, { area: {}, transmitter: { ...TRANSMITTER, powerDbm: -22 } })),
      "--out",
      "a",
    ],
    { cwd },
  );
  await radarzone(["zones", writeStudy(cwd, readJson(cwd, "a/summary.json").study), "--out", "b"], { cwd });
  expect(readFileSync(path.join(cwd, "b/i-over-n.tif")).equals(readFileSync(path.join(cwd, "a/i-over-n.tif")))).toBe(
    true,
  );
});

test("GDAL opens the exports in the right place, and GEOS finds every polygon valid", async (context) => {
  const [gdalinfo, locationInfo] = ["gdalinfo", "gdallocationinfo"].map((tool) => outsideTool(context, tool));
  const out = scratchFolder();
  const radars = [
    [-105.2, 37.9],
    [-105.1, 37.8],
  ].map((position) => ({ ...PLAIN_RADAR, position, heightM: 30 }));
  const study = onSample(
    {},
    {
      radars,
      terrain: { sources: ["sample"], gaps: "stop" },
      area: { radiusKm: 15, cellM: 100 },
      transmitter: { ...TRANSMITTER, powerDbm: 39 },
    },
  );
  await radarzone(["zones", writeStudy(scratchFolder(), study), "--out", out]);

  const info = JSON.parse(
    execFileSync(gdalinfo, ["-json", "-mm", path.join(out, "i-over-n.tif")], { encoding: "utf8" }),
  );
  expect(info.coordinateSystem.wkt).toContain('ID["EPSG",4326]');
  expect(info.bands[0]).toMatchObject({ type: "Float32", noDataValue: -9999 });
  const valueAt = (name, at) =>
    Number(execFileSync(locationInfo, ["-valonly", "-wgs84", path.join(out, name), ...at.map(String)]));
  expect(valueAt("i-over-n.tif", radars[0].position)).toBeCloseTo(info.bands[0].computedMax, 2);
  for (const azimuthDeg of [0, 90, 180, 270]) {
    expect(valueAt("i-over-n.tif", destination(radars[0].position, azimuthDeg, 0.1))).toBeLessThan(
      info.bands[0].computedMax - 10,
    );
  }
  expect(radars.map(({ position }) => valueAt("governing-radar.tif", position))).toEqual([1, 2]);
  expect(valueAt("max-eirp.tif", [-105.15, 37.85]) + valueAt("i-over-n.tif", [-105.15, 37.85])).toBeCloseTo(39 - 6, 3);

  const columns =
    "kind, areaKm2, ST_IsValid(geometry) AS valid, ST_Area(geometry, 1) / 1e6 AS theirs, ST_Contains(geometry, MakePoint(-105.2, 37.9, 4326)) AS holds";
  const rows = askGdal(context, path.join(out, "zones.geojson"), columns);
  expect(new Set(rows.map(({ kind }) => kind))).toEqual(
    new Set(["exclusion", "contour", "radar-zone", "terrain-gap", "radar"]),
  );
  expect(rows.map(({ valid }) => valid)).toEqual(rows.map(() => 1));
  expect(rows[0].holds).toBe(1);
  expect(rows[0].areaKm2 / rows[0].theirs).toBeCloseTo(1, 4);
});

test("separation.csv gives each degree's distance, and a radar's name stays text", async () => {
  const out = scratchFolder();
  const radars = [{ ...PLAIN_RADAR, name: "=SUM(A1)", position: OPEN_OCEAN, heightM: 100 }];
  const study = { radars, transmitter: { ...TRANSMITTER, powerDbm: 36.95 }, propagation: { timePercent: 50 } };
  await radarzone(["zones", writeStudy(scratchFolder(), study), "--out", out]);
  const [header, ...rows] = readFileSync(path.join(out, "separation.csv"), "utf8")
    .trim()
    .split("\n")
    .map((row) => row.split(","));
  expect(header.join()).toBe("radar,azimuth_deg,separation_km,truncated,from_longitude,from_latitude,transmitter");
  expect(
    rows.map(([name, azimuth, km, truncated]) => [name, Number(azimuth), km >= 10 && km < 10.15, truncated]),
  ).toEqual(Array.from({ length: 360 }, (_, azimuthDeg) => ["'=SUM(A1)", azimuthDeg, true, "false"]));
});

test("path prints a budget, or JSON alone on standard output; a transmitter outside the band is allowed", async () => {
  const file = writeStudy(scratchFolder(), onSample({}, { transmitter: { ...TRANSMITTER, frequencyGhz: 15.3 } }));
  const { paths } = JSON.parse((await radarzone(["path", file, "--at=-104.6,37.6", "--json"])).stdout);
  const fields = [
    "radar",
    "distanceKm",
    "lineOfSight",
    "lossDb",
    "txGainDbi",
    "rxGainDbi",
    "fdrDb",
    "interferenceDbm",
    "noiseDbm",
    "iOverNDb",
  ];
  expect(Object.keys(paths[0])).toEqual(expect.arrayContaining(fields));
  expect(paths[0].fdrDb).toBeGreaterThan(60);
  expect((await radarzone(["path", file, "--at", "-104.6,37.6"])).stdout).toContain(
    `${paths[0].iOverNDb.toFixed(2)} dB`,
  );
});

describe("bad input gets one message that names the cause, status 2, and no output", () => {
  const cases = {
    "an unknown key": [onSample({ hieghtM: 3 }), /radars\[0\]\.hieghtM.*heightM/],
    "swapped coordinates": [onSample({ position: [37.5, -104.8] }), /radars\[0\]\.position.*latitude beyond 90°/],
    "west typed as positive": [
      onSample({ position: [104.8, 37.5] }),
      /radars\[0\]\.position.*outside the terrain, which covers 106.* W.*west is negative/,
    ],
    "a radar off the terrain": [onSample({ position: [-100, 40] }), /radars\[0\]\.position.*outside the terrain/],
    "a land radar in the ocean, far from its terrain": [
      onSample({ position: OPEN_OCEAN }),
      /radars\[0\]\.position.*outside the terrain/,
    ],
    "a land radar with no terrain": [onSample({}, { terrain: {} }), /radars\[0\]\.position.*no terrain/],
    "an altitude under the ground": [
      onSample({ altitudeM: 100 }),
      /radars\[0\]\.altitudeM: 100 m is not above the ground/,
    ],
    "an antenna at 0 m": [onSample({ heightM: 0 }), /radars\[0\]\.heightM/],
    "a frequency in MHz": [
      onSample({}, { transmitter: { ...TRANSMITTER, frequencyGhz: 16000 } }),
      /transmitter\.frequencyGhz.*write 16/,
    ],
    "a file that is no TIFF": [onSample({}, { terrain: { sources: ["notes.tif"] } }), /notes\.tif/],
    "a radius past the terrain": [onSample({}, { area: { radiusKm: 80 } }), /terrain\.sources.*without heights/],
  };
  test.each(Object.keys(cases))("%s", async (name) => {
    const cwd = scratchFolder();
    writeFileSync(path.join(cwd, "notes.tif"), "These are not heights.\n".repeat(20));
    const { status, stdout, stderr } = await radarzone(["zones", writeStudy(cwd, cases[name][0]), "--out", "out"], {
      cwd,
    });
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toMatch(/^radarzone: .*\n$/);
    expect(stderr).toMatch(cases[name][1]);
    expect(existsSync(path.join(cwd, "out"))).toBe(false);
  });

  test.each([
    [["zones", "absent.json", "--out", "out"], /absent\.json/],
    [["zones", "study.json"], /--out/],
    [["zones", "study.json", "--out", "study.json/x"], /a file is in the way/],
    [["zones", "study.json", "--out", "out", "--threads", "0"], /threads/],
    [["path", "study.json", "--at=-104,6,37,4"], /--at/],
    [["path", "study.json", "--at=37.4,-104.6"], /latitude beyond 90°/],
    [["zoens"], /zones/],
  ])("%j", async (args, message) => {
    const cwd = scratchFolder();
    writeStudy(cwd, onSample());
    expect(await radarzone(args, { cwd })).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  });

  test("results already in the folder are left as they were", async () => {
    const cwd = scratchFolder();
    mkdirSync(path.join(cwd, "out/summary.json"), { recursive: true });
    writeFileSync(path.join(cwd, "out/zones.geojson"), "earlier");
    expect((await radarzone(["zones", writeStudy(cwd, onSample()), "--out", "out"], { cwd })).status).toBe(2);
    expect(readdirSync(path.join(cwd, "out"))).toEqual(["summary.json", "zones.geojson"]);
    expect(readFileSync(path.join(cwd, "out/zones.geojson"), "utf8")).toBe("earlier");
  });
});
