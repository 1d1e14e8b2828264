import type { LonLat } from "../../../terrain/geodesy.js";
import { halfWidthsOf } from "../../../terrain/ground/reach.js";
import { columnAt, latitudeAt, NO_DATA, type Raster } from "./grid.js";

/** Empties the cells whose centres are farther than the radius from every one of `centres`. */
export function maskToDiscs(rasters: Raster[], centres: readonly LonLat[], radiusKm: number): void {
  const { grid } = rasters[0];
  const halfWidths = centres.map((centre) => halfWidthsOf({ centre, radiusKm }, 0));
  for (let row = 0; row < grid.height; row++) {
    const chords = centres.flatMap(([longitude], index) => {
      const halfDeg = halfWidths[index](latitudeAt(grid, row));
      return halfDeg < 0 ? [] : [[columnAt(grid, longitude - halfDeg), columnAt(grid, longitude + halfDeg)]];
    });
    let from = 0;
    for (const [left, right] of [...chords.sort((a, b) => a[0] - b[0]), [grid.width, grid.width]]) {
      const to = Math.min(grid.width, Math.ceil(left));
      if (to > from)
        for (const { values } of rasters) values.fill(NO_DATA, row * grid.width + from, row * grid.width + to);
      from = Math.max(from, Math.floor(right) + 1);
    }
  }
}
