import type { Bounds, LonLat } from "../geodesy.js";
import { hasCode } from "../heights.js";
import { terrainKernel } from "../kernel.js";
import { latticeBounds, type Lattice } from "../mosaic/lattice.js";
import { COASTAL, INLAND, SEA } from "../surface.js";
import { at, inWorkspace, workArray, workCopy } from "../workspace.js";
import { coastline } from "./coastline.js";
import { COAST_TOLERANCE_M, SHORE_WATER } from "./gaps.js";
import { nearestOnEdges, widenByMetres, type Edges } from "./outline.js";

// P.452-18, Table 2: coastal land is under 100 m above the water and within 50 km of it.
export const COASTAL_HEIGHT_M = 100;
export const COASTAL_DISTANCE_M = 50_000;
/** Polders lie no deeper than 7 m, so near the coast anything deeper is sea bed. */
export const DEEPEST_POLDER_M = -10;
const CASPIAN: Bounds = [45.5, 36, 55.5, 48];
const CASPIAN_LEVEL_M = -28;
const DISTANCE_SAMPLES = 4;

/** A chunk as it is worked on. */
export interface Ground {
  lattice: Lattice;
  heights: Float32Array;
  /** 1 where the built-in coastline (the "atlas") has land. */
  land: Uint8Array;
  /** See gaps.ts; absent if every node had a height. */
  fates?: Uint8Array;
}

export function seaLevelM({ west, south }: Pick<Lattice, "west" | "south">): number {
  return west > CASPIAN[0] && west < CASPIAN[2] && south > CASPIAN[1] && south < CASPIAN[3] ? CASPIAN_LEVEL_M : 0;
}

function placeOf({ west, south, lonStep, latStep, columns }: Lattice, node: number): LonLat {
  return [west + (node % columns) * lonStep, south + Math.floor(node / columns) * latStep];
}

const ALWAYS = (): boolean => true;
const NEVER = (): boolean => false;

/** Tells whether a node is within 50 km of a shore, from exact distances at a few nodes. */
export function nearShoreTest(lattice: Lattice, shore: Edges): (node: number) => boolean {
  if (shore.length === 0) return NEVER;
  const { columns, rows } = lattice;
  const [west, south, east, north] = latticeBounds(lattice);
  const side = DISTANCE_SAMPLES * Math.ceil((north - south) / 0.2);
  const distancesM = new Float64Array((side + 1) ** 2).map((_, i) => {
    const [across, up] = [(i % (side + 1)) / side, Math.floor(i / (side + 1)) / side];
    return nearestOnEdges(shore, [west + across * (east - west), south + up * (north - south)]).distanceM;
  });
  if (distancesM.every((distanceM) => distanceM <= COASTAL_DISTANCE_M)) return ALWAYS;
  if (distancesM.every((distanceM) => distanceM > COASTAL_DISTANCE_M)) return NEVER;
  return (node) => {
    const x = ((node % columns) / (columns - 1)) * (side - 1e-9);
    const y = (Math.floor(node / columns) / (rows - 1)) * (side - 1e-9);
    const corner = Math.floor(y) * (side + 1) + Math.floor(x);
    const across = x - Math.floor(x);
    const up = y - Math.floor(y);
    const lower = distancesM[corner] + across * (distancesM[corner + 1] - distancesM[corner]);
    const upper =
      distancesM[corner + side + 1] + across * (distancesM[corner + side + 2] - distancesM[corner + side + 1]);
    return lower + up * (upper - lower) <= COASTAL_DISTANCE_M;
  };
}

const UNDECIDED = 0;

/** Sets the zones that are clear from height, with all low land as coastal. True if any of that is atlas land. */
function sortByHeight({ heights, land }: Ground, levelM: number, slackM: number, zones: Uint8Array): boolean {
  return inWorkspace(() => {
    const [heightsM, sorted] = [workCopy(Float32Array, heights), workArray(Uint8Array, zones.length)];
    const arrays = [heightsM, workCopy(Uint8Array, land), sorted].map(at);
    const hasLowland = terrainKernel().sortByHeight(
      ...arrays,
      zones.length,
      levelM,
      levelM + slackM,
      levelM + COASTAL_HEIGHT_M,
    );
    heights.set(heightsM);
    zones.set(sorted);
    return hasLowland === 1;
  });
}

/** Decides the atlas's land that has no height, or is at or under sea level. True if any of it stays land. */
function sortByShore(ground: Ground, levelM: number, slackM: number, toleranceM: number, zones: Uint8Array): boolean {
  const { lattice, heights, fates } = ground;
  if (!hasCode(zones, UNDECIDED)) return false;
  const coast = coastline().edgesIn(widenByMetres(latticeBounds(lattice), toleranceM));
  let hasLowland = false;
  for (let node = 0; node < zones.length; node++) {
    if (zones[node] !== UNDECIDED) continue;
    const aboveM = heights[node] - levelM;
    const couldBeSea = coast.length > 0 && (aboveM >= -slackM || aboveM < DEEPEST_POLDER_M);
    const isSea =
      fates?.[node] === SHORE_WATER ||
      (couldBeSea && nearestOnEdges(coast, placeOf(lattice, node)).distanceM <= toleranceM);
    zones[node] = isSea ? SEA : COASTAL;
    if (isSea) heights[node] = levelM;
    else hasLowland = true;
  }
  return hasLowland;
}

function moveInland(land: Uint8Array, isNearSea: (node: number) => boolean, zones: Uint8Array): void {
  for (let node = 0; node < zones.length; node++)
    if (zones[node] === COASTAL && land[node] === 1 && !isNearSea(node)) zones[node] = INLAND;
}

/** Each node's zone, from the DEM and the atlas together. Sea bed and open water are brought to sea level. */
export function findZones(ground: Ground, cellM: number): Uint8Array {
  const { lattice, heights, land } = ground;
  const levelM = seaLevelM(lattice);
  // The Caspian's level varies from one DEM to the next.
  const slackM = levelM === 0 ? 0 : 1.5;
  const zones = new Uint8Array(heights.length);
  const hasLowland = sortByHeight(ground, levelM, slackM, zones);
  const hasSunkenLand = sortByShore(ground, levelM, slackM, Math.max(COAST_TOLERANCE_M, 1.5 * cellM), zones);
  if (!hasLowland && !hasSunkenLand) return zones;
  const shore = coastline().edgesIn(widenByMetres(latticeBounds(lattice), COASTAL_DISTANCE_M));
  const isNearSea = nearShoreTest(lattice, shore);
  if (isNearSea !== ALWAYS) moveInland(land, isNearSea, zones);
  return zones;
}
