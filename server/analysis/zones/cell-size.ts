import { InputError } from "../../../terrain/input-error.js";
import { enclosing, type Grid, gridOver, latticeOf } from "../raster/grid.js";
import type { Platform } from "../stances/platform.js";
import { roundCellUpM } from "./ladder.js";
import { boundsAround, type Run } from "./plan.js";

/** About 250 MB for each raster. */
export const MAX_CELLS = 64_000_000;
const AUTOMATIC_CELLS = 8_000_000;
const FEWEST_PER_RADIUS = 250;
/** A moving radar is traced from many positions, and the union of their zones is less ragged than each. */
const MOST_PER_RADIUS = { fixed: Number(process.env.CF ?? 1000), moving: Number(process.env.CM ?? 400), draft: 120 };

/** The cells of the whole map, or of all the radars' own rasters if those come to more than twice that. */
function cellCount(platforms: Platform[], radiiKm: number[], cellM: number): number {
  const boxes = platforms.map(({ bounds }, index) => boundsAround(bounds, radiiKm[index]));
  const whole = enclosing(boxes);
  const lattice = latticeOf(platforms[0].centre, cellM, (whole[1] + whole[3]) / 2);
  const cellsOf = ({ width, height }: Grid): number => width * height;
  const separately = boxes.reduce((sum, box) => sum + cellsOf(gridOver(lattice, box)), 0);
  return Math.max(cellsOf(gridOver(lattice, whole)), separately / 2);
}

/** As fine as the terrain, within limits on the number of cells to the radius and in all. */
export function chooseCellM({ study, surroundings, draft }: Run, platforms: Platform[], radiiKm: number[]): number {
  let { cellM } = study.area;
  if (cellM === undefined) {
    const cellsM = platforms.map(({ moving }, index) => {
      const radiusM = 1000 * radiiKm[index];
      const finestM = radiusM / MOST_PER_RADIUS[moving ? "moving" : "fixed"];
      return roundCellUpM(Math.max(finestM, Math.min(surroundings.stepM, radiusM / FEWEST_PER_RADIUS)));
    });
    cellM = Math.min(...cellsM);
    while (cellCount(platforms, radiiKm, cellM) > AUTOMATIC_CELLS && roundCellUpM(cellM + 1) > cellM)
      cellM = roundCellUpM(cellM + 1);
  }
  return draft ? Math.max(cellM, roundCellUpM((1000 * Math.min(...radiiKm)) / MOST_PER_RADIUS.draft)) : cellM;
}

export function checkSize(platforms: Platform[], radiiKm: number[], cellM: number, maxCells: number): void {
  const cells = cellCount(platforms, radiiKm, cellM);
  if (cells <= maxCells) return;
  const millions = (count: number): number => Math.ceil(count / 1e5) / 10;
  throw new InputError(
    `${cellM} m makes ${millions(cells)} million cells, and the limit is ${millions(maxCells)} million; give at least ${Math.ceil(cellM * Math.sqrt(cells / maxCells) + 1)}, or a smaller area`,
    "area.cellM",
  );
}
