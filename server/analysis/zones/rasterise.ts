import { metresPerDegree } from "../../../terrain/geodesy.js";
import type { Radar, Transmitter } from "../../radio/stations.js";
import type { Load } from "../aggregate/headroom.js";
import type { RadarState } from "../motion/radar-state.js";
import { runsIn } from "../raster/asked-cells.js";
import type { CellMask } from "../raster/cell-mask.js";
import { type Fan, fanOf, POINT_WORK, RAYS_PER_GROUP, workOf } from "../raster/fan.js";
import { type Grid, latitudeAt, type Raster } from "../raster/grid.js";
import { type Footprint, mergePatch } from "../raster/patch.js";
import { SAMPLE_SIZE } from "../raster/ray-model.js";
import { inlineRunner } from "../raster/runner.js";
import {
  type Lookouts,
  type SectorLosses,
  type SectorResult,
  type SectorTask,
  shapeOf,
  type View,
} from "../raster/sector-task.js";
import type { Ground } from "../scene/surroundings.js";
import { inParallel } from "../scene/tasks.js";
import type { Plan, Run } from "./plan.js";

/** The rays all round one position, and what is to be drawn from them. */
export interface Tracing {
  radarState: RadarState;
  radiusKm: number;
  /** Nothing nearer than this is drawn. */
  fromKm?: number;
  views: View[];
  /** The cells that are asked for, if not all are. */
  asked?: CellMask;
  /** If set, the asked cells get a closer look with this effort; see `CloserLook`. */
  effort?: number;
  /** Places from which the rays of a closer look may start instead. */
  lookouts?: Lookouts;
  /** The rows of a table that share this closer look. `asked` is then all that any of them asks for. */
  shared?: { transmitter: Transmitter; levelDb: number; asked: CellMask }[];
  take(result: SectorResult): void;
}

/** What all the tracings for one raster share. */
export interface Drawing extends Pick<Plan, "channel" | "cellM" | "grid" | "stopAtGaps"> {
  radar: Radar;
  ground: Ground;
  load?: Load;
}

/**
 * How far a sample's value carries, in cells. Less misses interfering places, and more adds area: see
 * docs/validation.md. A moving radar's asked cells get samples from many positions, and so need less.
 */
const FOOTPRINT_CELLS = { usual: 0.9, moving: 0.65 };

/** Some tens of milliseconds of work: short enough to share out evenly and to cancel. */
const WORK_PER_SECTOR = 100_000;

/** What has been drawn so far, with one entry for each layer. */
export interface Merged {
  rasters: Raster[];
  /** The highest value at the end of any ray. */
  rimsDb: number[];
}

export function merge({ rasters, rimsDb }: Merged, result: SectorResult): void {
  rasters.forEach((raster, layer) => {
    mergePatch(raster, result.shape, result.patches[layer]);
    rimsDb[layer] = Math.max(rimsDb[layer], result.rimsDb[layer]);
  });
}

export function fanFor({ cellM, ground }: Drawing, radiusKm: number): Fan {
  return fanOf(radiusKm, cellM, ground.recipe.stepM);
}

/**
 * Sweeps the rays of some tracings, or takes their losses from the cache, and hands each sector over as it comes.
 * Returns about how much work that was, in samples.
 */
