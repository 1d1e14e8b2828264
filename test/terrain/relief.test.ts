import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { openTerrain } from "../../terrain/open-terrain.js";
import { reliefTile } from "../../terrain/relief.js";
import { scratchFolder } from "../support/scratch.js";
import { gdal } from "./gdal.js";
import { dem } from "./scenes.js";

function tileOf([lon, lat], zoom) {
  const y = (1 - Math.asinh(Math.tan((lat * Math.PI) / 180)) / Math.PI) / 2;
  return [((lon + 180) / 360) * 2 ** zoom, y * 2 ** zoom];
}

/** The tile around a place, as GDAL decodes its PNG. */
async function heightsAround(context, terrain, place, zoom, east = 0) {
  const [x, y] = tileOf(place, zoom).map(Math.floor);
  const [png, raw] = ["tile.png", "tile.raw"].map((name) => path.join(scratchFolder(), name));
  writeFileSync(png, await reliefTile(terrain, zoom, x + east, y));
  gdal(context, "gdal_translate", ["-of", "ENVI", "-co", "INTERLEAVE=BIP", png, raw]);
  const rgb = readFileSync(raw);
  return Array.from({ length: 256 * 256 }, (_, i) => rgb.readUIntBE(3 * i, 3) / 256 - 32768);
}

test.for([3, 6, 9, 15])("at zoom %d a tile holds the ground's heights in their places", async (zoom, context) => {
  const plane = (lon, lat) => 1500 + 100 * (lon - 20) + 200 * (lat - 47);
  const terrain = await openTerrain([dem([18, 45, 22, 49], plane, { cellDeg: 0.004 })]);
  const heights = await heightsAround(context, terrain, [20.3, 47.2], zoom);
  const [column, row] = tileOf([20.3, 47.2], zoom).map((value) => Math.floor(value * 256));
  const lon = ((column + 0.5) / 2 ** (zoom + 8)) * 360 - 180;
  const lat = (Math.atan(Math.sinh(Math.PI * (1 - (row + 0.5) / 2 ** (zoom + 7)))) * 180) / Math.PI;
  // Far out, every nth cell is taken, each within half a cell of its place: 0.6 m on this slope.
  expect(Math.abs(heights[(row % 256) * 256 + (column % 256)] - plane(lon, lat))).toBeLessThan(zoom < 9 ? 0.6 : 0.04);
});

test("a plateau's edge sinks gently, across tiles too, and far away there is no tile", async (context) => {
  const terrain = await openTerrain([dem([19, 46, 20.35, 48], () => 2000, { cellDeg: 0.01 })]);
  const tiles = [
    await heightsAround(context, terrain, [20.3, 47], 10),
    await heightsAround(context, terrain, [20.3, 47], 10, 1),
  ];
  const row = tiles.flatMap((heights) => heights.slice(128 * 256, 129 * 256));
  expect([row[0], row.at(-1)]).toEqual([2000, 0]);
  expect(Math.max(...row.slice(1).map((heightM, i) => Math.abs(heightM - row[i])))).toBeLessThan(35);
  expect(await reliefTile(terrain, 10, 0, 0)).toBeUndefined();
  await expect(reliefTile(terrain, 2, 4, 0)).rejects.toThrow(/no map tile/);
});

test("the sea bed is not shaded", async (context) => {
  const terrain = await openTerrain([dem([-32, 18, -28, 22], (lon) => -3000 + 100 * lon, { cellDeg: 0.1 })]);
  expect(new Set(await heightsAround(context, terrain, [-30, 20], 9))).toEqual(new Set([0]));
});
