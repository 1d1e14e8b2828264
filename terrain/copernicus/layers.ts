import { caveat } from "../caveat.js";
import { WGS84 } from "../formats/crs.js";
import { makeGrid } from "../formats/grid.js";
import type { Grid, Raster } from "../formats/raster.js";
import { type Bounds, type LonLat, metresPerDegree, wrapDeg } from "../geodesy.js";
import { widen } from "../mosaic/lattice.js";
import { influence, type Layer, overlapShifts, type Tile } from "../mosaic/layer.js";
import type { TerrainOptions } from "../source.js";
import { Bucket } from "./bucket.js";

// GLO-90's columns in a tile, by the latitude of the tile's edge nearer the equator.
const COLUMNS_FROM_LATITUDE = [
  [85, 120],
  [80, 240],
  [70, 400],
  [60, 600],
  [50, 800],
  [0, 1200],
];
const WIDEST_CELL_DEG = 1 / 120;

const WITHHELD = caveat(
  "terrain-coarser",
  "note",
  "Copernicus GLO-30 has no data for part of this area; GLO-90 was used there.",
  "terrain.sources",
);

const attribution = (metres: number): string =>
  `Produced using Copernicus WorldDEM-${metres} © DLR e.V. 2010-2014 and © Airbus Defence and Space GmbH 2014-2018 provided under COPERNICUS by the European Union and ESA; all rights reserved`;

/** A tile holds its west column and north row, and leaves the east and south ones to its neighbours. */
function expectedGrid(metres: number, [west, south]: LonLat): Grid {
  const latitude = south < 0 ? -south - 1 : south;
  const columns = (COLUMNS_FROM_LATITUDE.find(([from]) => latitude >= from)![1] * 90) / metres;
  const rows = (1200 * 90) / metres;
  return makeGrid(columns, rows, [west, 1 / columns, 0, south + 1, 0, -1 / rows], WGS84);
}

function cornersAround(bounds: Bounds): LonLat[] {
  const [west, south, east, north] = widen(bounds, WIDEST_CELL_DEG, WIDEST_CELL_DEG);
  const corners: LonLat[] = [];
  for (let latitude = Math.max(-90, Math.floor(south)); latitude <= Math.min(89, north); latitude++)
    for (let longitude = Math.floor(west); longitude <= Math.min(Math.floor(west) + 359, east); longitude++)
      corners.push([wrapDeg(longitude), latitude]);
  return corners;
}

function bucketLayer(bucket: Bucket, standsInFor?: Bucket): Layer {
  const labelled = new WeakMap<Raster, Raster>();
  const label = (raster: Raster | undefined): Raster | undefined => {
    if (raster === undefined) return undefined;
    const caveats = standsInFor ? [WITHHELD] : [];
    if (!labelled.has(raster)) labelled.set(raster, { ...raster, caveats, attribution: attribution(bucket.metres) });
    return labelled.get(raster);
  };
  const tileAt = (corner: LonLat, open: (signal?: AbortSignal) => Promise<Raster | undefined>): Tile => ({
    grid: expectedGrid(bucket.metres, corner),
    open: async (signal) => label(await open(signal)),
  });
  const within = (bounds: Bounds, tiles: Tile[]): Tile[] =>
    tiles.filter(({ grid }) => overlapShifts(bounds, influence(grid)).length > 0);
  const common = {
    rasters: async () => {
      const rasters = await Promise.all(bucket.cachedCorners().map((corner) => bucket.cachedTile(corner)));
      return rasters.map((raster) => label(raster)!);
    },
    extents: standsInFor ? [] : [[-180, -90, 180, 90] as const],
    finestM: expectedGrid(bucket.metres, [0, 45]).cellDeg[1] * metresPerDegree(45).north,
    stamp: bucket.address,
  };
  const fetchTile = async (corner: LonLat, signal?: AbortSignal): Promise<Raster | undefined> =>
    (await standsInFor?.tile(corner, signal)) ? undefined : bucket.tile(corner, signal);
  return {
    ...common,
    tilesIn: (bounds) =>
      within(
        bounds,
        cornersAround(bounds).map((corner) => tileAt(corner, (signal) => fetchTile(corner, signal))),
      ),
    offline: {
      ...common,
      tilesIn: (bounds) =>
        within(
          bounds,
          bucket.cachedCorners().map((corner) => tileAt(corner, () => bucket.cachedTile(corner))),
        ),
    },
  };
}

/** GLO-30 has no tiles for some countries, so GLO-90 is added as its fallback. */
export function copernicusLayers(name: "copernicus-90" | "copernicus-30", options: TerrainOptions): Layer[] {
  const coarse = new Bucket(90, options);
  if (name === "copernicus-90") return [bucketLayer(coarse)];
  const fine = new Bucket(30, options);
  return [bucketLayer(fine), bucketLayer(coarse, fine)];
}
