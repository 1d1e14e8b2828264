import { Track } from "../../../terrain/geodesy.js";
import type { TerrainWindow } from "../../../terrain/window.js";
import { mediumOf } from "../path/trace-path.js";
import { traceAsked } from "./asked-sector.js";
import { lookCloser } from "./closer-look.js";
import { azimuthSpreadsDeg, counting, firstSample, sampleCount, sampleMiddles } from "./fan.js";
import { paint, place, placement } from "./patch.js";
import { RayGround } from "./ray-ground.js";
import { rayModel, SAMPLE_SIZE } from "./ray-model.js";
import { SamplePoints } from "./sample-points.js";
import { emptyLayers, type SectorLosses, type SectorResult, type SectorTask, shapeOf } from "./sector-task.js";

/** Losses kept from an earlier run, or "keep" to have them returned. */
export type LossReuse = SectorLosses | "keep" | undefined;

export function computeSector(task: SectorTask, window: TerrainWindow, reuse: LossReuse): SectorResult {
  if (task.closerLook !== undefined) return lookCloser(task, task.closerLook, window);
  if (task.runs !== undefined) return traceAsked(task, task.runs, window);
  const { radarState, fan, firstRay, rayCount, footprint, grid } = task;
  const track = new Track(fan.points);
  const shape = shapeOf(task);
  const middles = sampleMiddles(fan);
  const spreadsDeg = azimuthSpreadsDeg(fan);
  const { couplings, drawings } = emptyLayers(task, { stepKm: fan.stepKm, middles, spreadsDeg }, shape);
  const samples = middles.length;
  const numbers = counting(samples);
  const ones = new Float32Array(samples).fill(1);
  const placed = placement(samples);
  const losses = typeof reuse === "object" ? reuse : emptyLosses(task, reuse === "keep");
  const sweep = typeof reuse === "object" ? undefined : sweepOf(task, window);

  for (let k = 0, offset = 0; k < rayCount; k++) {
    const azimuthDeg = (360 * (firstRay + k)) / fan.rays;
    const first = firstDrawn(task, firstRay + k);
    track.lay(radarState.position, azimuthDeg, fan.stepKm, fan.points);
    if (sweep !== undefined) losses.counts[k] = sweep(track, first, losses.samples.subarray(offset));
    const count = losses.counts[k];
    for (const coupling of couplings)
      coupling.compute(track, azimuthDeg, numbers.subarray(first, first + count), losses.samples.subarray(offset));
    if (reuse !== undefined) offset += count * SAMPLE_SIZE;
    place(placed, grid, track, middles.subarray(first, first + count));
    for (const drawing of drawings) {
      if (drawing.layer === "cut") continue;
      const values = drawing.coupling[drawing.layer];
      paint(drawing.patch, shape, footprint, placed, values);
      if (count > 0 && first + count === samples) drawing.rimDb = Math.max(drawing.rimDb, values[count - 1]);
    }
    place(placed, grid, track, middles.subarray(first + count));
    for (const { layer, patch } of drawings) if (layer === "cut") paint(patch, shape, footprint, placed, ones);
  }
  const [patches, rimsDb] = [drawings.map(({ patch }) => patch), drawings.map(({ rimDb }) => rimDb)];
  return { shape, patches, rimsDb, losses: reuse === "keep" ? losses : undefined };
}

function firstDrawn({ fan, fromKm = 0 }: SectorTask, ray: number): number {
  return Math.max(firstSample(fan, ray), Math.floor(fromKm / (fan.stride * fan.stepKm)));
}

/** Makes a function that writes the losses along a track, from the sample `first` on, and returns their count. */
function sweepOf(task: SectorTask, window: TerrainWindow): (track: Track, first: number, out: Float32Array) => number {
  const { channel, fan, radarState, stopAtGaps } = task;
  const ground = new RayGround(window, fan);
  const { profile } = ground;
  const model = rayModel(channel, { stepKm: fan.stepKm, capacity: fan.points }, radarState.flies);
  const points = new SamplePoints(mediumOf(channel), channel, fan);
  return (track, first, out) => {
    const gapIndex = ground.read(track);
    const indices = points.choose(profile, radarState, first, gapIndex >= 0 && stopAtGaps ? gapIndex : fan.points);
    model(profile, track.latitudes, radarState, indices, out);
    return indices.length;
  };
}

/** Room for every ray's losses, shared between threads, or else for one ray's at a time. */
function emptyLosses(task: SectorTask, forAllRays: boolean): SectorLosses {
  const { fan, firstRay, rayCount } = task;
  const perRay = sampleCount(fan, fan.points);
  let total = 0;
  for (let ray = firstRay; ray < firstRay + rayCount; ray++) total += perRay - firstDrawn(task, ray);
  const samples = forAllRays
    ? new Float32Array(new SharedArrayBuffer(4 * SAMPLE_SIZE * total))
    : new Float32Array(SAMPLE_SIZE * perRay);
  return { samples, counts: new Int32Array(rayCount) };
}
