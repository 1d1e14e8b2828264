import { enclosing } from "../../../terrain/geodesy.js";
import { InputError } from "../../../terrain/input-error.js";
import type { Platform } from "../motion/platform.js";
import { type Grid, gridOver, latticeOf } from "../raster/grid.js";
import { edgeShare } from "./doubt.js";
import { groundOf } from "./map-ground.js";
import { boundsAround, planRaster, type Run } from "./plan.js";
import { type RadarMap, radarMap } from "./radar-zone.js";
import { roundCellUpM, roundRadiusUpKm } from "./round-figures.js";

/** About 250 MB for each raster. */
export const MAX_CELLS = 64_000_000;
const AUTOMATIC_CELLS = 10_000_000;
const FEWEST_PER_RADIUS = 250;
const MOST_PER_RADIUS = { fixed: 1000, moving: 1500, draft: 120 };
/** A moving radar is slow to draw, so a draft with this many cells to the radius first shows the cell size needed. */
const FIRST_LOOK_PER_RADIUS = 60;
/** The cell size is then chosen so that about this share of a smooth zone's cells lie at its edge. */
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

/** The cell size that one radar's zone needs, within the limits on the number of cells to the radius. */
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
  const { withSites } = await radarMap(look, plan, await groundOf(look, plan), { sight: false });
  return Math.max(terrainM, Math.min(coarsestM, (lookM * EDGE_SHARE) / edgeShare(withSites, run.study.criterionDb)));
}

async function automaticCellM(run: Run, platforms: Platform[], radiiKm: number[]): Promise<number> {
  let cellM = Infinity;
  for (const [index, platform] of platforms.entries())
    cellM = Math.min(cellM, roundCellUpM(await neededCellM(run, platform, radiiKm[index])));
  return withinCellLimit(platforms, radiiKm, cellM);
}

function withinCellLimit(platforms: Platform[], radiiKm: number[], cellM: number): number {
  const nextM = roundCellUpM(cellM + 1);
  const fits = cellCount(platforms, radiiKm, cellM) <= AUTOMATIC_CELLS || nextM <= cellM;
  return fits ? cellM : withinCellLimit(platforms, radiiKm, nextM);
}

/** See `zoomedIn`. A moving radar is too slow to draw twice, and several radars need the ground between them drawn. */
const mayZoom = ({ draft, study }: Run, platforms: Platform[]): boolean =>
  !draft && study.area.radiusKm === undefined && platforms.length === 1 && !platforms[0].moving;

/** The cell size of the first map, which is usually the only one. */
export async function chooseCellM(run: Run, platforms: Platform[], radiiKm: number[]): Promise<number> {
  const givenM = run.study.area.cellM;
  const isTooFine = (cellM: number): boolean =>
    mayZoom(run, platforms) && cellCount(platforms, radiiKm, cellM) > AUTOMATIC_CELLS;
  const cellM = givenM === undefined || isTooFine(givenM) ? await automaticCellM(run, platforms, radiiKm) : givenM;
  return run.draft ? Math.max(cellM, roundCellUpM((1000 * Math.min(...radiiKm)) / MOST_PER_RADIUS.draft)) : cellM;
}

/** If more than `most` of a zone's cells lie at its edge, it is drawn again on smaller cells, aiming at `wanted`. */
const RAGGED = { most: 0.3, wanted: 0.25 };
/** The second map's radius, as a multiple of the zone's range. */
const RANGE_MARGIN = 1.1;

/**
 * The radii and cell size of a second, finer map; undefined if it would gain nothing. In hills `findRadius` can give
 * many times the zone's range, and so cells that are too large. Once a first map has shown the rest to be clear, the
 * second can cover the zone alone.
 */
export function zoomedIn(run: Run, maps: RadarMap[]): { radiusKm: number; cellM: number } | undefined {
  const platforms = maps.map(({ plan }) => plan.platform);
  if (!mayZoom(run, platforms)) return undefined;
  const [{ plan, withSites, exclusion, worstCase = exclusion }] = maps;
  const radiusFor = (cellM: number): number => {
    const wantedKm = Math.max(RANGE_MARGIN * worstCase.maxRangeKm, (FEWEST_PER_RADIUS * cellM) / 1000);
    return worstCase.truncated ? plan.radiusKm : Math.min(plan.radiusKm, roundRadiusUpKm(wantedKm));
  };
  let { cellM } = run.study.area;
  if (cellM === undefined) {
    const share = edgeShare(withSites, run.study.criterionDb);
    if (share <= RAGGED.most) return undefined;
    // The share at the edge falls about as the square root of the cell's side.
    const wantedM = roundCellUpM(plan.cellM * (RAGGED.wanted / share) ** 2);
    // Where far islands keep the map wide, it gets all the cells that it may have, whatever their size comes to.
    const overLimit = cellCount(platforms, [radiusFor(wantedM)], wantedM) / AUTOMATIC_CELLS;
    cellM = Math.min(plan.cellM, Math.ceil(wantedM * Math.sqrt(Math.max(1, overLimit))));
  }
  return cellM === plan.cellM ? undefined : { radiusKm: radiusFor(cellM), cellM };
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
