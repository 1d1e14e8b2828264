import { InputError } from "../../../terrain/input-error.js";
import { type GridRing, traceAbove } from "../contours/trace.js";
import { Fence, isOnAntimeridian, turnOf } from "./fence.js";
import { SECONDS_PER_DEGREE, type ZoneBlocks } from "./zone-blocks.js";

const MOST_CELLS_ACROSS = 400;
/** The fence starts this many blocks off the zone, which leaves room for a short edge's geodesic. */
const CLEARANCE = 2;

/** A fence of at most `mostCorners`, along the sides of the smallest cells that allow it. Also those cells' area. */
export function firstFence(blocks: ZoneBlocks, mostCorners: number): { fence: Fence; cellArea: number } {
  const { columns, rows, stepX, stepY } = blocks;
  const { aspect } = new Fence(blocks);
  const size = Math.max(columns * stepX * aspect, rows * stepY);
  for (let side = Math.max(2, size / MOST_CELLS_ACROSS); side < 2 * size + 4; side *= 1.25) {
    const rings = ringsOnCells(blocks, Math.ceil(side / aspect), Math.ceil(side));
    if (rings.reduce((sum, ring) => sum + ring.length / 2, 0) > mostCorners) continue;
    const fence = new Fence(blocks);
    if (rings.every((ring) => fence.addRing(ring))) return { fence, cellArea: side * side };
  }
  throw new InputError("cannot be drawn round a zone so large and so near a pole", "boundary");
}

function ringsOnCells(blocks: ZoneBlocks, cellX: number, cellY: number): number[][] {
  const [padX, padY] = [CLEARANCE * blocks.stepX, CLEARANCE * blocks.stepY];
  const width = Math.ceil((blocks.columns * blocks.stepX + 2 * padX + 1) / cellX);
  const height = Math.ceil((blocks.rows * blocks.stepY + 2 * padY) / cellY);
  let west = blocks.west - padX;
  const north = blocks.south - padY + height * cellY;
  const toAntimeridian = (360 * turnOf(west) + 180) * SECONDS_PER_DEGREE - west;
  if (toAntimeridian % cellX === 0 || isOnAntimeridian(west)) west--;

  const values = Float32Array.from({ length: width * height }, (_, cell) => {
    const [left, top] = [west + (cell % width) * cellX, north - Math.floor(cell / width) * cellY];
    return blocks.touches(left - padX, top - cellY - padY, left + cellX + padX - 1, top + padY - 1) ? 1 : 0;
  });
  joinDiagonals(values, width);
  const grid = { west, north, cellWidthDeg: cellX, cellHeightDeg: cellY, width, height };
  const inSeconds = (ring: GridRing): number[] =>
    ring.map((at, i) => (i % 2 === 0 ? west + (at + 0.5) * cellX : north - (at + 0.5) * cellY));
  return traceAbove({ grid, values }, 0).polygons.flat().map(inSeconds);
}

/** Where two cells meet only at a corner, fills the two beside them, since rings must not touch. */
function joinDiagonals(values: Float32Array, width: number): void {
  for (let filled = true; filled;) {
    filled = false;
    for (let cell = 0; cell + width + 1 < values.length; cell++) {
      const [here, right, below] = [values[cell], values[cell + 1], values[cell + width]];
      if ((cell + 1) % width === 0 || here === right || right !== below || here !== values[cell + width + 1]) continue;
      values[cell] = values[cell + 1] = values[cell + width] = values[cell + width + 1] = 1;
      filled = true;
    }
  }
}
