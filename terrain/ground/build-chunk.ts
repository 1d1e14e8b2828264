import type { Raster } from "../formats/raster.js";
import type { Bounds } from "../geodesy.js";
import { hasCode, rangeOf } from "../heights.js";
import { latticeBounds, type Lattice } from "../mosaic/lattice.js";
import type { Layer } from "../mosaic/layer.js";
import { sampleAt, sampleLayers } from "../mosaic/sample.js";
import { borrow } from "../mosaic/scratch.js";
import { MISSING_FLAG } from "../profile.js";
import { COASTAL, INLAND, SEA } from "../surface.js";
import { planChunk } from "./chunk-plan.js";
import type { Clutter } from "./clutter.js";
import { coastline } from "./coastline.js";
import { COAST_TOLERANCE_M, FILLED, MISSING, settleGaps, SHORE_WATER } from "./gaps.js";
import { widenByMetres } from "./outline.js";
import { overrideZones, type Override } from "./overrides.js";
import { GEOID_RANGE_M } from "./sea-surface.js";
import { thinningErrors, type ThinningErrors } from "./thin.js";
import { findZones, seaLevelM, type Ground } from "./zones.js";

export interface Chunk {
  lattice: Lattice;
  heights: Float32Array;
  /** Zones, with MISSING_FLAG added on missing land. */
  codes: Uint8Array;
  clutter?: Uint8Array;
  /** Present if the DEM was thinned. */
  liftsM?: Float32Array;
  /** See gaps.ts. Present if any node was filled, or has no height where the built-in coastline has land. */
  fates?: Uint8Array;
  hasMissing: boolean;
  /** Whether the DEM has low land all over, where the built-in coastline has only sea. */
  seaAsLand: boolean;
}

export interface ChunkSources {
  layers: Layer[];
  stepM: number;
  overrides: Override[];
  clutter?: Clutter;
  used: Set<Raster>;
  signal?: AbortSignal;
}

/** The Dead Sea's shore is at −440 m. */
const LOWEST_LAND_M = -450;

/** Turns depths under `LOWEST_LAND_M` into gaps if far from any coast: they are undeclared nodata or a lake bed. */
function dropInlandDepths(lattice: Lattice, heights: Float32Array, cellM: number): void {
  if (rangeOf(heights).lowestM >= LOWEST_LAND_M) return;
  let isInland: boolean | undefined;
  for (let node = 0; node < heights.length; node++) {
    if (!(heights[node] < LOWEST_LAND_M)) continue;
    const around = widenByMetres(latticeBounds(lattice), Math.max(COAST_TOLERANCE_M, 1.5 * cellM));
    isInland ??= coastline().edgesIn(around).length === 0 && coastline().contains([lattice.west, lattice.south]);
    if (!isInland) return;
    heights[node] = NaN;
  }
}

function isOpenSea(heights: Float32Array, codes: Uint8Array): boolean {
  if (hasLand(codes)) return false;
  const { lowestM, highestM, gaps } = rangeOf(heights);
  return lowestM === 0 && highestM === 0 && gaps === 0;
}

const hasLand = (codes: Uint8Array): boolean => hasCode(codes, COASTAL) || hasCode(codes, INLAND);

/** An island that the coastline lacks is small or high, so wide low land offshore is likely a sea that is not at 0 m. */
function isSeaAsLand({ heights, land }: Ground, codes: Uint8Array): boolean {
  if (hasCode(land, 1) || !hasLand(codes)) return false;
  let lowland = 0;
  for (let node = 0; node < heights.length; node++)
    if (codes[node] !== SEA && heights[node] < GEOID_RANGE_M[1]) lowland++;
  return lowland > heights.length / 3;
}

/** Lowers land in place, and returns each node's lift (see thin.ts). Sea stays; land above 0 m stops at 0 m. */
function lowerUnderDem(heights: Float32Array, codes: Uint8Array, { overM, underM }: ThinningErrors): Float32Array {
  return underM.map((liftM, node) => {
    const dropM = codes[node] === SEA ? 0 : Math.min(overM[node], heights[node] > 0 ? heights[node] : Infinity);
    heights[node] -= dropM;
    return liftM + dropM;
  });
}

/** The ground within `bounds`; undefined if it is all open sea. */
export async function buildChunk(bounds: Bounds, sources: ChunkSources): Promise<Chunk | undefined> {
  const { layers, stepM, overrides, used, signal } = sources;
  const { lattice, thinning, cellM } = planChunk(
    layers,
    bounds,
    stepM,
    overrides.length === 0 && !sources.clutter?.covers(bounds),
  );
  const hasTiles = (area: Bounds): boolean => layers.some((layer) => layer.tilesIn(area).length > 0);
  const isOffshore = (outline: Override["outline"]): boolean =>
    outline.edgesIn(latticeBounds(lattice)).length === 0 && !outline.contains([lattice.west, lattice.south]);
  const outlines = [coastline(), ...overrides.map(({ outline }) => outline)];
  if (cellM === 0 && seaLevelM(lattice) === 0 && outlines.every(isOffshore)) return undefined;

  const heightsOn = async (nodes: Lattice): Promise<Float32Array | undefined> => {
    if (!hasTiles(latticeBounds(nodes))) return undefined;
    const heights = await sampleLayers(layers, nodes, { used, signal });
    dropInlandDepths(nodes, heights, cellM);
    return heights;
  };
  const heights = (await heightsOn(lattice)) ?? borrow(lattice.columns * lattice.rows).fill(NaN);
  const ground: Ground = { lattice, heights, land: coastline().mask(lattice) };
  if (rangeOf(heights).gaps > 0) ground.fates = await settleGaps(lattice, heights, ground.land, heightsOn);
  const codes = findZones(ground, cellM);
  const seaAsLand = isSeaAsLand(ground, codes);
  if (overrides.length > 0) {
    // A lake's shore may be far outside the study, so its height is read only from local files, never downloaded.
    const files = layers.filter((layer) => !layer.offline);
    await overrideZones(ground, codes, overrides, (place) => sampleAt(files, ...place, { used }));
  }
  if (isOpenSea(heights, codes)) return undefined;

  const thinned = thinning[0] * thinning[1] > 1 && hasTiles(latticeBounds(lattice));
  const liftsM = thinned
    ? lowerUnderDem(heights, codes, await thinningErrors(layers, lattice, thinning, { used, signal }))
    : undefined;
  const clutter = await sources.clutter?.indicesOn(lattice, codes, signal);
  const fates =
    ground.fates && [SHORE_WATER, FILLED, MISSING].some((fate) => hasCode(ground.fates!, fate))
      ? ground.fates
      : undefined;
  const hasMissing = fates !== undefined && hasCode(fates, MISSING);
  for (let node = 0; hasMissing && node < fates.length; node++) {
    if (fates[node] !== MISSING) continue;
    heights[node] = 0;
    codes[node] |= MISSING_FLAG;
  }
  return { lattice, heights, codes, clutter, liftsM, fates, hasMissing, seaAsLand };
}
