import type { ZonesSummary } from "../../server/export/summary.js";
import type { LonLat } from "../../terrain/geodesy.js";
import { nearLongitude } from "./geometry.js";

/** One of a result's rasters. */
export interface Field {
  grid: ZonesSummary["raster"];
  values: Float32Array;
}

/** Bilinear between cell centres, as the map draws it; the nearest cell's value at the rim. */
export function fieldValueAt({ grid, values }: Field, [longitude, latitude]: LonLat): number | undefined {
  const middle = grid.west + (grid.width * grid.cellWidthDeg) / 2;
  const x = (nearLongitude(longitude, middle) - grid.west) / grid.cellWidthDeg - 0.5;
  const y = (grid.north - latitude) / grid.cellHeightDeg - 0.5;
  const cell = (column: number, row: number): number => {
    const inside = column >= 0 && row >= 0 && column < grid.width && row < grid.height;
    const value = inside ? values[row * grid.width + column] : grid.noData;
    return value === grid.noData ? NaN : value;
  };
  const [left, top] = [Math.floor(x), Math.floor(y)];
  const along = (row: number): number => cell(left, row) + (x - left) * (cell(left + 1, row) - cell(left, row));
  const blended = along(top) + (y - top) * (along(top + 1) - along(top));
  const value = Number.isNaN(blended) ? cell(Math.round(x), Math.round(y)) : blended;
  return Number.isNaN(value) ? undefined : value;
}
