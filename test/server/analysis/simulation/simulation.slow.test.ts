import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { area } from "@turf/turf";
import { unzipSync } from "fflate";
import { afterAll, describe, expect, it } from "vitest";
import { geometryOf } from "../../../../server/analysis/contours/outline.js";
import { computeSimulation } from "../../../../server/analysis/simulation/simulation.js";
import { writeSimulation } from "../../../../server/export/simulation-files.js";
import { runPath, runSimulation } from "../../../../server/index.js";
import { loadStudy } from "../../../../server/study/load-study.js";
import { parseStudy } from "../../../../server/study/parse-study.js";
import { destination } from "../../../../terrain/geodesy.js";
import { radarzone, writeStudy } from "../../../support/command.js";
import { outsideTool } from "../../../support/outside.js";
import { scratchFolder } from "../../../support/scratch.js";
import {
  demAround,
  INLAND,
  insideOf,
  line,
  near,
  OPEN_OCEAN,
  PLAIN_RADAR,
  TRANSMITTER,
} from "../../../support/studies.js";
import { db } from "./tables.js";

const simulate = async (study, options = {}) =>
  computeSimulation(await loadStudy(study), undefined, { effort: 0.1, ...options });
const firstRadar = async (study, options) => (await simulate(study, options)).json.radars[0];
const codesOf = ({ json }) => json.caveats.map(({ code }) => code);

const MAST = { ...PLAIN_RADAR, position: [...OPEN_OCEAN], heightM: 30, frequencyGhz: 16 };
const atSea = (deployment, more = {}) => ({
  radars: [MAST],
  transmitter: { ...TRANSMITTER, powerDbm: 0 },
  deployment: deployment && { sitesPerKm2: 0.3, landOnly: false, ...deployment },
  simulation: { snapshots: 2000, weather: "fixed" },
  propagation: { timePercent: 50 },
  ...more,
});
const ratioAt = async (study, place) => 10 ** ((await runPath(study, place)).paths[0].iOverNDb / 10);
const box = (west, south, east, north) => [
  [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ].map(([x, y]) => near(OPEN_OCEAN, x, y)),
];

