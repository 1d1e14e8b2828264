import { encodePng } from "./formats/png.js";
import { RADIANS_PER_DEGREE } from "./geodesy.js";
import { coastline } from "./ground/coastline.js";
import { InputError } from "./input-error.js";
import { latticeBounds, type Lattice } from "./mosaic/lattice.js";
import type { Layer, Tile } from "./mosaic/layer.js";
import { reducedRaster } from "./mosaic/reduced.js";
import { sampleLayers } from "./mosaic/sample.js";
import { layersOf, type Terrain } from "./open-terrain.js";

const SIZE = 256;
const MAX_ZOOM = 22;
/** Beyond a DEM's edge its heights sink to 0 over this many pixels, so that the edge is not shaded as a cliff. */
const FADE_PIXELS = 96;
const SMALLEST_DRAWN_PIXELS = 2;
const MAX_DECODED_CELLS = 2 ** 27;
const TERRARIUM_OFFSET_M = 32768;

function latitudeAt(tileRow: number, zoom: number): number {
  return Math.atan(Math.sinh(Math.PI * (1 - (2 * tileRow) / 2 ** zoom))) / RADIANS_PER_DEGREE;
}

/** The tiles that need no download, at about the lattice's resolution; none if they would take too long to decode. */
async function forDrawing(layer: Layer, lattice: Lattice): Promise<Layer> {
  const tiles: Tile[] = [];
  let costCells = 0;
  for (const tile of (layer.offline ?? layer).tilesIn(latticeBounds(lattice))) {
    const { bounds } = tile.grid;
    const raster = bounds[3] - bounds[1] >= SMALLEST_DRAWN_PIXELS * lattice.latStep ? await tile.open() : undefined;
    if (raster === undefined) continue;
    const reduced = await reducedRaster(raster, lattice.latStep, SIZE);
    costCells += reduced.costCells;
    if (costCells > MAX_DECODED_CELLS) return { ...layer, tilesIn: () => [] };
    tiles.push({ grid: reduced.raster.grid, open: () => Promise.resolve(reduced.raster) });
  }
  return { ...layer, tilesIn: () => tiles };
}

/** Gives each gap the mean of its neighbours nearer to the heights, ring by ring, and lowers it with the distance. */
function fadeGaps(heights: Float32Array, columns: number): void {
  const rings = new Uint8Array(heights.length);
  const UNREACHED = 255;
  for (let node = 0; node < heights.length; node++) if (Number.isNaN(heights[node])) rings[node] = UNREACHED;
  const around = new Int32Array(9);
  const findAround = (node: number): number => {
    const column = node % columns;
    let count = 0;
    for (let middle = node - columns; middle <= node + columns; middle += columns)
      for (let other = middle - (column > 0 ? 1 : 0); other <= middle + (column < columns - 1 ? 1 : 0); other++)
        if (other >= 0 && other < heights.length) around[count++] = other;
    return count;
  };
  const queue = new Int32Array(heights.length);
  let queued = 0;
  const queueAround = (node: number): void => {
    for (let i = findAround(node) - 1; i >= 0; i--) {
      if (rings[around[i]] !== UNREACHED) continue;
      rings[around[i]] = rings[node] + 1;
      queue[queued++] = around[i];
    }
  };
  for (let node = 0; node < heights.length; node++) if (rings[node] === 0) queueAround(node);
  for (let next = 0; next < queued; next++) {
    const node = queue[next];
    let sum = 0;
    let count = 0;
    for (let i = findAround(node) - 1; i >= 0; i--) {
      if (rings[around[i]] >= rings[node]) continue;
      sum += heights[around[i]];
      count++;
    }
    heights[node] = sum / count;
    if (rings[node] < FADE_PIXELS) queueAround(node);
  }
  for (let node = 0; node < heights.length; node++) {
    const share = rings[node] / FADE_PIXELS;
    heights[node] = share >= 1 ? 0 : heights[node] * (1 - share * share * (3 - 2 * share));
  }
}

function tileLattice(zoom: number, x: number, y: number, margin: number): Lattice {
  const lonStep = 360 / (SIZE * 2 ** zoom);
  const [south, north] = [latitudeAt(y + 1, zoom), latitudeAt(y, zoom)];
  const latStep = (north - south) / SIZE;
  const side = SIZE + 2 * margin;
  const west = (x * SIZE + 0.5 - margin) * lonStep - 180;
  return { west, south: south + (0.5 - margin) * latStep, lonStep, latStep, columns: side, rows: side };
}

/**
 * A Web Mercator tile of heights in Terrarium encoding, for hillshading; undefined where there is no terrain to
 * draw. It shows Copernicus tiles only once a study has downloaded them.
 */
export async function reliefTile(terrain: Terrain, zoom: number, x: number, y: number): Promise<Buffer | undefined> {
  if (
    ![zoom, x, y].every((value) => Number.isInteger(value) && value >= 0) ||
    zoom > MAX_ZOOM ||
    Math.max(x, y) >= 2 ** zoom
  )
    throw new InputError(`There is no map tile ${zoom}/${x}/${y}`);
  let margin = 1;
  let lattice = tileLattice(zoom, x, y, margin);
  const wide = tileLattice(zoom, x, y, FADE_PIXELS);
  const layers = await Promise.all(layersOf(terrain).map((layer) => forDrawing(layer, wide)));
  if (layers.every((layer) => layer.tilesIn(latticeBounds(wide)).length === 0)) return undefined;
  let heights = await sampleLayers(layers, lattice);
  if (heights.some(Number.isNaN)) {
    [margin, lattice] = [FADE_PIXELS, wide];
    heights = await sampleLayers(layers, lattice);
    if (heights.every(Number.isNaN)) return undefined;
  }
  if (heights.some((heightM) => heightM < 0)) {
    const land = coastline().mask(lattice);
    heights = heights.map((heightM, node) => (heightM < 0 && land[node] === 0 ? 0 : heightM));
  }
  if (margin === FADE_PIXELS) fadeGaps(heights, lattice.columns);

  const rgb = new Uint8Array(3 * SIZE * SIZE);
  for (let row = 0, at = 0; row < SIZE; row++) {
    const up = (latitudeAt(y + (row + 0.5) / SIZE, zoom) - lattice.south) / lattice.latStep;
    for (let node = Math.floor(up) * lattice.columns + margin, end = node + SIZE; node < end; node++) {
      const heightM = heights[node] + (up % 1) * (heights[node + lattice.columns] - heights[node]);
      // Sixteenths of a metre shade smoothly and pack much better than 256ths.
      const code = Math.round((heightM + TERRARIUM_OFFSET_M) * 16) * 16;
      rgb[at++] = code >> 16;
      rgb[at++] = code >> 8;
      rgb[at++] = code;
    }
  }
  return encodePng(rgb, SIZE);
}
