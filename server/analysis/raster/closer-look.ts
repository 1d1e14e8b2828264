// In hills the loss can change by tens of decibels within a cell: a view opens through a gap, or another ridge becomes
// the horizon. So cells that may hide such a place get a closer look: more rays, with the loss at every point.
import { firstIndexWhere } from "../../../terrain/numbers.js";
import type { TerrainWindow } from "../../../terrain/profile.js";
import { RayReader } from "../../../terrain/ray-reader.js";
import { workArray } from "../../../terrain/workspace.js";
import { AskedCells } from "./asked-cells.js";
import { SectorCanvas } from "./canvas.js";
import { counting } from "./fan.js";
import { NO_DATA } from "./grid.js";
import { fromLookouts, type Start } from "./lookout.js";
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

/** What the rings of one sector share. */
interface Look extends CloserLook {
  window: TerrainWindow;
  asked: AskedCells;
  reader: RayReader;
  canvas: SectorCanvas;
  paintRay: RayPainter;
  /** 0, 1, 2, …; and room for a ray's asked points, and for their losses. */
  numbers: Int32Array;
  found: Int32Array;
  losses: Float32Array;
}

export function lookCloser(task: SectorTask, given: CloserLook, window: TerrainWindow): SectorResult {
  const { stepKm } = given;
  const shape = shapeOf(task);
  const slackKm = task.lookouts?.slackKm ?? 0;
  const rimSteps = Math.floor((task.fan.stepKm * (task.fan.points - 1)) / stepKm);
  const capacity = rimSteps + 1;
  const canvas = new SectorCanvas(task.grid, shape, task.footprint, capacity);
  const patches = task.views[0].layers.map(() => canvas.emptyPatch());
  const points: Samples = { stepKm, middles: counting(capacity, 2), spreadsDeg: new Float64Array(capacity) };
  const look: Look = {
    ...given,
    window,
    canvas,
    asked: new AskedCells(task.grid, shape, task.runs!, task.radarState.position, slackKm),
    reader: new RayReader(window, capacity),
    paintRay: (task.sharedLook ? sharedPainter : ownPainter)(task, points, canvas, patches),
    numbers: counting(capacity),
    found: workArray(Int32Array, capacity),
    losses: workArray(Float32Array, SAMPLE_SIZE * capacity),
  };
  const fewestSteps = Math.max(SHORTEST_RING_STEPS, (SHORTEST_RING_SLACKS * slackKm) / stepKm);
  for (let steps = rimSteps; steps >= fewestSteps; steps >>= 1)
    if ((steps / 2 - 2) * stepKm < look.asked.reachKm) drawRing(task, look, steps);
  return { shape, patches, rimsDb: patches.map(() => NO_DATA) };
}

function ownPainter(task: SectorTask, points: Samples, canvas: SectorCanvas, patches: Float32Array[]): RayPainter {
  const [view] = task.views;
  const coupling = couplingOf(task, points, view);
  return (track, azimuthDeg, indices, losses) => {
    coupling.compute(track, azimuthDeg, indices, losses);
    view.layers.forEach((layer, index) => layer !== "cut" && canvas.paint(patches[index], coupling[layer]));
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
function drawRing(task: SectorTask, look: Look, steps: number): void {
  const { radarState, fan, firstRay, rayCount, channel, stopAtGaps } = task;
  const { window, asked, reader, canvas, losses } = look;
  const { track, profile } = reader;
  const rays = Math.ceil((look.effort * raysAround(look, steps * look.stepKm) * rayCount) / fan.rays);
  const capacity = Math.min(steps + 1, Math.ceil(asked.reachKm / look.stepKm) + 3);
  const ring = look.numbers.subarray(Math.max(2, (steps >> 1) - 1), capacity);
  const start: Start = task.lookouts
    ? fromLookouts(task, task.lookouts.places, window, RING_MIDDLE * steps * look.stepKm)
    : (azimuthDeg) => [radarState.position, azimuthDeg];
  for (let ray = 0; ray < rays; ray++) {
    const [position, azimuthDeg] = start((360 * (firstRay + ((ray + 0.5) * rayCount) / rays)) / fan.rays);
    // `readProfile` shortens a path's step until a whole number of steps fit, so each path samples a ridge at different
    // points. These rays imitate that: each shortens its step by a different amount.
    const stepKm = look.stepKm * (1 - (((firstRay + ray) * GOLDEN_RATIO) % 1) / (steps / 2));
    canvas.place(track.lay(position, azimuthDeg, stepKm, capacity), ring);
    const found = canvas.among(asked.marks, ring, look.found);
    if (found.length === 0) continue;
    track.count = found[found.length - 1] + 1;
    const gapIndex = reader.read();
    const isCut = stopAtGaps && gapIndex >= 0;
    const indices = isCut
      ? found.subarray(
          0,
          firstIndexWhere(0, found.length, (k) => found[k] >= gapIndex),
        )
      : found;
    if (indices.length === 0) continue;
    rayModel(channel, { stepKm, capacity }, radarState.flies)(profile, track.latitudes, radarState, indices, losses);
    canvas.place(track, indices);
    look.paintRay(track, azimuthDeg, indices, losses);
  }
}