describe("a deployment's ground", () => {
  it.each([
    ["a mast", MAST, 0.3, 12],
    ["an aircraft", { ...MAST, heightM: undefined, altitudeM: 6000 }, 2, 40],
  ])("sums to the integral of single paths, for %s", async (_, radar, innerRadiusKm, radiusKm) => {
    const sitesPerKm2 = 40 / radiusKm ** 2;
    const study = atSea(
      { innerRadiusKm, radiusKm, sitesPerKm2 },
      { radars: [radar], simulation: { snapshots: 6000, weather: "fixed" } },
    );
    const step = Math.log(radiusKm / innerRadiusKm) / 24;
    let sum = 0;
    for (let i = 0; i < 24; i++) {
      const km = innerRadiusKm * Math.exp((i + 0.5) * step);
      sum += sitesPerKm2 * 2 * Math.PI * km * km * step * (await ratioAt(study, destination(OPEN_OCEAN, 0, km)));
    }
    const { meanIOverNDb, deployment } = await firstRadar(study);
    expect(Math.abs(meanIOverNDb - db(sum))).toBeLessThan(0.15);
    expect(deployment.areaKm2 / (Math.PI * (radiusKm ** 2 - innerRadiusKm ** 2))).toBeCloseTo(1, 2);
  });

  it("is said to be too small if its rim still breaks the limit, though near sites make the mean", async () => {
    const radars = [{ system: 5, position: [...OPEN_OCEAN], heightM: 30, frequencyGhz: 16 }];
    const ring = (powerDbm) =>
      atSea(
        { radiusKm: 10, sitesPerKm2: 0.1 },
        {
          radars,
          transmitter: { ...TRANSMITTER, powerDbm },
          simulation: { snapshots: 2000, weather: "fixed", exceedPercent: 2 },
        },
      );
    const strong = await simulate(ring(0));
    expect(strong.json.radars[0].deployment.outerTenthPercent).toBeLessThan(5);
    expect(strong.json.warnings.join()).toMatch(/outer tenth of the radius breaks the limit by itself/);
    expect((await simulate(ring(-30))).json.warnings.join()).not.toMatch(/by itself/);
  });

  it("may be a small area far away, which the beam is then held on", async () => {
    const radars = [{ system: 5, position: [...OPEN_OCEAN], heightM: 30, frequencyGhz: 16 }];
    const study = atSea({ area: { type: "Polygon", coordinates: box(20, -1, 22, 1) }, sitesPerKm2: 5 }, { radars });
    const { deployment, worstAzimuth, overLimitPercent } = await firstRadar(study);
    expect(Math.abs(deployment.areaKm2 - 4)).toBeLessThan(0.1);
    expect(Math.abs(deployment.meanSites - 20)).toBeLessThan(0.8);
    expect(Math.abs(worstAzimuth.azimuthDeg - 90)).toBeLessThan(2.9);
    expect(worstAzimuth.overLimitPercent).toBeGreaterThan(30 * overLimitPercent);
  });

  it("may be polygons with holes, which count once where they overlap", async () => {
    // 4 × 4 km round the radar less a hole of 2 × 2, and 4 × 2 km of which 1 × 2 overlaps: 18 km².
    const coordinates = [[...box(-2, -2, 2, 2), ...box(-1, -1, 1, 1)], box(1, -1, 5, 1)];
    const study = atSea(
      { area: { type: "MultiPolygon", coordinates }, sitesPerKm2: 2 },
      { transmitter: { ...TRANSMITTER, powerDbm: 30 } },
    );
    const { json, maps } = await simulate(study, { effort: 0.3 });
    const [{ deployment, meanIOverNDb, zone }] = json.radars;
    expect(deployment.areaKm2 / 18).toBeCloseTo(1, 1);
    expect(deployment.meanSites / 36).toBeCloseTo(1, 1);
    let meanAt1Km = 0;
    for (let x = -1.95; x < 5; x += 0.1)
      for (let y = -1.95; y < 2; y += 0.1)
        if (Math.max(Math.abs(x), Math.abs(y)) > 1 && (x < 2 || Math.abs(y) < 1))
          meanAt1Km += (2 * 0.01) / (x * x + y * y);
    expect(Math.abs(meanIOverNDb - db(meanAt1Km * (await ratioAt(study, near(OPEN_OCEAN, 1, 0)))))).toBeLessThan(0.2);
    // Any one site breaks the limit, so the zone is all of the area and none of its hole.
    const inside = insideOf(geometryOf(maps[0].zone));
    const places = [
      [-1.5, 1.5],
      [4.5, 0],
      [0, 0],
      [4, 1.5],
    ];
    expect(places.map(([x, y]) => inside(near(OPEN_OCEAN, x, y)))).toEqual([true, true, false, false]);
    expect(zone.clearedKm2 / 18).toBeCloseTo(1, 1);
  });

  it("gives each of several radars what it would get alone, and the gravest verdict", async () => {
    const area = { type: "Polygon", coordinates: box(1, -1, 3, 1) };
    const radars = [
      { ...MAST, name: "Far", position: near(OPEN_OCEAN, -60, 0) },
      { ...MAST, name: "Near" },
    ];
    const more = {
      transmitter: { ...TRANSMITTER, powerDbm: 20 },
      sites: [{ name: "A", position: near(OPEN_OCEAN, 2, 0), powerDbm: -30 }],
    };
    const both = await simulate(atSea({ area }, { ...more, radars }));
    for (const [index, radar] of radars.entries())
      expect(both.json.radars[index]).toEqual(await firstRadar(atSea({ area }, { ...more, radars: [radar] })));
    expect([both.json.verdict, ...both.json.radars.map(({ verdict }) => verdict)]).toEqual(["fail", "pass", "fail"]);

    const folder = scratchFolder();
    const names = await writeSimulation(folder, both, { boundary: 6, kmz: true });
    expect(names).toEqual(expect.arrayContaining(["sources-1.tif", "sources-2.tif"]));
    const { features } = JSON.parse(readFileSync(path.join(folder, "boundary.geojson"), "utf8"));
    expect(features.map(({ properties }) => properties.radar)).toEqual(["Near"]);
    expect(Object.keys(unzipSync(readFileSync(path.join(folder, "zones.kmz"))))).toEqual([
      "doc.kml",
      "sources-1.png",
      "sources-2.png",
    ]);
  });

  it("has its zone kept to the study's clip, and says what that leaves out", async () => {
    const study = atSea({ radiusKm: 3 }, { transmitter: { ...TRANSMITTER, powerDbm: 30 } });
    const east = await simulate(
      { ...study, clip: { type: "Polygon", coordinates: box(0, -9, 9, 9) } },
      { effort: 0.3 },
    );
    const [{ zone }] = east.json.radars;
    expect(zone.wholeAreaKm2).toBeGreaterThan(9 * Math.PI);
    expect(zone.areaKm2 / zone.wholeAreaKm2).toBeCloseTo(0.5, 1);
    expect(insideOf(geometryOf(east.maps[0].zone))(near(OPEN_OCEAN, -1, 0))).toBe(false);
    expect(codesOf(east)).toContain("zone-clipped");
    const folder = scratchFolder();
    await writeSimulation(folder, east);
    expect(readFileSync(path.join(folder, "zones.geojson"), "utf8")).toContain("CLIPPED PART");
    expect((await firstRadar({ ...study, clip: "land" })).zone.areaKm2).toBe(0);
  });

  it("lies along a route, from which distances are taken", async () => {
    const radars = [{ ...MAST, position: undefined, route: line([near(OPEN_OCEAN, -5, 0), near(OPEN_OCEAN, 5, 0)]) }];
    const result = await simulate(
      atSea({ innerRadiusKm: 1, radiusKm: 4 }, { radars, transmitter: { ...TRANSMITTER, powerDbm: 35 } }),
      { effort: 0.25 },
    );
    const [{ deployment, protectionDistanceKm }] = result.json.radars;
    expect(deployment.areaKm2 / (2 * 10 * 3 + Math.PI * 15)).toBeCloseTo(1, 1);
    // One such site is over the limit from 8 km, so all of them must go.
    expect(protectionDistanceKm).toBeGreaterThan(3.9);
    expect(protectionDistanceKm).toBeLessThan(4.02);
    expect(codesOf(result)).toEqual(expect.arrayContaining(["positions-sampled", "distance-at-edge"]));
  });
});

