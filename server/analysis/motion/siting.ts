import { type Caveat, caveat } from "../../../terrain/caveat.js";
import { type Bounds, courseBetween, enclosing, type LonLat } from "../../../terrain/geodesy.js";
import { InputError } from "../../../terrain/input-error.js";
import { rounded } from "../../../terrain/numbers.js";
import { groundAt } from "../../../terrain/profile.js";
import { SEA } from "../../../terrain/surface.js";
import type { Radar } from "../../radio/stations.js";
import { CARRIERS } from "../../radio/table-1/systems.js";
import type { Study } from "../../study/schema.js";
import { type Ground, MissingTerrainError } from "../scene/surroundings.js";
import { boundsText, placeText, wrapped } from "../scene/wording.js";
import { type Checkpoint, isShip, unwrapped } from "./checkpoint.js";
import { liftGroundRuns } from "./ground-runs.js";
import type { Motion } from "./motion.js";
import type { RouteCheckpoint } from "./route-checkpoint.js";

interface Siting {
  study: Study;
  radar: Radar;
  field: string;
  motion: Motion;
  ground: Ground;
  extents: Bounds[];
}

/** With no radius given, terrain farther off than this plays no part in a study. */
const FAR_KM = 500;

/** Reads the ground under each checkpoint. Throws if the radar cannot be there; returns caveats for likely mistakes. */
export function checkSiting(siting: Siting): Caveat[] {
  const { radar, field, motion, ground } = siting;
  const ashore = new Set<Checkpoint>();
  const uncharted = new Set<Checkpoint>();
  for (const checkpoint of motion.checkpoints) {
    const { heightM, zone, missing } = groundAt(ground.window, checkpoint.position);
    checkpoint.groundM = heightM;
    if (zone !== SEA) ashore.add(checkpoint);
    if (missing) uncharted.add(checkpoint);
  }
  const carrier = radar.system === undefined ? undefined : CARRIERS[radar.system];
  const sails = isShip(radar);
  const caveats = checkNearTerrain(siting, carrier === "land" && radar.heightM !== undefined);
  if (sails && motion.key !== "position") caveats.push(...keepAfloat(siting, ashore));
  const offTerrain = motion.checkpoints.find((checkpoint) => uncharted.has(checkpoint));
  if (offTerrain !== undefined && siting.study.terrain.gaps !== "sea-level") throw outsideTerrain(siting, offTerrain);

  if (radar.heightM === undefined) caveats.push(...liftGroundRuns(radar, motion, field), ...checkAloft(siting));
  else if (sails && motion.key === "position" && ashore.size > 0) {
    caveats.push(
      caveat(
        "ship-on-land",
        "may-understate",
        `System ${radar.system} is a ship's radar, but ${placeText(motion.checkpoints[0].position)} is on land.`,
        `${field}.position`,
      ),
    );
  } else if (carrier === "land" && ashore.size < motion.checkpoints.length) {
    const afloat = motion.checkpoints.find((checkpoint) => !ashore.has(checkpoint))!;
    caveats.push(
      caveat(
        "land-radar-at-sea",
        "note",
        `System ${radar.system} is a land radar, but ${placeText(afloat.position)} is at sea.`,
        `${field}.${motion.key}`,
      ),
    );
  }
  return caveats;
}

/** Within about a metre. */
function isWithin(place: LonLat, extents: Bounds[]): boolean {
  return extents.some(([west, south, east, north]) => {
    const [longitude, latitude] = unwrapped(place, (west + east) / 2);
    return Math.max(west - longitude, longitude - east, south - latitude, latitude - north) < 1e-5;
  });
}

function distanceToKm(place: LonLat, extents: Bounds[]): number {
  return extents.reduce((least, [west, south, east, north]) => {
    const [longitude, latitude] = unwrapped(place, (west + east) / 2);
    const nearest: LonLat = [Math.min(east, Math.max(west, longitude)), Math.min(north, Math.max(south, latitude))];
    return Math.min(least, courseBetween(place, nearest).distanceKm);
  }, Infinity);
}

/** Names a typing mistake, such as a wrong sign, without which the place would be on the terrain. */
export function likelySlip(place: LonLat, extents: Bounds[]): string | undefined {
  const [lon, lat] = wrapped(place);
  const slips: [string, LonLat][] = [
    ["longitude and latitude look swapped", [lat, lon]],
    ["the longitude looks to have the wrong sign (west is negative)", [-lon, lat]],
    ["the latitude looks to have the wrong sign (south is negative)", [lon, -lat]],
    ["both look to have the wrong sign (west and south are negative)", [-lon, -lat]],
    ["longitude and latitude look swapped, and west is negative", [-lat, lon]],
  ];
  const isOnTerrain = (at: LonLat): boolean => Math.abs(at[1]) <= 90 && isWithin(at, extents);
  const slip = isOnTerrain(place) ? undefined : slips.find(([, mended]) => isOnTerrain(mended));
  return slip && `${slip[0]}, so try ${placeText(slip[1])}`;
}

