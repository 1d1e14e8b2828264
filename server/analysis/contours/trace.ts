import { NO_DATA, type Raster } from "../raster/grid.js";

/** A closed ring as column, row, column, row, …, without its first point repeated. The inside is on its left. */
export type GridRing = number[];

export interface Traced {
  /** Each is an outer ring and then its holes. */
  polygons: GridRing[][];
  /** Whether some of it borders on cells that were not computed. */
  truncated: boolean;
}

/** A vertex stays this share of a cell clear of any centre, so that no two rings can touch, even once rounded. */
const CLEARANCE = 0.02;

/**
 * The outlines of all cells over a threshold, by marching squares. Cells that meet at a corner are joined, which
 * favours the radar. Rings are found in reading order, so a hole's owner is that of the last edge met in its row and
 * needs no search; that search is what makes d3-contour slow among thousands of islands.
 */
export function traceAbove({ grid, values }: Raster, threshold: number): Traced {
  const { width, height } = grid;
  const traced: Traced = { polygons: [], truncated: false };
  // For the western edge of each cell, and the eastern edge of each row: the polygon that runs there, from 1.
  const owners = new Int32Array((width + 1) * height);
  const valueAt = (column: number, row: number): number =>
    column < 0 || row < 0 || column >= width || row >= height ? NO_DATA : values[row * width + column];

  /** Walks round from the inside cell whose neighbour one step east (1) or west (−1) is outside. */
  function follow(startColumn: number, startRow: number, startStep: number, owner: number): GridRing {
    const ring: GridRing = [];
    let column = startColumn;
    let row = startRow;
    let outX = startStep;
    let outY = 0;
    do {
      const inside = values[row * width + column];
      const outside = valueAt(column + outX, row + outY);
      let share = 0.5;
      if (outside === NO_DATA) traced.truncated = true;
      else share = Math.min(1 - CLEARANCE, Math.max(CLEARANCE, (inside - threshold) / (inside - outside)));
      ring.push(column + share * outX, row + share * outY);
      if (outY === 0) owners[row * (width + 1) + column + (outX > 0 ? 1 : 0)] = owner;

      const aheadX = outY;
      const aheadY = 0 - outX;
      if (valueAt(column + aheadX + outX, row + aheadY + outY) > threshold) {
        column += aheadX + outX;
        row += aheadY + outY;
        outX = 0 - aheadX;
        outY = 0 - aheadY;
      } else if (valueAt(column + aheadX, row + aheadY) > threshold) {
        column += aheadX;
        row += aheadY;
      } else {
        outX = aheadX;
        outY = aheadY;
      }
    } while (column !== startColumn || row !== startRow || outX !== startStep);
    return ring;
  }

  for (let row = 0; row < height; row++) {
    const edges = row * (width + 1);
    const start = row * width;
    for (let column = 0; ;) {
      column = firstAbove(values, start + column, start + width, threshold) - start;
      if (column === width) break;
      if (owners[edges + column] === 0) traced.polygons.push([follow(column, row, -1, traced.polygons.length + 1)]);
      const owner = owners[edges + column];
      column = firstNotAbove(values, start + column, start + width, threshold) - start;
      if (owners[edges + column] === 0) traced.polygons[owner - 1].push(follow(column - 1, row, 1, owner));
    }
  }
  return traced;
}

function firstAbove(values: Float32Array, from: number, end: number, threshold: number): number {
  let i = from;
  while (i < end && values[i] <= threshold) i++;
  return i;
}

function firstNotAbove(values: Float32Array, from: number, end: number, threshold: number): number {
  let i = from;
  while (i < end && values[i] > threshold) i++;
  return i;
}
