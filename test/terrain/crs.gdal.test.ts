import path from "node:path";
import { expect, test } from "vitest";
import { courseBetween } from "../../terrain/geodesy.js";
import { openTerrain } from "../../terrain/open-terrain.js";
import { scratchFolder } from "../support/scratch.js";
import { describeOne, gdal, gdalPlaces, openOne, someCells, worstOffsetM } from "./gdal.js";
import { dem, discWindow, profile, worstErrorM } from "./scenes.js";

/** A tilted plane around `centre`, warped by GDAL. */
function warped(context, crs, [lon0, lat0]) {
  const plane = (lon, lat) => 2000 + 3000 * (lon - lon0) + 4000 * (lat - lat0);
  const source = dem([lon0 - 0.1, lat0 - 0.1, lon0 + 0.1, lat0 + 0.1], plane, { cellDeg: 0.001, nodata: -9999 });
  const file = path.join(scratchFolder(), "warped.tif");
  gdal(context, "gdalwarp", [
    "-t_srs",
    crs,
    "-r",
    "bilinear",
    "-et",
    "0",
    "-wo",
    "XSCALE=1",
    "-wo",
    "YSCALE=1",
    source,
    file,
  ]);
  return { file, plane };
}

const AIRY = "+ellps=airy +towgs84=446.448,-125.157,542.06,0.15,0.247,0.842,-20.489";

test.for([
  ["the British grid", "EPSG:27700", [-3.2, 54.5]],
  ["the Swiss grid", "EPSG:2056", [8.5, 47]],
  ["the Dutch grid", "EPSG:28992", [5.9, 52.1]],
  ["Lambert-93", "EPSG:2154", [3, 46]],
  ["Lambert II from Paris", "EPSG:27572", [3, 46]],
  ["a south-orientated grid", "EPSG:2053", [29, -26]],
  ["Malaysia's oblique Mercator", "EPSG:3375", [102, 4]],
  ["a southern UTM zone", "EPSG:32735", [28, -26]],
  ["Web Mercator", "EPSG:3857", [20, 60]],
  ["a state plane in US feet", "EPSG:2232", [-105, 39]],
  ["polar stereographic", "EPSG:3413", [16, 78.2]],
  ["longitude and latitude on OSGB36", "EPSG:4277", [-3.2, 54.5]],
  [
    "a user-defined Mercator with its datum shift",
    `+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996 +x_0=4e5 ${AIRY}`,
    [-3, 54],
  ],
  ["a user-defined Albers", "+proj=aea +lat_0=23 +lon_0=-96 +lat_1=29.5 +lat_2=45.5 +datum=NAD83", [-105, 39]],
  [
    "a user-defined cone in feet",
    "+proj=lcc +lat_0=37 +lon_0=-105 +lat_1=38 +lat_2=40 +x_0=9e5 +datum=WGS84 +units=us-ft",
    [-105, 39],
  ],
  ["a user-defined polar map", "+proj=stere +lat_0=90 +lat_ts=71 +lon_0=-39 +datum=WGS84", [-40, 72]],
  ["a user-defined Mercator", "+proj=merc +lat_ts=41 +lon_0=100 +datum=WGS84", [105, 40]],
])("a DEM on %s lies within 2 m of gdaltransform", async ([, crs, centre], context) => {
  const { file } = warped(context, crs, centre);
  const { grid } = (await openOne(file)).raster;
  const cells = someCells(grid, 10);
  expect(worstOffsetM(grid, cells, gdalPlaces(context, file, cells))).toBeLessThan(2);
});

test.for([93, 400])(
  "a window at a %d m step over the British grid gives back the ground that was warped",
  async (stepM, context) => {
    const { file, plane } = warped(context, "EPSG:27700", [-1.5, 52.5]);
    const { window, missingLand } = await discWindow([file], [-1.5, 52.5], 5, { stepM });
    expect(missingLand).toBeUndefined();
    // The slope is 6 %, so this is 2 m of position.
    expect(worstErrorM(profile(window, [-1.54, 52.47], [-1.46, 52.53], stepM), plane)).toBeLessThan(0.12);
  },
);

