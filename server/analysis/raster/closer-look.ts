// In hills the loss can change by tens of decibels within a cell: a view opens through a gap, or another ridge becomes
// the horizon. So cells that may hide such a place get a closer look: more rays, with the loss at every point.
import { Track } from "../../../terrain/geodesy.js";
import { fillProfile, profileBuffers, type TerrainWindow } from "../../../terrain/profile.js";
import { AskedCells } from "./asked-cells.js";
import { counting } from "./fan.js";
import { NO_DATA } from "./grid.js";
import { fromLookouts, type Start } from "./lookout.js";
import { emptyPatch, paint, type PatchShape, place, placement } from "./patch.js";
import type { Samples } from "./ray-coupling.js";
import { rayModel, SAMPLE_SIZE } from "./ray-model.js";
import { type CloserLook, couplingOf, type SectorResult, type SectorTask, shapeOf } from "./sector-task.js";
import { type RayPainter, sharedPainter } from "./shared-look.js";

/** The shadows of hills are wedges, so the angle between rays is the same at any range: 0.02°. */
export const RAYS_ALL_ROUND = 18_000;
/** A ring gets fewer rays if they would read more points than this, as at long range or on a fine DEM. */
const MOST_POINTS_READ = 80e6;
/** The fewest points in a cell, and the most in a cell or in a square of one ground step, whichever is smaller. */
const [FEWEST_POINTS, MOST_POINTS] = [3, 12];
/** The fractional parts of any few consecutive multiples of this number spread evenly over 0 to 1. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
const SHORTEST_RING_STEPS = 4;
/** Lookouts serve only rings that are at least this many times as far off as the lookouts are apart. */
const SHORTEST_RING_SLACKS = 4;
/** A ring runs from half its range to all of it, and lookouts are chosen for its middle. */
const RING_MIDDLE = 0.75;

interface Canvas {
  asked: AskedCells;
  painterFor: (ring: Samples) => RayPainter;
}

export function lookCloser(task: SectorTask, look: CloserLook, window: TerrainWindow): SectorResult {
  const shape = shapeOf(task);
  const patches = task.views[0].layers.map(() => emptyPatch(shape));
  const slackKm = task.lookouts?.slackKm ?? 0;
  const asked = new AskedCells(task.grid, shape, task.runs!, task.radarState.position, slackKm);
  const painterFor = task.sharedLook ? sharedPainter(task, shape, patches[0]) : ownPainter(task, shape, patches);
  const rimSteps = Math.floor((task.fan.stepKm * (task.fan.points - 1)) / look.stepKm);
  for (
    let steps = rimSteps;
    steps >= Math.max(SHORTEST_RING_STEPS, (SHORTEST_RING_SLACKS * slackKm) / look.stepKm);
    steps >>= 1
  )
    if ((steps / 2 - 2) * look.stepKm < asked.reachKm) drawRing(task, look, window, steps, { asked, painterFor });
  return { shape, patches, rimsDb: patches.map(() => NO_DATA) };
}

function ownPainter(task: SectorTask, shape: PatchShape, patches: Float32Array[]): Canvas["painterFor"] {
  const [view] = task.views;
  return (ring) => {
    const coupling = couplingOf(task, ring, view);
    return (track, azimuthDeg, indices, losses, placed) => {
      coupling.compute(track, azimuthDeg, indices, losses);
      for (const [index, layer] of view.layers.entries())
        if (layer !== "cut") paint(patches[index], shape, task.footprint, placed, coupling[layer]);
    };
  };
}

/** How many rays go all round a ring that ends this far out. */
function raysAround({ stepKm, cellKm }: CloserLook, rangeKm: number): number {
  const forOnePointIn = (sideKm: number): number => (2 * Math.PI * rangeKm * stepKm) / (sideKm * sideKm);
  const wanted = Math.max(
    Math.min(RAYS_ALL_ROUND, (MOST_POINTS_READ * stepKm) / rangeKm),
    FEWEST_POINTS * forOnePointIn(cellKm),
  );
  return Math.min(wanted, MOST_POINTS * forOnePointIn(Math.min(cellKm, stepKm)));
}

/** Draws the asked cells at ranges from `steps` / 2 to `steps` ground steps. */
function drawRing(
  task: SectorTask,
  look: CloserLook,
  window: TerrainWindow,
  steps: number,
  { asked, painterFor }: Canvas,
): void {
  const { radarState, fan, firstRay, rayCount, grid, channel, stopAtGaps } = task;
  const capacity = steps + 1;
  const rays = Math.ceil((look.effort * raysAround(look, steps * look.stepKm) * rayCount) / fan.rays);
  const numbers = counting(capacity);
  const ring = numbers.slice(Math.max(2, (steps >> 1) - 1), Math.ceil(asked.reachKm / look.stepKm) + 3);
  const paintRay = painterFor({
    stepKm: look.stepKm,
    middles: new Float64Array(numbers),
    spreadsDeg: new Float64Array(capacity),
  });
  const [track, profile] = [new Track(capacity), profileBuffers(window, capacity)];
  const placed = placement(capacity);
  const losses = new Float32Array(SAMPLE_SIZE * capacity);
  const start: Start = task.lookouts
    ? fromLookouts(task, task.lookouts.places, window, RING_MIDDLE * steps * look.stepKm)
    : (azimuthDeg) => [radarState.position, azimuthDeg];
  for (let ray = 0; ray < rays; ray++) {
    const [position, azimuthDeg] = start((360 * (firstRay + ((ray + 0.5) * rayCount) / rays)) / fan.rays);
    // `readProfile` shortens a path's step until a whole number of steps fit, so each path samples a ridge at different
    // points. These rays imitate that: each shortens its step by a different amount.
    const stepKm = look.stepKm * (1 - (((firstRay + ray) * GOLDEN_RATIO) % 1) / (steps / 2));
    place(placed, grid, track.lay(position, azimuthDeg, stepKm, capacity), ring);
    let indices = asked.among(placed, ring, numbers);
    if (indices.length === 0) continue;
    track.count = indices.at(-1)! + 1;
    const gapIndex = fillProfile(window, track, profile);
    if (stopAtGaps && gapIndex >= 0) indices = indices.filter((index) => index < gapIndex);
    rayModel(channel, { stepKm, capacity }, radarState.flies)(profile, track.latitudes, radarState, indices, losses);
    place(placed, grid, track, indices);
    if (indices.length > 0) paintRay(track, azimuthDeg, indices, losses, placed);
  }
}