describe("listed sites", () => {
  const site = (name, azimuthDeg, km, powerDbm) => ({
    name,
    position: [...destination(OPEN_OCEAN, azimuthDeg, km)],
    powerDbm,
  });

  it("hold the beam on the one that matters most, in both planes", async () => {
    const study = atSea(undefined, {
      radars: [{ system: 6, position: [...OPEN_OCEAN], altitudeM: 3000, frequencyGhz: 16 }],
    });
    const sites = [site("Weak", 10, 9, 10), site("Strong", 200, 12, 30)];
    const result = await runSimulation(study, { sites, threads: 1 });
    const [{ worstAzimuth, sites: shares }] = result.json.radars;
    const [budget] = (await runPath({ ...study, transmitter: TRANSMITTER }, sites[1].position)).paths;
    expect(worstAzimuth.azimuthDeg).toBeCloseTo(200, 1);
    expect(worstAzimuth.iOverNDb).toBeCloseTo(budget.iOverNDb, 1);
    expect(shares[1].sharePercent).toBeGreaterThan(99.9);
    expect(codesOf(result)).toContain("sector-faces-worst");
  });

  it("are over the limit for the part of a route that is near them", async () => {
    const route = line([near(OPEN_OCEAN, -10, 0), near(OPEN_OCEAN, 10, 0)]);
    const [{ maxPowerDbm }] = (await runPath(atSea(), destination(OPEN_OCEAN, 0, 5))).paths;
    const study = atSea(undefined, { radars: [{ ...MAST, position: undefined, route }] });
    const [radar] = (await runSimulation(study, { sites: [site("A", 0, 4, maxPowerDbm)], threads: 1 })).json.radars;
    // Within 5 km for 6 km of the 20. The positions add up to 2 parts in 48 to the sampling error.
    expect(Math.abs(radar.overLimitPercent - 30)).toBeLessThan(7);
    expect(radar.protectionDistanceKm).toBeCloseTo(4.01, 1);
  });

  it("may all be silent, which passes", async () => {
    const study = atSea(undefined, { simulation: { snapshots: 5000, sitesActivePercent: 0.1 } });
    const { json } = await runSimulation(study, { sites: [site("A", 0, 1, 60)], threads: 1 });
    expect(json.radars[0]).toMatchObject({ verdict: "pass", iOverNDb: null, protectionDistanceKm: 0 });
  });

  it("give a path its share of the time", async () => {
    const at = destination(OPEN_OCEAN, 0, 100);
    const [{ maxPowerDbm }] = (await runPath(atSea(undefined, { propagation: { timePercent: 2 } }), at)).paths;
    // It does not hop, so it is not credited with its other channels.
    const study = atSea(undefined, {
      radars: [{ ...MAST, frequencyGhz: undefined }],
      transmitter: { ...TRANSMITTER, powerDbm: maxPowerDbm },
    });
    const [{ timeShare }] = (await runPath(study, at, { timeShare: true })).paths;
    expect(Math.abs(timeShare.overLimitPercent - 2)).toBeLessThan(0.13);
  });
});

