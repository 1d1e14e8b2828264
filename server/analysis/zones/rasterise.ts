import { metresPerDegree } from "../../../terrain/geodesy.js";
import { flies, type Radar } from "../../radio/stations.js";
import { isAirPath } from "../channel.js";
import { type Beyond, nothingBeyond, raiseBeyond } from "../raster/beyond.js";
import { maskToDisc } from "../raster/disc-mask.js";
import { RAYS_PER_GROUP, sampleCount } from "../raster/fan.js";
import { emptyRaster, latitudeAt, NO_DATA, raise, type Raster } from "../raster/grid.js";
import { type Footprint, mergePatch } from "../raster/patch.js";
import { SAMPLE_SIZE } from "../raster/ray-model.js";
import { inlineRunner } from "../raster/runner.js";
import type { LayerName, SectorLosses, SectorTask } from "../raster/sector.js";
import { dilated, refined } from "../raster/spread.js";
import type { Load } from "../review/headroom.js";
import { aimOf } from "../stances/stance-gain.js";
import type { Ground } from "../surroundings.js";
import type { Plan, Run } from "./plan.js";

export interface Layers {
  /** Shared with the cache: not to be changed. */
  rasters: Partial<Record<LayerName, Raster>>;
  /** The highest value of any ray at each of the fan's samples. */
  byRange: Partial<Record<LayerName, Float32Array>>;
  beyond: Beyond;
  /** To the nearest land without heights that a ray met. */
  gapKm: number;
}

export interface Drawing {
  /** The plan's radar, or the same with another pointing. */
  radar: Radar;
  layers: LayerName[];
  load?: Load;
  onFraction?: (fraction: number) => void;
}

/** How far a sample's value carries, in cells. Less misses interfering places and more adds area: see the validation. */
const FOOTPRINT_CELLS = 0.9;

/** Some tens of milliseconds of work: short enough to share out evenly and to cancel. */
const POINTS_PER_SECTOR = 150_000;

/** Sweeps a plan's rays, or takes their losses from the cache, and draws them. */
export async function rasterise(run: Run, plan: Plan, ground: Ground, drawing: Drawing): Promise<Layers> {
  const { cache } = run.options;
  const { channel, stances, fan, stopAtGaps, workGrid, grid } = plan;
  const { antenna, azimuthDeg, elevationDeg } = run.study.transmitter;
  const lossesKey = JSON.stringify([ground.key, channel, stances, fan, stopAtGaps]);
  const aims = [aimOf(drawing.radar), antenna, azimuthDeg, elevationDeg];
  const layersKey =
    lossesKey + JSON.stringify([aims, workGrid, grid, drawing.layers, drawing.load, looksBeyond(run, plan)]);
  const kept = cache?.get<Layers>(layersKey);
  if (kept !== undefined) return kept;

  const tasks = sectorsOf(run, plan, drawing);
  const lossBytes = (stances.list.length * fan.rays * fan.points * 3 * SAMPLE_SIZE) / fan.stride;
  const keeping = cache !== undefined && lossBytes < cache.maxBytes / 2 ? "keep" : undefined;
  const losses = [...(cache?.get<(SectorLosses | undefined)[]>(lossesKey) ?? [])];
  const rasters = drawing.layers.map(() => emptyRaster(workGrid));
  const highs = drawing.layers.map(() => new Float32Array(sampleCount(fan, fan.points)).fill(NO_DATA));
  const beyond = nothingBeyond();
  let gapKm = Infinity;
  let done = 0;
  const { runner = inlineRunner, signal } = run.options;
  await inParallel(tasks.length, runner.concurrency, async (index) => {
    signal?.throwIfAborted();
    const result = await runner.run(tasks[index], ground, losses[index] ?? keeping, signal);
    rasters.forEach((raster, layer) => mergePatch(raster, result.shape, result.patches[layer]));
    highs.forEach((high, layer) => raise(high, 0, result.byRange[layer]));
    raiseBeyond(beyond, result.beyond);
    losses[index] ??= result.losses;
    if (result.gapKm >= 0) gapKm = Math.min(gapKm, result.gapKm);
    drawing.onFraction?.(++done / tasks.length);
  });
  if (keeping !== undefined) cache?.set(lossesKey, losses);

  const named = Object.fromEntries(drawing.layers.map((name, layer) => [name, finished(rasters[layer], plan)]));
  const byRange = Object.fromEntries(drawing.layers.map((name, layer) => [name, highs[layer]]));
  const layers = { rasters: named, byRange, beyond, gapKm };
  return cache?.set(layersKey, layers) ?? layers;
}

/** Past a lone fixed radar's rim there is no map to be wrong. */
function looksBeyond({ study }: Run, { platform, channel }: Plan): boolean {
  return isAirPath(channel, flies(platform.radar)) && (platform.moving || study.radars.length > 1);
}

function sectorsOf(run: Run, plan: Plan, { radar, layers, load }: Drawing): SectorTask[] {
  const { channel, fan, stopAtGaps, workGrid: grid } = plan;
  const shared = {
    // The stance says where it is, and a long route would be copied with every task.
    radar: { ...radar, route: undefined, operatingArea: undefined },
    transmitter: run.study.transmitter,
    channel,
    slackKm: plan.stances.slackKm,
    fan,
    stopAtGaps,
    grid,
    layers,
    looksBeyond: looksBeyond(run, plan),
    load,
    footprint: footprintOf(plan),
  };
  const raysPerSector = RAYS_PER_GROUP * Math.max(1, Math.round(POINTS_PER_SECTOR / fan.points / RAYS_PER_GROUP));
  // By altitude, so that a thread uses each of P.528's tables for as long as it can.
  const stances = plan.stances.list.toSorted((a, b) => a.levelM - b.levelM);
  return stances.flatMap((stance) =>
    Array.from({ length: Math.ceil(fan.rays / raysPerSector) }, (_, index) => {
      const firstRay = index * raysPerSector;
      return { ...shared, stance, firstRay, rayCount: Math.min(raysPerSector, fan.rays - firstRay) };
    }),
  );
}

/** Cells narrow toward the pole, and there a footprint must span more of them. */
function footprintOf({ workGrid, workCellM }: Plan): Footprint {
  const polewardDeg = Math.max(latitudeAt(workGrid, 0), -latitudeAt(workGrid, workGrid.height - 1));
  const narrowestM = metresPerDegree(polewardDeg).east * workGrid.cellWidthDeg;
  return { columns: FOOTPRINT_CELLS * Math.max(1, workCellM / narrowestM), rows: FOOTPRINT_CELLS };
}

function finished(raster: Raster, { platform, stances, radiusKm, grid }: Plan): Raster {
  if (!platform.moving) {
    maskToDisc(raster, platform.centre, radiusKm);
    return raster;
  }
  // Between two stances the zone is taken to slide along with the radar.
  const envelope = dilated(raster, 1000 * stances.slackKm);
  return envelope.grid.cellHeightDeg === grid.cellHeightDeg ? envelope : refined(envelope, grid);
}

/** Stops taking work at the first failure, and lets what is under way end before it throws. */
async function inParallel(count: number, concurrency: number, work: (index: number) => Promise<void>): Promise<void> {
  let next = 0;
  const failures: unknown[] = [];
  const lane = async (): Promise<void> => {
    while (next < count && failures.length === 0) await work(next++).catch((error: unknown) => failures.push(error));
  };
  await Promise.all(Array.from({ length: concurrency }, lane));
  if (failures.length > 0) throw failures[0];
}
