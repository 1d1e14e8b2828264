import { destination, Track } from "../../../terrain/geodesy.js";
import type { TerrainWindow } from "../../../terrain/window.js";
import type { GainAlong } from "../../radio/gain.js";
import type { Radar, Transmitter } from "../../radio/stations.js";
import type { Channel } from "../channel.js";
import { headroomPenalty, type Load } from "../review/headroom.js";
import type { Stance } from "../stances/stance.js";
import { gainInStance } from "../stances/stance-gain.js";
import { type Beyond, lookBeyond, nothingBeyond } from "./beyond.js";
import { type Fan, firstSample, sampleCount } from "./fan.js";
import { columnAt, type Grid, NO_DATA, raise, rowAt } from "./grid.js";
import { emptyPatch, type Footprint, paint, type PatchShape, type Placement, shapeAround } from "./patch.js";
import { RayCoupling } from "./ray-coupling.js";
import { RayLosses } from "./ray-losses.js";
import { LOSS, RADAR_ELEVATION, SAMPLE_SIZE } from "./ray-model.js";
import { gainTowardRadar } from "./steady-gain.js";

/** See `RayCoupling`. "cut" is 1 where a ray would have gone had it not ended at a gap. */
export type LayerName = "coupling" | "charged" | "reception" | "sight" | "cut";

/** The unit of work: some neighbouring rays from one stance. It is plain JSON, so that it can cross a queue. */
export interface SectorTask {
  radar: Radar;
  transmitter: Transmitter;
  channel: Channel;
  stance: Stance;
  /** How far from the stance the radar may be. */
  slackKm: number;
  fan: Fan;
  firstRay: number;
  rayCount: number;
  /** Whether a ray ends at land without heights, or crosses it at sea level. */
  stopAtGaps: boolean;
  grid: Grid;
  footprint: Footprint;
  layers: LayerName[];
  /** Whether to follow its rays past the rim. */
  looksBeyond: boolean;
  /** What existing sites have spent of the radar's limit. */
  load?: Load;
}

/** A sector's path losses, from which it can be drawn again for other antennas. */
export interface SectorLosses {
  samples: Float32Array;
  /** How many samples each ray has. */
  counts: Int32Array;
  /** To the nearest land without heights on these rays; −1 if there is none. */
  gapKm: number;
}

export interface SectorResult {
  shape: PatchShape;
  /** One for each of the task's layers. */
  patches: Float32Array[];
  /** For each layer, the highest value at each of the fan's samples. A map cannot tell whose rays gave it a value. */
  byRange: Float32Array[];
  beyond: Beyond;
  gapKm: number;
  losses?: SectorLosses;
}

/** Losses kept from an earlier run, or "keep" to have them returned. */
export type Keeping = SectorLosses | "keep" | undefined;

const RAYS_PER_LOOK = 4;

// A thread serves one fan at a time, and P.528's tables are too dear to build for each sector.
let lastSweep: { key: string; rays: RayLosses } | undefined;

function sweepFor({ channel, fan, stance }: SectorTask): RayLosses {
  const key = JSON.stringify([channel, fan, stance.flies]);
  if (lastSweep?.key !== key) lastSweep = { key, rays: new RayLosses(channel, fan, stance.flies) };
  return lastSweep.rays;
}

let lastPenalty: { key: string; penalty: GainAlong } | undefined;

function penaltyFor({ radar, load }: SectorTask): GainAlong | undefined {
  if (load === undefined) return undefined;
  const key = JSON.stringify([radar, load]);
  if (lastPenalty?.key !== key) lastPenalty = { key, penalty: headroomPenalty(radar, load) };
  return lastPenalty.penalty;
}

