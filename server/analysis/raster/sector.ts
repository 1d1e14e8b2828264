import { destination, Track } from "../../../terrain/geodesy.js";
import { fillProfile, profileBuffers } from "../../../terrain/profile.js";
import type { TerrainWindow } from "../../../terrain/window.js";
import type { GainAlong } from "../../radio/gain.js";
import type { Radar, Transmitter } from "../../radio/stations.js";
import type { Channel } from "../channel.js";
import type { Leeway } from "../motion/leeway.js";
import { mediumOf } from "../path/trace-path.js";
import { headroomPenalty, type Load } from "../review/headroom.js";
import type { Stance } from "../stances/stance.js";
import { gainInStance } from "../stances/stance-gain.js";
import { type Fan, firstSample, sampleCount, sampleMiddles } from "./fan.js";
import { columnAt, type Grid, NO_DATA, rowAt } from "./grid.js";
import { emptyPatch, type Footprint, paint, type PatchShape, type Placement, shapeAround } from "./patch.js";
import { RayCoupling } from "./ray-coupling.js";
import { type RayModel, rayModel, SAMPLE_SIZE } from "./ray-model.js";
import { SamplePoints } from "./sample-points.js";
import { gainTowardRadar } from "./steady-gain.js";

/** See `RayCoupling`. "cut" is 1 where a ray would have gone had it not ended at a gap. */
export type LayerName = "coupling" | "charged" | "reception" | "sight" | "cut";

/** One way to draw a stance's rays: as they are, or allowing for all the places around it. */
export interface View {
  layers: LayerName[];
  leeway?: Leeway;
  /** In place of the stance's own. */
  course?: Stance["course"];
}

/** The unit of work: some neighbouring rays from one stance. It is plain JSON, so that it can cross a queue. */
export interface SectorTask {
  radar: Radar;
  transmitter: Transmitter;
  channel: Channel;
  stance: Stance;
  fan: Fan;
  firstRay: number;
  rayCount: number;
  /** Nothing nearer to the radar than this is drawn. */
  fromKm?: number;
  /** Whether a ray ends at land without heights, or crosses it at sea level. */
  stopAtGaps: boolean;
  grid: Grid;
  footprint: Footprint;
  views: View[];
  /** What existing sites have spent of the radar's limit. */
  load?: Load;
}

/** A sector's path losses, from which it can be drawn again for other antennas. */
export interface SectorLosses {
  samples: Float32Array;
  /** How many samples each ray has. */
  counts: Int32Array;
}

export interface SectorResult {
  shape: PatchShape;
  /** One for each layer of each view. */
  patches: Float32Array[];
  /** For each patch, the highest value at the end of any ray. A map cannot tell whose rays gave a cell its value. */
  rimsDb: number[];
  losses?: SectorLosses;
}

/** Losses kept from an earlier run, or "keep" to have them returned. */
export type Keeping = SectorLosses | "keep" | undefined;

// A thread serves one radar at a time, and P.528's tables are too dear to build for each sector.
let lastModel: { key: string; capacity: number; model: RayModel } | undefined;

function modelFor({ channel, fan, stance }: SectorTask): RayModel {
  const key = JSON.stringify([channel, fan.stepKm, stance.flies]);
  if (lastModel?.key !== key || lastModel.capacity < fan.points) {
    const capacity = fan.points;
    lastModel = { key, capacity, model: rayModel(channel, { stepKm: fan.stepKm, capacity }, stance.flies) };
  }
  return lastModel.model;
}

let lastPenalty: { key: string; penalty: GainAlong } | undefined;

function penaltyFor({ radar, load }: SectorTask): GainAlong | undefined {
  if (load === undefined) return undefined;
  const key = JSON.stringify([radar, load]);
  if (lastPenalty?.key !== key) lastPenalty = { key, penalty: headroomPenalty(radar, load) };
  return lastPenalty.penalty;
}

