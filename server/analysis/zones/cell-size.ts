import { InputError } from "../../../terrain/input-error.js";
import { enclosing, type Grid, gridOver, latticeOf } from "../raster/grid.js";
import type { Platform } from "../stances/platform.js";
import { roundCellUpM } from "./ladder.js";
import { boundsAround, profileStepAround, type Run } from "./plan.js";
import type { Radius } from "./radius.js";

/** About 250 MB for each raster. */
export const MAX_CELLS = 64_000_000;
const AUTOMATIC_CELLS = 8_000_000;
const DRAFT_CELLS_PER_RADIUS = 120;

/** The cells of the whole map, or of all the radars' own rasters if those come to more than twice that. */
function cellCount(platforms: Platform[], radii: Radius[], cellM: number): number {
  const boxes = platforms.map(({ bounds }, index) => boundsAround(bounds, radii[index].radiusKm));
  const whole = enclosing(boxes);
  const lattice = latticeOf(platforms[0].centre, cellM, (whole[1] + whole[3]) / 2);
  const cellsOf = ({ width, height }: Grid): number => width * height;
  const separately = boxes.reduce((sum, box) => sum + cellsOf(gridOver(lattice, box)), 0);
  return Math.max(cellsOf(gridOver(lattice, whole)), separately / 2);
}

export async function chooseCellM(run: Run, platforms: Platform[], radii: Radius[], draft: boolean): Promise<number> {
  let { cellM } = run.study.area;
  if (cellM === undefined) {
    cellM = Infinity;
    for (const [index, { radiusKm }] of radii.entries()) {
      // As fine as the terrain, but from 250 to 1000 cells to the radius.
      const stepM = await profileStepAround(run, platforms[index], radiusKm);
      cellM = Math.min(cellM, roundCellUpM(Math.max(radiusKm, Math.min(stepM, 4 * radiusKm))));
    }
    while (cellCount(platforms, radii, cellM) > AUTOMATIC_CELLS && roundCellUpM(cellM + 1) > cellM)
      cellM = roundCellUpM(cellM + 1);
  }
  const leastKm = Math.min(...radii.map(({ radiusKm }) => radiusKm));
  return draft ? Math.max(cellM, roundCellUpM((1000 * leastKm) / DRAFT_CELLS_PER_RADIUS)) : cellM;
}

export function checkSize(platforms: Platform[], radii: Radius[], cellM: number, maxCells: number): void {
  const cells = cellCount(platforms, radii, cellM);
  if (cells <= maxCells) return;
  const millions = (count: number): number => Math.ceil(count / 1e5) / 10;
  throw new InputError(
    `${cellM} m makes ${millions(cells)} million cells, and the limit is ${millions(maxCells)} million; give at least ${Math.ceil(cellM * Math.sqrt(cells / maxCells) + 1)}, or a smaller area`,
    "area.cellM",
  );
}
