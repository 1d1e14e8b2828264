import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { parse } from "csv-parse/sync";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { contourOf } from "../../../server/analysis/contours/contour.js";
import { writeFolder } from "../../../server/export/write-folder.js";
import { filesToWrite } from "../../../server/export/zone-files.js";
import { radarzone, writeStudy } from "../../support/command.js";
import { outsideTool } from "../../support/outside.js";
import { seededRandom } from "../../support/random.js";
import { scratchFolder } from "../../support/scratch.js";
import { line, PLAIN_RADAR } from "../../support/studies.js";
import { hillyStudy, HOSTILE_NAMES, oceanStudy, zonesOf } from "./report-support.js";

const run = (context, tool, args) =>
  execFileSync(outsideTool(context, tool), args, { encoding: "utf8", maxBuffer: 1e9, stdio: "pipe" });

/** Every feature of every layer, with its area by PROJ's equal-area projection of the ellipsoid. */
function featuresIn(context, file: string, [lon, lat]) {
  const layers = [...run(context, "ogrinfo", ["-ro", "-q", file]).matchAll(/^\d+: (.*?)( \([\w ,]+\))?$/gm)];
  const equalArea = `+proj=laea +lon_0=${lon} +lat_0=${lat} +ellps=WGS84`;
  return layers.flatMap(([, layer]) => {
    const project = layer === "caveats" ? [] : ["-segmentize", "0.002", "-t_srs", equalArea];
    const { features } = JSON.parse(run(context, "ogr2ogr", ["-f", "GeoJSON", "/vsistdout/", file, layer, ...project]));
    return features.map(({ properties, geometry }) => {
      const polygons = { Polygon: [geometry?.coordinates], MultiPolygon: geometry?.coordinates }[geometry?.type] ?? [];
      const ringKm2 = (ring) =>
        Math.abs(ring.slice(1).reduce((sum, [x, y], i) => sum + ring[i][0] * y - x * ring[i][1], 0)) / 2e6;
      const km2 = polygons
        .flatMap((rings) => rings.map((ring, i) => (i ? -1 : 1) * ringKm2(ring)))
        .reduce((a, b) => a + b, 0);
      return { layer, ...properties, km2 };
    });
  });
}

const GIS_FILES = ["zones.gpkg", "/vsizip/zones-shp.zip", "zones.kmz", "zones.kml"];
const located = (folder, name) => name.replace(/^(\/vsizip\/)?/, `$1${folder}/`);

test("GDAL opens every export with the same areas, and each names the transmitter", async (context) => {
  const folder = scratchFolder();
  const study = writeStudy(folder, hillyStudy({ name: `Čačak ${HOSTILE_NAMES[1]} ${"é".repeat(200)}` }));
  const flags = ["--gpkg", "--shp", "--kmz", "--kml", "--qgis", "--report", "--boundary", "30", "--json"];
  const { stdout, status } = await radarzone(["zones", study, "--out", folder, ...flags]);
  expect(status).toBe(0);
  const { areaKm2, boundary, transmitter, raster, warnings } = JSON.parse(stdout);
  expect(transmitter).toContain("37 dBm (5.01 W) at 16 GHz");

  for (const name of [...GIS_FILES, "zones.geojson", "boundary.geojson"]) {
    const features = featuresIn(context, located(folder, name), [20, 50]);
    const expected = {
      exclusion: name !== "boundary.geojson" && areaKm2,
      boundary: name !== "zones.geojson" && boundary.areaKm2,
    };
    for (const [kind, km2] of Object.entries(expected).filter(([, value]) => value)) {
      const feature = features.find((one) => one.kind === kind);
      expect(feature.km2 / km2, `${name} ${kind}`).toBeCloseTo(1, 4);
      expect(feature.transmitter ?? feature.tx).toBe(transmitter);
    }
    if (name.endsWith("zip")) expect(features[0].name).toMatch(/Čačak .*é\.\.\.$/);
    if (name.endsWith("gpkg")) expect(features.map(({ message }) => message)).toEqual(expect.arrayContaining(warnings));
  }
  const text = (name) => readFileSync(path.join(folder, name), "utf8");
  const notes = strFromU8(unzipSync(readFileSync(path.join(folder, "zones-shp.zip")))["caveats.txt"]);
  for (const part of [transmitter, ...warnings]) expect(notes).toContain(part);
  for (const name of [
    "i-over-n.qml",
    "max-eirp.qml",
    "separation.csv",
    "boundary.csv",
    "boundary-radii.csv",
    "report.html",
  ])
    expect(text(name)).toContain(transmitter);
  expect(run(context, "gdalinfo", [path.join(folder, "max-eirp.tif")])).toContain(transmitter);

  const { cornerCoordinates } = JSON.parse(run(context, "gdalinfo", ["-json", path.join(folder, "zones.kmz")]));
  expect(cornerCoordinates.upperLeft).toEqual([expect.closeTo(raster.west, 6), expect.closeTo(raster.north, 6)]);

  const schedule = parse(text("boundary.csv"), { columns: true, bom: true });
  const degrees = (dms) => dms.match(/\d+/g).reduce((sum, part, i) => sum + part / 60 ** i, 0);
  const corners = JSON.parse(text("boundary.geojson"))
    .features[0].geometry.coordinates.flat()
    .flatMap((ring) => ring.slice(0, -1));
  expect(schedule.map((row) => [degrees(row.longitude_dms), degrees(row.latitude_dms)])).toEqual(
    corners.map((corner) => corner.map((value) => expect.closeTo(value, 6))),
  );
  expect(schedule.map((row) => [Number(row.longitude), Number(row.latitude)])).toEqual(corners);
});

