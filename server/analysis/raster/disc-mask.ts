import { destination, type LonLat } from "../../../terrain/geodesy.js";
import { columnAt, latitudeAt, NO_DATA, type Raster } from "./grid.js";

const RIM_POINTS = 720;

/** Empties the cells whose centres lie beyond the radius. */
export function maskToDisc({ grid, values }: Raster, centre: LonLat, radiusKm: number): void {
  const rim = Array.from({ length: RIM_POINTS + 1 }, (_, i) => destination(centre, (180 * i) / RIM_POINTS, radiusKm));
  for (let row = 0, i = 1; row < grid.height; row++) {
    const latitude = latitudeAt(grid, row);
    const cells = values.subarray(row * grid.width, (row + 1) * grid.width);
    if (latitude > rim[0][1] || latitude < rim[RIM_POINTS][1]) {
      cells.fill(NO_DATA);
      continue;
    }
    while (rim[i][1] > latitude) i++;
    const share = (rim[i - 1][1] - latitude) / (rim[i - 1][1] - rim[i][1]);
    const halfWidthDeg = rim[i - 1][0] + share * (rim[i][0] - rim[i - 1][0]) - centre[0];
    cells.fill(NO_DATA, 0, Math.max(0, Math.ceil(columnAt(grid, centre[0] - halfWidthDeg))));
    cells.fill(NO_DATA, Math.floor(columnAt(grid, centre[0] + halfWidthDeg)) + 1);
  }
}
