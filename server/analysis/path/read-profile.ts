import { type Course, courseBetween, type LonLat, Track } from "../../../terrain/geodesy.js";
import { fillProfile, hasClutter, isThinned } from "../../../terrain/profile.js";
import type { RayReader } from "../../../terrain/ray-reader.js";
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

const LAYERS = ["heightsM", "zones", "clutterM", "liftsM"] as const;
const SLAB_BYTES = 2 ** 17;

let ownTrack = new Track(0);
let slab = { buffer: new ArrayBuffer(0), used: 0 };

/** With a `reader` of the same window, paths that cross the same ground are read several times as fast. */
export function readProfile(
  { window, recipe }: Pick<Ground, "window"> & { recipe: { stepM: number } },
  from: LonLat,
  to: LonLat,
  course: Course = courseBetween(from, to),
  reader?: RayReader,
): PathProfile {
  const steps = Math.max(3, Math.ceil((1000 * course.distanceKm) / recipe.stepM));
  const stepKm = Math.max(NEAREST_KM, course.distanceKm) / steps;
  if (ownTrack.longitudes.length <= steps) ownTrack = new Track(2 * steps);
  const track = (reader?.track ?? ownTrack).lay(from, course.azimuthDeg, stepKm, steps + 1);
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
  const gapIndex = reader === undefined ? fillProfile(window, track, profile) : reader.read();
  if (reader !== undefined) for (const key of LAYERS) profile[key]?.set(reader.profile[key]!.subarray(0, steps + 1));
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