export function computeSector(task: SectorTask, window: TerrainWindow, keeping: Keeping): SectorResult {
  const { stance, fan, firstRay, rayCount, footprint, layers } = task;
  const track = new Track(fan.points);
  const shape = shapeOf(task, track);
  const patches = layers.map(() => emptyPatch(shape));
  const [radarGain, txGain] = [gainInStance(task.radar, stance), gainTowardRadar(task.transmitter)];
  const coupling = new RayCoupling(fan, stance, task.slackKm, radarGain, txGain, penaltyFor(task));
  const beyond = nothingBeyond();
  const spreadDeg = coupling.spreadsDeg.at(-1)! + (180 * RAYS_PER_LOOK) / fan.rays;
  const samples = sampleCount(fan, fan.points);
  const byRange = layers.map(() => new Float32Array(samples).fill(NO_DATA));
  const cutPatch = patches[layers.indexOf("cut")] as Float32Array | undefined;
  const ones = new Float32Array(samples).fill(1);
  const placement: Placement = { columns: new Float64Array(samples), rows: new Float64Array(samples), count: 0 };
  const losses = typeof keeping === "object" ? keeping : emptyLosses(task, keeping === "keep");
  const sweep = typeof keeping === "object" ? undefined : sweepFor(task);

  for (let k = 0, offset = 0; k < rayCount; k++) {
    const azimuthDeg = (360 * (firstRay + k)) / fan.rays;
    const first = firstSample(fan, firstRay + k);
    track.lay(stance.position, azimuthDeg, fan.stepKm, fan.points);
    if (sweep !== undefined) {
      const gapIndex = sweep.read(window, track);
      const gapKm = gapIndex * fan.stepKm;
      if (gapIndex >= 0 && (losses.gapKm < 0 || gapKm < losses.gapKm)) losses.gapKm = gapKm;
      const points = gapIndex >= 0 && task.stopAtGaps ? gapIndex : fan.points;
      losses.counts[k] = Math.max(0, sampleCount(fan, points) - first);
      sweep.write(track, stance, first, points, losses.samples.subarray(offset));
    }
    placement.count = losses.counts[k];
    coupling.compute(track, azimuthDeg, first, placement.count, losses.samples, offset);
    place(placement, task.grid, track, coupling.middles, first);
    layers.forEach((layer, i) => {
      if (layer === "cut") return;
      paint(patches[i], shape, footprint, placement, coupling[layer]);
      raise(byRange[i], first, coupling[layer], placement.count);
    });
    const { count } = placement;
    if (task.looksBeyond && k % RAYS_PER_LOOK === 0 && first + count === samples) {
      const [lossDb, elevationDeg] = [LOSS, RADAR_ELEVATION].map(
        (run) => losses.samples[offset + (run + 1) * count - 1],
      );
      const [distanceKm, backAzimuthDeg] = [fan.stepKm * (fan.points - 1), track.backAzimuthsDeg[fan.points - 1]];
      lookBeyond(
        beyond,
        { distanceKm, lossDb, elevationDeg, azimuthDeg, backAzimuthDeg, spreadDeg },
        radarGain,
        txGain,
      );
    }
    if (keeping !== undefined) offset += count * SAMPLE_SIZE;
    if (cutPatch === undefined) continue;
    placement.count = samples - first - count;
    place(placement, task.grid, track, coupling.middles, first + count);
    paint(cutPatch, shape, footprint, placement, ones);
  }
  return { shape, patches, byRange, beyond, gapKm: losses.gapKm, losses: keeping === "keep" ? losses : undefined };
}

/** Room for every ray's losses, shared between threads, or else for one ray's at a time. */
function emptyLosses({ fan, firstRay, rayCount }: SectorTask, forAllRays: boolean): SectorLosses {
  const perRay = sampleCount(fan, fan.points);
  let total = 0;
  for (let ray = firstRay; ray < firstRay + rayCount; ray++) total += perRay - firstSample(fan, ray);
  const samples = forAllRays
    ? new Float32Array(new SharedArrayBuffer(4 * SAMPLE_SIZE * total))
    : new Float32Array(SAMPLE_SIZE * perRay);
  return { samples, counts: new Int32Array(rayCount), gapKm: -1 };
}

function place(placement: Placement, grid: Grid, track: Track, middles: Float64Array, first: number): void {
  const { longitudes, latitudes } = track;
  const { columns, rows, count } = placement;
  const [perLongitude, perLatitude] = [0.5 / grid.cellWidthDeg, 0.5 / grid.cellHeightDeg];
  const [west, north] = [2 * grid.west, 2 * grid.north];
  for (let k = 0; k < count; k++) {
    const near = middles[first + k] | 0;
    const far = (middles[first + k] + 0.5) | 0;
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