test("a zone that is not complete says so on every face of its boundary, across 180° and with a route", async (context) => {
  const radars = [
    { ...PLAIN_RADAR, name: "Rock", position: [179.97, -41], heightM: 100 },
    {
      ...PLAIN_RADAR,
      name: "Ship",
      route: line([
        [-179.98, -41],
        [-179.97, -41],
      ]),
      heightM: 20,
    },
  ];
  const zones = await zonesOf(oceanStudy({}, { radars, area: { radiusKm: 6, cellM: 500 } }));
  const folder = scratchFolder();
  await writeFolder(
    folder,
    filesToWrite(zones, { boundary: 12, report: true, kml: true, kmz: true, gpkg: true, shp: true, qgis: true }),
  );
  for (const name of [...GIS_FILES, "boundary.geojson"]) {
    const features = featuresIn(context, located(folder, name), [180, -41]);
    const boundary = features.find(({ kind }) => kind === "boundary");
    expect(boundary.name ?? boundary.Name, name).toMatch(/^(NOT COMPLETE|TRUNCATED)/);
    if (name !== "boundary.geojson") expect(features.filter(({ kind }) => kind === "radar")).toHaveLength(2);
  }
  const text = (name) => readFileSync(path.join(folder, name), "utf8");
  for (const name of ["boundary.csv", "boundary-radii.csv"])
    for (const row of parse(text(name), { columns: true, bom: true })) expect(row.standing).toContain("NOT COMPLETE");
  expect(text("report.html")).toContain("Schedule of corners (NOT COMPLETE");
});

test("an empty zone gives files that open", async (context) => {
  const study = oceanStudy({}, { area: { radiusKm: 2, cellM: 500 } });
  study.transmitter.powerDbm = -90;
  const folder = scratchFolder();
  await writeFolder(
    folder,
    filesToWrite(await zonesOf(study), {
      boundary: 9,
      report: true,
      kml: true,
      kmz: true,
      gpkg: true,
      shp: true,
      qgis: true,
    }),
  );
  for (const name of GIS_FILES)
    expect(featuresIn(context, located(folder, name), [-140, -41]).find(({ kind }) => kind === "exclusion").km2).toBe(
      0,
    );
});

test("a KMZ has no polygon of over 10 000 vertices, and its pieces have the zone's area", async (context) => {
  const zones = await zonesOf(oceanStudy({}, { area: { radiusKm: 12, cellM: 100 } }));
  const random = seededRandom(4);
  const values = zones.iOverN.values.map(() => (random() < 0.75 ? 0 : -20));
  const ragged = await contourOf({ grid: zones.iOverN.grid, values }, -6);
  const sizes = (polygons) => polygons.map((rings) => rings.flat().length / 2);
  expect(Math.max(...sizes(ragged.outline))).toBeGreaterThan(30_000);
  const folder = scratchFolder();
  await writeFolder(folder, filesToWrite({ ...zones, exclusion: { ...zones.exclusion, ...ragged } }, { kmz: true }));
  const kml = strFromU8(unzipSync(readFileSync(path.join(folder, "zones.kmz")))["doc.kml"]);
  const vertices = kml.match(/<Polygon>.*?<\/Polygon>/g).map((polygon) => polygon.split(",").length - 1);
  expect(Math.max(...vertices)).toBeLessThanOrEqual(10_000);
  const [{ km2 }] = featuresIn(context, path.join(folder, "zones.kmz"), [-140, -41]);
  expect(km2 / ragged.areaKm2).toBeCloseTo(1, 4);
});
