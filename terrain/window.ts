import { setImmediate as nextTurn } from "node:timers/promises";
import { type Caveat, caveat, stated } from "./caveat.js";
import type { Raster } from "./formats/raster.js";
import { buildChunk, type ChunkSources } from "./ground/build-chunk.js";
import { planChunk } from "./ground/chunk-plan.js";
import { Clutter } from "./ground/clutter.js";
import { fileRecords, type FileRecord } from "./ground/file-hashes.js";
import { reportGaps, type GappedChunk, type MissingLand } from "./ground/gap-report.js";
import { mendLayers } from "./ground/mend-layers.js";
import { checkOverlaps } from "./ground/overlaps.js";
import { WindowPacker } from "./ground/pack-window.js";
import { type ChunkGrid, chunkGridFor, type Reach } from "./ground/reach.js";
import { readOverrides } from "./ground/overrides.js";
import { giveBack } from "./mosaic/scratch.js";
import { layersOf, type Terrain } from "./open-terrain.js";
import { isThinned, type TerrainWindow } from "./profile.js";
import type { ZoneOverrides } from "./source.js";

export type { FileRecord, MissingLand, Reach, TerrainWindow };

export interface WindowOptions {
  /** The step of the profiles that will be drawn. */
  stepM: number;
  zones?: ZoneOverrides;
  /** `heightsM`, by class, adds to and replaces ESA WorldCover's. */
  landCover?: { terrain: Terrain; heightsM?: Record<string, number> };
  signal?: AbortSignal;
}

/** The gaps and caveats of the ground within some reaches. */
export interface GroundReport {
  /** Land within reach that no source has heights for. It stands at 0 m in the window. */
  missingLand?: MissingLand;
  /** How many nodes within reach were voids, and were filled. */
  filledVoids: number;
  caveats: Caveat[];
}

export interface LoadedWindow extends GroundReport {
  window: TerrainWindow;
  /** The same report for a part of the window. */
  reportOn: (reaches: readonly Reach[]) => GroundReport;
  attributions: string[];
  /** Whether any of the heights include trees and roofs. */
  surfaceModel: boolean;
  /** The files that were read, land cover included. */
  files: () => Promise<FileRecord[]>;
}

const MARGIN_STEPS = 3;
const NOTABLE_SHORE_KM2 = 1;
const MAX_FILE_CAVEATS = 5;
const TURN_MS = 25;

/** The finest spacing of any of a terrain's DEMs, from north to south; Infinity if it has none. Downloads nothing. */
export function nativeSpacingM(terrain: Terrain): number {
  return Math.min(...layersOf(terrain).map(({ finestM }) => finestM));
}

/** An upper bound on the number of DEM nodes in a window. Nothing is read or downloaded. */
export function windowNodes(terrain: Terrain, reaches: readonly Reach[], stepM: number): number {
  const grid = chunkGridFor(stepM);
  return grid.keysWithin(reaches, MARGIN_STEPS * stepM).reduce((sum, key) => {
    const { lattice } = planChunk(layersOf(terrain), grid.boundsOf(key), stepM, true);
    return sum + lattice.columns * lattice.rows;
  }, 0);
}

/** Orders the chunks by one-degree square, so that a tile's blocks stay in the cache while they are needed. */
function readingOrder(grid: ChunkGrid, keys: number[]): number[] {
  const squares = keys.map((key) => {
    const [west, south] = grid.boundsOf(key);
    return Math.floor(south) * 360 + Math.floor(west);
  });
  return keys.map((_, index) => index).sort((a, b) => squares[a] - squares[b] || a - b);
}

const distinct = (texts: (string | undefined)[]): string[] => [...new Set(texts)].filter((text) => text !== undefined);

/** Limits the number of caveats, since a folder of tiles tends to have the same fault in each file. */
function summarise(given: Caveat[]): Caveat[] {
  const { caveats } = stated(given);
  if (caveats.length <= MAX_FILE_CAVEATS) return caveats;
  const message = `There are ${caveats.length - MAX_FILE_CAVEATS} more caveats about terrain files; the details of each file list them.`;
  return [...caveats.slice(0, MAX_FILE_CAVEATS), { ...caveats[MAX_FILE_CAVEATS], message }];
}

