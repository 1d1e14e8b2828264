import { courseBetween, destination, type LonLat, RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import type { Reach } from "../../../terrain/window.js";
import { LONGEST_PATH_KM } from "../../propagation/least-loss.js";
import type { Study } from "../../study/schema.js";
import { likelySlip } from "../motion/siting.js";
import type { Surroundings } from "../scene/surroundings.js";
import { placeText } from "../scene/wording.js";
import { Faults, type Station } from "./gather-sites.js";
import { namesText } from "./notes.js";

const MOST_SINGLE_PATHS = 2000;
const WEDGES = 72;
const DISCS_IN_WEDGE = 10;

/** The ground under every path from `places` to `sites`. If the paths are many, discs cover them wedge by wedge. */
export function reachesBetween(centre: LonLat, places: LonLat[], sites: LonLat[], widthKm: number): Reach[] {
  if (places.length * sites.length <= MOST_SINGLE_PATHS) {
    return places
      .flatMap((from) => sites.map((to) => ({ from, to, widthKm })))
      .filter(({ from, to }) => courseBetween(from, to).distanceKm <= LONGEST_PATH_KM);
  }
  const roamKm = widthKm + places.reduce((far, place) => Math.max(far, courseBetween(centre, place).distanceKm), 0);
  const farthestKm = new Float64Array(WEDGES).fill(-1);
  for (const site of sites) {
    const { distanceKm, azimuthDeg } = courseBetween(centre, site);
    const wedge = Math.floor(azimuthDeg * (WEDGES / 360)) % WEDGES;
    if (distanceKm <= LONGEST_PATH_KM + roamKm) farthestKm[wedge] = Math.max(farthestKm[wedge], distanceKm);
  }
  // A path from any of the places stays within `roamKm` of the path from their centre.
  return [...farthestKm].flatMap((lengthKm, wedge) =>
    Array.from({ length: lengthKm < 0 ? 0 : DISCS_IN_WEDGE }, (_, disc) => {
      const stepKm = lengthKm / DISCS_IN_WEDGE;
      const halfWidthKm = (disc + 1) * stepKm * (180 / WEDGES) * RADIANS_PER_DEGREE;
      return {
        centre: destination(centre, (wedge + 0.5) * (360 / WEDGES), (disc + 0.5) * stepKm),
        radiusKm: 1.02 * (roamKm + Math.hypot(stepKm / 2, halfWidthKm)) + 0.05,
      };
    }),
  );
}

/** A site far from every radar is more likely misplaced than harmless. */
export function checkInRange(stations: Station[], { radars }: Study, { extents }: Surroundings): void {
  const places = radars.flatMap(({ position, route, operatingArea }) =>
    position
      ? [position]
      : (route?.coordinates ?? operatingArea!.coordinates[0]).map(([lon, lat]): LonLat => [lon, lat]),
  );
  const faults = new Faults();
  for (const station of stations) {
    const { name, position } = station.site;
    if (places.some((place) => courseBetween(place, position).distanceKm <= LONGEST_PATH_KM)) continue;
    const cause = likelySlip(position, extents) ?? "check the order and the signs of its coordinates, or take it out";
    faults.add(
      station,
      "position",
      `${namesText([name])} at ${placeText(position)} is over ${LONGEST_PATH_KM} km from every radar; ${cause}`,
    );
  }
  faults.refuse();
}
