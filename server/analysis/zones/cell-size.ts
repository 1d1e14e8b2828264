import { enclosing } from "../../../terrain/geodesy.js";
import { InputError } from "../../../terrain/input-error.js";
import type { Platform } from "../motion/platform.js";
import { type Grid, gridOver, latticeOf } from "../raster/grid.js";
import { edgeShare } from "./doubt.js";
import { boundsAround, planRaster, type Run } from "./plan.js";
import { radarMap } from "./radar-zone.js";
import { roundCellUpM } from "./round-figures.js";

/** About 250 MB for each raster. */
export const MAX_CELLS = 64_000_000;
const AUTOMATIC_CELLS = 10_000_000;
const FEWEST_PER_RADIUS = 250;
const MOST_PER_RADIUS = { fixed: 1000, moving: 1500, draft: 120 };
/** A moving radar is traced from many positions, so a first look on this many cells to the radius shows how few will do. */
const FIRST_LOOK_PER_RADIUS = 60;
/** Its cells are then small enough that about this share of the zone is in cells at the zone's edge, if that is smooth. */
const EDGE_SHARE = 0.018;

/** The cells of the whole map, or of all the radars' own rasters if those come to more than twice that. */
function cellCount(platforms: Platform[], radiiKm: number[], cellM: number): number {
  const boxes = platforms.map(({ bounds }, index) => boundsAround(bounds, radiiKm[index]));
  const whole = enclosing(boxes);
  const lattice = latticeOf(platforms[0].centre, cellM, (whole[1] + whole[3]) / 2);
  const cellsOf = ({ width, height }: Grid): number => width * height;
  const separately = boxes.reduce((sum, box) => sum + cellsOf(gridOver(lattice, box)), 0);
  return Math.max(cellsOf(gridOver(lattice, whole)), separately / 2);
}

/** The cells that one radar's zone needs, within limits on their number to the radius. */
async function neededCellM(run: Run, platform: Platform, radiusKm: number): Promise<number> {
  const radiusM = 1000 * radiusKm;
  const [finestM, coarsestM] = [
    radiusM / MOST_PER_RADIUS[platform.moving ? "moving" : "fixed"],
    radiusM / FEWEST_PER_RADIUS,
  ];
  const terrainM = Math.max(finestM, Math.min(run.surroundings.stepM, coarsestM));
  if (!platform.moving || run.draft) return terrainM;
  const [look, lookM] = [{ ...run, draft: true }, radiusM / FIRST_LOOK_PER_RADIUS];
  const plan = planRaster(look, platform, radiusKm, lookM, latticeOf(platform.centre, lookM, platform.centre[1]));
  const { withSites } = await radarMap(look, plan, { sight: false });
  return Math.max(terrainM, Math.min(coarsestM, (lookM * EDGE_SHARE) / edgeShare(withSites, run.study.criterionDb)));
}

export async function chooseCellM(run: Run, platforms: Platform[], radiiKm: number[]): Promise<number> {
  let { cellM } = run.study.area;
  if (cellM === undefined) {
    cellM = Infinity;
    for (const [index, platform] of platforms.entries())
      cellM = Math.min(cellM, roundCellUpM(await neededCellM(run, platform, radiiKm[index])));
    while (cellCount(platforms, radiiKm, cellM) > AUTOMATIC_CELLS && roundCellUpM(cellM + 1) > cellM)
      cellM = roundCellUpM(cellM + 1);
  }
  return run.draft ? Math.max(cellM, roundCellUpM((1000 * Math.min(...radiiKm)) / MOST_PER_RADIUS.draft)) : cellM;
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
