import type { Grid, Raster } from "../formats/raster.js";
import { type Bounds, metresPerDegree } from "../geodesy.js";

/** A raster whose place is known before it is opened, which may mean a download. */
export interface Tile {
  grid: Grid;
  /** Undefined if the tile does not exist. */
  open(signal?: AbortSignal): Promise<Raster | undefined>;
}

/** One of a terrain's sources. */
export interface Layer {
  /** The tiles that overlap `bounds` or come within a cell of it, in order of priority. */
  tilesIn(bounds: Bounds): Tile[];
  /** The rasters that are at hand without a download. */
  rasters(): Promise<Raster[]>;
  extents: Bounds[];
  /** The spacing of its finest grid, from north to south. */
  finestM: number;
  stamp: string;
  /** The same tiles, less those that would have to be downloaded. */
  offline?: Layer;
}

/** The multiples of 360° that, added to `moved`, make it overlap `fixed`. */
export function overlapShifts(moved: Bounds, fixed: Bounds): number[] {
  if (moved[1] > fixed[3] || moved[3] < fixed[1]) return [];
  const shifts: number[] = [];
  for (let turn = Math.ceil((fixed[0] - moved[2]) / 360); moved[0] + turn * 360 <= fixed[2]; turn++)
    shifts.push(turn * 360);
  return shifts;
}

/** The area in which a grid's cells can affect a bilinear height. */
export function influence({ bounds: [west, south, east, north], cellDeg, anchor }: Grid): Bounds {
  // A projected grid's bounds come from samples of its edges, which may bulge between them.
  const lon = anchor ? cellDeg[0] * 0.499 : Math.min(1, cellDeg[0] * 2 + (east - west) * 0.002);
  const lat = anchor ? cellDeg[1] * 0.499 : cellDeg[1] * 2 + (north - south) * 0.002;
  return [west - lon, south - lat, east + lon, north + lat];
}

/** A layer of files, ordered by content and not by name: the finest first, then from the north-west. */
export function fileLayer(found: Raster[], settings: string): Layer {
  const fineness = ({ grid }: Raster): number => Math.round(Math.log(grid.cellDeg[1]) * 20);
  const rasters = found.toSorted(
    (a, b) => fineness(a) - fineness(b) || b.grid.bounds[3] - a.grid.bounds[3] || a.grid.bounds[0] - b.grid.bounds[0],
  );
  const tiles = rasters.map((raster) => ({
    grid: raster.grid,
    reach: influence(raster.grid),
    open: () => Promise.resolve(raster),
  }));
  const byLatitude = new Map<string, typeof tiles>();
  const band = (south: number, north: number): typeof tiles => {
    const key = `${south} ${north}`;
    if (!byLatitude.has(key))
      byLatitude.set(
        key,
        tiles.filter(({ reach }) => reach[1] <= north && reach[3] >= south),
      );
    return byLatitude.get(key)!;
  };
  return {
    tilesIn: (bounds) =>
      band(Math.floor(bounds[1]), Math.ceil(bounds[3])).filter(({ reach }) => overlapShifts(bounds, reach).length > 0),
    rasters: () => Promise.resolve(rasters),
    extents: rasters.map(({ grid }) => grid.bounds),
    finestM: rasters.reduce(
      (least, { grid }) => Math.min(least, grid.cellDeg[1] * metresPerDegree(grid.middle[1]).north),
      Infinity,
    ),
    stamp: [settings, ...rasters.map(({ file }) => file.stamp)].join("\n"),
  };
}
