import { type LonLat, wrapDeg } from "../../../terrain/geodesy.js";
import type { Radar } from "../../radio/stations.js";
import { CARRIERS } from "../../radio/table-1/systems.js";
import type { RadarState } from "./radar-state.js";

/** One of the closely spaced places at which a radar's position, route or area is checked against the ground. */
export interface Checkpoint {
  position: LonLat;
  /** An aircraft's lowest and highest altitude here. */
  altitudesM?: readonly [number, number];
  /** Filled in once the terrain is read. */
  groundM: number;
}

/** The same place, with its longitude moved to within 180° of `nearLongitude`. */
export function unwrapped([longitude, latitude]: readonly number[], nearLongitude: number): LonLat {
  const apart = longitude - nearLongitude;
  return [Math.abs(apart) > 180 ? nearLongitude + wrapDeg(apart) : longitude, latitude];
}

export function isShip({ system, heightM }: Radar): boolean {
  return system !== undefined && CARRIERS[system] === "ship" && heightM !== undefined;
}

const ALTITUDE_RATIO = 1.3;
const THINNEST_LAYER_M = 30;

/** Cuts a band into layers, each traced at its top. `ratio` is that of top to floor, except in thin layers. */
export function altitudeLayers(
  lowM: number,
  highM: number,
  ratio: number = ALTITUDE_RATIO,
): { levelM: number; levelRangeM: number }[] {
  const layers = [];
  for (let levelM = highM; ;) {
    const floorM = Math.max(lowM, Math.min(levelM / ratio, levelM - THINNEST_LAYER_M));
    layers.push({ levelM, levelRangeM: levelM - floorM });
    if (floorM === lowM) return layers;
    levelM = floorM;
  }
}

/** The radar at exactly one place and level. */
export function heldAt({ heightM }: Radar, position: LonLat, altitudeM: number | undefined): RadarState {
  return { position, flies: heightM === undefined, levelM: heightM ?? altitudeM!, levelRangeM: 0 };
}

/** The highest checkpoint, if one is higher than the others. */
export function summitOf<One extends Checkpoint>(checkpoints: One[]): One[] {
  if (checkpoints.length === 0) return [];
  const summit = checkpoints.reduce((a, b) => (b.groundM > a.groundM ? b : a));
  return checkpoints.some(({ groundM }) => groundM < summit.groundM) ? [summit] : [];
}

/** The lowest and the highest of some values, however many. */
export function extentOf(values: number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** A vehicle may cross a hilltop between two positions, so its antenna is raised as if on the highest ground nearby. */
export function surfaceState({ heightM }: Radar, position: LonLat, groundM: number, aroundM: number[]): RadarState {
  const [lowestM, highestM] = extentOf([groundM, ...aroundM]);
  return { position, flies: false, levelM: heightM! + highestM - groundM, levelRangeM: highestM - lowestM };
}

/** States at `centre` whose ranges of levels cover the radar at every checkpoint `around` it. */
export function statesFor(
  radar: Radar,
  centre: Checkpoint,
  around: readonly Checkpoint[],
  altitudeRatio?: number,
): RadarState[] {
  const { position } = centre;
  const highest = (of: (checkpoint: Checkpoint) => number): number =>
    around.reduce((top, checkpoint) => Math.max(top, of(checkpoint)), of(centre));
  if (radar.heightM !== undefined)
    return [
      surfaceState(
        radar,
        position,
        centre.groundM,
        around.map((checkpoint) => checkpoint.groundM),
      ),
    ];
  const lowM = -highest((checkpoint) => -Math.max(checkpoint.groundM, checkpoint.altitudesM![0]));
  const highM = highest((checkpoint) => checkpoint.altitudesM![1]);
  const highestGroundM = highest((checkpoint) => checkpoint.groundM);
  return altitudeLayers(lowM, highM, altitudeRatio).map((layer) => ({
    position,
    flies: true,
    ...layer,
    highestGroundM,
  }));
}
