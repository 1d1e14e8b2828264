import { LRUCache } from "lru-cache";
import type { LonLat } from "../../../terrain/geodesy.js";
import { RayTrack } from "../../../terrain/ray-reader.js";
import { inWorkspace } from "../../../terrain/workspace.js";
import type { GainAlong } from "../../radio/antennas/gain.js";
import { gainTowardRadar } from "../../radio/pointing/transmitter-gain.js";
import type { Radar, Transmitter } from "../../radio/stations.js";
import { headroomPenalty, type Load } from "../aggregate/headroom.js";
import type { Leeway } from "../motion/leeway.js";
import type { RadarState } from "../motion/radar-state.js";
import { gainInState } from "../motion/state-gain.js";
import { mediumOf } from "../path/trace-path.js";
import type { PropagationChannel } from "../scene/channel.js";
import type { SectorCanvas } from "./canvas.js";
import type { Fan } from "./fan.js";
import { columnAt, type Grid, NO_DATA, rowAt } from "./grid.js";
import { type Footprint, type PatchShape, shapeAround } from "./patch.js";
import { RayCoupling, type Samples } from "./ray-coupling.js";

/** The rasters that rays draw; see `RayCoupling`. "cut" is 1 along the rest of a ray that ended at a terrain gap. */
export type LayerName = "coupling" | "withSites" | "rxCoupling" | "sight" | "cut";

/** One way to draw a position's rays: as they are, or with a leeway that allows for the positions around it. */
export interface View {
  layers: LayerName[];
  leeway?: Leeway;
  /** Replaces the course of the task's `radarState`. */
  course?: RadarState["course"];
}

/** The unit of work: some neighbouring rays from one position. It is plain JSON, so that it can cross a queue. */
export interface SectorTask {
  radar: Radar;
  transmitter: Transmitter;
  channel: PropagationChannel;
  radarState: RadarState;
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
  /** How much of the radar's limit the existing sites use. */
  load?: Load;
  /** The only cells that are asked for; see asked-cells.ts. */
  runs?: number[];
  /** Traces extra rays to the cells in `runs`; see closer-look.ts. */
  closerLook?: CloserLook;
  /** Each ray of the closer look starts from one of these; see lookout.ts. */
  lookouts?: Lookouts;
  /** Makes the closer look for several rows of a table at once; see shared-look.ts. `transmitter` is an index. */
  sharedLook?: { transmitters: Transmitter[]; rows: { transmitter: number; levelDb: number; runs: number[] }[] };
}

export interface Lookouts {
  places: LonLat[];
  /** No place is farther than this from the task's own position. */
  slackKm: number;
}

export interface CloserLook {
  /** The ground's own step, which single paths use. */
  stepKm: number;
  cellKm: number;
  /** The share of a full look's rays to trace. */
  effort: number;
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
  /** For each patch, the highest value at the end of any ray. The merged map cannot show where each ray ended. */
  rimsDb: number[];
  losses?: SectorLosses;
}

// A penalty fills tables as it is used, so it is kept from one sector to the next.
const penalties = new LRUCache<string, GainAlong>({ max: 1 });

function penaltyFor({ radar, load }: SectorTask): GainAlong | undefined {
  if (load === undefined) return undefined;
  const key = JSON.stringify([radar, load]);
  const penalty = penalties.get(key) ?? headroomPenalty(radar, load);
  penalties.set(key, penalty);
  return penalty;
}

export function couplingOf(
  task: SectorTask,
  samples: Samples,
  { leeway, course = task.radarState.course }: View,
): RayCoupling {
  const antennas = {
    radarGain: gainInState(task.radar, { ...task.radarState, course }),
    txGain: gainTowardRadar(task.transmitter, task.radar),
    penalty: penaltyFor(task),
  };
  const { freeSpaceAt1KmDb } = mediumOf(task.channel);
  return new RayCoupling(samples, antennas, leeway && { leeway, leastKm: task.fromKm, freeSpaceAt1KmDb });
}

/** One layer of one view, as far as it has been drawn. */
interface Layer {
  layer: LayerName;
  coupling: RayCoupling;
  patch: Float32Array;
  rimDb: number;
}

export function emptyLayers(
  task: SectorTask,
  samples: Samples,
  canvas: SectorCanvas,
): { couplings: RayCoupling[]; drawings: Layer[] } {
  const couplings = task.views.map((view) => couplingOf(task, samples, view));
  const drawings = task.views.flatMap(({ layers }, view) =>
    layers.map((layer) => ({ layer, coupling: couplings[view], patch: canvas.emptyPatch(), rimDb: NO_DATA })),
  );
  return { couplings, drawings };
}

/** The outline of a sector has a corner at about every this many cells. */
const OUTLINE_CELLS = 8;
const M_PER_DEGREE = 111_000;

/** From the sector's outline: out along its first ray, round the rim, and back along the next sector's first. */
export function shapeOf({ radarState, fan, firstRay, rayCount, grid, footprint, lookouts }: SectorTask): PatchShape {
  // Widens the margin, since a ray from a lookout can leave the sector by up to twice `slackKm`.
  const strays = 1 + (2000 * (lookouts?.slackKm ?? 0)) / (M_PER_DEGREE * grid.cellHeightDeg * footprint.rows);
  const rimKm = fan.stepKm * (fan.points - 1);
  const steps = Math.ceil(fan.points / fan.stride / OUTLINE_CELLS);
  const columns: number[] = [];
  const rows: number[] = [];
  inWorkspace(() => {
    const track = new RayTrack(steps + 1);
    const lay = (k: number): unknown =>
      track.lay(radarState.position, (360 * (firstRay + k)) / fan.rays, rimKm / steps, steps + 1);
    const add = (step: number): void => {
      columns.push(columnAt(grid, track.longitudes[step]));
      rows.push(rowAt(grid, track.latitudes[step]));
    };
    lay(0);
    for (let step = 0; step <= steps; step++) add(step);
    for (let k = OUTLINE_CELLS / 2; k < rayCount; k += OUTLINE_CELLS / 2) {
      lay(k);
      add(steps);
    }
    lay(rayCount);
    for (let step = steps; step >= 0; step--) add(step);
  });
  return shapeAround(columns, rows, { columns: strays * footprint.columns, rows: strays * footprint.rows });
}