test("a projected DEM across 180° is found from both sides", async (context) => {
  const { file, plane } = warped(context, "EPSG:32760", [180, -16.8]);
  const terrain = await openTerrain([file]);
  expect(await terrain.heightAt([179.95, -16.8])).toBeCloseTo(plane(179.95, -16.8), 1);
  expect(await terrain.heightAt([-179.95, -16.8])).toBeCloseTo(plane(180.05, -16.8), 1);
});

test("a DEM around the pole has heights at every longitude", async (context) => {
  const file = path.join(scratchFolder(), "pole.tif");
  const place = "-a_srs EPSG:3031 -a_ullr -50000 50000 50000 -50000 -outsize 100 100 -ot Int16 -burn 2800";
  gdal(context, "gdal_create", [...place.split(" "), file]);
  const terrain = await openTerrain([file]);
  for (const longitude of [-180, -90, 0, 135]) expect(await terrain.heightAt([longitude, -89.8])).toBe(2800);
  expect((await describeOne(file)).cellM.north).toBeCloseTo(1000 / 0.9728, -1);
});

test("a study can give the CRS as an EPSG code, a PROJ string or WKT", async (context) => {
  const tags = { 34735: undefined, 33550: ["double", [90, 90, 0]], 33922: ["double", [0, 0, 0, 499955, 5000045, 0]] };
  const file = dem([0, 0, 0.01, 0.01], () => 500, { tags });
  await expect(openTerrain([file])).rejects.toThrow(/has no coordinate reference system.*"crs"/);
  const wkts = ["wkt1", "wkt2"].map((form) => gdal(context, "gdalsrsinfo", ["-o", form, "EPSG:32632"]));
  for (const crs of ["EPSG:32632", "epsg:32632", "+proj=utm +zone=32 +datum=WGS84", ...wkts]) {
    const { grid } = (await openOne({ path: file, crs })).raster;
    // 5 000 000 m north on a UTM zone's central meridian.
    expect(courseBetween(grid.toLonLat(0, 0), [9, 45.1534772]).distanceKm).toBeLessThan(1e-4);
  }
  await expect(openTerrain([{ path: file, crs: "EPSG:4326" }])).rejects.toThrow(/does not fit on Earth/);
  await expect(openTerrain([{ path: file, crs: "EPSG:99" }])).rejects.toThrow(/code 99 is not known/);
  await expect(openTerrain([{ path: file, crs: "Swiss" }])).rejects.toThrow(/Swiss is not a CRS/);
});

test("a projected code wins over the geographic code beside it", async () => {
  const keys = [1, 1, 0, 4, 1024, 0, 1, 1, 1025, 0, 1, 2, 2048, 0, 1, 4326, 3072, 0, 1, 32632];
  const tags = { 34735: ["short", keys], 33550: ["double", [90, 90, 0]], 33922: ["double", [0, 0, 0, 5e5, 5e6, 0]] };
  const terrain = await openTerrain([dem([0, 0, 0.01, 0.01], () => 500, { tags })]);
  expect(await terrain.heightAt([9.005, 45.15])).toBe(500);
});

const BOUNDS = [10.15, 48, 10.25, 48.1];

function assigned(context, source, options) {
  const file = path.join(scratchFolder(), "assigned.tif");
  gdal(context, "gdal_translate", [...options.split(" "), source, file]);
  return file;
}

test.for([
  ["EPSG:4326+6360", 304.8006],
  ["EPSG:4326+5715", -1000],
  ["EPSG:4326+5701", 1000],
])("the vertical CRS of %s gives its unit and direction", async ([crs, heightM], context) => {
  const terrain = await openTerrain([
    assigned(
      context,
      dem(BOUNDS, () => 1000),
      `-a_srs ${crs}`,
    ),
  ]);
  expect(await terrain.heightAt([10.2, 48.05])).toBeCloseTo(heightM, 3);
});

test("a map in feet that names no unit of height gets a warning", async (context) => {
  const file = assigned(
    context,
    dem(BOUNDS, () => 1000),
    "-a_srs EPSG:2913 -a_ullr 7635000 694000 7665000 682000",
  );
  expect((await describeOne(file)).warnings).toEqual([expect.stringMatching(/mapped in feet.*"Height unit"/)]);
});
