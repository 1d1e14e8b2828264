import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { computeZones } from "../../server/analysis/zones/zones.js";
import { ZONE_FILES } from "../../server/export/zone-files.js";
import { parseStudy } from "../../server/study/parse-study.js";
import { openTerrain } from "../../terrain/open-terrain.js";
import { groundAt } from "../../terrain/profile.js";
import { COASTAL, INLAND, SEA } from "../../terrain/surface.js";
import { writeDem } from "../support/dem.js";
import { scratchFolder } from "../support/scratch.js";
import { describeOne } from "./gdal.js";
import { dem, discWindow } from "./scenes.js";

const HUNGARY = [20, 47, 20.2, 47.2];
const hills = (lon, lat) => 500 + 100 * Math.sin(lon * 90) * Math.cos(lat * 70);
const codesOf = ({ caveats }) => caveats.map(({ code }) => code);

// The coast of the Landes is straight, and at 1.30° W at this latitude.
const LANDES = [-1.5, 44.1, -1.1, 44.2];
const ripples = (lon, lat) => 0.2 * Math.sin(lon * 9000 + lat * 7000);

test.for([
  ["a tide", 0.3, 0, "terrain-sea-level"],
  ["waves round a low tide", -0.1, 0, "terrain-sea-level"],
  ["the ellipsoid, under the sea", 47, 47, "terrain-sea-offset"],
  ["the ellipsoid, over the sea", -90, -90, "terrain-sea-offset"],
])("a sea that is not at 0 m, because of %s, is sea", async ([, seaM, datumM, code]) => {
  const landM = (lon) => (lon < -1.2 ? 20 : 80);
  const file = dem(LANDES, (lon, lat) => (lon < -1.3 ? seaM + ripples(lon, lat) : datumM + landM(lon)));
  const loaded = await discWindow([file], [-1.3, 44.15], 12);
  for (let lon = -1.44; lon < -1.302; lon += 0.0037)
    expect(groundAt(loaded.window, [lon, 44.15])).toMatchObject({ heightM: 0, zone: SEA });
  for (const lon of [-1.29, -1.18])
    expect(groundAt(loaded.window, [lon, 44.15])).toMatchObject({
      heightM: expect.closeTo(landM(lon), 0),
      zone: COASTAL,
    });
  expect(codesOf(loaded)).toContain(code);
});

test("an inland tile is moved with the coastal tile of its folder, so no step comes between them", async () => {
  const folder = scratchFolder();
  const heightAt = (lon) => (lon < -1.3 ? 47 : 77);
  writeDem(path.join(folder, "a.tif"), { bounds: [-1.5, 44.1, -1.2, 44.2], cellDeg: 0.002, heightAt });
  writeDem(path.join(folder, "b.tif"), { bounds: [-1.2, 44.1, -0.9, 44.2], cellDeg: 0.002, heightAt });
  expect(await (await openTerrain([folder])).heightAt([-1, 44.15])).toBe(30);
});

test("a sloping sea bed moves nothing", async () => {
  const loaded = await discWindow([dem(LANDES, (lon) => (lon + 1.3) * 300)], [-1.3, 44.15], 4);
  expect(groundAt(loaded.window, [-1.27, 44.15]).heightM).toBeCloseTo(9, 2);
  expect(codesOf(loaded)).toEqual([]);
});

test("low land far offshore that is not level stays land, with a warning", async () => {
  const file = dem([3, 55, 3.6, 55.4], (lon) => 10 + (lon - 3) * 100, { cellDeg: 0.002 });
  expect(codesOf(await discWindow([file], [3.3, 55.2], 3))).toEqual(["sea-as-land"]);
});

test.for([
  ["along an edge", (lon) => lon < 20.08],
  ["in a corner, as after reprojection", (lon, lat) => lon - 20 + (47.2 - lat) * 0.7 < 0.14],
])("a fill of zeros %s is a gap, as if it were declared", async ([, isFill]) => {
  const file = dem(HUNGARY, (lon, lat) => (isFill(lon, lat) ? 0 : hills(lon, lat)));
  const declared = { path: file, nodata: 0 };
  const [found, wanted] = await Promise.all([file, declared].map((source) => discWindow([source], [20.1, 47.1], 6)));
  expect(found.missingLand!.areaKm2).toBeGreaterThan(10);
  expect(found.missingLand).toEqual(wanted.missingLand);
  expect(codesOf(found)).toEqual(["terrain-zero-fill"]);
  expect((await describeOne(file)).gapPercent).toBe((await describeOne(declared)).gapPercent);
  expect(await (await openTerrain([file, dem(HUNGARY, () => 444)])).heightAt([20.02, 47.18])).toBe(444);
});

