import {
  type Course,
  courseBetween,
  type LonLat,
  metresPerDegree,
  RADIANS_PER_DEGREE,
  Track,
  wrapDeg,
} from "../../../terrain/geodesy.js";
import { fillProfile, hasClutter, isThinned } from "../../../terrain/profile.js";
import type { RayProfile } from "../../propagation/bullington-sweep.js";
import type { EvenPath } from "../../propagation/p452/even-path.js";
import { NEAREST_KM } from "../scene/channel.js";
import type { Ground } from "../scene/surroundings.js";

/** The ground from a radar to a site, at an even step. */
export interface PathProfile extends RayProfile {
  course: Course;
  stepKm: number;
  middle: LonLat;
  /** The first place on land without heights. */
  gapAt?: LonLat;
  /** P.452's analysis of it, kept for when the path is traced again. */
  analysed?: EvenPath;
}

/** On the equator, one cubic keeps within a centimetre of a geodesic this long. Nearer a pole it must be shorter. */
const LONGEST_CUBIC_KM = 140;
const SLAB_BYTES = 2 ** 17;

let track = new Track(0);
let slab = { buffer: new ArrayBuffer(0), used: 0 };

export function readProfile(
  { window, recipe }: Pick<Ground, "window"> & { recipe: { stepM: number } },
  from: LonLat,
  to: LonLat,
  course: Course = courseBetween(from, to),
): PathProfile {
  const steps = Math.max(3, Math.ceil((1000 * course.distanceKm) / recipe.stepM));
  const stepKm = Math.max(NEAREST_KM, course.distanceKm) / steps;
  if (track.longitudes.length <= steps) track = new Track(2 * steps);
  const longestKm = LONGEST_CUBIC_KM * Math.cos(Math.max(Math.abs(from[1]), Math.abs(to[1])) * RADIANS_PER_DEGREE) ** 2;
  if (course.distanceKm > NEAREST_KM && course.distanceKm < longestKm) layCubic(from, to, course, steps);
  else track.lay(from, course.azimuthDeg, stepKm, steps + 1);
  const { longitudes, latitudes } = track;
  const mean = (values: Float64Array): number => (values[steps >> 1] + values[(steps + 1) >> 1]) / 2;
  const profile: PathProfile = {
    course,
    heightsM: carved(Float64Array, steps + 1),
    zones: carved(Uint8Array, steps + 1),
    clutterM: hasClutter(window) ? carved(Float64Array, steps + 1) : undefined,
    liftsM: isThinned(window) ? carved(Float64Array, steps + 1) : undefined,
    stepKm,
    middle: [mean(longitudes), mean(latitudes)],
    gapAt: undefined,
    analysed: undefined,
  };
  const gapIndex = fillProfile(window, track, profile);
  if (gapIndex >= 0) profile.gapAt = [longitudes[gapIndex], latitudes[gapIndex]];
  return profile;
}

/** A new array, cut from a slab: a buffer for each would take longer to allocate and free than to fill. */
function carved<Values>(
  Kind: { new (buffer: ArrayBuffer, offset: number, length: number): Values; BYTES_PER_ELEMENT: number },
  length: number,
): Values {
  const bytes = 8 * Math.ceil((length * Kind.BYTES_PER_ELEMENT) / 8);
  if (slab.used + bytes > slab.buffer.byteLength)
    slab = { buffer: new ArrayBuffer(Math.max(SLAB_BYTES, bytes)), used: 0 };
  slab.used += bytes;
  return new Kind(slab.buffer, slab.used - bytes, length);
}

/** Lays the track along the cubic that has the geodesic's place and direction at both ends. */
function layCubic(from: LonLat, to: LonLat, course: Course, steps: number): void {
  const lengthM = 1000 * course.distanceKm;
  const [start, end] = [metresPerDegree(from[1]), metresPerDegree(to[1])];
  const [out, back] = [course.azimuthDeg * RADIANS_PER_DEGREE, course.backAzimuthDeg * RADIANS_PER_DEGREE];
  const fill = (values: Float64Array, first: number, change: number, firstSlope: number, lastSlope: number): void => {
    const cubic = (firstSlope + lastSlope - 2 * change) / steps ** 3;
    const quadratic = (3 * change - 2 * firstSlope - lastSlope) / steps ** 2;
    // By differences, which needs no multiplication.
    let gone = 0;
    let step = firstSlope / steps + quadratic + cubic;
    let bend = 2 * quadratic + 6 * cubic;
    for (let i = 0; i <= steps; i++) {
      values[i] = first + gone;
      gone += step;
      step += bend;
      bend += 6 * cubic;
    }
  };
  const [eastward, northward] = [wrapDeg(to[0] - from[0]), to[1] - from[1]];
  fill(
    track.longitudes,
    from[0],
    eastward,
    (lengthM * Math.sin(out)) / start.east,
    (-lengthM * Math.sin(back)) / end.east,
  );
  fill(
    track.latitudes,
    from[1],
    northward,
    (lengthM * Math.cos(out)) / start.north,
    (-lengthM * Math.cos(back)) / end.north,
  );
  track.count = steps + 1;
}
