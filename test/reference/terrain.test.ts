import { readdirSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { openTerrain } from "../../terrain/open-terrain.js";
import { groundAt } from "../../terrain/profile.js";
import { COASTAL, INLAND, SEA } from "../../terrain/surface.js";
import { referenceData } from "../support/outside.js";
import { seededRandom } from "../support/random.js";
import { compareWithGdal } from "../terrain/gdal.js";
import { discWindow } from "../terrain/scenes.js";

// What GDAL must be told, or leaves to its caller.
const FILES = {
  "producers/N44E005.hgt": {},
  "producers/cop30_fairbanks_crop.tif": {},
  "producers/cop90_crop_nan.tif": {},
  "producers/craterlake_undeclared_nodata.tif": { undeclared: -32767 },
  "producers/etopo1_global_1deg.tif": {},
  "producers/eudem_bigtiff_laea.tif": {},
  "producers/gironde_bathy_undeclared_nan.tif": {},
  "producers/linz_nztm_1m.tif": {},
  "producers/n00_e006_3arc_v2.dt1": {},
  "producers/portland_ned_nad83.tif": {},
  "producers/rome_compound_egm96.tif": {},
  "producers/sba_bigendian.tif": { transformArgs: [] },
  "producers/ventoux_utm31_point.tif": {},
  "producers/zurich_no_crs.tif": { crs: "EPSG:21781", transformArgs: ["-s_srs", "EPSG:21781", "-t_srs", "EPSG:4326"] },
  "derived/bigendian_lzw_pred2.tif": {},
  "derived/glo90_layout_pred3_cog.tif": {},
  "derived/lerc.tif": {},
  "derived/lerc_zstd.tif": {},
  "derived/portland_feet_stateplane.tif": { metresPerUnit: 0.3048 },
  "derived/zstd.tif": {},
};

test.for(Object.entries(FILES))("%s gives GDAL's heights at GDAL's positions", async ([name, options], context) => {
  const worst = await compareWithGdal(context, referenceData(context, `terrain/${name}`), options);
  if (process.env.RADARZONE_SHOW_FIGURES) console.log(name, worst);
  expect(worst.cellM).toBeLessThan(0.001);
  expect(worst.heightM).toBeLessThan(0.1);
  expect(worst.positionM).toBeLessThan(2);
});

test("every producer's file is compared", (context) => {
  const names = ["producers", "derived"].flatMap((folder) =>
    readdirSync(referenceData(context, `terrain/${folder}`)).map((file) => `${folder}/${file}`),
  );
  expect(Object.keys(FILES).sort()).toEqual(names.filter((name) => !name.endsWith(".tsv")).sort());
});

test("the file with no CRS is refused, with how to give one", async (context) => {
  const opening = openTerrain([referenceData(context, "terrain/producers/zurich_no_crs.tif")]);
  await expect(opening).rejects.toThrow(/zurich_no_crs.tif has no coordinate reference system.*"crs": "EPSG:/);
});

test("Sri Lanka's absent tiles are sea, and its zones are told apart", async (context) => {
  const { window, missingLand } = await discWindow([referenceData(context, "terrain/sri-lanka")], [80.7, 7.7], 290, {
    stepM: 250,
  });
  expect(missingLand).toBeUndefined();
  expect(groundAt(window, [82.5, 7.5])).toEqual({ heightM: 0, zone: SEA, missing: false });
  expect(groundAt(window, [79.7, 6.9])).toEqual({ heightM: 0, zone: SEA, missing: false });
  expect(groundAt(window, [79.88, 6.92]).zone).toBe(COASTAL); // Colombo
  expect(groundAt(window, [80.63, 7.29]).zone).toBe(INLAND); // Kandy
});

test.for(["n05_e080", "n07_e080", "n08_e079", "n09_e079"])(
  "Sri Lanka without the land tile %s has missing land there",
  async (tile, context) => {
    const folder = referenceData(context, "terrain/sri-lanka");
    const others = readdirSync(folder).filter((name) => name.endsWith(".tif") && !name.startsWith(tile));
    const [south, west] = tile.match(/\d+/g)!.map(Number);
    const sources = others.map((name) => path.join(folder, name));
    const { missingLand } = await discWindow(sources, [west + 0.5, south + 0.5], 70, { stepM: 250 });
    expect(missingLand!.areaKm2).toBeGreaterThan(100);
    missingLand!.bounds.forEach((edge, i) => expect(Math.abs(edge - (i % 2 ? south : west) - 0.5)).toBeLessThan(0.503));
  },
);

test("São Tomé's voids are filled, and the ocean around its tile is sea", async (context) => {
  const file = referenceData(context, "terrain/producers/n00_e006_3arc_v2.dt1");
  const { filledVoids, missingLand } = await discWindow([file], [6.6, 0.3], 60);
  expect(missingLand).toBeUndefined();
  // gdalinfo -stats: 99.72 % of 1201² cells are valid.
  expect(filledVoids / 1201 ** 2).toBeCloseTo(0.0028, 4);
});

test("Mont Ventoux has the same ground as SRTM and resampled to UTM", async (context) => {
  const [srtm, utm] = await Promise.all(
    ["N44E005.hgt", "ventoux_utm31_point.tif"].map((name) =>
      discWindow([referenceData(context, `terrain/producers/${name}`)], [5.5, 44.5], 38),
    ),
  );
  expect([srtm.missingLand, utm.missingLand]).toEqual([undefined, undefined]);
  const random = seededRandom(1);
  const differences = Array.from({ length: 5000 }, () => {
    const place = [5.2 + 0.6 * random(), 44.27 + 0.46 * random()] as const;
    return groundAt(utm.window, place).heightM - groundAt(srtm.window, place).heightM;
  });
  const rmsM = Math.hypot(...differences) / Math.sqrt(differences.length);
  if (process.env.RADARZONE_SHOW_FIGURES) console.log({ rmsM });
  // Half a cell out of place would give about 15 m on these slopes.
  expect(rmsM).toBeLessThan(5);
});

test("a world DEM with bathymetry gives the sea's surface, on both sides of 180°", async (context) => {
  const file = referenceData(context, "terrain/producers/etopo1_global_1deg.tif");
  const { window, missingLand } = await discWindow([file], [180, -17], 200, { stepM: 500 });
  expect(missingLand).toBeUndefined();
  expect(window.lowestM).toBeGreaterThanOrEqual(-10);
  for (const longitude of [179.5, -179.5, 180.5]) expect(groundAt(window, [longitude, -17.6]).zone).toBe(SEA);
});
