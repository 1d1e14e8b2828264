import { setImmediate as nextTurn } from "node:timers/promises";
import { type Caveat, stated } from "./caveat.js";
import { type Blocks, fileCaveat, type Raster } from "./formats/raster.js";
import { inMetres } from "./heights.js";
import { type Bounds, enclosing, metresPerDegree } from "./geodesy.js";
import { seaSurfaceOf } from "./ground/sea-surface.js";
import { zeroFillOf } from "./ground/zero-fill.js";
import { rounded } from "./numbers.js";
import { layersOf, type Terrain } from "./open-terrain.js";

export interface DemDescription {
  path: string;
  format: Raster["format"];
  bytes: number;
  crs: string;
  /** [west, south, east, north], to the cells' outer edges. */
  bounds: Bounds;
  columns: number;
  rows: number;
  /** At the file's middle. */
  cellM: { east: number; north: number };
  /** The file's own unit; heights here are in metres. */
  heightUnit: string;
  /** Null if it has no heights. */
  heightRangeM: [number, number] | null;
  gapPercent: number;
  /** Whether the range and the gaps come from a sample of a very large file. */
  sampled: boolean;
  surfaceModel: boolean;
  caveats: Caveat[];
  /** The caveats' messages. */
  warnings: string[];
}

export interface TerrainDescription {
  /** Around all the sources; null if there are none. */
  bounds: Bounds | null;
  /** In order of priority. For Copernicus, only the tiles that are in the cache. */
  files: DemDescription[];
}

const MAX_SCANNED_CELLS = 2 ** 27;

interface Tally {
  lowestM: number;
  highestM: number;
  cells: number;
  gaps: number;
}

function count(tally: Tally, heights: Float32Array, end: number, weight: number, gapM: number): void {
  let { lowestM, highestM } = tally;
  let gaps = 0;
  for (let i = 0; i < end; i++) {
    if (heights[i] === gapM) heights[i] = NaN;
    if (heights[i] < lowestM) lowestM = heights[i];
    if (heights[i] > highestM) highestM = heights[i];
    if (Number.isNaN(heights[i])) gaps++;
  }
  Object.assign(tally, { lowestM, highestM, cells: tally.cells + end * weight, gaps: tally.gaps + gaps * weight });
}

/** Reads every block, or in a very large file an even spread of them. A height of `gapM` counts as a gap. */
async function scan(blocks: Blocks, gapM: number = NaN): Promise<Tally & { sampled: boolean }> {
  const { width, height, blockWidth, blockHeight, scale } = blocks;
  const [across, down] = [Math.ceil(width / blockWidth), Math.ceil(height / blockHeight)];
  const share = Math.min(1, MAX_SCANNED_CELLS / (width * height));
  const tally = { lowestM: Infinity, highestM: -Infinity, cells: 0, gaps: 0, sampled: share < 1 };
  for (let index = 0; index < across * down; index++) {
    // Picks blocks by multiples of the golden ratio, which spread evenly whatever the row length.
    if ((index * 0.6180339887498949) % 1 >= share) continue;
    const [blockColumn, blockRow] = [index % across, Math.floor(index / across)];
    const columns = Math.min(blockWidth, width - blockColumn * blockWidth);
    const rows = Math.min(blockHeight, height - blockRow * blockHeight);
    const block = await blocks.read(blockColumn, blockRow);
    const heights = inMetres(block, scale);
    if (typeof block === "number") {
      count(tally, heights, 1, columns * rows, gapM);
      continue;
    }
    for (let row = 0; row < rows; row++) count(tally, heights.subarray(row * blockWidth), columns, 1, gapM);
    await nextTurn();
  }
  return tally;
}

const tidy = (bounds: Bounds): Bounds =>
  bounds.map((degrees) => rounded(degrees, 7)) as [number, number, number, number];

async function describeRaster(raster: Raster, ofSource: Caveat[]): Promise<DemDescription> {
  const { file, grid } = raster;
  const stored = await scan(raster.blocks);
  const fill = stored.lowestM <= 0 && stored.highestM >= 0 ? await zeroFillOf(raster) : undefined;
  const { lowestM, highestM, cells, gaps, sampled } = fill?.sure ? await scan(raster.blocks, 0) : stored;
  const perDegree = metresPerDegree(Math.min(89.9, Math.abs(grid.middle[1])));
  const caveats = raster.paletted
    ? [fileCaveat("terrain-not-heights", `${file.name} holds colours or classes, not heights.`)]
    : [...raster.caveats, ...(fill ? [fill.caveat] : []), ...ofSource];
  return {
    path: file.name,
    format: raster.format,
    bytes: (raster.origin ?? file).bytes,
    crs: grid.crs,
    bounds: tidy(grid.bounds),
    columns: grid.width,
    rows: grid.height,
    cellM: { east: rounded(grid.cellDeg[0] * perDegree.east, 2), north: rounded(grid.cellDeg[1] * perDegree.north, 2) },
    heightUnit: raster.heightUnit,
    heightRangeM: gaps < cells ? [rounded(lowestM, 2), rounded(highestM, 2)] : null,
    gapPercent: Number(((100 * gaps) / cells).toPrecision(4)),
    sampled,
    surfaceModel: raster.surfaceModel,
    ...stated(caveats),
  };
}

/** Reads the files through, so it also finds damage that their headers do not show. Downloads nothing. */
export async function describeTerrain(terrain: Terrain): Promise<TerrainDescription> {
  const layers = layersOf(terrain);
  const files: DemDescription[] = [];
  for (const layer of layers) {
    const sea = layer.offline ? undefined : await seaSurfaceOf(layer);
    for (const raster of await layer.rasters()) files.push(await describeRaster(raster, sea ? [sea.caveat] : []));
  }
  const extents = layers.flatMap((layer) => layer.extents);
  return { bounds: extents.length > 0 ? tidy(enclosing(extents)) : null, files };
}
