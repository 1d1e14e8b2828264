import { mkdirSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import path from "node:path";
import { deflateSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { InputError } from "../../terrain/input-error.js";
import { openTerrain, terrainExtents, terrainStamp } from "../../terrain/open-terrain.js";
import { groundAt } from "../../terrain/profile.js";
import { writeDem } from "../support/dem.js";
import { scratchFolder } from "../support/scratch.js";
import { describeOne, gdal } from "./gdal.js";
import { dem, discWindow } from "./scenes.js";

const BOUNDS = [20, 47, 20.04, 47.04];
const hills = (lon, lat) => Math.round(500 + 200 * Math.sin(lon * 300) * Math.cos(lat * 200));

function saved(name, bytes) {
  const file = path.join(scratchFolder(), name);
  writeFileSync(file, bytes);
  return file;
}

async function refusalOf(attempt) {
  const error = await attempt.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

test.for([
  ["empty.tif", "", /empty.tif is damaged or cut short \(it is empty\)/],
  ["page.tif", "<html>404</html>", /page.tif is not a GeoTIFF/],
  ["stub.tif", "II*\0\xff\xff\xff\x7f", /stub.tif is damaged/],
  ["stub.dt1", "UHL1 and no more", /stub.dt1 is damaged/],
  ["N47E020.hgt", "short", /N47E020.hgt is damaged.*size of an SRTM tile/],
  ["ventoux.hgt", Buffer.alloc(2 * 1201 ** 2), /ventoux.hgt cannot be placed.*N44E005.hgt/],
  ["N47E020.hgt.gz", gzipSync(Buffer.alloc(2 * 1201 ** 2)).subarray(0, 999), /N47E020.hgt.gz is damaged/],
  ["N47E020.hgt.zip", "PK\x03\x04 cut short", /N47E020.hgt.zip is damaged/],
])("%s is refused by name", async ([name, content, message]) => {
  expect(await refusalOf(openTerrain([saved(name, Buffer.from(content, "latin1"))]))).toMatch(message);
});

const HUGE = ["long", [1_000_000]];

test.for([
  ["four billion cells a side", { 256: ["long", [4e9]], 257: ["long", [4e9]] }],
  ["a million a side in one strip", { 256: HUGE, 257: HUGE, 278: HUGE, 33550: ["double", [1e-6, 1e-6, 0]] }],
  ["the same, compressed", { 256: HUGE, 257: HUGE, 278: HUGE, 259: ["short", [8]] }],
  ["more cells than the Earth has, all absent", { 256: ["long", [4e6]], 257: HUGE, 278: HUGE, 279: ["long", [0]] }],
  ["no width", { 256: ["long", [0]] }],
  ["60 000 samples a cell", { 277: ["short", [60_000]] }],
  ["data beyond its end", { 273: ["long", [2e9]] }],
  ["cells of 30°", { 33550: ["double", [30, 30, 0]] }],
  ["no place", { 33550: undefined }],
  ["JPEG compression", { 259: ["short", [7]] }],
])("a header that claims %s is refused on opening", async ([, tags]) => {
  expect(await refusalOf(openTerrain([dem(BOUNDS, hills, { tags })]))).toMatch(/dem.tif /);
});

test("a block that unpacks to far more than it should is refused", async () => {
  const bomb = deflateSync(Buffer.alloc(5e6));
  const bytes = readFileSync(dem(BOUNDS, hills, { tags: { 259: ["short", [8]], 279: ["long", [bomb.length]] } }));
  bomb.copy(bytes, 8);
  expect(await refusalOf(describeOne(saved("bomb.tif", bytes)))).toMatch(/bomb.tif is damaged/);
});

test("a DTED column that fails its checksum is refused", async (context) => {
  const file = path.join(scratchFolder(), "n47.dt0");
  gdal(context, "gdal_translate", [
    "-of",
    "DTED",
    "-ot",
    "Int16",
    dem([20, 47, 21, 48], hills, { cellDeg: 1 / 120 }),
    file,
  ]);
  const bytes = readFileSync(file);
  bytes[10_000] ^= 1;
  expect(await refusalOf(describeOne(saved("n47.dt0", bytes)))).toMatch(/checksum of column 25/);
});

test("a 5 km study on a sparse DEM of 100 000 × 100 000 cells holds only its window", async (context) => {
  const file = path.join(scratchFolder(), "huge.tif");
  const options =
    "-outsize 100000 100000 -ot Float32 -a_nodata -9999 -a_srs EPSG:4326 -a_ullr 10 55 35 30 -co TILED=YES -co SPARSE_OK=YES -co BIGTIFF=YES";
  gdal(context, "gdal_create", [...options.split(" "), file]);
  gdal(context, "gdalwarp", [dem([19.9, 46.9, 20.1, 47.1], () => 321), file]);
  const { window, missingLand } = await discWindow([file], [20, 47], 5, { stepM: 30 });
  expect([missingLand, groundAt(window, [20, 47]).heightM]).toEqual([undefined, 321]);
  expect(window.pages.reduce((nodes, page) => nodes + page.codes.length, 0)).toBeLessThan(1e6);
  expect((await discWindow([file], [25, 47], 5, { stepM: 30 })).missingLand).toBeDefined();
});

test("a path that is absent, or a folder with no DEM, is refused by name", async () => {
  const baseDir = scratchFolder();
  mkdirSync(path.join(baseDir, "empty"));
  expect(await refusalOf(openTerrain(["dem.tif"], { baseDir }))).toMatch(/^dem.tif does not exist/);
  expect(await refusalOf(openTerrain(["empty"], { baseDir }))).toMatch(/^empty holds no terrain/);
  expect(await refusalOf((await openTerrain([])).heightAt([37.5, -104.8]))).toMatch(/\[longitude, latitude\]/);
});

test("a folder's notes, hidden files and masks are passed over, and every path used goes through resolvePath", async () => {
  const baseDir = scratchFolder();
  writeDem(path.join(baseDir, "dem/north/a.tif"), { bounds: BOUNDS, cellDeg: 0.01, heightAt: hills });
  for (const name of ["README.txt", "._a.tif", "a_WBM.tif", "notes.zip"])
    writeFileSync(path.join(baseDir, "dem", name), "x");
  symlinkSync(path.join(baseDir, "dem"), path.join(baseDir, "dem/north/loop"));
  const asked = new Set();
  const terrain = await openTerrain(["dem"], { resolvePath: (name) => (asked.add(name), path.join(baseDir, name)) });
  expect([...asked].sort()).toEqual(["dem", "dem/north", "dem/north/a.tif", "dem/north/loop", "dem/notes.zip"]);
  expect(terrainExtents(terrain)).toEqual([[19.995, 46.995, 20.045, 47.045].map((edge) => expect.closeTo(edge, 9))]);
});

test.for([
  [".aux.xml", "<PAMDataset><Metadata><MDI key='STATISTICS_MEAN'>5</MDI></Metadata></PAMDataset>", []],
  [".aux.xml", '<PAMDataset><SRS dataAxisToSRSAxisMapping="2,1">…</SRS></PAMDataset>', [/aux.xml gives a CRS, but/]],
  [".aux.xml", "<NoDataValue>0</NoDataValue><Scale>0.1</Scale>", [/a nodata value and a scale or unit/]],
  [".msk", "II*", [/msk gives a mask/]],
])("a %s beside a DEM gets a warning only if a GIS would read the DEM by it: %s", async ([ending, text, expected]) => {
  const file = dem(BOUNDS, hills);
  writeFileSync(file + ending, text);
  const { caveats } = await discWindow([file], [20.02, 47.02], 0.5);
  expect(caveats.map(({ message }) => message)).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});

test("a file that changes gets a new stamp, and is not read through its old header", async () => {
  const file = dem(BOUNDS, hills);
  const before = await openTerrain([file]);
  expect(terrainStamp(await openTerrain([file]))).toBe(terrainStamp(before));
  expect(terrainStamp(await openTerrain([{ path: file, heightUnit: "foot" }]))).not.toBe(terrainStamp(before));
  utimesSync(file, 1000, 1000);
  expect(terrainStamp(await openTerrain([file]))).not.toBe(terrainStamp(before));
  expect(await refusalOf(before.heightAt([20.02, 47.02]))).toMatch(/changed while in use/);
});
