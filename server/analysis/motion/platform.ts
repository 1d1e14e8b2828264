import { about, type Caveat } from "../../../terrain/caveat.js";
import { type Bounds, enclosing, type LonLat } from "../../../terrain/geodesy.js";
import { InputError } from "../../../terrain/input-error.js";
import { altitudeSpanM, type Radar } from "../../radio/stations.js";
import type { Study } from "../../study/schema.js";
import type { Surroundings } from "../scene/surroundings.js";
import { areaMotion } from "./area-motion.js";
import { altitudeLayers, type Checkpoint, statesFor, unwrapped } from "./checkpoint.js";
import type { Motion } from "./motion.js";
import { routeMotion } from "./route-motion.js";
import { checkSiting } from "./siting.js";

/** A radar, checked against the ground wherever it can be. */
export interface Platform {
  radar: Radar;
  /** The radar's key in the study, such as `radars[0]`. */
  field: string;
  motion: Motion;
  moving: boolean;
  bounds: Bounds;
  /** Its position, or the middle of its bounds. */
  centre: LonLat;
  /** The antenna at its highest, above sea level. */
  topAltitudeM: number;
  /** The most layers of altitude that any one place needs. */
  layers: number;
  caveats: Caveat[];
}

/** A grid of longitude and latitude cannot hold a pole, and is badly stretched near one. */
export const MOST_LATITUDE_DEG = 88;

/** Longitudes are kept within 180° of the first radar's, so that a study may cross the antimeridian. */
export async function placeRadars(study: Study, surroundings: Surroundings): Promise<Platform[]> {
  const { position, route, operatingArea } = study.radars[0];
  const nearLongitude = (position ?? route?.coordinates[0] ?? operatingArea!.coordinates[0][0])[0];
  const platforms: Platform[] = [];
  for (const [index, radar] of study.radars.entries()) {
    const field = `radars[${index}]`;
    const motion = await motionOf(radar, nearLongitude, field);
    const bounds = enclosing(motion.checkpoints.map(({ position: [lon, lat] }) => [lon, lat, lon, lat]));
    if (Math.max(bounds[3], -bounds[1]) >= MOST_LATITUDE_DEG) {
      throw new InputError(
        `lies beyond ${MOST_LATITUDE_DEG}° of latitude, where no map is drawn`,
        `${field}.${motion.key}`,
      );
    }
    const ground = await surroundings.load(motion.reaches);
    const caveats = checkSiting({ study, radar, field, motion, ground, extents: surroundings.extents });
    const spanM = altitudeSpanM(radar);
    platforms.push({
      radar,
      field,
      motion,
      bounds,
      moving: motion.key !== "position",
      centre: [(bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2],
      topAltitudeM:
        spanM?.[1] ??
        motion.checkpoints.reduce((top, checkpoint) => Math.max(top, checkpoint.groundM), -Infinity) + radar.heightM!,
      layers: radar.altitudeRangeM === undefined ? 1 : altitudeLayers(...radar.altitudeRangeM).length,
      caveats: about(radar.name, caveats),
    });
  }
  return platforms;
}

/** A platform's motion on another thread, from its checkpoints as they were after the check against the ground. */
export async function restoredMotion(radar: Radar, field: string, checkpoints: Checkpoint[]): Promise<Motion> {
  const motion = await motionOf(radar, checkpoints[0].position[0], field);
  motion.checkpoints.length = 0;
  for (const checkpoint of checkpoints) motion.checkpoints.push(checkpoint);
  return motion;
}

async function motionOf(radar: Radar, nearLongitude: number, field: string): Promise<Motion> {
  if (radar.route !== undefined) return routeMotion(radar, radar.route, nearLongitude);
  if (radar.operatingArea !== undefined) return areaMotion(radar, radar.operatingArea, nearLongitude, field);
  const position = unwrapped(radar.position!, nearLongitude);
  const checkpoint: Checkpoint = { position, altitudesM: altitudeSpanM(radar), groundM: NaN };
  return {
    key: "position",
    checkpoints: [checkpoint],
    checkpointSpacingKm: 0,
    reaches: [{ centre: position, radiusKm: 0.05 }],
    placesAt: () => 1,
    statesAt: () => ({ list: statesFor(radar, checkpoint, []), spacingKm: 0, slackKm: 0 }),
    segmentOf: (radarState) => ({ radarState, slackKm: 0, parts: () => [], positions: () => [radarState] }),
    anyAt: () => statesFor(radar, checkpoint, [])[0],
  };
}
