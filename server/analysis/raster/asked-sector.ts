import type { TerrainWindow } from "../../../terrain/profile.js";
import { workArray } from "../../../terrain/workspace.js";
import { mediumOf } from "../path/trace-path.js";
import { AskedCells } from "./asked-cells.js";
import { SectorCanvas } from "./canvas.js";
import { azimuthSpreadsDeg, counting, firstSample, sampleMiddles } from "./fan.js";
import { NO_DATA } from "./grid.js";
import { FanReader } from "./ray-ground.js";
import { rayModel, SAMPLE_SIZE } from "./ray-model.js";
import { SamplePoints } from "./sample-points.js";
import { emptyLayers, type SectorResult, type SectorTask, shapeOf } from "./sector-task.js";

/** Traces a sector as `computeSector` does, but only the samples that lie in the asked cells. */
export function traceAsked(task: SectorTask, runs: number[], window: TerrainWindow): SectorResult {
  const { radarState, fan, firstRay, rayCount, grid, channel, stopAtGaps } = task;
  const shape = shapeOf(task);
  const asked = new AskedCells(grid, shape, runs, radarState.position);
  const points = Math.min(fan.points, Math.ceil(asked.reachKm / fan.stepKm) + fan.stride + 1);
  const middles = sampleMiddles({ ...fan, points });
  const numbers = counting(middles.length);
  const [found, foundPoints] = [workArray(Int32Array, middles.length), workArray(Int32Array, middles.length)];
  const spreadsDeg = azimuthSpreadsDeg(fan).subarray(0, middles.length);
  const canvas = new SectorCanvas(grid, shape, task.footprint, middles.length);
  const { couplings, drawings } = emptyLayers(task, { stepKm: fan.stepKm, middles, spreadsDeg }, canvas);
  const reader = new FanReader(window, { ...fan, points });
  const { track, profile } = reader;
  const model = rayModel(channel, { stepKm: fan.stepKm, capacity: points }, radarState.flies);
  const chooser = new SamplePoints(mediumOf(channel), channel, { ...fan, points });
  const losses = workArray(Float32Array, SAMPLE_SIZE * middles.length);
  for (let ray = firstRay; ray < firstRay + rayCount; ray++) {
    const [azimuthDeg, first] = [(360 * ray) / fan.rays, firstSample(fan, ray)];
    if (first >= middles.length) continue;
    canvas.place(track.lay(radarState.position, azimuthDeg, fan.stepKm, points), middles.subarray(first), true);
    let samples = canvas.among(asked.marks, numbers.subarray(first), found);
    if (samples.length === 0) continue;
    track.count = Math.min(points, samples.at(-1)! * fan.stride + 1);
    const gapIndex = reader.read();
    const chosen = chooser.choose(
      profile,
      radarState,
      samples[0],
      stopAtGaps && gapIndex >= 0 ? gapIndex : track.count,
    );
    let count = 0;
    for (; count < samples.length && samples[count] - samples[0] < chosen.length; count++)
      foundPoints[count] = chosen[samples[count] - samples[0]];
    samples = samples.subarray(0, count);
    const indices = foundPoints.subarray(0, count);
    model(profile, track.latitudes, radarState, indices, losses);
    for (const coupling of couplings) coupling.compute(track, azimuthDeg, samples, losses);
    canvas.place(track, indices);
    for (const { layer, coupling, patch } of drawings) if (layer !== "cut") canvas.paint(patch, coupling[layer]);
  }
  return { shape, patches: drawings.map(({ patch }) => patch), rimsDb: drawings.map(() => NO_DATA) };
}
