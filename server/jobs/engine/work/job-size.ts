// What can be told of a job's size from its request alone, without terrain.

import { type Bounds, enclosing, type LonLat } from "../../../../terrain/geodesy.js";
import { unwrapped } from "../../../analysis/motion/checkpoint.js";
import type { Platform } from "../../../analysis/motion/platform.js";
import { checkSize } from "../../../analysis/zones/cell-size.js";
import type { Radar, Study } from "../../../study/schema.js";

// A size is in cells of a fixed radar's map. The weights are rough: they only decide which job goes first.
const USUAL_CELLS = 4e6;
const CELLS_PER_PATH = 3000;
const MOVING_WEIGHT = 30;

function radarWeight({ radars }: Study): number {
  return radars.reduce((sum, { position }) => sum + (position ? 1 : MOVING_WEIGHT), 0);
}

/** Of tracing this many places or sites, and the study's existing sites, to each radar. */
export function pathsSize(study: Study, paths: number): number {
  return CELLS_PER_PATH * (paths + (study.sites?.length ?? 0)) * radarWeight(study);
}

export function mapSize(study: Study): number {
  const { radiusKm, cellM } = study.area;
  return (radiusKm && cellM ? ((2000 * radiusKm) / cellM) ** 2 : USUAL_CELLS) * radarWeight(study);
}

function cornersOf({ position, route, operatingArea }: Radar): readonly (readonly number[])[] {
  return position ? [position] : (route?.coordinates ?? operatingArea!.coordinates.flat());
}

/**
 * Refuses a study whose map is sure to have too many cells. A radius or a cell size that the study leaves out depends on
 * the terrain, so the map is checked again when it is drawn.
 */
export function checkCells({ radars, area: { radiusKm = 0, cellM } }: Study, maxCells: number): void {
  if (cellM === undefined) return;
  const [[nearLongitude]] = cornersOf(radars[0]);
  const extents = radars.map((radar) => {
    const corners = cornersOf(radar).map((corner) => unwrapped(corner, nearLongitude));
    const bounds = enclosing(corners.map(([lon, lat]): Bounds => [lon, lat, lon, lat]));
    const centre: LonLat = [(bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2];
    return { bounds, centre } as Platform;
  });
  checkSize(extents, Array<number>(radars.length).fill(radiusKm), cellM, maxCells);
}
