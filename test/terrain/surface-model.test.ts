import { expect, test } from "vitest";
import { surfaceModelByName } from "../../terrain/formats/surface-model.js";

test.each([
  ["belt_DSM.tif", true],
  ["dsm.tif", true],
  ["Copernicus_DSM_COG_10_N46_00_E007_00_DEM.tif", true],
  ["cop30_crop.tif", true],
  ["n06_e080_3arc_v2.tif", true],
  ["output_SRTMGL1.tif", true],
  ["srtm/tile.tif", true],
  ["ASTGTMV003_N46E007_dem.tif", true],
  ["county_dtm_1m.tif", false],
  ["srtm/N46E007_FABDEM_V1-2.tif", false],
  ["dtm/tile.tif", undefined],
  ["kingdom.tif", undefined],
])("%s is a surface model: %s", (name, expected) => {
  expect(surfaceModelByName(name)).toBe(expected);
});
