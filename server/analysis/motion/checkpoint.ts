import { type LonLat, wrapDeg } from "../../../terrain/geodesy.js";
import type { Radar } from "../../radio/stations.js";
import { CARRIERS } from "../../radio/table-1/systems.js";
import type { Stance } from "./radar-state.js";

/** One of the close-set places at which a radar's position, route or area is checked against the ground. */
export interface Spot {
  position: LonLat;
  /** The band in which an aircraft is here. */
  altitudesM?: readonly [number, number];
  /** Filled in once the terrain is read. */
  groundM: number;
}

/** The same place, with its longitude within 180° of another's. */
export function unwrapped([longitude, latitude]: readonly number[], nearLongitude: number): LonLat {
  const apart = longitude - nearLongitude;
  return [Math.abs(apart) > 180 ? nearLongitude + wrapDeg(apart) : longitude, latitude];
}

export function isShip({ system, heightM }: Radar): boolean {
  return system !== undefined && CARRIERS[system] === "ship" && heightM !== undefined;
}

const ALTITUDE_RATIO = 1.3;
const THINNEST_LAYER_M = 30;

/** Cuts a band into layers, each flown at its top, which is at most `ratio` times its floor. */
export function layersOf(
  lowM: number,
  highM: number,
  ratio: number = ALTITUDE_RATIO,
): { levelM: number; sinkM: number }[] {
  const layers = [];
  for (let levelM = highM; ;) {
    const floorM = Math.max(lowM, Math.min(levelM / ratio, levelM - THINNEST_LAYER_M));
    layers.push({ levelM, sinkM: levelM - floorM });
    if (floorM === lowM) return layers;
    levelM = floorM;
  }
}

/** The radar at one place, standing for no other. */
export function heldAt({ heightM }: Radar, position: LonLat, altitudeM: number | undefined): Stance {
  return { position, flies: heightM === undefined, levelM: heightM ?? altitudeM!, sinkM: 0 };
}

/** The spot from which a vehicle sees farthest, if one is higher than the others. */
export function summitOf<One extends Spot>({ heightM }: Radar, spots: One[]): One[] {
  if (heightM === undefined || spots.length === 0) return [];
  const summit = spots.reduce((a, b) => (b.groundM > a.groundM ? b : a));
  return spots.some(({ groundM }) => groundM < summit.groundM) ? [summit] : [];
}

/** A vehicle may cross a hilltop between two stances, so each is raised to the highest ground near it. */
export function surfaceStance({ heightM }: Radar, position: LonLat, groundM: number, aroundM: number[]): Stance {
  const highestM = aroundM.reduce((a, b) => Math.max(a, b), groundM);
  const lowestM = aroundM.reduce((a, b) => Math.min(a, b), groundM);
  return { position, flies: false, levelM: heightM! + highestM - groundM, sinkM: highestM - lowestM };
}

/** The stances at one spot that stand for all the spots around it. */
export function stancesFor(radar: Radar, centre: Spot, around: readonly Spot[], altitudeRatio?: number): Stance[] {
  const { position } = centre;
  const highest = (of: (spot: Spot) => number): number =>
    around.reduce((top, spot) => Math.max(top, of(spot)), of(centre));
  if (radar.heightM !== undefined)
    return [
      surfaceStance(
        radar,
        position,
        centre.groundM,
        around.map((spot) => spot.groundM),
      ),
    ];
  const lowM = -highest((spot) => -Math.max(spot.groundM, spot.altitudesM![0]));
  const highM = highest((spot) => spot.altitudesM![1]);
  return layersOf(lowM, highM, altitudeRatio).map((layer) => ({ position, flies: true, ...layer }));
}
