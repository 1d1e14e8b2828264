import type { TerrainWindow } from "../../../terrain/window.js";
import { inWorkspace, workArray } from "../../../terrain/workspace.js";
import { mediumOf } from "../path/trace-path.js";
import { traceAsked } from "./asked-sector.js";
import { filledArray, SectorCanvas } from "./canvas.js";
import { lookCloser } from "./closer-look.js";
import { azimuthSpreadsDeg, counting, firstSample, sampleCount, sampleMiddles } from "./fan.js";
import { FanReader } from "./ray-ground.js";
import { rayModel, SAMPLE_SIZE } from "./ray-model.js";
import { SamplePoints } from "./sample-points.js";
import { emptyLayers, type SectorLosses, type SectorResult, type SectorTask, shapeOf } from "./sector-task.js";

/** Losses kept from an earlier run, or "keep" to have them returned. */
export type LossReuse = SectorLosses | "keep" | undefined;

export function computeSector(task: SectorTask, window: TerrainWindow, reuse: LossReuse): SectorResult {
  return inWorkspace(() => {
    const result = drawSector(task, window, reuse);
    return { ...result, patches: result.patches.map((patch) => patch.slice()) };
  });
}

/** The patches are work arrays. */
function drawSector(task: SectorTask, window: TerrainWindow, reuse: LossReuse): SectorResult {
  if (task.closerLook !== undefined) return lookCloser(task, task.closerLook, window);
  if (task.runs !== undefined) return traceAsked(task, task.runs, window);
  const { radarState, fan, firstRay, rayCount } = task;
  const reader = new FanReader(window, fan);
  const { track } = reader;
  const middles = sampleMiddles(fan);
  const samples = middles.length;
  const canvas = new SectorCanvas(task.grid, shapeOf(task), task.footprint, samples);
  const spreadsDeg = azimuthSpreadsDeg(fan);
  const { couplings, drawings } = emptyLayers(task, { stepKm: fan.stepKm, middles, spreadsDeg }, canvas);
  const numbers = counting(samples);
  const ones = filledArray(samples, 1);
  const losses = workArray(Float32Array, SAMPLE_SIZE * samples);
  const kept = reuse === "keep" ? emptyLosses(task) : undefined;
  const sweep = typeof reuse === "object" ? replayOf(reuse) : sweepOf(task, reader, kept);

  const drawRay = (ray: number): void => {
    const azimuthDeg = (360 * ray) / fan.rays;
    const first = firstDrawn(task, ray);
    track.lay(radarState.position, azimuthDeg, fan.stepKm, fan.points);
    const end = first + sweep(first, losses);
    for (const coupling of couplings) coupling.compute(track, azimuthDeg, numbers.subarray(first, end), losses);
    canvas.place(track, middles.subarray(first, end), true);
    for (const drawing of drawings) {
      if (drawing.layer === "cut") continue;
      const values = drawing.coupling[drawing.layer];
      canvas.paint(drawing.patch, values);
      if (end > first && end === samples) drawing.rimDb = Math.max(drawing.rimDb, values[end - first - 1]);
    }
    if (end >= samples) return;
    canvas.place(track, middles.subarray(end), true);
    for (const { layer, patch } of drawings) if (layer === "cut") canvas.paint(patch, ones);
  };
  for (let k = 0; k < rayCount; k++) drawRay(firstRay + k);
  const [patches, rimsDb] = [drawings.map(({ patch }) => patch), drawings.map(({ rimDb }) => rimDb)];
  return { shape: canvas.shape, patches, rimsDb, losses: kept };
}

function firstDrawn({ fan, fromKm = 0 }: SectorTask, ray: number): number {
  return Math.max(firstSample(fan, ray), Math.floor(fromKm / (fan.stride * fan.stepKm)));
}

/** Writes the losses along the next ray, from the sample `first` on, and returns their count. */
type Sweep = (first: number, out: Float32Array) => number;

function sweepOf({ channel, fan, radarState, stopAtGaps }: SectorTask, reader: FanReader, kept?: SectorLosses): Sweep {
  const { profile, track } = reader;
  const model = rayModel(channel, { stepKm: fan.stepKm, capacity: fan.points }, radarState.flies);
  const points = new SamplePoints(mediumOf(channel), channel, fan);
  let [ray, offset] = [0, 0];
  return (first, out) => {
    const gapIndex = reader.read();
    const indices = points.choose(profile, radarState, first, gapIndex >= 0 && stopAtGaps ? gapIndex : fan.points);
    model(profile, track.latitudes, radarState, indices, out);
    if (kept !== undefined) {
      kept.counts[ray++] = indices.length;
      kept.samples.set(out.subarray(0, SAMPLE_SIZE * indices.length), offset);
      offset += SAMPLE_SIZE * indices.length;
    }
    return indices.length;
  };
}

function replayOf({ samples, counts }: SectorLosses): Sweep {
  let [ray, offset] = [0, 0];
  return (_first, out) => {
    out.set(samples.subarray(offset, (offset += SAMPLE_SIZE * counts[ray])));
    return counts[ray++];
  };
}

/** Room for every ray's losses, shared between threads. */
function emptyLosses(task: SectorTask): SectorLosses {
  const { fan, firstRay, rayCount } = task;
  const perRay = sampleCount(fan, fan.points);
  let total = 0;
  for (let ray = firstRay; ray < firstRay + rayCount; ray++) total += perRay - firstDrawn(task, ray);
  return {
    samples: new Float32Array(new SharedArrayBuffer(4 * SAMPLE_SIZE * total)),
    counts: new Int32Array(rayCount),
  };
}
