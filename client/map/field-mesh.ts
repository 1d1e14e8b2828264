import type { Grid } from "../../server/analysis/raster/grid.js";

/** Cells along a patch's side. With a border cell at each end it is 2048, the texture size that WebGL 2 guarantees. */
const PATCH_CELLS = 2046;
const MERCATOR_LIMIT_DEG = 85.051129;

export const mercatorX = (longitude: number): number => (longitude + 180) / 360;

export function mercatorY(latitude: number): number {
  const radians = (Math.max(-MERCATOR_LIMIT_DEG, Math.min(MERCATOR_LIMIT_DEG, latitude)) * Math.PI) / 180;
  return 0.5 - Math.asinh(Math.tan(radians)) / (2 * Math.PI);
}

/** A part of a raster, as a strip of triangles on Web Mercator. */
export interface Patch {
  /** The cells that its texture holds. */
  cells: { left: number; top: number; width: number; height: number };
  /** Vertices are relative to this point, so that 32-bit floats place them to a fraction of a pixel at any zoom. */
  origin: [number, number];
  /** Mercator x and y, then the texture's column and row, which are whole at the cells' centres. */
  vertices: Float32Array;
}

/** Rows of latitude are not evenly spaced on Mercator, so each row's centre gets vertices of its own. */
export function patchesOf(grid: Grid): Patch[] {
  const xAt = (column: number): number => mercatorX(grid.west + (column + 0.5) * grid.cellWidthDeg);
  const yAt = (row: number): number => mercatorY(grid.north - (row + 0.5) * grid.cellHeightDeg);
  const patches: Patch[] = [];
  for (let firstRow = 0; firstRow < grid.height; firstRow += PATCH_CELLS) {
    for (let firstColumn = 0; firstColumn < grid.width; firstColumn += PATCH_CELLS) {
      const endRow = Math.min(grid.height, firstRow + PATCH_CELLS);
      const endColumn = Math.min(grid.width, firstColumn + PATCH_CELLS);
      const [left, top] = [Math.max(0, firstColumn - 1), Math.max(0, firstRow - 1)];
      const [width, height] = [Math.min(grid.width, endColumn + 1) - left, Math.min(grid.height, endRow + 1) - top];
      const origin: [number, number] = [xAt(firstColumn), yAt(firstRow)];
      const centres = Array.from({ length: endRow - firstRow }, (_, index) => firstRow + index);
      const vertices = [firstRow - 0.5, ...centres, endRow - 0.5].flatMap((row) =>
        [firstColumn - 0.5, endColumn - 0.5].flatMap((column) => [
          ...[xAt(column) - origin[0], yAt(row) - origin[1]],
          ...[column - left, row - top],
        ]),
      );
      patches.push({ cells: { left, top, width, height }, origin, vertices: Float32Array.from(vertices) });
    }
  }
  return patches;
}
