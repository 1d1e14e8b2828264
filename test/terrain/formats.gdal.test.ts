import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, renameSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import path from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { vectorToGeoJson } from "../../terrain/gdal/gdal.js";
import { projectionOf, wktOf } from "../../terrain/gdal/proj.js";
import { openTerrain } from "../../terrain/open-terrain.js";
import { loadWindow } from "../../terrain/window.js";
import { scratchFolder } from "../support/scratch.js";
import { describeOne, gdal, gdalPlaces, openOne, someCells, worstOffsetM } from "./gdal.js";
import { dem, discWindow, profile, worstErrorM } from "./scenes.js";

const CENTRE = [-105, 37.6] as const;
const plane = (lon, lat) => 2000 + 3000 * (lon + 105) + 4000 * (lat - 37.6);
const source = () => dem([-105.03, 37.57, -104.97, 37.63], plane, { nodata: -9999 });

function warped(context, crs = "EPSG:26913", file = path.join(scratchFolder(), "utm.tif")) {
  gdal(context, "gdalwarp", [
    ..."-r bilinear -et 0 -wo XSCALE=1 -wo YSCALE=1 -tr 90 90 -t_srs".split(" "),
    crs,
    source(),
    file,
  ]);
  return file;
}

/** A folder that holds only the DEM in this format, and its side files. */
function written(context, name, options, from = warped(context)) {
  const file = path.join(scratchFolder(), name);
  gdal(context, "gdal_translate", [...options.split(" "), from, file]);
  return file;
}

const prjOf = (context, crs) => gdal(context, "gdalsrsinfo", ["-o", "wkt_esri", "--single-line", crs]);
const beside = (file, ending) => file.replace(/\.\w+$/, ending);
const filesIn = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(path.join(folder, name))]));

async function expectPlane(sources) {
  const loaded = await discWindow(sources, CENTRE, 2);
  expect(loaded.missingLand).toBeUndefined();
  // The slope is 5 %, so this is 2 m of position.
  expect(worstErrorM(profile(loaded.window, [-105.01, 37.59], [-104.99, 37.61]), plane)).toBeLessThan(0.1);
  return loaded;
}

test.for([
  ["dem.asc", "-of AAIGrid"],
  ["dem.bil", "-of EHdr"],
  ["Höhen & more.flt", "-of EHdr"],
  ["dem.img", "-of HFA"],
  ["envi.img", "-of ENVI"],
  ["dem.gpkg", "-of GPKG"],
  ["dem.xyz", "-of XYZ"],
  ["dem.tif", "-co PROFILE=BASELINE -co TFW=YES"],
])("%s gives the same ground as a file, in a folder and in a zip", async ([name, options], context) => {
  const file = written(context, name, options);
  if (/xyz|tif/.test(name)) writeFileSync(beside(file, ".prj"), prjOf(context, "EPSG:26913"));
  const own = filesIn(path.dirname(file));
  const archive = path.join(scratchFolder(), "dem.zip");
  writeFileSync(archive, zipSync({ tiles: own }));
  const recordsOf = (files) =>
    Object.entries(files).map(([one, bytes]) => `${one} ${createHash("sha256").update(bytes).digest("hex")}`);
  for (const [given, files] of [
    [file, own],
    [path.dirname(file), own],
    [archive, { "dem.zip": readFileSync(archive) }],
  ]) {
    const { files: records, caveats } = await expectPlane([given]);
    expect((await records()).map((one) => `${path.basename(one.path)} ${one.sha256}`).sort()).toEqual(
      recordsOf(files).sort(),
    );
    expect(caveats).toEqual([]);
  }
});

test("side files are found in capitals, and a changed one is noticed", async (context) => {
  const file = written(context, "dem.bil", "-of EHdr");
  renameSync(beside(file, ".hdr"), path.join(path.dirname(file), "DEM.HDR"));
  await expectPlane([file]);
  writeFileSync(beside(file, ".prj"), "Projection UTM\nZone 14\nDatum NAD83\nZunits FEET\nUnits METERS\nParameters\n");
  expect(await (await openTerrain([file])).heightAt([-99, 37.6])).toBeCloseTo(2000 * 0.3048, 1);
});