function thinnedCaveat(stepM: number): Caveat {
  const message = `The terrain is finer than the ${stepM.toFixed(0)} m at which it is read. Obstacles are taken at their lowest, and antennas on the highest ground near them.`;
  return caveat("terrain-thinned", "may-overstate", message, "terrain.sources");
}

const SEA_AS_LAND = caveat(
  "sea-as-land",
  "may-understate",
  'The terrain has wide low land where the built-in coastline has open sea. It was taken as land. If it is sea, mark it under "Sea, coast and inland".',
  "terrain.sources",
);

function shoreCaveat(shoreKm2: number): Caveat {
  const message = `${shoreKm2.toFixed(0)} km² along the shore has no heights and was taken as sea, though the built-in coastline has land there.`;
  return caveat("shore-as-sea", "may-understate", message, "terrain.sources");
}

/** Reads the ground within reach, and three steps beyond, into memory that threads can share. */
export async function loadWindow(
  terrain: Terrain,
  reaches: readonly Reach[],
  { stepM, zones, landCover, signal }: WindowOptions,
): Promise<LoadedWindow> {
  if (!(stepM > 0 && stepM < Infinity)) throw new RangeError(`stepM must be a positive number, not ${stepM}`);
  const grid = chunkGridFor(stepM);
  const keys = grid.keysWithin(reaches, MARGIN_STEPS * stepM);
  const clutter = landCover && new Clutter(layersOf(landCover.terrain), landCover.heightsM);
  const used = new Set<Raster>();
  const sources: ChunkSources = {
    layers: mendLayers(layersOf(terrain)),
    stepM,
    overrides: readOverrides(zones),
    clutter,
    used,
    signal,
  };
  const packer = new WindowPacker(grid.sizeDeg, keys, clutter?.heightsM);
  const gapped = new Map<number, GappedChunk>();
  let seaAsLand = false;
  let turnStart = performance.now();
  for (const index of readingOrder(grid, keys)) {
    signal?.throwIfAborted();
    const chunk = await buildChunk(grid.boundsOf(keys[index]), sources);
    packer.add(index, chunk);
    seaAsLand ||= chunk?.seaAsLand ?? false;
    if (chunk) giveBack(chunk.heights);
    if (chunk?.fates) gapped.set(keys[index], { lattice: chunk.lattice, fates: chunk.fates });
    // Files are read synchronously, so the loop yields regularly to let a server answer other requests.
    if (performance.now() - turnStart > TURN_MS) turnStart = await nextTurn().then(() => performance.now());
  }

  const rasters = [...used];
  const picture = rasters.find((raster) => raster.paletted);
  if (picture) throw picture.file.refusal("holds colours or classes, not heights; take it out of terrain.sources");
  const usedFiles = new Set(rasters.map(({ file }) => file));
  const overlaps = await checkOverlaps(layersOf(terrain), ({ file }) => usedFiles.has(file));
  const surfaceModel = rasters.some((raster) => raster.surfaceModel);
  const window = packer.finish();
  const caveats = [
    ...summarise([...overlaps, ...rasters.flatMap((raster) => raster.caveats)]),
    ...(seaAsLand ? [SEA_AS_LAND] : []),
    ...(isThinned(window) ? [thinnedCaveat(stepM)] : []),
    ...(clutter?.caveats(surfaceModel) ?? []),
  ];
  const reportOn = (part: readonly Reach[]): GroundReport => {
    const { shoreKm2, missingLand, filledVoids } = reportGaps(gapped, grid, part, MARGIN_STEPS * stepM);
    return {
      missingLand,
      filledVoids,
      caveats: shoreKm2 < NOTABLE_SHORE_KM2 ? caveats : [...caveats, shoreCaveat(shoreKm2)],
    };
  };
  return {
    window,
    ...reportOn(reaches),
    reportOn,
    attributions: distinct(rasters.map((raster) => raster.attribution)),
    surfaceModel,
    files: () =>
      fileRecords([...rasters, ...(clutter?.used ?? [])].flatMap(({ origin, file }) => origin?.files ?? file)),
  };
}
