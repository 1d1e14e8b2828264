import { setImmediate as nextTurn } from "node:timers/promises";
import { type Caveat, caveat } from "./caveat.js";
import type { Raster } from "./formats/raster.js";
import { metresPerDegree } from "./geodesy.js";
import { buildChunk, type ChunkSources } from "./ground/build-chunk.js";
import { gridsIn } from "./ground/chunk-plan.js";
import { Clutter } from "./ground/clutter.js";
import { fileRecords, type FileRecord } from "./ground/file-hashes.js";
import { reportGaps, type GappedChunk, type MissingLand } from "./ground/gap-report.js";
import { WindowPacker } from "./ground/pack-window.js";
import { ChunkGrid, chunkGridFor, type Reach } from "./ground/reach.js";
import { readOverrides } from "./ground/overrides.js";
import { giveBack } from "./mosaic/scratch.js";
import { layersOf, type Terrain } from "./open-terrain.js";
import type { TerrainWindow } from "./profile.js";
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

export interface LoadedWindow {
  window: TerrainWindow;
  /** Land within reach that no source has heights for. It stands at 0 m in the window. */
  missingLand?: MissingLand;
  /** How many nodes within reach were voids, and were filled. */
  filledVoids: number;
  caveats: Caveat[];
  attributions: string[];
  /** Whether any of the heights include trees and roofs. */
  surfaceModel: boolean;
  /** The files that were read, land cover included. */
  files: () => Promise<FileRecord[]>;
}

const MARGIN_STEPS = 3;
const NOTABLE_SHORE_KM2 = 1;
const MAX_FILE_WARNINGS = 5;
const TURN_MS = 25;
const SPACING_SEARCH_DEG = 1 / 8;

/** The finest spacing of any DEM within reach, from north to south; undefined if there is none. Downloads nothing. */
export function nativeSpacingM(terrain: Terrain, reaches: readonly Reach[]): Promise<number | undefined> {
  const layers = layersOf(terrain);
  const chunks = new ChunkGrid(SPACING_SEARCH_DEG);
  let finestM = Infinity;
  for (const key of layers.length > 0 ? chunks.keysWithin(reaches, 0) : []) {
    const bounds = chunks.boundsOf(key);
    for (const { cellDeg, middle } of gridsIn(layers, bounds))
      finestM = Math.min(finestM, cellDeg[1] * metresPerDegree(middle[1]).north);
  }
  return Promise.resolve(finestM === Infinity ? undefined : finestM);
}

/** Chunks of one degree square together, so that the blocks of one tile stay in the cache while they are needed. */
function readingOrder(grid: ChunkGrid, keys: number[]): number[] {
  const squares = keys.map((key) => {
    const [west, south] = grid.boundsOf(key);
    return Math.floor(south) * 360 + Math.floor(west);
  });
  return keys.map((_, index) => index).sort((a, b) => squares[a] - squares[b] || a - b);
}

const distinct = (texts: (string | undefined)[]): string[] => [...new Set(texts)].filter((text) => text !== undefined);

/** A folder of tiles tends to have the same fault in each. */
function summarise(warnings: string[]): string[] {
  const all = distinct(warnings);
  if (all.length <= MAX_FILE_WARNINGS) return all;
  const more = `There are ${all.length - MAX_FILE_WARNINGS} more warnings about terrain files; the details of each file list them.`;
  return [...all.slice(0, MAX_FILE_WARNINGS), more];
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
    layers: layersOf(terrain),
    stepM,
    overrides: readOverrides(zones),
    clutter,
    used,
    signal,
  };
  const packer = new WindowPacker(grid.sizeDeg, keys, clutter?.heightsM);
  const gapped = new Map<number, GappedChunk>();
  let turnStart = performance.now();
  for (const index of readingOrder(grid, keys)) {
    signal?.throwIfAborted();
    const chunk = await buildChunk(grid.boundsOf(keys[index]), sources);
    packer.add(index, chunk);
    if (chunk) giveBack(chunk.heights);
    if (chunk?.fates) gapped.set(keys[index], { lattice: chunk.lattice, fates: chunk.fates });
    // Files are read synchronously, so a server is given its turn now and then.
    if (performance.now() - turnStart > TURN_MS) turnStart = await nextTurn().then(() => performance.now());
  }

  const rasters = [...used];
  const picture = rasters.find((raster) => raster.paletted);
  if (picture) throw picture.file.refusal("holds colours or classes, not heights; take it out of terrain.sources");
  const surfaceModel = rasters.some((raster) => raster.surfaceModel);
  const { shoreKm2, ...gaps } = reportGaps(gapped, grid, reaches, MARGIN_STEPS * stepM);
  const caveats = summarise(rasters.flatMap((raster) => raster.warnings)).map((message) =>
    caveat("terrain-file", "may-understate", message, "terrain.sources"),
  );
  if (shoreKm2 >= NOTABLE_SHORE_KM2)
    caveats.push(
      caveat(
        "shore-as-sea",
        "may-understate",
        `${shoreKm2.toFixed(0)} km² along the shore has no heights and was taken as sea, though the built-in coastline has land there.`,
        "terrain.sources",
      ),
    );
  return {
    window: packer.finish(),
    ...gaps,
    caveats: [...caveats, ...(clutter?.caveats(surfaceModel) ?? [])],
    attributions: distinct(rasters.map((raster) => raster.attribution)),
    surfaceModel,
    files: () => fileRecords([...rasters, ...(clutter?.used ?? [])].map((raster) => raster.file)),
  };
}