export async function rasterise(
  run: Run,
  drawing: Drawing,
  tracings: Tracing[],
  onFraction?: (fraction: number) => void,
): Promise<number> {
  const { cache, runner = inlineRunner, signal } = run.options;
  const { ground, channel, stopAtGaps } = drawing;
  // By altitude, so that a thread uses each of P.528's tables for as long as it can.
  const fans = tracings
    .toSorted((a, b) => a.radarState.levelM - b.radarState.levelM)
    .map((tracing) => {
      const { position, flies, levelM, highestGroundM } = tracing.radarState;
      const fan = fanFor(drawing, tracing.radiusKm);
      const key = JSON.stringify([ground.key, channel, stopAtGaps, position, flies, levelM, highestGroundM, fan]);
      // Only whole fans are cached. Rays with `fromKm` may leave the loaded ground, so their losses depend on that too.
      const keeps = tracing.fromKm === undefined && tracing.asked === undefined;
      return { tracing, fan, key, keeps, losses: [...((keeps && cache?.get<SectorLosses[]>(key)) || [])] };
    });
  const lossBytes = fans.reduce((sum, { fan }) => sum + (fan.rays * fan.points * 3 * SAMPLE_SIZE) / fan.stride, 0);
  const hasRoom = cache !== undefined && lossBytes < cache.maxBytes / 2;
  const sectors = fans
    .flatMap((one) => sectorsOf(run, drawing, one.tracing, one.fan).map((task, index) => ({ ...one, task, index })))
    .filter(({ task }) => task.runs?.length !== 0);
  let done = 0;
  await inParallel(sectors.length, runner.concurrency, async (next) => {
    signal?.throwIfAborted();
    const { tracing, task, losses, keeps, index } = sectors[next];
    const reuse = losses[index] ?? (hasRoom && keeps ? "keep" : undefined);
    const result = await runner.run(task, ground, reuse, signal, sectors.length - next - 1);
    if (result.losses !== undefined) losses[index] = result.losses;
    tracing.take(result);
    onFraction?.(++done / sectors.length);
  });
  for (const { key, losses } of fans) if (losses.length > 0) cache?.set(key, losses);
  return sectors.reduce((sum, { task }) => sum + workIn(task), 0);
}

function workIn({ fan, rayCount, runs }: SectorTask): number {
  if (runs === undefined) return (workOf(fan) * rayCount) / fan.rays;
  const cells = runs.reduce((sum, at, index) => sum + (index % 2 === 0 ? -at : at), 0);
  // An estimate: rays end at their last asked cell, taken as halfway out, and about half have no such cell.
  return 2 * cells + (POINT_WORK * rayCount * fan.points) / 4;
}

function sectorsOf(
  run: Run,
  drawing: Drawing,
  { radarState, views, fromKm, asked, effort, lookouts, shared: rows }: Tracing,
  fan: Fan,
): SectorTask[] {
  const { radar, channel, stopAtGaps, grid, cellM, load } = drawing;
  const shared = {
    // `radarState` says where the radar is. A long route or area would only be copied with every task.
    radar: { ...radar, route: undefined, operatingArea: undefined },
    transmitter: run.study.transmitter,
    footprint: footprintOf(grid, cellM, FOOTPRINT_CELLS[asked && !radar.position ? "moving" : "usual"]),
    closerLook: effort ? { stepKm: drawing.ground.recipe.stepM / 1000, cellKm: cellM / 1000, effort } : undefined,
    ...{ channel, radarState, fan, fromKm, stopAtGaps, grid, views, load, lookouts },
  };
  const groups = Math.max(1, Math.round((WORK_PER_SECTOR * fan.rays) / workOf(fan) / RAYS_PER_GROUP));
  const raysPerSector = RAYS_PER_GROUP * groups;
  return Array.from({ length: Math.ceil(fan.rays / raysPerSector) }, (_, index) => {
    const firstRay = index * raysPerSector;
    const task = { ...shared, firstRay, rayCount: Math.min(raysPerSector, fan.rays - firstRay) };
    if (asked === undefined) return task;
    const shape = shapeOf(task);
    const runsOf = (marks: CellMask): number[] => runsIn(shape, marks);
    return { ...task, runs: runsOf(asked), ...(rows && { sharedLook: sharedLookOf(rows, runsOf) }) };
  });
}

/** Rows that differ only in their power share one transmitter. */
function sharedLookOf(
  rows: NonNullable<Tracing["shared"]>,
  runsOf: (asked: CellMask) => number[],
): SectorTask["sharedLook"] {
  const byAngle = new Map(rows.map(({ transmitter }) => [transmitter.offAxisDeg, transmitter]));
  const angles = [...byAngle.keys()];
  return {
    transmitters: [...byAngle.values()],
    rows: rows.map(({ transmitter, levelDb, asked }) => ({
      transmitter: angles.indexOf(transmitter.offAxisDeg),
      levelDb,
      runs: runsOf(asked),
    })),
  };
}

/** Cells narrow toward the pole, and there a footprint must span more of them. */
function footprintOf(grid: Grid, cellM: number, cells: number): Footprint {
  const polewardDeg = Math.max(latitudeAt(grid, 0), -latitudeAt(grid, grid.height - 1));
  const narrowestM = metresPerDegree(polewardDeg).east * grid.cellWidthDeg;
  return { columns: cells * Math.max(1, cellM / narrowestM), rows: cells };
}
