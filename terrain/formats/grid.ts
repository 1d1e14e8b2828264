import { metresPerDegree, wrapDeg, type Bounds, type LonLat } from "../geodesy.js";
import type { Crs } from "./crs.js";
import type { Grid } from "./raster.js";

/** x = a + b·column + c·row and y = d + e·column + f·row, at cell centres. */
export type Affine = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

const EDGE_SAMPLES = 32;

export function makeGrid(width: number, height: number, affine: Affine, crs: Crs): Grid {
  const [a, b, c, d, e, f] = affine;
  const determinant = b * f - c * e;
  const { projection, fullCircle } = crs;
  const place = (column: number, row: number): LonLat => {
    const [x, y] = [a + b * column + c * row, d + e * column + f * row];
    return projection ? projection.toLonLat(x, y) : [x, y];
  };
  const [middleColumn, middleRow] = [(width - 1) / 2, (height - 1) / 2];
  const middle = place(middleColumn, middleRow);
  const toLonLat = (column: number, row: number): LonLat => {
    const [longitude, latitude] = place(column, row);
    return [projection ? middle[0] + wrapDeg(longitude - middle[0]) : longitude, latitude];
  };
  const toCell = (longitude: number, latitude: number): [number, number] => {
    const [x, y] = projection ? projection.fromLonLat(longitude, latitude) : [longitude, latitude];
    // A geographic file may count its longitudes from 0 to 360.
    const east = fullCircle ? unroll(x, a + b * middleColumn, fullCircle) - a : x - a;
    return [(f * east - c * (y - d)) / determinant, (b * (y - d) - e * east) / determinant];
  };
  const grid = { width, height, crs: crs.name, middle, toCell, toLonLat };
  if (projection === undefined && c === 0 && e === 0) {
    const [x, y] = [a + b * middleColumn, d + f * middleRow];
    const [halfWidth, halfHeight] = [Math.abs(b * width) / 2, Math.abs(f * height) / 2];
    const bounds: Bounds = [x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight];
    return { ...grid, bounds, cellDeg: [Math.abs(b), Math.abs(f)], anchor: [a, d] };
  }
  const perDegree = metresPerDegree(Math.max(-89.9, Math.min(89.9, middle[1])));
  const from = toLonLat(middleColumn, middleRow);
  const metresTo = ([longitude, latitude]: LonLat): number =>
    Math.hypot(wrapDeg(longitude - from[0]) * perDegree.east, (latitude - from[1]) * perDegree.north);
  const bounds = curvedBounds(grid, middle);
  const cellM =
    Math.abs(middle[1]) > 89.9
      ? Math.abs(toLonLat(middleColumn, middleRow + height / 4)[1] - middle[1]) * (4 / height) * perDegree.north
      : Math.min(metresTo(toLonLat(middleColumn + 1, middleRow)), metresTo(toLonLat(middleColumn, middleRow + 1)));
  return { ...grid, bounds, cellDeg: [cellM / perDegree.east, cellM / perDegree.north] };
}

function unroll(value: number, near: number, period: number): number {
  return value - period * Math.round((value - near) / period);
}

function curvedBounds(grid: Pick<Grid, "width" | "height" | "toCell" | "toLonLat">, middle: LonLat): Bounds {
  const { width, height } = grid;
  const places: LonLat[] = [];
  for (let i = 0; i <= EDGE_SAMPLES; i++) {
    const [column, row] = [(i / EDGE_SAMPLES) * width - 0.5, (i / EDGE_SAMPLES) * height - 0.5];
    places.push(grid.toLonLat(column, -0.5), grid.toLonLat(column, height - 0.5));
    places.push(grid.toLonLat(-0.5, row), grid.toLonLat(width - 0.5, row));
  }
  const longitudes = places.map((place) => place[0]);
  const latitudes = places.map((place) => place[1]);
  // The corners of a world map can lie off the Earth.
  if ([...longitudes, ...latitudes].some(Number.isNaN))
    return Number.isNaN(middle[0]) ? [NaN, NaN, NaN, NaN] : [-180, -90, 180, 90];
  const [west, east] = [Math.min(...longitudes), Math.max(...longitudes)];
  const [south, north] = [Math.min(...latitudes), Math.max(...latitudes)];
  const holds = (latitude: number): boolean => {
    const [column, row] = grid.toCell(middle[0], latitude);
    return column > -0.5 && column < width - 0.5 && row > -0.5 && row < height - 0.5;
  };
  if (east - west < 180) return [west, south, east, north];
  const [holdsSouthPole, holdsNorthPole] = [holds(-90), holds(90)];
  if (!holdsSouthPole && !holdsNorthPole && east - west < 340) return [west, south, east, north];
  return [-180, holdsSouthPole ? -90 : south, 180, holdsNorthPole ? 90 : north];
}

/** Whether the grid could be a place on Earth. */
export function isOnEarth({ bounds, cellDeg }: Grid): boolean {
  const [west, south, east, north] = bounds;
  const [lonSlack, latSlack] = [cellDeg[0] + 0.5, cellDeg[1] + 0.5];
  const sized = cellDeg.every((size) => size > 1e-8) && cellDeg[1] <= 90 && east - west <= 360 + 2 * lonSlack;
  return sized && south >= -90 - latSlack && north <= 90 + latSlack && west >= -540 && east <= 540;
}
