import type { Bounds, LonLat } from "../geodesy.js";
import { latticeBounds, type Lattice } from "../mosaic/lattice.js";
import type { ZoneOverrides } from "../source.js";
import { COASTAL, INLAND, SEA } from "../surface.js";
import { coastline } from "./coastline.js";
import { COAST_TOLERANCE_M, FILLED, MISSING, OPEN_WATER } from "./gaps.js";
import { nearestOnEdges, ringsOutline, widenByMetres, type Edges, type Outline } from "./outline.js";

// P.452-18, Table 2: coastal land is under 100 m above the water and within 50 km of it.
const COASTAL_HEIGHT_M = 100;
const COASTAL_DISTANCE_M = 50_000;
/** Polders lie no deeper than 7 m, so near the coast anything deeper is sea bed. */
const DEEPEST_POLDER_M = -10;
const CASPIAN: Bounds = [45.5, 36, 55.5, 48];
const CASPIAN_LEVEL_M = -28;
const DISTANCE_SAMPLES = 4;

/** A chunk as it is worked on. */
export interface Ground {
  lattice: Lattice;
  heights: Float32Array;
  /** 1 where the atlas has land. */
  land: Uint8Array;
  /** See gaps.ts; absent if every node had a height. */
  fates?: Uint8Array;
}

export interface Override {
  zone: number;
  outline: Outline;
}

export function readOverrides(collection: ZoneOverrides | undefined): Override[] {
  const codes = { sea: SEA, coastal: COASTAL, inland: INLAND };
  return (collection?.features ?? []).flatMap(({ geometry, properties }) => {
    const polygons = geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates;
    return polygons.map((rings) => ({ zone: codes[properties.zone], outline: ringsOutline(rings) }));
  });
}

export function seaLevelM({ west, south }: Lattice): number {
  return west > CASPIAN[0] && west < CASPIAN[2] && south > CASPIAN[1] && south < CASPIAN[3] ? CASPIAN_LEVEL_M : 0;
}

function placeOf({ west, south, lonStep, latStep, columns }: Lattice, node: number): LonLat {
  return [west + (node % columns) * lonStep, south + Math.floor(node / columns) * latStep];
}

/** Tells whether a node is within 50 km of a shore, from exact distances at a few nodes. */
function nearShoreTest(lattice: Lattice, shore: Edges): (node: number) => boolean {
  if (shore.length === 0) return () => false;
  const { columns, rows } = lattice;
  const [west, south, east, north] = latticeBounds(lattice);
  const side = DISTANCE_SAMPLES * Math.ceil((north - south) / 0.2);
  const distancesM = new Float64Array((side + 1) ** 2).map((_, i) => {
    const [across, up] = [(i % (side + 1)) / side, Math.floor(i / (side + 1)) / side];
    return nearestOnEdges(shore, [west + across * (east - west), south + up * (north - south)]).distanceM;
  });
  if (distancesM.every((distanceM) => distanceM <= COASTAL_DISTANCE_M)) return () => true;
  return (node) => {
    const x = ((node % columns) / (columns - 1)) * (side - 1e-9);
    const y = (Math.floor(node / columns) / (rows - 1)) * (side - 1e-9);
    const at = Math.floor(y) * (side + 1) + Math.floor(x);
    const lower = distancesM[at] + (x % 1) * (distancesM[at + 1] - distancesM[at]);
    const upper = distancesM[at + side + 1] + (x % 1) * (distancesM[at + side + 2] - distancesM[at + side + 1]);
    return lower + (y % 1) * (upper - lower) <= COASTAL_DISTANCE_M;
  };
}

/** Each node's zone, from the DEM and the atlas together. Sea bed and open water are brought to sea level. */
export function findZones({ lattice, heights, land, fates }: Ground, cellM: number): Uint8Array {
  const levelM = seaLevelM(lattice);
  // The Caspian's level varies from one DEM to the next.
  const slackM = levelM === 0 ? 0 : 1.5;
  const bounds = latticeBounds(lattice);
  const toleranceM = Math.max(COAST_TOLERANCE_M, 1.5 * cellM);
  let coast: Edges | undefined;
  let isNearSea: ((node: number) => boolean) | undefined;
  const isDrowned = (node: number, aboveM: number): boolean => {
    if (fates?.[node] === FILLED && land[node] === 1) return false;
    if (land[node] === 0) return true;
    if (aboveM < -slackM && aboveM >= DEEPEST_POLDER_M) return false;
    coast ??= coastline().edgesIn(widenByMetres(bounds, toleranceM));
    return coast.length > 0 && nearestOnEdges(coast, placeOf(lattice, node)).distanceM <= toleranceM;
  };
  const zones = new Uint8Array(heights.length).fill(INLAND);
  for (let node = 0; node < heights.length; node++) {
    const aboveM = heights[node] - levelM;
    if (aboveM >= COASTAL_HEIGHT_M) continue;
    if (Number.isNaN(aboveM) ? fates![node] !== MISSING : aboveM <= slackM && isDrowned(node, aboveM)) {
      zones[node] = SEA;
      heights[node] = levelM;
      continue;
    }
    isNearSea ??= nearShoreTest(lattice, coastline().edgesIn(widenByMetres(bounds, COASTAL_DISTANCE_M)));
    if (land[node] === 0 || isNearSea(node)) zones[node] = COASTAL;
  }
  return zones;
}

/** A lake's level: the height at its nearest shore, or else the lowest here. */
async function levelOf(ground: Ground, shore: Edges, heightAt: (place: LonLat) => Promise<number>): Promise<number> {
  const [west, south, east, north] = latticeBounds(ground.lattice);
  const middle: LonLat = [(west + east) / 2, (south + north) / 2];
  const shoreM = shore.length > 0 ? await heightAt(nearestOnEdges(shore, middle).place) : NaN;
  if (!Number.isNaN(shoreM)) return shoreM;
  return ground.heights.reduce((lowest, heightM) => (heightM < lowest || Number.isNaN(lowest) ? heightM : lowest), NaN);
}

/** Applies a study's own zones. Water keeps the DEM's heights, and makes the low land around it coastal. */
export async function overrideZones(
  ground: Ground,
  zones: Uint8Array,
  overrides: Override[],
  heightAt: (place: LonLat) => Promise<number>,
): Promise<void> {
  const { lattice, heights, fates } = ground;
  const given = new Uint8Array(zones.length);
  for (const { zone, outline } of overrides) {
    const shore = outline.edgesIn(widenByMetres(latticeBounds(lattice), zone === SEA ? COASTAL_DISTANCE_M : 0));
    if (shore.length === 0 && !outline.contains([lattice.west, lattice.south])) continue;
    const inside = outline.mask(lattice);
    const levelM = zone === SEA ? await levelOf(ground, shore, heightAt) : NaN;
    const isNearShore = nearShoreTest(lattice, zone === SEA ? shore : []);
    for (let node = 0; node < zones.length; node++) {
      if (given[node] === 1) continue;
      if (inside[node] === 1) {
        given[node] = 1;
        zones[node] = zone;
        if (fates?.[node] !== MISSING || Number.isNaN(levelM)) continue;
        heights[node] = levelM;
        fates[node] = OPEN_WATER;
      } else if (zones[node] === INLAND && heights[node] < levelM + COASTAL_HEIGHT_M && isNearShore(node))
        zones[node] = COASTAL;
    }
  }
}
