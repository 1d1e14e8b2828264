import { type Bounds, type LonLat, metresPerDegree } from "../../../terrain/geodesy.js";
import { at, inPieces } from "../../../terrain/workspace.js";
import { rasterKernel } from "./kernel.js";

/** Marks a cell that no ray reached. It is below every real value, so taking maxima needs no special case. */
export const NO_DATA = -9999;

/** Cells of longitude and latitude on WGS 84, in rows from the north. `west` and `north` are the outer edges. */
export interface Grid {
  west: number;
  north: number;
  cellWidthDeg: number;
  cellHeightDeg: number;
  width: number;
  height: number;
}

export interface Raster {
  grid: Grid;
  values: Float32Array;
}

/** The cells that all grids of a study share. One is centred on `origin`. */
export interface Lattice {
  origin: LonLat;
  cellWidthDeg: number;
  cellHeightDeg: number;
}

/** Cells that are square at `latitudeDeg`. */
export function latticeOf(origin: LonLat, cellM: number, latitudeDeg: number): Lattice {
  const { east, north } = metresPerDegree(latitudeDeg);
  return { origin, cellWidthDeg: cellM / east, cellHeightDeg: cellM / north };
}

export function gridOver({ origin, cellWidthDeg, cellHeightDeg }: Lattice, [west, south, east, north]: Bounds): Grid {
  const left = Math.round((west - origin[0]) / cellWidthDeg);
  const top = Math.round((north - origin[1]) / cellHeightDeg);
  return {
    west: origin[0] + (left - 0.5) * cellWidthDeg,
    north: origin[1] + (top + 0.5) * cellHeightDeg,
    cellWidthDeg,
    cellHeightDeg,
    width: Math.round((east - origin[0]) / cellWidthDeg) - left + 1,
    height: top - Math.round((south - origin[1]) / cellHeightDeg) + 1,
  };
}

export function gridBounds({ west, north, width, height, cellWidthDeg, cellHeightDeg }: Grid): Bounds {
  return [west, north - height * cellHeightDeg, west + width * cellWidthDeg, north];
}

export function emptyRaster(grid: Grid): Raster {
  return { grid, values: new Float32Array(grid.width * grid.height).fill(NO_DATA) };
}

/** A grid over the same ground, each of whose cells is `times` by `times` of this one's. */
export function coarsened(grid: Grid, times: number): Grid {
  const [width, height] = [Math.ceil(grid.width / times), Math.ceil(grid.height / times)];
  return { ...grid, cellWidthDeg: times * grid.cellWidthDeg, cellHeightDeg: times * grid.cellHeightDeg, width, height };
}

/** Spreads a raster on `coarsened(grid, times)` back over the cells of `grid`. */
export function subdivided(coarse: Raster, grid: Grid, times: number): Raster {
  const { width, height } = grid;
  const values = new Float32Array(width * height);
  for (let row = 0; row < height; row++) {
    const [start, from] = [row * width, Math.floor(row / times) * coarse.grid.width];
    if (row % times > 0) values.copyWithin(start, start - width, start);
    else
      for (let column = 0; column < width; column++)
        values[start + column] = coarse.values[from + Math.floor(column / times)];
  }
  return { grid, values };
}

/** Columns and rows are whole numbers at the cells' centres. */
export function columnAt(grid: Grid, longitude: number): number {
  return (longitude - grid.west) / grid.cellWidthDeg - 0.5;
}

export function rowAt(grid: Grid, latitude: number): number {
  return (grid.north - latitude) / grid.cellHeightDeg - 0.5;
}

export function longitudeAt(grid: Grid, column: number): number {
  return grid.west + (column + 0.5) * grid.cellWidthDeg;
}

export function latitudeAt(grid: Grid, row: number): number {
  return grid.north - (row + 0.5) * grid.cellHeightDeg;
}

/** `scale` × value + `offset`, in a new raster or in the given cells, which may be the raster's own. */
export function rescaled(
  { grid, values }: Raster,
  scale: number,
  offset: number,
  out: Float32Array = new Float32Array(values.length),
): Raster {
  inPieces(values, (piece, start) => {
    rasterKernel().rescale(at(piece), piece.length, scale, offset, NO_DATA);
    out.set(piece, start);
  });
  return { grid, values: out };
}
