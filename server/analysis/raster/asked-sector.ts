import { Track } from "../../../terrain/geodesy.js";
import type { TerrainWindow } from "../../../terrain/profile.js";
import { mediumOf } from "../path/trace-path.js";
import { AskedCells } from "./asked-cells.js";
import { azimuthSpreadsDeg, counting, firstSample, sampleMiddles } from "./fan.js";
import { NO_DATA } from "./grid.js";
import { paint, place, placement } from "./patch.js";
import { RayGround } from "./ray-ground.js";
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
  const [numbers, found] = [counting(middles.length), new Int32Array(middles.length)];
  const spreadsDeg = azimuthSpreadsDeg(fan).subarray(0, middles.length);
  const { couplings, drawings } = emptyLayers(task, { stepKm: fan.stepKm, middles, spreadsDeg }, shape);
  const placed = placement(points);
  const [track, ground] = [new Track(points), new RayGround(window, { ...fan, points })];
  const { profile } = ground;
  const model = rayModel(channel, { stepKm: fan.stepKm, capacity: points }, radarState.flies);
  const chooser = new SamplePoints(mediumOf(channel), channel, { ...fan, points });
  const losses = new Float32Array(SAMPLE_SIZE * middles.length);
  for (let ray = firstRay; ray < firstRay + rayCount; ray++) {
    const [azimuthDeg, first] = [(360 * ray) / fan.rays, firstSample(fan, ray)];
    if (first >= middles.length) continue;
    place(placed, grid, track.lay(radarState.position, azimuthDeg, fan.stepKm, points), middles.subarray(first));
    let samples = asked.among(placed, numbers.subarray(first), found);
    if (samples.length === 0) continue;
    track.count = Math.min(points, samples.at(-1)! * fan.stride + 1);
    const gapIndex = ground.read(track);
    const chosen = chooser.choose(
      profile,
      radarState,
      samples[0],
      stopAtGaps && gapIndex >= 0 ? gapIndex : track.count,
    );
    const [from] = samples;
    samples = samples.filter((sample) => sample - from < chosen.length);
    const indices = samples.map((sample) => chosen[sample - from]);
    model(profile, track.latitudes, radarState, indices, losses);
    for (const coupling of couplings) coupling.compute(track, azimuthDeg, samples, losses);
    place(placed, grid, track, indices);
    for (const { layer, coupling, patch } of drawings)
      if (layer !== "cut") paint(patch, shape, task.footprint, placed, coupling[layer]);
  }
  return { shape, patches: drawings.map(({ patch }) => patch), rimsDb: drawings.map(() => NO_DATA) };
}
