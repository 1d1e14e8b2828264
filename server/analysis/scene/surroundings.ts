import { createHash } from "node:crypto";
import type { Bounds } from "../../../terrain/geodesy.js";
import { InputError } from "../../../terrain/input-error.js";
import { layersOf, openTerrain, type Terrain, terrainExtents, terrainStamp } from "../../../terrain/open-terrain.js";
import { type LoadedWindow, loadWindow, nativeSpacingM, type Reach, windowNodes } from "../../../terrain/window.js";
import type { Study } from "../../study/schema.js";
import type { EngineOptions } from "./run-options.js";

/** All that another machine needs, beside the same files, to load the same window. */
export interface GroundRecipe {
  terrain: Study["terrain"];
  reaches: Reach[];
  stepM: number;
}

export interface Ground extends LoadedWindow {
  recipe: GroundRecipe;
  /** Changes with the files, the settings and the step, but not with the reaches: the ground at a place is the same. */
  key: string;
}

/** The same ground, with its report of gaps limited to `reaches`. */
export function withGapsIn(ground: Ground, reaches: readonly Reach[]): Ground {
  return { ...ground, ...ground.reportOn(reaches) };
}

/** The study needs heights that its terrain lacks. */
export class MissingTerrainError extends InputError {
  readonly code = "missing-terrain";
}

// P.452 asks for profile points 30 m to 1 km apart; past 100 m, hills that matter at this frequency go unseen.
const SHORTEST_STEP_M = 30;
const LONGEST_STEP_M = 100;
/** A window of this many terrain nodes takes about 2 GB. */
const MOST_NODES = 400e6;

/** A study's terrain and land cover, open for reading. */
export class Surroundings {
  private constructor(
    private readonly settings: Study["terrain"],
    private readonly terrain: Terrain,
    private readonly landCover: Terrain | undefined,
    private readonly options: EngineOptions,
  ) {}

  static async open(settings: Study["terrain"], options: EngineOptions): Promise<Surroundings> {
    const { baseDir, resolvePath, cacheDir, signal, onProgress } = options;
    const open = (sources: Study["terrain"]["sources"]): Promise<Terrain> =>
      openTerrain(sources, {
        baseDir,
        resolvePath,
        cacheDir,
        signal,
        onDownload: ({ file, bytes, totalBytes }) =>
          onProgress?.({ stage: "download", fraction: totalBytes ? bytes / totalBytes : 0, subject: file }),
      });
    const terrain = await open(settings.sources);
    try {
      return new Surroundings(
        settings,
        terrain,
        settings.landCover && (await open(settings.landCover.sources)),
        options,
      );
    } catch (error) {
      await terrain.close();
      throw error;
    }
  }

  get extents(): Bounds[] {
    return terrainExtents(this.terrain);
  }

  /** Whether reading more ground may mean downloading it. */
  get downloads(): boolean {
    return layersOf(this.terrain).some(({ offline }) => offline !== undefined);
  }

  /** The step of every profile of the study: the finest DEM's own spacing, within limits. */
  get stepM(): number {
    return Math.min(LONGEST_STEP_M, Math.max(SHORTEST_STEP_M, nativeSpacingM(this.terrain)));
  }

  /** Ground that would not fit in memory is read at a longer step. That lowers obstacles, and a caveat says so. */
  async load(reaches: Reach[]): Promise<Ground> {
    const { settings, terrain, landCover } = this;
    const { cache, signal } = this.options;
    const stamps = [terrainStamp(terrain), landCover && terrainStamp(landCover)];
    const keyOf = (part: unknown): string =>
      createHash("sha256")
        .update(JSON.stringify([settings, stamps, part]))
        .digest("hex");
    const kept = cache?.get<Ground>(keyOf(reaches));
    if (kept !== undefined) return kept;
    let { stepM } = this;
    while (windowNodes(terrain, reaches, stepM) > MOST_NODES) stepM *= 2;
    const loaded = await loadWindow(terrain, reaches, {
      stepM,
      signal,
      zones: settings.zones,
      landCover: landCover && { terrain: landCover, heightsM: settings.landCover?.heightsM },
    });
    const ground = { ...loaded, recipe: { terrain: settings, reaches, stepM }, key: keyOf(stepM) };
    return cache?.set(keyOf(reaches), ground) ?? ground;
  }

  async close(): Promise<void> {
    await this.terrain.close();
    await this.landCover?.close();
  }
}
