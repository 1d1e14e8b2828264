import type { Grid } from "../formats/raster.js";
import { metresPerDegree, type Bounds, type LonLat } from "../geodesy.js";
import { widen, type Lattice } from "../mosaic/lattice.js";
import { overlapShifts, type Layer } from "../mosaic/layer.js";

/** How a chunk's heights are to be taken. It depends on the terrain and the step, and on nothing else. */
export interface ChunkPlan {
  lattice: Lattice;
  /** DEM cells to a node, east and north; [1, 1] unless the DEM is thinned. */
  thinning: readonly [number, number];
  /** The DEM's own spacing, north to south; 0 where there is none. */
  cellM: number;
}

const THIN_FROM_RATIO = 1.5;
// Meridians converge, so toward the poles a DEM can be finer only from east to west.
const THIN_COLUMNS_FROM_RATIO = 3;
/** A DEM's cells are split until they are no wider than this. */
const WIDEST_CELL_M = 201;
/** The built-in coastline is no finer than this. */
const COASTLINE_STEP_M = 400;
/** A thinned DEM is sampled at about this spacing at the finest: anything narrower is not terrain. */
const FINEST_SEARCH_M = 4;
const ON_NODE = 1e-4;

function holds(grid: Grid, [west, south, east, north]: Bounds): boolean {
  const shift = overlapShifts([west, south, east, north], grid.bounds)[0] ?? 0;
  return [west, east].every((longitude) =>
    [south, north].every((latitude) => {
      const [column, row] = grid.toCell(longitude + shift, latitude);
      return column >= -1.01 && column <= grid.width + 0.01 && row >= -1.01 && row <= grid.height + 0.01;
    }),
  );
}

/** The grids that overlap `bounds`, in order of priority, up to the first one that covers all of `bounds`. */
export function gridsIn(layers: Layer[], bounds: Bounds): Grid[] {
  const grids: Grid[] = [];
  for (const layer of layers) {
    for (const { grid } of layer.tilesIn(bounds)) {
      // A neighbouring tile does not count if only its edge cells overlap.
      const inner = widen(grid.bounds, -0.51 * grid.cellDeg[0], -0.51 * grid.cellDeg[1]);
      if (overlapShifts(bounds, grid.anchor ? inner : grid.bounds).length === 0) continue;
      grids.push(grid);
      if (holds(grid, bounds)) return grids;
    }
  }
  return grids;
}

function latticeOver([west, south, east, north]: Bounds, anchor: LonLat, lonStep: number, latStep: number): Lattice {
  const span = (from: number, to: number, origin: number, step: number): [number, number] => {
    const first = Math.floor((from - origin) / step + ON_NODE);
    return [origin + first * step, Math.max(2, Math.ceil((to - origin) / step - ON_NODE) - first + 1)];
  };
  const [firstLongitude, columns] = span(west, east, anchor[0], lonStep);
  const [firstLatitude, rows] = span(south, north, anchor[1], latStep);
  return { west: firstLongitude, south: firstLatitude, lonStep, latStep, columns, rows };
}

/** With `coastOnly` (no zones or land cover), a chunk with no DEM gets the coastline's coarse spacing. */
export function planChunk(layers: Layer[], bounds: Bounds, stepM: number, coastOnly: boolean): ChunkPlan {
  const perDegree = metresPerDegree((bounds[1] + bounds[3]) / 2);
  const sizeDeg = bounds[2] - bounds[0];
  const corner: LonLat = [bounds[0], bounds[1]];
  const evenStep = (metres: number, metresPerDeg: number): number =>
    sizeDeg / Math.ceil((sizeDeg * metresPerDeg) / metres);
  const even = (metres: number): Lattice =>
    latticeOver(bounds, corner, evenStep(metres, perDegree.east), evenStep(metres, perDegree.north));

  const grids = gridsIn(layers, bounds);
  if (grids.length === 0) return { lattice: even(coastOnly ? COASTLINE_STEP_M : stepM), thinning: [1, 1], cellM: 0 };
  const finest = grids.reduce((best, grid) => (grid.cellDeg[1] < best.cellDeg[1] * 0.95 ? grid : best));
  const cellM = finest.cellDeg[1] * perDegree.north;
  const mostCells = Math.max(2, Math.ceil(stepM / FINEST_SEARCH_M));
  if (finest.anchor === undefined) {
    // Resampling rounds summits off, and less so on a closer lattice.
    const factor = stepM / cellM >= THIN_FROM_RATIO ? Math.min(mostCells, Math.ceil(stepM / cellM - 0.05)) : 1;
    const spacingM = factor > 1 ? stepM : Math.min(stepM, Math.max(cellM, stepM) / 2);
    return { lattice: even(spacingM), thinning: [factor, factor], cellM };
  }
  const ratios = [stepM / (finest.cellDeg[0] * perDegree.east), stepM / cellM];
  const thinned = ratios[1] >= THIN_FROM_RATIO || ratios[0] >= THIN_COLUMNS_FROM_RATIO;
  const [across, up] = ratios.map((ratio) => (thinned ? Math.max(1, Math.round(ratio)) : 1));
  // A coarse DEM's cells are split, which changes no height, so that the coast can be drawn within them.
  const [lonSplit, latSplit] = ratios.map((ratio) => Math.ceil(stepM / (ratio * Math.max(stepM, WIDEST_CELL_M))));
  const turnsDeg = Math.round((corner[0] - finest.middle[0]) / 360) * 360;
  const anchor: LonLat = [finest.anchor[0] + turnsDeg, finest.anchor[1]];
  const [lonStep, latStep] = [(finest.cellDeg[0] * across) / lonSplit, (finest.cellDeg[1] * up) / latSplit];
  return {
    lattice: latticeOver(bounds, anchor, lonStep, latStep),
    thinning: [Math.min(mostCells, across), Math.min(mostCells, up)],
    cellM,
  };
}