test("zeros under a low cliff are kept, with a warning; and zeros under a steep slope are ground", async () => {
  const low = await discWindow([dem(HUNGARY, (lon) => (lon < 20.08 ? 0 : 25))], [20.1, 47.1], 6);
  expect([low.missingLand, codesOf(low)]).toEqual([undefined, ["terrain-zero-doubtful"]]);
  const fjord = await discWindow([dem(HUNGARY, (lon) => Math.max(0, (lon - 20.08) * 60_000))], [20.1, 47.1], 6);
  expect([fjord.missingLand, codesOf(fjord)]).toEqual([undefined, []]);
  expect(groundAt(fjord.window, [20.05, 47.1])).toMatchObject({ heightM: 0, zone: INLAND });
});

function folderWith(others) {
  const baseDir = scratchFolder();
  for (const [name, more] of Object.entries({ "tile_dem.tif": {}, ...others }))
    writeDem(path.join(baseDir, "dem", name), { bounds: HUNGARY, cellDeg: 0.002, heightAt: hills, ...more });
  return path.join(baseDir, "dem");
}

test.for([
  ["aspect.tif", (lon) => (lon * 1e5) % 360],
  ["tile_count.tif", () => 7],
  ["z_slope.tif", () => 12],
])("a folder that also holds %s is refused, naming both files", async ([name, heightAt]) => {
  const { message } = await discWindow([folderWith({ [name]: { heightAt } })], [20.1, 47.1], 3).catch((error) => error);
  expect(message).toContain(name);
  expect(message).toMatch(/tile_dem.tif.* cover the same ground/);
});

test("two DEMs of one place are accepted: with a warning if trees lie between them, and none if they agree", async () => {
  const treed = folderWith({ "dsm.tif": { heightAt: (lon, lat) => hills(lon, lat) + 18 } });
  expect(codesOf(await discWindow([treed], [20.1, 47.1], 3))).toEqual(["terrain-files-differ"]);
  expect(codesOf(await discWindow([folderWith({ "coarse.tif": { cellDeg: 0.01 } })], [20.1, 47.1], 3))).toEqual([]);
});

test("a preview and our own results are passed over in a folder, and refused by name alone", async () => {
  const picture = { 256: ["long", [8]], 258: ["short", [8, 8, 8]], 277: ["short", [3]], 339: undefined };
  const folder = folderWith({ "tile_dem_QL.tif": { tags: picture } });
  const zones = await computeZones(
    parseStudy({
      radars: [{ system: 5, position: [20.1, 47.1], heightM: 50 }],
      transmitter: { frequencyGhz: 16, powerDbm: -5, bandwidthMhz: 50, heightM: 10 },
      terrain: { sources: [folder] },
      area: { radiusKm: 1, cellM: 100 },
    }),
  );
  mkdirSync(path.join(folder, "out"));
  for (const [index, name] of Object.keys(ZONE_FILES)
    .filter((one) => one.endsWith(".tif"))
    .entries()) {
    const file = path.join(folder, `out/${index}.tif`);
    writeFileSync(file, Buffer.concat(await ZONE_FILES[name].make(zones)));
    await expect(openTerrain([file])).rejects.toThrow(/is a result of radarzone/);
  }
  const { files, caveats } = await discWindow([folder], [20.1, 47.1], 3);
  expect([(await files()).map((file) => path.basename(file.path)), caveats]).toEqual([["tile_dem.tif"], []]);
});

test("an SRTM tile that is named for part of a degree is refused, and other long names are not", async () => {
  const open = (name) => {
    const file = path.join(scratchFolder(), name);
    writeFileSync(file, Buffer.alloc(2 * 1201 ** 2));
    return openTerrain([file]);
  };
  for (const name of ["N37W105T50.hgt", "n37w105_t08.hgt", "N37W105.5.hgt"])
    await expect(open(name)).rejects.toThrow(`${name} is named like a tile that covers only part of a degree`);
  for (const name of ["N37W105.SRTMGL3.hgt", "N37W105v3.hgt", "NASADEM_HGT_n37w105.hgt"])
    expect(await (await open(name)).heightAt([-104.5, 37.5])).toBe(0);
});
