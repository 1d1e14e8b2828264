import type { ZonesSummary } from "../../server/export/summary.js";
import type { LonLat } from "../../terrain/geodesy.js";
import { nearLongitude } from "./geometry.js";

/** One of a result's rasters. */
export interface Field {
  grid: ZonesSummary["raster"];
  values: Float32Array;
}

/** Columns and rows from the raster's north-west corner; whole at the cells' edges. */
function offsetOf({ grid }: Field, [longitude, latitude]: LonLat): [x: number, y: number] {
  const middle = grid.west + (grid.width * grid.cellWidthDeg) / 2;
  return [
    (nearLongitude(longitude, middle) - grid.west) / grid.cellWidthDeg,
    (grid.north - latitude) / grid.cellHeightDeg,
  ];
}

function cellAt({ grid, values }: Field, x: number, y: number): number | undefined {
  const inside = x >= 0 && y >= 0 && x < grid.width && y < grid.height;
  const value = inside ? values[Math.floor(y) * grid.width + Math.floor(x)] : grid.noData;
  return value === grid.noData ? undefined : value;
}

/** The value of the cell that holds a place. Interpolation could give a value under the criterion inside the zone. */
export function fieldValueAt(field: Field, at: LonLat): number | undefined {
  return cellAt(field, ...offsetOf(field, at));
}

/** Whether the four cells nearest to a place all have values, and lie on both sides of a level. */
export function crossesLevel(field: Field, at: LonLat, level: number): boolean {
  const [x, y] = offsetOf(field, at);
  const around = [-0.5, 0.5].flatMap((east) => [-0.5, 0.5].map((south) => cellAt(field, x + east, y + south) ?? NaN));
  return Math.min(...around) <= level && Math.max(...around) > level;
}