test("a file that lacks a side file, or is cut short, is refused with the cause", async (context) => {
  const [asc, bil, envi] = [
    ["a.asc", "AAIGrid"],
    ["b.bil", "EHdr"],
    ["c.img", "ENVI"],
  ].map(([name, format]) => written(context, name, `-of ${format}`));
  rmSync(beside(asc, ".prj"));
  for (const given of [asc, path.dirname(asc)])
    await expect(openTerrain([given])).rejects.toThrow(/a.asc has no coordinate reference system/);
  await expectPlane([{ path: asc, crs: "EPSG:26913" }]);
  for (const file of [asc, bil, envi]) {
    truncateSync(file, 5000);
    await expect(openTerrain([{ path: file, crs: "EPSG:26913" }])).rejects.toThrow(
      /\.\w+ (cannot be read: |is damaged)/,
    );
  }
  rmSync(beside(bil, ".hdr"));
  await expect(openTerrain([bil])).rejects.toThrow(/b.bil cannot be read without its .hdr/);
});

test("beside a GeoTIFF, a file that cannot be read is left out with a warning", async (context) => {
  const folder = path.dirname(warped(context));
  writeFileSync(path.join(folder, "points.xyz"), "nothing");
  const { caveats } = await expectPlane([folder]);
  expect(caveats).toMatchObject([{ code: "terrain-file-skipped", message: expect.stringContaining("points.xyz") }]);
});

test("a VRT of a VRT is read, and provenance names every file behind it", async (context) => {
  const asc = written(context, "a.asc", "-of AAIGrid");
  const [inner, outer] = ["inner.vrt", "outer.vrt"].map((name) => path.join(path.dirname(asc), name));
  gdal(context, "gdalbuildvrt", [inner, asc]);
  gdal(context, "gdalbuildvrt", [outer, inner]);
  const { files } = await expectPlane([outer]);
  expect((await files()).map((one) => path.basename(one.path))).toEqual(["a.asc", "a.prj", "inner.vrt", "outer.vrt"]);
  rmSync(asc);
  await expect(openTerrain([outer])).rejects.toThrow(/a.asc does not exist/);
});

test("in a folder, a VRT that only joins tiles is passed over, and one that scales them stands in for them", async (context) => {
  const tile = warped(context);
  const [folder, vrt] = [path.dirname(tile), beside(tile, ".vrt")];
  gdal(context, "gdalbuildvrt", [vrt, tile]);
  expect((await describeOne(folder)).format).toBe("GeoTIFF");
  gdal(context, "gdal_translate", ["-of", "VRT", "-a_scale", "0.1", tile, vrt]);
  expect(await (await openTerrain([folder])).heightAt(CENTRE)).toBeCloseTo(200, 1);
});

test("GDAL starts for no plain GeoTIFF, and only once for any other DEM", (context) => {
  const cacheDir = scratchFolder();
  const loadsGdal = (files) => {
    const script = `
      import { createRequire } from "node:module";
      import { openTerrain } from "./terrain/open-terrain.ts";
      for (const file of ${JSON.stringify(files)})
        await (await openTerrain([file], { cacheDir: ${JSON.stringify(cacheDir)} })).heightAt([-105, 37.6]);
      console.log(Object.keys(createRequire(import.meta.url).cache).some((name) => name.includes("gdal3")));`;
    return execFileSync(process.execPath, ["--import", "tsx", "--input-type=module", "-e", script], {
      encoding: "utf8",
    });
  };
  const others = [written(context, "dem.asc", "-of AAIGrid"), warped(context, "EPSG:5070")];
  expect(loadsGdal(others)).toBe("true\n");
  expect(loadsGdal([...others, "sample", source(), warped(context), warped(context, "EPSG:32613")])).toBe("false\n");
});

