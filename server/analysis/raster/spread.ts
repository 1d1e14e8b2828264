import { metresPerDegree } from "../../../terrain/geodesy.js";
import {
  columnAt,
  emptyRaster,
  type Grid,
  latitudeAt,
  longitudeAt,
  NO_DATA,
  raise,
  type Raster,
  rowAt,
} from "./grid.js";

/** Gives each cell the highest value within `radiusM` of it, rounded up to whole cells. */
export function dilated({ grid, values }: Raster, radiusM: number): Raster {
  const { width, height } = grid;
  const out = emptyRaster(grid);
  let line = new Float32Array(width);
  let widened = new Float32Array(width);
  for (let row = 0; row < height; row++) {
    const { east, north } = metresPerDegree(latitudeAt(grid, row));
    const [cellWidthM, cellHeightM] = [east * grid.cellWidthDeg, north * grid.cellHeightDeg];
    line.set(values.subarray(row * width, (row + 1) * width));
    // From the disc's top row to its middle one, the line only ever widens.
    for (let away = Math.ceil(radiusM / cellHeightM - 0.01), reach = 0; away >= 0; away--) {
      const nearestM = Math.max(0, away - 0.5) * cellHeightM;
      const halfChord = Math.sqrt(Math.max(0, radiusM ** 2 - nearestM ** 2)) / cellWidthM;
      for (; reach < halfChord - 0.01; reach++) {
        for (let i = 0; i < width; i++) {
          widened[i] = Math.max(line[i > 0 ? i - 1 : i], line[i], line[i < width - 1 ? i + 1 : i]);
        }
        [line, widened] = [widened, line];
      }
      for (const target of new Set([row - away, row + away])) {
        if (target >= 0 && target < height) raise(out.values, target * width, line);
      }
    }
  }
  return out;
}

/** The same surface on a finer grid, read between cell centres just as a contour reads it. */
export function refined({ grid: coarse, values }: Raster, grid: Grid): Raster {
  const out = emptyRaster(grid);
  const columns = Float64Array.from({ length: grid.width }, (_, column) =>
    Math.min(coarse.width - 1.000001, Math.max(0, columnAt(coarse, longitudeAt(grid, column)))),
  );
  for (let row = 0; row < grid.height; row++) {
    const y = Math.min(coarse.height - 1.000001, Math.max(0, rowAt(coarse, latitudeAt(grid, row))));
    const down = y - Math.floor(y);
    for (let column = 0; column < grid.width; column++) {
      const right = columns[column] - Math.floor(columns[column]);
      const at = Math.floor(y) * coarse.width + Math.floor(columns[column]);
      const a = values[at];
      const b = values[at + 1];
      const c = values[at + coarse.width];
      const d = values[at + coarse.width + 1];
      if (a === NO_DATA || b === NO_DATA || c === NO_DATA || d === NO_DATA) continue;
      out.values[row * grid.width + column] = (a + (b - a) * right) * (1 - down) + (c + (d - c) * right) * down;
    }
  }
  return out;
}
