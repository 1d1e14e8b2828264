import { type Bounds, destination, discBounds, enclosing, type LonLat } from "../../../terrain/geodesy.js";
import { InputError } from "../../../terrain/input-error.js";
import type { Reach } from "../../../terrain/window.js";
import type { Transmitter } from "../../radio/stations.js";
import { evenStates } from "../motion/motion.js";
import { MOST_LATITUDE_DEG, type Platform } from "../motion/platform.js";
import type { RadarStates } from "../motion/radar-state.js";
import { type Grid, gridOver, type Lattice } from "../raster/grid.js";
import type { Runner } from "../raster/runner.js";
import { channelOf, type PropagationChannel } from "../scene/channel.js";
import type { EngineOptions } from "../scene/run-options.js";
import type { Setting } from "../scene/setting.js";

export interface MapOptions extends EngineOptions {
  /** Where the rays are traced; on this thread by default. */
  runner?: Runner;
}

/** What every step in drawing a study's zones shares. */
export interface Run extends Setting {
  options: MapOptions;
  /** Whether this is a quick look, on coarser cells and from fewer positions. */
  draft: boolean;
  /**
   * Set for a row of a separation table, which needs only the zone's figures. These are the transmitters of all the
   * rows that have the same rays, its own among them.
   */
  rows?: Transmitter[];
}

/** How one radar's raster is to be computed. */
export interface Plan {
  platform: Platform;
  radiusKm: number;
  channel: PropagationChannel;
  /** The positions from which rays are traced first. */
  radarStates: RadarStates;
  /** Close-set positions that give the map its shape: it covers all within the radius, plus their slack, of these. */
  cover: RadarStates;
  cellM: number;
  grid: Grid;
  stopAtGaps: boolean;
}

/** The ratio of top to floor in a map's first altitude layers. They may be thick, as they are divided later. */
export const MAP_ALTITUDE_RATIO = 3;
const FEWEST_FIRST_PLACES = 9;
const MOST_FIRST_PLACES = 64;
const MOST_GIVEN_STATES = 5000;
const COVER_PLACES = 300;

export function planRaster(run: Run, platform: Platform, radiusKm: number, cellM: number, lattice: Lattice): Plan {
  const { radar, bounds, motion } = platform;
  if (radiusKm > polarLimitKm(platform)) {
    throw new InputError(
      `${radiusKm} km from ${radar.name} passes ${MOST_LATITUDE_DEG}° of latitude, where no map is drawn; give at most ${Math.floor(polarLimitKm(platform))}`,
      "area.radiusKm",
    );
  }
  const cover = evenStates(motion, cellM / 1000, COVER_PLACES, Infinity);
  return {
    platform,
    radiusKm,
    channel: channelAround(run, platform, radiusKm),
    radarStates: firstStates(platform, radiusKm, cellM, run.draft),
    cover,
    cellM,
    grid: gridOver(lattice, boundsAround(bounds, radiusKm + 2 * cover.slackKm)),
    stopAtGaps: run.study.terrain.gaps !== "sea-level",
  };
}

/** Positions `spacingKm` apart if that is given. Otherwise, or in a draft, 9 to 64, by the route's or area's size. */
function firstStates(platform: Platform, radiusKm: number, cellM: number, draft: boolean): RadarStates {
  const { radar, field, motion, layers } = platform;
  if (radar.spacingKm === undefined || draft) {
    const places = Math.min(MOST_FIRST_PLACES, Math.max(FEWEST_FIRST_PLACES, motion.placesAt(radiusKm / 2)));
    return evenStates(motion, cellM / 1000, places, MAP_ALTITUDE_RATIO);
  }
  const count = motion.placesAt(radar.spacingKm) * layers;
  if (count <= MOST_GIVEN_STATES) return motion.statesAt(radar.spacingKm, MAP_ALTITUDE_RATIO);
  throw new InputError(
    `${radar.spacingKm} km takes about ${count} positions, and the limit is ${MOST_GIVEN_STATES}; widen it`,
    `${field}.spacingKm`,
  );
}

export function placesOf({ list }: RadarStates): LonLat[] {
  return [...new Set(list.map(({ position }) => position))];
}

export function discsAround(radarStates: RadarStates, radiusKm: number): Reach[] {
  return placesOf(radarStates).map((centre) => ({ centre, radiusKm }));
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

/** A map uses one ΔN and one N0. From the ITU's maps it takes the highest at any path's centre, for the least loss. */
export function channelAround(
  { study, climateAt }: Run,
  { bounds, centre }: Platform,
  radiusKm: number,
): PropagationChannel {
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
