import { courseBetween, type LonLat } from "../../../terrain/geodesy.js";
import { InputError } from "../../../terrain/input-error.js";
import type { TerrainWindow } from "../../../terrain/profile.js";
import { unwrapped } from "../motion/checkpoint.js";
import type { Surroundings } from "../scene/surroundings.js";

/** A wider backdrop, in steps of the terrain from its middle, would take longer to read than a short review takes. */
const MOST_STEPS = 1600;
/** The report's map is up to this many times as wide as it is high. */
const WIDEST_MAP = 1.85;

/**
 * The terrain around some places, for the relief on the report's map. The paths alone cover only strips of that map.
 * Undefined if it is too large, would have to be downloaded, or cannot be read: no result depends on it.
 */
export async function backdropOf(surroundings: Surroundings, places: LonLat[]): Promise<TerrainWindow | undefined> {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const place of places) {
    const [longitude, latitude] = unwrapped(place, places[0][0]);
    [west, east] = [Math.min(west, longitude), Math.max(east, longitude)];
    [south, north] = [Math.min(south, latitude), Math.max(north, latitude)];
  }
  const centre: LonLat = [(west + east) / 2, (south + north) / 2];
  const halfWidthKm = courseBetween(centre, [east, centre[1]]).distanceKm;
  const halfHeightKm = courseBetween(centre, [centre[0], north]).distanceKm;
  const radiusKm = 1 + 1.4 * Math.max(halfWidthKm, WIDEST_MAP * halfHeightKm);
  if (surroundings.downloads || 1000 * radiusKm > MOST_STEPS * surroundings.stepM) return undefined;
  try {
    return (await surroundings.load([{ centre, radiusKm }])).window;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
