import { readCells } from "../formats/block-cache.js";
import type { Raster } from "../formats/raster.js";
import { type LonLat, wrapDeg } from "../geodesy.js";
import { coastline } from "./coastline.js";
import { COAST_TOLERANCE_M } from "./gaps.js";
import { nearestOnEdges, widenByMetres } from "./outline.js";

// For judging a DEM from a few of its cells.

export type Cell = readonly [column: number, row: number];

/** The height of one cell; NaN for a gap, or outside the raster. */
export async function heightOfCell({ blocks }: Raster, [left, top]: Cell): Promise<number> {
  const height = new Float32Array(1);
  await readCells(blocks, { left, top, width: 1, height: 1 }, height);
  return height[0];
}

/** `side` × `side` cells from edge to edge, row by row. */
export function spreadCells({ grid }: Raster, side: number): Cell[] {
  const along = (cells: number, step: number): number => Math.round((step * (cells - 1)) / (side - 1));
  return Array.from({ length: side ** 2 }, (_, i) => [
    along(grid.width, i % side),
    along(grid.height, Math.floor(i / side)),
  ]);
}

/** At most `most` of the items, evenly spread over the list. */
export function someOf<T>(items: readonly T[], most: number): T[] {
  const count = Math.min(most, items.length);
  return Array.from({ length: count }, (_, i) => items[Math.floor(((i + 0.5) * items.length) / count)]);
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Undefined for a cell that lies off the Earth. */
export function placeOfCell({ grid }: Raster, cell: Cell): LonLat | undefined {
  const [longitude, latitude] = grid.toLonLat(...cell);
  return Math.abs(latitude) < 89 ? [wrapDeg(longitude), latitude] : undefined;
}

/** Whether the built-in coastline is too near to tell land from sea. */
export function isNearCoast(place: LonLat): boolean {
  const coast = coastline().edgesIn(widenByMetres([...place, ...place], COAST_TOLERANCE_M));
  return coast.length > 0 && nearestOnEdges(coast, place).distanceM <= COAST_TOLERANCE_M;
}