function outsideTerrain({ field, motion, extents }: Siting, checkpoint: Checkpoint): InputError {
  const advice = 'add a DEM of that ground, or "copernicus-90", to terrain.sources';
  let message = `is on land, and the study has no terrain; ${advice}`;
  if (isWithin(checkpoint.position, extents)) message = `is in a gap in the terrain; ${advice}`;
  else if (extents.length > 0) {
    const cause =
      likelySlip(checkpoint.position, extents) ?? `positions are [longitude, latitude]; if it is right, ${advice}`;
    message = `is outside the terrain, which covers ${boundsText(enclosing(extents))}; ${cause}`;
  }
  return new MissingTerrainError(`${placeText(checkpoint.position)} ${message}`, `${field}.${motion.key}`);
}

/** A mistyped position may fall in the ocean, where no terrain is missing and the map would look right. */
function checkNearTerrain(siting: Siting, belongsOnLand: boolean): Caveat[] {
  const { study, radar, motion, extents } = siting;
  const [first] = motion.checkpoints;
  const reachKm = study.area.radiusKm ?? FAR_KM;
  const some = motion.checkpoints.filter((_, index) => index % 50 === 0);
  if (extents.length === 0 || some.some(({ position }) => distanceToKm(position, extents) <= reachKm)) return [];
  const custom = radar.system === undefined && radar.heightM !== undefined && study.radars.length === 1;
  const mustBeOnTerrain = (belongsOnLand || custom) && study.terrain.gaps !== "sea-level";
  if (mustBeOnTerrain || likelySlip(first.position, extents) !== undefined) throw outsideTerrain(siting, first);
  return [
    caveat(
      "terrain-far-away",
      "may-understate",
      `None of the terrain, which covers ${boundsText(enclosing(extents))}, is within ${reachKm} km of it.`,
      "terrain.sources",
    ),
  ];
}

function whereOn({ key }: Motion, checkpoint: Checkpoint): string {
  if (key !== "route") return placeText(checkpoint.position);
  const { alongKm, leg } = checkpoint as RouteCheckpoint;
  return `${placeText(checkpoint.position)}, ${rounded(alongKm, 1)} km along the route, between its points ${leg + 1} and ${leg + 2}`;
}

function keepAfloat({ field, motion }: Siting, ashore: Set<Checkpoint>): Caveat[] {
  const [first] = ashore;
  if (first === undefined) return [];
  if (motion.key === "route") {
    throw new InputError(
      `the ship runs over land at ${whereOn(motion, first)}; keep the route at sea`,
      `${field}.route`,
    );
  }
  if (ashore.size === motion.checkpoints.length) {
    throw new InputError("is all on land, where a ship cannot be", `${field}.operatingArea`);
  }
  motion.checkpoints = motion.checkpoints.filter((checkpoint) => !ashore.has(checkpoint));
  return [
    caveat(
      "area-holds-land",
      "note",
      `The ship keeps to the sea in its operating area, which also holds land, as at ${placeText(first.position)}.`,
      `${field}.operatingArea`,
    ),
  ];
}

function checkAloft({ radar, field, motion }: Siting): Caveat[] {
  const buried = motion.checkpoints.find(({ altitudesM, groundM }) => altitudesM![1] <= groundM);
  if (buried !== undefined) {
    const key =
      radar.altitudeM !== undefined ? "altitudeM" : radar.altitudeRangeM !== undefined ? "altitudeRangeM" : "route";
    throw new InputError(
      `${rounded(buried.altitudesM![1], 1)} m is not above the ground, which is ${rounded(buried.groundM, 1)} m above sea level at ${whereOn(motion, buried)}; an altitude is above sea level, and heightM above the ground`,
      `${field}.${key}`,
    );
  }
  const grazing = motion.checkpoints.find(({ altitudesM, groundM }) => altitudesM![0] < groundM);
  if (grazing === undefined) return [];
  return [
    caveat(
      "ground-in-band",
      "note",
      `The ground rises into the altitude band, as at ${placeText(grazing.position)}; only the air above it is flown.`,
      `${field}.altitudeRangeM`,
    ),
  ];
}