export function computeSector(task: SectorTask, window: TerrainWindow, keeping: Keeping): SectorResult {
  const { stance, fan, firstRay, rayCount, footprint, grid } = task;
  const track = new Track(fan.points);
  const shape = shapeOf(task, track);
  const couplings = task.views.map((view) => couplingOf(task, view));
  const drawings = task.views.flatMap(({ layers }, view) =>
    layers.map((layer) => ({ layer, coupling: couplings[view], patch: emptyPatch(shape), rimDb: NO_DATA })),
  );
  const middles = sampleMiddles(fan);
  const samples = middles.length;
  const ones = new Float32Array(samples).fill(1);
  const placed: Placement = { columns: new Float64Array(samples), rows: new Float64Array(samples), count: 0 };
  const losses = typeof keeping === "object" ? keeping : emptyLosses(task, keeping === "keep");
  const sweep = typeof keeping === "object" ? undefined : sweepOf(task, window);

  for (let k = 0, offset = 0; k < rayCount; k++) {
    const azimuthDeg = (360 * (firstRay + k)) / fan.rays;
    const first = firstDrawn(task, firstRay + k);
    track.lay(stance.position, azimuthDeg, fan.stepKm, fan.points);
    if (sweep !== undefined) losses.counts[k] = sweep(track, first, losses.samples.subarray(offset));
    const count = losses.counts[k];
    for (const coupling of couplings) coupling.compute(track, azimuthDeg, first, count, losses.samples, offset);
    if (keeping !== undefined) offset += count * SAMPLE_SIZE;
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
  return { shape, patches, rimsDb, losses: keeping === "keep" ? losses : undefined };
}

function firstDrawn({ fan, fromKm = 0 }: SectorTask, ray: number): number {
  return Math.max(firstSample(fan, ray), Math.floor(fromKm / (fan.stride * fan.stepKm)));
}

function couplingOf(task: SectorTask, { leeway, course = task.stance.course }: View): RayCoupling {
  const antennas = {
    radarGain: gainInStance(task.radar, { ...task.stance, course }),
    txGain: gainTowardRadar(task.transmitter),
    penalty: penaltyFor(task),
  };
  const { freeSpaceAt1KmDb } = mediumOf(task.channel);
  return new RayCoupling(task.fan, antennas, leeway && { leeway, leastKm: task.fromKm, freeSpaceAt1KmDb });
}

/** Gives a function that writes the losses along a track, from the sample `first` on, and returns how many there are. */
function sweepOf(task: SectorTask, window: TerrainWindow): (track: Track, first: number, out: Float32Array) => number {
  const { channel, fan, stance, stopAtGaps } = task;
  const profile = profileBuffers(window, fan.points);
  const [model, points] = [modelFor(task), new SamplePoints(mediumOf(channel), channel, fan)];
  return (track, first, out) => {
    const gapIndex = fillProfile(window, track, profile);
    const indices = points.choose(profile, stance, first, gapIndex >= 0 && stopAtGaps ? gapIndex : fan.points);
    model(profile, track.latitudes, stance, indices, out);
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

function place(placement: Placement, grid: Grid, track: Track, middles: Float64Array): void {
  const { longitudes, latitudes } = track;
  const { columns, rows } = placement;
  const count = (placement.count = middles.length);
  const [perLongitude, perLatitude] = [0.5 / grid.cellWidthDeg, 0.5 / grid.cellHeightDeg];
  const [west, north] = [2 * grid.west, 2 * grid.north];
  for (let k = 0; k < count; k++) {
    const near = middles[k] | 0;
    const far = (middles[k] + 0.5) | 0;
    columns[k] = (longitudes[near] + longitudes[far] - west) * perLongitude - 0.5;
    rows[k] = (north - latitudes[near] - latitudes[far]) * perLatitude - 0.5;
  }
}

/** From the sector's outline: out along its first ray, round the rim, and back along its last. */
function shapeOf({ stance, fan, firstRay, rayCount, grid, footprint }: SectorTask, track: Track): PatchShape {
  const columns: number[] = [];
  const rows: number[] = [];
  const add = (longitude: number, latitude: number): void => {
    columns.push(columnAt(grid, longitude));
    rows.push(rowAt(grid, latitude));
  };
  const azimuthDeg = (k: number): number => (360 * (firstRay + k)) / fan.rays;
  track.lay(stance.position, azimuthDeg(0), fan.stepKm, fan.points);
  for (let i = 0; i < fan.points; i++) add(track.longitudes[i], track.latitudes[i]);
  for (let k = 1; k < rayCount; k++) add(...destination(stance.position, azimuthDeg(k), fan.stepKm * (fan.points - 1)));
  track.lay(stance.position, azimuthDeg(rayCount - 1), fan.stepKm, fan.points);
  for (let i = fan.points - 1; i >= 0; i--) add(track.longitudes[i], track.latitudes[i]);
  return shapeAround(columns, rows, footprint);
}
