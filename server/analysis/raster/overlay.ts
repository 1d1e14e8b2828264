import { emptyRaster, type Grid, NO_DATA, type Raster } from "./grid.js";

/** Of several rasters on one lattice: each cell's highest value, and the number, from 1, of the raster that has it. */
export function overlay<Item>(
  grid: Grid,
  items: Item[],
  rasterOf: (item: Item) => Raster,
): { highest: Raster; winners: Uint8Array } {
  const highest = emptyRaster(grid);
  const winners = new Uint8Array(highest.values.length);
  let number = 0;
  for (const item of items) {
    const { grid: own, values } = rasterOf(item);
    number++;
    const left = Math.round((own.west - grid.west) / grid.cellWidthDeg);
    const top = Math.round((grid.north - own.north) / grid.cellHeightDeg);
    for (let row = 0; row < own.height; row++) {
      for (let column = 0, to = (top + row) * grid.width + left; column < own.width; column++, to++) {
        const value = values[row * own.width + column];
        if (value === NO_DATA || value <= highest.values[to]) continue;
        highest.values[to] = value;
        winners[to] = number;
      }
    }
  }
  return { highest, winners };
}
