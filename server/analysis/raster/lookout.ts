// In hills, a moving radar may see a place from only a few metres of its route, where a gap lines up. Tracing every
// such position is too slow, so each ray starts at a lookout: the place with the lowest horizon in its direction.
import { courseBetween, destination, type LonLat, Track } from "../../../terrain/geodesy.js";
import { fillProfile, groundAt, profileBuffers, type TerrainWindow } from "../../../terrain/profile.js";
import { CLUTTER_FREE_KM } from "../../propagation/bullington.js";
import { radarAltitudeM } from "../motion/radar-state.js";
import { mediumOf } from "../path/trace-path.js";
import type { SectorTask } from "./sector-task.js";

/** The horizon is sought over this share of the way to the target. */
const HORIZON_SHARE = 0.5;
/** The ground is read this many points at a time, since most places are soon found to be worse than the best. */
const BATCH = 16;
/** Rays that are this close together start from the same lookout. */
const SHARED_DEG = 0.1;

/** Where a ray starts, and its azimuth there. */
export type Start = (azimuthDeg: number) => [LonLat, number];

/** Starts each ray from the one of `places` that best sees the point `targetKm` away from the task's own position. */
export function fromLookouts(task: SectorTask, places: LonLat[], window: TerrainWindow, targetKm: number): Start {
  const { radarState, channel } = task;
  const { stepKm } = task.closerLook!;
  const points = BATCH * Math.ceil((HORIZON_SHARE * targetKm) / stepKm / BATCH) + 1;
  const track = new Track(points);
  const batch = { longitudes: new Float64Array(BATCH), latitudes: new Float64Array(BATCH), count: BATCH };
  const ground = profileBuffers(window, BATCH);
  const { heightsM, clutterM } = ground;
  const dropPerStep2 = (500 * stepKm ** 2) / mediumOf(channel).medianRadiusKm;
  const antennasM = places.map((place) => radarAltitudeM(radarState, groundAt(window, place).heightM));

  /** The slope of a place's horizon, in metres per step. The search stops once the slope reaches `enough`. */
  const horizonSlope = (place: number, enough: number): number => {
    const eastDeg = places[place][0] - radarState.position[0];
    const northDeg = places[place][1] - radarState.position[1];
    // No horizon is lower than the sea's.
    let slope = -2 * Math.sqrt(Math.max(0, antennasM[place]) * dropPerStep2);
    for (let first = 1; first < points && slope < enough; first += BATCH) {
      for (let k = 0; k < BATCH; k++) {
        const left = 1 - ((first + k) * stepKm) / targetKm;
        batch.longitudes[k] = track.longitudes[first + k] + left * eastDeg;
        batch.latitudes[k] = track.latitudes[first + k] + left * northDeg;
      }
      fillProfile(window, batch, ground);
      for (let k = 0, i = first; k < BATCH; k++, i++) {
        const topM = heightsM[k] + (clutterM !== undefined && i * stepKm >= CLUTTER_FREE_KM ? clutterM[k] : 0);
        slope = Math.max(slope, (topM - antennasM[place]) / i - dropPerStep2 * i);
      }
    }
    return slope;
  };

  let [best, foundAtDeg] = [0, -Infinity];
  return (azimuthDeg) => {
    if (azimuthDeg >= foundAtDeg + SHARED_DEG) {
      track.lay(radarState.position, (foundAtDeg = azimuthDeg), stepKm, points);
      // The last lookout is tried first: its horizon is probably low, so the other searches stop early.
      let lowest = horizonSlope(best, Infinity);
      for (let place = 0, last = best; place < places.length; place++) {
        const slope = place === last ? Infinity : horizonSlope(place, lowest);
        if (slope < lowest) [best, lowest] = [place, slope];
      }
    }
    const target = destination(radarState.position, azimuthDeg, targetKm);
    return [places[best], courseBetween(places[best], target).azimuthDeg];
  };
}