describe("behind a ridge", () => {
  // A wall 1 km east of the radar hides all that lies beyond it.
  const demFolder = mkdtempSync(path.join(tmpdir(), "radarzone-ridge-"));
  afterAll(() => rmSync(demFolder, { recursive: true }));
  const dem = demAround(INLAND, 9, (eastKm) => (Math.abs(eastKm - 1) < 0.2 ? 400 : 100), {
    file: path.join(demFolder, "dem.tif"),
  });
  const study = {
    terrain: { sources: [dem] },
    radars: [{ ...MAST, name: "<b>Mast</b>", position: [...INLAND] }],
    transmitter: { ...TRANSMITTER, powerDbm: 12 },
    deployment: { radiusKm: 8, sitesPerKm2: 0.5 },
    simulation: { snapshots: 2000, exceedPercent: 5 },
  };
  let made;
  const result = () => (made ??= simulate(study, { effort: 0.15 }));

  it("the zone spares the hidden ground, and holds on fresh draws", async () => {
    const { json, maps } = await result();
    const [{ zone, protectionDistanceKm, verdict }] = json.radars;
    const inside = insideOf(geometryOf(maps[0].zone));
    expect(verdict).toBe("fail");
    expect(protectionDistanceKm).toBeGreaterThan(2.5);
    expect([inside(near(INLAND, -2, 0)), inside(near(INLAND, 2, 0))]).toEqual([true, false]);
    expect(zone.clearedKm2).toBeLessThan(0.8 * zone.circleClearedKm2);
    expect(zone.check.overLimitPercent).toBeGreaterThan(2);
    expect(zone.check.overLimitIntervalPercent[0]).toBeLessThan(5);
  });

  it("the files hold the zone, a boundary round it, and users' text as text", async () => {
    const folder = scratchFolder();
    await writeSimulation(folder, await result(), { boundary: 12, kml: true });
    const read = (name) => readFileSync(path.join(folder, name), "utf8");
    const [zone, boundary] = JSON.parse(read("zones.geojson")).features;
    expect([zone.properties.kind, boundary.properties.kind]).toEqual(["exclusion", "boundary"]);
    expect(zone.geometry.coordinates.flat(2).every(insideOf(boundary.geometry))).toBe(true);
    expect(read("boundary.csv").trim().split("\n").length).toBe(1 + boundary.properties.corners);
    for (const name of ["report.html", "zones.kml"]) expect(read(name)).toContain("&lt;b&gt;Mast");
    expect(read("report.html")).not.toMatch(/NaN|undefined|Infinity|<b>Mast/);
  });

  it("GDAL reads the same zone and boundary from every format", async (context) => {
    const folder = scratchFolder();
    await writeSimulation(folder, await result(), { boundary: 12, gpkg: true, shp: true, kmz: true });
    const read = (file, ...args) => {
      const all = ["-f", "GeoJSON", "/vsistdout/", file, ...args];
      return JSON.parse(execFileSync(outsideTool(context, "ogr2ogr"), all, { encoding: "utf8", maxBuffer: 1e8 }))
        .features;
    };
    const written = JSON.parse(readFileSync(path.join(folder, "zones.geojson"), "utf8")).features;
    const fromKmz = read(`/vsizip/{${folder}/zones.kmz}/doc.kml`, "-nlt", "GEOMETRY");
    for (const [index, layer] of ["exclusion", "boundary"].entries()) {
      const [fromGpkg] = read(`${folder}/zones.gpkg`, layer);
      const [fromShp] = read(`/vsizip/${folder}/zones-shp.zip`, layer);
      const { radar, standing, areaKm2 } = written[index].properties;
      expect(fromGpkg.properties).toMatchObject({ radar, standing, areaKm2 });
      expect(fromShp.properties).toMatchObject({ radar, standing, area_km2: areaKm2 });
      for (const feature of [fromGpkg, fromShp, fromKmz[index]])
        expect(area(feature) / area(written[index])).toBeCloseTo(1, 4);
    }
  });

  it("a clip to land takes nothing from a zone that is all on land", async () => {
    const quick = { ...study, clip: "land", simulation: { snapshots: 500, exceedPercent: 5, weather: "fixed" } };
    const clipped = await simulate(quick);
    const [{ zone }] = clipped.json.radars;
    expect(zone.areaKm2 / zone.wholeAreaKm2).toBeCloseTo(1, 4);
    expect(codesOf(clipped)).not.toContain("zone-clipped");
  });

  it("land without heights is refused, or said", async () => {
    const wide = {
      ...study,
      deployment: { radiusKm: 12, sitesPerKm2: 0.01 },
      simulation: { snapshots: 100, weather: "fixed" },
    };
    await expect(simulate(wide)).rejects.toThrow(/land without heights.*shrink the deployment/);
    expect(codesOf(await simulate({ ...wide, terrain: { ...wide.terrain, gaps: "sea-level" } }))).toContain(
      "terrain-gap",
    );
  });
});

