// GDAL as the outside reader and writer of DEMs.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, type TestContext } from "vitest";
import { describeTerrain } from "../../terrain/describe.js";
import { courseBetween } from "../../terrain/geodesy.js";
import { layersOf, openTerrain } from "../../terrain/open-terrain.js";
import { readCells } from "../../terrain/formats/block-cache.js";
import { outsideTool } from "../support/outside.js";
import { seededRandom } from "../support/random.js";
import { scratchFolder } from "../support/scratch.js";

export function gdal(context: TestContext, tool: string, args: string[], input?: string) {
  const env = { ...process.env, GDAL_PAM_ENABLED: "NO", PROJ_NETWORK: "OFF" };
  return execFileSync(outsideTool(context, tool), args, { input, env, encoding: "utf8", stdio: "pipe" });
}

/** Pixel centres as longitudes and latitudes. */
export function gdalPlaces(context: TestContext, file: string, cells: number[][], args = ["-t_srs", "EPSG:4326"]) {
  const input = cells.map(([column, row]) => `${column + 0.5} ${row + 0.5}\n`).join("");
  const lines = gdal(context, "gdaltransform", [...args, "-output_xy", file], input)
    .trim()
    .split("\n");
  return lines.map((line) => line.split(" ").map(Number) as [number, number]);
}

export async function openOne(source) {
  const terrain = await openTerrain([source]);
  const [raster] = await layersOf(terrain)[0].rasters();
  return { terrain, raster };
}

export async function describeOne(source) {
  return (await describeTerrain(await openTerrain([source]))).files[0];
}

export function someCells({ width, height }, count: number) {
  const random = seededRandom(5);
  const inner = Array.from({ length: count }, () => [Math.floor(random() * width), Math.floor(random() * height)]);
  return [[0, 0], [width - 1, 0], [0, height - 1], [width - 1, height - 1], ...inner];
}

export function worstOffsetM(grid, cells: number[][], places: [number, number][]) {
  return Math.max(...cells.map((cell, i) => courseBetween(grid.toLonLat(...cell), places[i]).distanceKm * 1000));
}

/** Every cell's height, and the position and `heightAt` of some, against GDAL's. Returns the largest differences. */
export async function compareWithGdal(context: TestContext, file: string, options: Record<string, unknown> = {}) {
  const { metresPerUnit = 1, undeclared, transformArgs, crs } = options;
  const { terrain, raster } = await openOne({ path: file, crs });
  const { width, height } = raster.grid;
  const raw = path.join(scratchFolder(), "cells.raw");
  const dump = (args: string[], Type) => {
    gdal(context, "gdal_translate", ["-of", "ENVI", "-a_ullr", "0", "1", "1", "0", ...args, file, raw]);
    return new Type(new Uint8Array(readFileSync(raw)).buffer);
  };
  const shown = dump(["-b", "mask,1", "-ot", "Byte", "-a_nodata", "none"], Uint8Array);
  const expected = dump(["-b", "1", "-unscale", "-ot", "Float64"], Float64Array).map((value, i) =>
    shown[i] === 0 || value === undeclared ? NaN : value * metresPerUnit,
  );
  const ours = new Float32Array(width * height);
  await readCells(raster.blocks, { left: 0, top: 0, width, height }, ours);
  expect(expected.length).toBe(ours.length);
  const differenceM = (a, b) => (Number.isNaN(a) && Number.isNaN(b) ? 0 : Math.abs(a - b));
  const cellM = ours.reduce((worst, value, i) => Math.max(worst, differenceM(value, expected[i])), 0);

  const cells = someCells(raster.grid, 200);
  const places = gdalPlaces(context, file, cells, transformArgs);
  let heightM = 0;
  for (const [i, [column, row]] of cells.entries()) {
    const found = (await terrain.heightAt(places[i])) ?? NaN;
    heightM = Math.max(heightM, differenceM(found, expected[row * width + column]));
  }
  return { cellM, heightM, positionM: worstOffsetM(raster.grid, cells, places) };
}
