import { type Bounds, destination, discBounds, type LonLat } from "../../../terrain/geodesy.js";
import { InputError } from "../../../terrain/input-error.js";
import { flies } from "../../radio/stations.js";
import type { Study } from "../../study/schema.js";
import { type Channel, channelOf, isAirPath, type Refractivity } from "../channel.js";
import { type Fan, fanOf } from "../raster/fan.js";
import { enclosing, type Grid, gridOver, type Lattice } from "../raster/grid.js";
import type { EngineOptions } from "../run-options.js";
import { MOST_LATITUDE_DEG, type Platform } from "../stances/platform.js";
import type { Stances } from "../stances/stance.js";
import type { Ground, Surroundings } from "../surroundings.js";
import { clearReachKm } from "./reach.js";
import { chooseSpacingKm } from "./spacing.js";

/** What every step of one run of a study shares. */
export interface Run {
  study: Study;
  surroundings: Surroundings;
  climateAt: (at: LonLat) => Refractivity;
  options: EngineOptions;
}

/** How one radar's raster is to be computed. */
export interface Plan {
  platform: Platform;
  radiusKm: number;
  channel: Channel;
  stances: Stances;
  fan: Fan;
  /** The rays' spacing at the rim, and the grid that they are drawn on: for a moving radar, coarser than `grid`. */
  workCellM: number;
  workGrid: Grid;
  grid: Grid;
  stepM: number;
  stopAtGaps: boolean;
}

export interface Scope {
  radiusKm: number;
  cellM: number;
  lattice: Lattice;
  /** Whether this is a quick look, for which the profiles may be as coarse as the cells allow. */
  rough: boolean;
}

/** Longer profiles take a longer step, which bounds the terrain held in memory. */
const MOST_STEPS = 4000;

export async function planRaster(run: Run, platform: Platform, scope: Scope): Promise<Plan> {
  const { radiusKm, cellM, lattice, rough } = scope;
  const { radar, bounds, moving } = platform;
  if (radiusKm > polarLimitKm(platform)) {
    throw new InputError(
      `${radiusKm} km from ${radar.name} passes ${MOST_LATITUDE_DEG}° of latitude, where no map is drawn; give at most ${Math.floor(polarLimitKm(platform))}`,
      "area.radiusKm",
    );
  }
  const channel = channelAround(run, platform, radiusKm);
  const profileStepM = await profileStepAround(run, platform, radiusKm);
  const byAir = isAirPath(channel, flies(radar));
  // From the air, ground is seen at a steep angle, and fine relief matters less.
  const stepFor = (workCellM: number): number =>
    Math.max(profileStepM, (1000 * radiusKm) / MOST_STEPS, rough ? workCellM / 4 : byAir ? workCellM / 2 : 0);
  const workCellFor = (spacingKm: number): number => cellM * Math.max(1, Math.round((250 * spacingKm) / cellM));
  const fanFor = (spacingKm: number): Fan => fanOf(radiusKm, workCellFor(spacingKm), stepFor(workCellFor(spacingKm)));

  const reachKm = Math.min(radiusKm, clearReachKm(radar, run.study.transmitter, channel, run.study.criterionDb));
  const spacingKm = moving ? chooseSpacingKm(platform, { reachKm, cellM, rough, byAir, fanFor }) : 0;
  const stances = platform.motion.stancesAt(spacingKm);
  const workCellM = workCellFor(stances.spacingKm);
  const coarseness = workCellM / cellM;
  const drawn = boundsAround(bounds, radiusKm + (moving ? stances.slackKm + (3 * workCellM) / 1000 : 0));
  const { origin, cellWidthDeg, cellHeightDeg } = lattice;
  return {
    platform,
    radiusKm,
    channel,
    stances,
    workCellM,
    fan: fanFor(stances.spacingKm),
    workGrid: gridOver(
      { origin, cellWidthDeg: coarseness * cellWidthDeg, cellHeightDeg: coarseness * cellHeightDeg },
      drawn,
    ),
    grid: gridOver(lattice, drawn),
    stepM: stepFor(workCellM),
    stopAtGaps: run.study.terrain.gaps !== "sea-level",
  };
}

export function loadGround({ surroundings }: Run, { stances, radiusKm, stepM }: Plan): Promise<Ground> {
  const centres = new Set(stances.list.map(({ position }) => position));
  return surroundings.load(
    [...centres].map((centre) => ({ centre, radiusKm })),
    stepM,
  );
}

export function profileStepAround({ surroundings }: Run, { motion }: Platform, radiusKm: number): Promise<number> {
  const every = Math.ceil(motion.spots.length / 200);
  const some = motion.spots.filter((_, index) => index % every === 0);
  return surroundings.profileStepM(some.map(({ position }) => ({ centre: position, radiusKm })));
}

export function polarLimitKm({ bounds }: Platform): number {
  return 111 * (MOST_LATITUDE_DEG - Math.max(bounds[3], -bounds[1]));
}

export function boundsAround([west, south, east, north]: Bounds, radiusKm: number): Bounds {
  const corners: LonLat[] = [
    [west, south],
    [west, north],
    [east, south],
    [east, north],
  ];
  return enclosing(corners.map((corner) => discBounds(corner, radiusKm)));
}

/** A sweep needs one ΔN and one N0, so from maps it takes the highest at any path's centre, which lose the least. */
export function channelAround({ study, climateAt }: Run, { bounds, centre }: Platform, radiusKm: number): Channel {
  const places: LonLat[] = [centre, [bounds[0], bounds[1]], [bounds[2], bounds[3]]];
  const midpoints = places.flatMap((place) =>
    [0.25, 0.5].flatMap((share) =>
      Array.from({ length: 16 }, (_, i) => destination(place, 22.5 * i, share * radiusKm)),
    ),
  );
  const climates = [...places, ...midpoints].map(climateAt);
  return channelOf(study, study.transmitter, {
    deltaN: Math.max(...climates.map(({ deltaN }) => deltaN)),
    n0: Math.max(...climates.map(({ n0 }) => n0)),
  });
}
