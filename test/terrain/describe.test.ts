import { expect, onTestFinished, test, vi } from "vitest";
import { terrainInfoCommand } from "../../server/cli/terrain-info.js";
import { dem } from "./scenes.js";

async function printed(sources, options) {
  const log = vi
    .spyOn(console, "log")
    .mockClear()
    .mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  await terrainInfoCommand(sources, options);
  return log.mock.calls.join("\n");
}

test("terrain info gives each file's CRS, extent, cell size, height range and gaps", async () => {
  const heightAt = (lon, lat) => (lon < 20.015 ? NaN : 100 + 1000 * (lat - 59.96));
  const file = dem([20, 59.96, 20.09, 60.04], heightAt, { cellDeg: 0.01 });
  expect(JSON.parse(await printed([file], { json: true })).files).toMatchObject([
    {
      crs: "EPSG:4326",
      bounds: [19.995, 59.955, 20.095, 60.045],
      columns: 10,
      rows: 9,
      cellM: { east: 558, north: 1114.12 },
      heightRangeM: [100, 180],
      gapPercent: 20,
    },
  ]);
  expect(await printed([file, "sample"], {})).toMatch(
    /Heights +100 to 180 m\n +Gaps +20 % [^]*sample \(GeoTIFF\)[^]*2 files/,
  );
});