test("another machine, with a copy of the files and its own cache, builds the same ground", async (context) => {
  const [here, there] = [path.dirname(written(context, "dem.asc", "-of AAIGrid")), scratchFolder()];
  cpSync(here, there, { recursive: true });
  const cacheDir = scratchFolder();
  const load = async (baseDir, options) => {
    const loaded = await loadWindow(
      await openTerrain(["dem.asc"], { baseDir, ...options }),
      [{ centre: CENTRE, radiusKm: 2 }],
      { stepM: 93 },
    );
    return [
      await loaded.files(),
      loaded.window.pages.map(({ heightsM }) => Buffer.from(heightsM.buffer).toString("base64")),
    ];
  };
  // Two at once race to fill the same cache.
  const all = [
    ...(await Promise.all([load(here, { cacheDir }), load(here, { cacheDir })])),
    await load(here, { cacheDir }),
  ];
  for (const one of all) expect(one).toEqual(await load(there, {}));
  expect(readdirSync(path.join(cacheDir, "converted"))).toHaveLength(1);
});

test("ESRI's Web Mercator is on its sphere", async (context) => {
  await expectPlane([warped(context, "ESRI:102100")]);
});

test("plate carrée is refused, until the study gives the CRS", async (context) => {
  const file = warped(context, "EPSG:4087");
  await expect(openTerrain([file])).rejects.toThrow(/is in EPSG:4087, which different programs place/);
  await expectPlane([{ path: file, crs: "EPSG:4087" }]);
});

test.for(["EPSG:7843", "EPSG:4959", "EPSG:7912", "EPSG:4979", "EPSG:4937"])(
  "%s gets the warning of ellipsoidal heights",
  async (crs, context) => {
    for (const given of [written(context, "dem.tif", `-a_srs ${crs}`, source()), { path: source(), crs }])
      expect((await describeOne(given)).caveats.map(({ code }) => code)).toEqual(["terrain-ellipsoidal"]);
  },
);

test("a datum with no known shift gets a warning, and one with a shift gets none", async () => {
  const codesWith = async (crs) => (await describeOne({ path: source(), crs })).caveats.map(({ code }) => code);
  expect(await codesWith("+proj=longlat +ellps=intl")).toEqual(["terrain-datum-unknown"]);
  for (const crs of ["EPSG:4267", "+proj=longlat +ellps=intl +towgs84=-87,-98,-121"])
    expect(await codesWith(crs)).toEqual([]);
});

test("a DEM of a whole continent lies where GDAL has it", async (context) => {
  const file = written(context, "usa.tif", "-a_srs EPSG:5070 -a_ullr -2400000 3200000 2300000 250000");
  const { grid } = (await openOne(file)).raster;
  const cells = someCells(grid, 30);
  expect(worstOffsetM(grid, cells, gdalPlaces(context, file, cells))).toBeLessThan(2);
});

test("points are transformed with easting first, and a CRS is never guessed from a name", async () => {
  // 5 000 000 m north on a UTM zone's central meridian.
  const { toLonLat } = await projectionOf(await wktOf("32632"));
  expect(toLonLat(5e5, 5e6)).toEqual([expect.closeTo(9, 7), expect.closeTo(45.1534772, 6)]);
  for (const crs of ["EPSG:99", "Amersfoort"]) expect(await wktOf(crs)).toBe("");
});

test("a Shapefile comes back in longitude and latitude with its heights, and is refused without its .prj", async (context) => {
  const folder = scratchFolder();
  const line = {
    type: "LineString",
    coordinates: [
      [-105, 37, 100],
      [-104, 38, 200],
    ],
  };
  gdal(context, "ogr2ogr", ["-t_srs", "EPSG:32613", path.join(folder, "a.shp"), JSON.stringify(line)]);
  const files = Object.entries(filesIn(folder)).map(([name, bytes]) => ({ name, bytes }));
  expect((await vectorToGeoJson(files)).features.map(({ geometry }) => geometry)).toEqual([line]);
  await expect(vectorToGeoJson(files.filter(({ name }) => name !== "a.prj"))).rejects.toThrow(
    /a.shp has no coordinate/,
  );
});
