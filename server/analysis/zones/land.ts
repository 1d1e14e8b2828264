// Land and sea under a map, as the propagation models see them: from the terrain, or else from the built-in coast.
import { fillProfile } from "../../../terrain/profile.js";
import { SEA } from "../../../terrain/surface.js";
import { emptyRaster, type Grid, latitudeAt, longitudeAt, type Raster } from "../raster/grid.js";
import type { RadarZone } from "./radar-zone.js";

/**
 * Makes a function that looks at `count` places along a parallel, `stepDeg` apart, and gives 1 for each that is land.
 * Its result is overwritten by the next call.
 */
function landFinder(
  radars: readonly RadarZone[],
  capacity: number,
): (longitude: number, latitude: number, stepDeg: number, count: number) => Uint8Array {
  const places = { longitudes: new Float64Array(capacity), latitudes: new Float64Array(capacity), count: 0 };
  const surface = { heightsM: new Float64Array(capacity), zones: new Uint8Array(capacity) };
  const land = new Uint8Array(capacity);
  return (longitude, latitude, stepDeg, count) => {
    places.count = count;
    places.latitudes.fill(latitude, 0, count);
    for (let i = 0; i < count; i++) places.longitudes[i] = longitude + i * stepDeg;
    land.fill(0, 0, count);
    // Outside its own window, each radar's terrain reads as sea.
    for (const { ground } of radars) {
      fillProfile(ground.window, places, surface);
      for (let i = 0; i < count; i++) if (surface.zones[i] !== SEA) land[i] = 1;
    }
    return land.subarray(0, count);
  };
}

/** 1 in each cell that has any land in it, or on its sides. */
export function cellsWithLand(radars: readonly RadarZone[], grid: Grid): Raster {
  const { width, height, cellWidthDeg } = grid;
  const parts = Math.max(...radars.map(({ plan, ground }) => Math.ceil((1.5 * plan.cellM) / ground.recipe.stepM)));
  const landAlong = landFinder(radars, parts * width + 1);
  const raster = emptyRaster(grid);
  for (let line = 0; line <= parts * height; line++) {
    const latitude = latitudeAt(grid, line / parts - 0.5);
    const land = landAlong(longitudeAt(grid, -0.5), latitude, cellWidthDeg / parts, parts * width + 1);
    const rows = [Math.ceil(line / parts) - 1, Math.floor(line / parts)].filter((row) => row >= 0 && row < height);
    for (let at = land.indexOf(1); at >= 0; at = land.indexOf(1, at + 1)) {
      for (const row of rows) {
        raster.values[row * width + Math.max(0, Math.ceil(at / parts) - 1)] = 1;
        raster.values[row * width + Math.min(width - 1, Math.floor(at / parts))] = 1;
      }
    }
  }
  return raster;
}
