// Plans the paths between one radar and all that may interfere with it, and has them traced.
import { courseBetween, type LonLat, metresPerDegree, RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import { InputError } from "../../../terrain/input-error.js";
import type { Transmitter } from "../../radio/stations.js";
import { FARTHEST_SITE_KM } from "../../study/simulation-schema.js";
import { unwrapped } from "../motion/checkpoint.js";
import { MOST_LATITUDE_DEG, type Platform } from "../motion/platform.js";
import type { RadarState } from "../motion/radar-state.js";
import { type Grid, gridOver, latticeOf, type Raster } from "../raster/grid.js";
import { channelOf } from "../scene/channel.js";
import { refusal } from "../scene/missing-land.js";
import type { Setting } from "../scene/setting.js";
import type { Ground } from "../scene/surroundings.js";
import { runInOrder, type TaskRunner } from "../scene/tasks.js";
import { placeText } from "../scene/wording.js";
import { reachesBetween } from "../sites/site-reaches.js";
import type { ListedSite, ListedTask } from "./listed-task.js";
import { rowLength } from "./places.js";
import { radarPositions } from "./positions.js";
import type { Purpose } from "./random.js";
import { cellAt, distanceFrom, distanceRaster, type Region, regionOf } from "./region.js";
import type { ScatterTask } from "./scatter-task.js";
import type { Tables } from "./snapshot.js";
import { placesOf } from "./tiers.js";
import { TRACE_PLACES } from "./trace-work.js";

export interface Listed {
  name: string;
  position: LonLat;
  transmitter: Transmitter;
  /** Whether its clutter loss is that of its own `locationPercent`, in place of one that is drawn. */
  keepsClutter?: boolean;
}

export interface Run extends Setting {
  seed: number;
  runner?: TaskRunner;
  /** Scales the number of wedges. */
  effort: number;
}

/** How finely the ground is sampled from each position: wedges, patches on each, and cells across the map of sources. */
const FIXED = { wedges: 1440, patches: 180, cells: 500 };
const MOVING = { wedges: 96, patches: 110, cells: 200 };
/** The map needs a few samples in every cell, but only one percentage of the time. */
const MAP_WEDGES_FACTOR = 1.25;
const WEDGES_PER_TASK = 48;
const SITES_PER_TASK = 50;

export class Tracer {
  /** The first place where a path met land without heights. */
  gapAt?: LonLat;

  private constructor(
    private readonly run: Run,
    private readonly platform: Platform,
    private readonly listed: Listed[],
    readonly ground: Ground,
    readonly deployed: { region: Region; grid: Grid; cellKm: number; distances?: Raster } | undefined,
  ) {}

  static async open(run: Run, platform: Platform, sites: Listed[]): Promise<Tracer> {
    const { study, surroundings, options, seed } = run;
    const listed = sites.map((site) => ({ ...site, position: unwrapped(site.position, platform.centre[0]) }));
    const positionsFor = (purposes: Purpose[]): LonLat[] =>
      purposes.flatMap((purpose) => radarPositions(platform, seed, purpose).map(({ position }) => position));
    const region = study.deployment && regionOf(study.deployment, platform);
    if (region) checkBounds(region);
    const positions = positionsFor(region && platform.moving ? ["result", "check", "map"] : ["result"]);
    const discs = positions.flatMap((centre) =>
      region ? [{ centre, radiusKm: sightOf(region, centre).farKm + 0.5 }] : [],
    );
    if (study.deployment?.area !== undefined && discs.some(({ radiusKm }) => radiusKm > 1.1 * FARTHEST_SITE_KM)) {
      const message = `reaches over ${FARTHEST_SITE_KM} km from ${platform.radar.name}; keep the nearer part, and check that positions are longitude, then latitude`;
      throw new InputError(message, "deployment.area");
    }
    if (discs.some(({ radiusKm }) => radiusKm > 1.2 * FARTHEST_SITE_KM))
      throw new InputError(
        `with the travels of ${platform.radar.name}, paths would be over ${1.2 * FARTHEST_SITE_KM} km long; shrink it`,
        "deployment.radiusKm",
      );
    options.onProgress?.({ stage: "terrain", fraction: 0, subject: platform.radar.name });
    const paths = reachesBetween(
      platform.centre,
      positions,
      listed.map(({ position }) => position),
      0,
    );
    const ground = await surroundings.load([...discs, ...paths]);
    return new Tracer(run, platform, listed, ground, region && deployedOf(region, platform, ground, run.effort));
  }

  async tables(purpose: Purpose, percents: readonly number[]): Promise<Tables> {
    const radarStates = radarPositions(this.platform, this.run.seed, purpose);
    const sites = this.listedSites();
    const planned = radarStates.flatMap((radarState, position) => {
      const listed = Array.from({ length: Math.ceil(sites.length / SITES_PER_TASK) }, (_, part): ListedTask => {
        const some = sites.slice(part * SITES_PER_TASK, (part + 1) * SITES_PER_TASK);
        return { kind: "listed", radarState, percents, stepM: this.ground.recipe.stepM, sites: some };
      });
      return [...listed, ...this.scatterTasks(radarState, position, purpose, percents)].map((task) => ({
        task,
        position,
      }));
    });
    const pieces = radarStates.map(() => ({ listed: [] as Float32Array[], scatter: [] as Float32Array[] }));
    await this.trace(
      planned.map(({ task }) => task),
      (rows, index) => pieces[planned[index].position][planned[index].task.kind].push(rows),
    );
    const sitesPerKm2 = this.run.study.deployment?.sitesPerKm2 ?? 0;
    return {
      radarStates,
      places: pieces.map(({ listed, scatter }) => placesOf(listed, scatter, rowLength(percents), sitesPerKm2)),
    };
  }

  /** Hands on the rows of a denser sample of the deployment's ground, at one percentage of the time. */
  async forMap(percent: number, take: (rows: Float32Array, radarState: RadarState) => void): Promise<void> {
    const tasks = radarPositions(this.platform, this.run.seed, "map").flatMap((radarState, position) =>
      this.scatterTasks(radarState, position, "map", [percent]),
    );
    await this.trace(tasks, (rows, index) => take(rows, tasks[index].radarState));
  }

  private async trace(
    tasks: (ListedTask | ScatterTask)[],
    take: (rows: Float32Array, index: number) => void,
  ): Promise<void> {
    const { study, options, runner } = this.run;
    const { name } = this.platform.radar;
    const shared = { ground: this.ground, distances: this.deployed?.distances };
    await runInOrder({ runner, signal: options.signal }, TRACE_PLACES, tasks, shared, ({ rows, gapAt }, index) => {
      this.gapAt ??= gapAt;
      if (gapAt !== undefined && study.terrain.gaps !== "sea-level") {
        const remedy = tasks[index].kind === "listed" ? "take out the sites behind it" : "shrink the deployment";
        throw refusal(`a path to ${name} meets land without heights at ${placeText(gapAt)}`, remedy);
      }
      take(rows, index);
      options.onProgress?.({ stage: "rays", fraction: (index + 1) / tasks.length, subject: name });
    });
  }

  private listedSites(): ListedSite[] {
    const { study, climateAt } = this.run;
    const { platform, deployed } = this;
    const { centre } = platform;
    const distanceKm = distanceFrom(platform);
    return this.listed.map(({ position, transmitter, keepsClutter }, index) => {
      const middle: LonLat = [(centre[0] + position[0]) / 2, (centre[1] + position[1]) / 2];
      return {
        position,
        transmitter,
        channel: channelOf(
          study,
          keepsClutter ? transmitter : { ...transmitter, clutter: undefined },
          climateAt(middle),
        ),
        network: index + (deployed ? 1 : 0),
        distanceKm: distanceKm(position),
        cell: deployed ? cellAt(deployed.grid, ...position) : -1,
      };
    });
  }

  private scatterTasks(
    radarState: RadarState,
    position: number,
    purpose: Purpose,
    percents: readonly number[],
  ): ScatterTask[] {
    if (this.deployed === undefined) return [];
    const { study, climateAt, seed, effort } = this.run;
    const { region, grid, cellKm } = this.deployed;
    const fineness = this.platform.moving ? MOVING : FIXED;
    const { fromDeg, spanDeg, nearKm, farKm } = sightOf(region, radarState.position);
    const stepKm = this.ground.recipe.stepM / 1000;
    const wedges = Math.ceil(effort * fineness.wedges * (purpose === "map" ? MAP_WEDGES_FACTOR : 1));
    const wedgeDeg = spanDeg / wedges;
    const patchShare = Math.log(Math.max(1, farKm / Math.max(nearKm, 10 * stepKm))) / fineness.patches;
    const channel = channelOf(study, { ...study.transmitter, clutter: undefined }, climateAt(radarState.position));
    return Array.from({ length: Math.ceil(wedges / WEDGES_PER_TASK) }, (_, part): ScatterTask => {
      const first = part * WEDGES_PER_TASK;
      return {
        ...{ kind: "scatter", seed, purpose, radarState, channel, percents, region, grid, wedgeDeg, farKm, stepKm },
        firstWedge: position * wedges + first,
        fromDeg: fromDeg + first * wedgeDeg,
        wedges: Math.min(WEDGES_PER_TASK, wedges - first),
        ...(purpose === "map" ? { patchShare: 0, patchKm: cellKm / 2 } : { patchShare, patchKm: 0 }),
      };
    });
  }
}

function checkBounds({ bounds: [west, south, east, north] }: Region): void {
  if (Math.max(north, -south) >= MOST_LATITUDE_DEG || east - west > 120)
    throw new InputError(`reaches too near a pole, or too far round the Earth; shrink it`, "deployment");
}

function deployedOf(region: Region, platform: Platform, { recipe }: Ground, effort: number): Tracer["deployed"] {
  const [west, south, east, north] = region.bounds;
  const middle = (south + north) / 2;
  const scale = metresPerDegree(middle);
  const acrossM = Math.max((east - west) * scale.east, (north - south) * scale.north);
  // Cells smaller than the spacing of the samples would leave holes in the map. A moving radar's rays cross each other.
  const { spanDeg, farKm } = sightOf(region, platform.centre);
  const wedgeM = (1000 * farKm * spanDeg * RADIANS_PER_DEGREE) / (effort * FIXED.wedges * MAP_WEDGES_FACTOR);
  const cellM = Math.max(
    recipe.stepM,
    platform.moving ? acrossM / MOVING.cells : Math.max(acrossM / FIXED.cells, wedgeM),
  );
  const lattice = latticeOf(region.centre, cellM, middle);
  // Empty cells all round let the zone's outline close, and the distances be interpolated to the edge.
  const [padX, padY] = [3 * lattice.cellWidthDeg, 3 * lattice.cellHeightDeg];
  const grid = gridOver(lattice, [west - padX, south - padY, east + padX, north + padY]);
  return {
    region,
    grid,
    cellKm: cellM / 1000,
    distances: platform.moving ? distanceRaster(platform, grid) : undefined,
  };
}

/** The azimuths and the ranges within which a region lies, as seen from a place. */
function sightOf(
  { centre, radiusKm, innerKm }: Region,
  from: LonLat,
): Record<"fromDeg" | "spanDeg" | "nearKm" | "farKm", number> {
  const { distanceKm, azimuthDeg } = courseBetween(from, centre);
  const farKm = distanceKm + radiusKm;
  if (distanceKm <= radiusKm) return { fromDeg: 0, spanDeg: 360, nearKm: innerKm, farKm };
  const halfDeg = (1.02 * Math.asin(radiusKm / distanceKm)) / RADIANS_PER_DEGREE;
  return { fromDeg: azimuthDeg - halfDeg, spanDeg: 2 * halfDeg, nearKm: distanceKm - radiusKm, farKm };
}
