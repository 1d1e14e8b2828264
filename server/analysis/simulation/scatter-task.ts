// Samples a deployment's ground. The ground is cut into patches, in wedges from the radar, and each patch is stood for
// by one point in it, chosen at random. So the losses are typical of the ground, where a map's are the worst in a cell.
import { type LonLat, RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import type { ProfileBuffers, TerrainWindow } from "../../../terrain/profile.js";
import { SEA } from "../../../terrain/surface.js";
import { inWorkspace } from "../../../terrain/workspace.js";
import { EARTH_RADIUS_KM } from "../../propagation/p452/conditions.js";
import type { RadarState } from "../motion/radar-state.js";
import type { Grid, Raster } from "../raster/grid.js";
import { FanReader } from "../raster/ray-ground.js";
import {
  groundModel,
  LOSS,
  RADAR_ELEVATION,
  rayModel,
  SAMPLE_SIZE,
  SCATTER,
  TX_ELEVATION,
} from "../raster/ray-model.js";
import { isAirPath, type PropagationChannel } from "../scene/channel.js";
import { Place, rowLength } from "./places.js";
import { type Purpose, Stream } from "./random.js";
import { cellAt, distanceAt, insideTest, type Region } from "./region.js";

/** Some neighbouring wedges from one position of the radar. Plain JSON. */
export interface ScatterTask {
  kind: "scatter";
  seed: number;
  purpose: Purpose;
  radarState: RadarState;
  channel: PropagationChannel;
  percents: readonly number[];
  region: Region;
  grid: Grid;
  /** The first wedge's number among all those of its purpose, and its left side. */
  firstWedge: number;
  fromDeg: number;
  wedges: number;
  wedgeDeg: number;
  farKm: number;
  stepKm: number;
  /** A patch's length: this share of its distance, and at least `patchKm`. */
  patchShare: number;
  patchKm: number;
}

export interface TracedRows {
  rows: Float32Array;
  /** A place where a path meets land without heights. */
  gapAt?: LonLat;
}

/** Close to the radar the angles change fast, so its first steps are divided. */
const NEAR_STEPS = 16;
const NEAR_DIVISION = 8;

/** The same channel at another percentage of the time. */
export function channelAt(channel: PropagationChannel, percent: number, radarFlies: boolean): PropagationChannel {
  const timePercent = isAirPath(channel, radarFlies) ? Math.max(1, percent) : percent;
  return { ...channel, conditions: { ...channel.conditions, timePercent } };
}

/** `distances` is for a moving radar: how far each place is from its route or area. */
export function traceScatter(task: ScatterTask, window: TerrainWindow, distances?: Raster): TracedRows {
  const nearKm = Math.min(task.farKm, NEAR_STEPS * task.stepKm);
  const trace = (stretch: Stretch): TracedRows => inWorkspace(() => traceStretch(task, window, distances, stretch));
  const near = trace({ fromKm: 0, toKm: nearKm, division: NEAR_DIVISION });
  if (nearKm === task.farKm) return near;
  const far = trace({ fromKm: nearKm, toKm: task.farKm, division: 1 });
  const rows = new Float32Array(near.rows.length + far.rows.length);
  rows.set(near.rows);
  rows.set(far.rows, near.rows.length);
  return { rows, gapAt: near.gapAt ?? far.gapAt };
}

interface Stretch {
  fromKm: number;
  toKm: number;
  division: number;
}

interface Ray {
  profile: ProfileBuffers;
  latitudes: Float64Array;
  /** The points that were chosen, and the start of the first one's row. */
  indices: Int32Array;
  start: number;
}

function traceStretch(
  task: ScatterTask,
  window: TerrainWindow,
  distances: Raster | undefined,
  stretch: Stretch,
): TracedRows {
  const { radarState, region, wedgeDeg, grid } = task;
  const { fromKm, toKm, division } = stretch;
  const stepKm = task.stepKm / division;
  const points = Math.ceil(toKm / stepKm) + 2;
  const reader = new FanReader(window, { rays: 1, stepKm, points, stride: 1, pointsPerGroundStep: division });
  const { track, profile } = reader;
  const inside = region.polygons && insideTest(region.polygons, region.bounds);
  const length = rowLength(task.percents);
  const patchPointsAt = (index: number): number =>
    Math.max(1, Math.round(division * task.patchShare * index), Math.floor(task.patchKm / stepKm));
  const firstIndex = Math.floor(fromKm / stepKm);
  let patches = 0;
  for (let index = firstIndex; index < points; index += patchPointsAt(index)) patches++;
  const rows = new Float32Array(task.wedges * patches * length);
  let at = 0;
  const rays: Ray[] = [];
  let gapAt: LonLat | undefined;

  for (let wedge = 0; wedge < task.wedges; wedge++) {
    const stream = new Stream(task.seed, task.purpose, "ray", 2 * (task.firstWedge + wedge) + (division > 1 ? 1 : 0));
    const leftDeg = task.fromDeg + wedge * wedgeDeg;
    const { longitudes, latitudes } = track.lay(
      radarState.position,
      leftDeg + stream.next() * wedgeDeg,
      stepKm,
      points,
    );
    const gapIndex = reader.read();
    // Every point's range is shifted by the same part of a step, so that the rays together show no steps.
    const shift = stream.next() - 0.5;
    const rangeKm = (index: number): number => (index + shift) * stepKm;
    const distanceKm = (index: number): number =>
      distances === undefined ? rangeKm(index) : distanceAt(distances, longitudes[index], latitudes[index]);
    const areaKm2 = (index: number): number => {
      if (rangeKm(index) < fromKm || rangeKm(index) >= toKm || (region.landOnly && profile.zones[index] === SEA))
        return 0;
      const km = distanceKm(index);
      if (km < region.innerKm || km >= region.outerKm || inside?.(longitudes[index], latitudes[index]) === false)
        return 0;
      return EARTH_RADIUS_KM * Math.sin(rangeKm(index) / EARTH_RADIUS_KM) * wedgeDeg * RADIANS_PER_DEGREE * stepKm;
    };

    const start = at;
    const indices: number[] = [];
    for (let index = firstIndex; index < points;) {
      let patchKm2 = 0;
      let chosen = -1;
      // Each point replaces the choice with a chance equal to its share of the ground so far.
      for (const end = Math.min(points, index + patchPointsAt(index)); index < end; index++) {
        const pointKm2 = areaKm2(index);
        if (pointKm2 > 0 && stream.next() * (patchKm2 += pointKm2) < pointKm2) chosen = index;
      }
      if (chosen < 0) continue;
      indices.push(chosen);
      rows[at + Place.areaKm2] = patchKm2;
      rows[at + Place.azimuthDeg] = leftDeg + wedgeDeg / 2;
      rows[at + Place.widthDeg] = wedgeDeg;
      rows[at + Place.backAzimuthDeg] = track.backAzimuthsDeg[chosen];
      rows[at + Place.pathKm] = rangeKm(chosen);
      rows[at + Place.distanceKm] = distanceKm(chosen);
      rows[at + Place.onLand] = profile.zones[chosen] === SEA ? 0 : 1;
      rows[at + Place.cell] = cellAt(grid, longitudes[chosen], latitudes[chosen]);
      at += length;
    }
    if (indices.length === 0) continue;
    if (gapIndex >= 0 && gapIndex <= indices.at(-1)!) gapAt ??= [longitudes[gapIndex], latitudes[gapIndex]];
    const { heightsM, zones, clutterM, liftsM } = profile;
    const kept = {
      heightsM: heightsM.slice(),
      zones: zones.slice(),
      clutterM: clutterM?.slice(),
      liftsM: liftsM?.slice(),
    };
    rays.push({ profile: kept, latitudes: latitudes.slice(), indices: Int32Array.from(indices), start });
  }

  if (rays.length > 0) fillLosses(task, { stepKm, capacity: points }, rays, rows);
  return { rows: rows.subarray(0, at), gapAt };
}

/** The ground's model takes all the percentages at once. An air path's takes one, and is slow to set up and quick to reuse. */
function fillLosses(
  task: ScatterTask,
  spacing: { stepKm: number; capacity: number },
  rays: Ray[],
  rows: Float32Array,
): void {
  const { radarState, percents } = task;
  const length = rowLength(percents);
  const { flies } = radarState;
  const isAir = isAirPath(task.channel, flies);
  const nodes = isAir ? 1 : percents.length;
  const out = new Float32Array((SAMPLE_SIZE + 2 * nodes) * spacing.capacity);
  for (let firstNode = 0; firstNode < percents.length; firstNode += nodes) {
    const channel = channelAt(task.channel, percents[firstNode], flies);
    const model = isAir ? rayModel(channel, spacing, flies) : groundModel(channel, spacing, percents.slice(1));
    for (const { profile, latitudes, indices, start } of rays) {
      const count = indices.length;
      model(profile, latitudes, radarState, indices, out);
      for (let k = 0, at = start; k < count; k++, at += length) {
        for (let node = 0, to = at + Place.losses + 2 * firstNode; node < nodes; node++, to += 2) {
          const more = SAMPLE_SIZE + 2 * (node - 1);
          rows[to] = out[(node === 0 ? LOSS : more) * count + k];
          rows[to + 1] = out[(node === 0 ? SCATTER : more + 1) * count + k];
          // A NaN would lose every comparison, and read as no interference.
          if (!Number.isFinite(rows[to])) throw new Error("a path's loss is not a finite number");
        }
        rows[at + Place.radarElevationDeg] = out[RADAR_ELEVATION * count + k];
        rows[at + Place.txElevationDeg] = out[TX_ELEVATION * count + k];
      }
    }
  }
}