it.each([
  [atSea(), /needs a deployment, sites or both/],
  [atSea({}), /deployment.radiusKm.*is missing/],
  [atSea({ radiusKm: 5, innerRadiusKm: 5 }), /innerRadiusKm.*not less/],
  [atSea({ radiusKm: 5, area: { type: "Polygon", coordinates: box(0, 0, 1, 1) } }), /radii or an area/],
  [atSea({ radiusKm: 5, landOnly: true }), /no land was found/],
  [atSea({ radiusKm: 900, sitesPerKm2: 10 }), /sitesPerKm2.*the limit is/],
  [atSea({ radiusKm: 100, sitesPerKm2: 1 }, { simulation: { snapshots: 1e6 } }), /snapshots.*give at most/],
  [atSea({ radiusKm: 5 }, { simulation: { exceedPercent: 99 } }), /write 1$/],
])("refuses what it cannot do, case %#", (study, message) => expect(simulate(study)).rejects.toThrow(message));

it("reads an area from a file into a study that parses back to itself", async () => {
  const baseDir = scratchFolder();
  writeStudy(baseDir, { type: "Polygon", coordinates: box(1, 1, 2, 2) }, "town.geojson");
  const study = await loadStudy(atSea({ area: "town.geojson" }), { baseDir });
  expect(study.deployment.area.coordinates[0][0]).toHaveLength(5);
  expect(parseStudy(JSON.parse(JSON.stringify(study)))).toEqual(study);
});

it("is a command, which exits with 3 unless it passes", async () => {
  const folder = scratchFolder();
  const sites = [{ name: "A", position: near(OPEN_OCEAN, 1, 0), powerDbm: 40 }];
  const file = writeStudy(folder, atSea(undefined, { sites }));
  const { status, stdout } = await radarzone([
    "simulate",
    file,
    "--json",
    "--threads",
    "1",
    "--out",
    path.join(folder, "out"),
  ]);
  expect([status, JSON.parse(stdout).radars[0].overLimitPercent]).toEqual([3, 100]);
  expect(readdirSync(path.join(folder, "out")).sort()).toEqual([
    "distance.csv",
    "distribution.csv",
    "report.html",
    "simulation.json",
  ]);
  expect((await radarzone(["simulate", file, "--kml"])).stderr).toMatch(/--kml.*needs --out/);
});
