import type { Radar } from "../radio/stations.js";
import type { Report } from "./fault.js";
import { inlineGeometry } from "./geometry/geometry.js";
import { HIGHEST_ALTITUDE_M, LOWEST_ALTITUDE_M } from "./quantities.js";
import type { RadarInput } from "./radar-schema.js";

const PLACES = ["position", "route", "operatingArea"] as const;
const HEIGHTS = ["heightM", "altitudeM", "altitudeRangeM"] as const;
type Place = (typeof PLACES)[number];

/** The one of position, route and operating area that a radar has; none if there is a fault. */
export function resolvePlace(given: Pick<RadarInput, Place>, report: Report): Pick<Radar, Place> {
  const [first, second] = PLACES.filter((key) => given[key] !== undefined);
  if (second !== undefined) report(second, `give ${first} or ${second}, not both`);
  else if (first === "position") return { position: given.position };
  else if (first === "route") return { route: inlineGeometry(given.route, first, report) };
  else if (first === "operatingArea") return { operatingArea: inlineGeometry(given.operatingArea, first, report) };
  else report("position", "is missing; give [longitude, latitude], or a route or an operatingArea in its place");
  return {};
}

/** Checks that a radar has exactly one kind of height, and that it suits the position, route or area. */
export function checkPlatform(radar: Radar, report: Report): void {
  const { position, route, operatingArea, altitudeRangeM, system } = radar;
  if ((position ?? route ?? operatingArea) === undefined) return;
  if (position !== undefined && radar.spacingKm !== undefined) {
    report("spacingKm", "does not apply to a radar at one position; remove it");
  }
  const [first, second] = HEIGHTS.filter((key) => radar[key] !== undefined);
  if (second !== undefined) {
    const meanings =
      first === "heightM" ? `heightM (above the surface) or ${second} (above sea level)` : `${first} or ${second}`;
    report(second, `give ${meanings}, not both`);
  } else if (altitudeRangeM !== undefined) {
    const [low, high] = altitudeRangeM;
    if (operatingArea === undefined) report("altitudeRangeM", "applies only to an operatingArea; give altitudeM here");
    else if (low > high) report("altitudeRangeM", `runs backward; write [${high}, ${low}]`);
  } else if (first === undefined && route?.coordinates.some((point) => point[2])) {
    checkRouteAltitudes(route.coordinates, report);
  } else if (first === undefined) {
    const why =
      route === undefined
        ? ""
        : ", and the route has no altitudes above sea level (a KML file's count only with the altitudeMode absolute, and a CSV file's only with m or ft in their heading)";
    const altitude = operatingArea === undefined ? "altitudeM" : "altitudeM or altitudeRangeM";
    if (system === undefined)
      report("heightM", `is missing${why}; give heightM (above the surface) or ${altitude} (above sea level)`);
    else
      report(
        "altitudeM",
        `is missing${why}; System ${system} flies, so give its ${altitude}, or heightM if it is on the ground`,
      );
  }
}

function checkRouteAltitudes(points: number[][], report: Report): void {
  const index = points.findIndex((point) => !(point[2] >= LOWEST_ALTITUDE_M && point[2] <= HIGHEST_ALTITUDE_M));
  if (index < 0) return;
  const [longitude, latitude, altitudeM] = points[index];
  const fault =
    altitudeM === undefined
      ? "has no altitude, though others have; give one at every point"
      : `has an altitude of ${altitudeM}, outside ${LOWEST_ALTITUDE_M} to ${HIGHEST_ALTITUDE_M} m; give altitudes in metres`;
  report("route", `the point [${longitude}, ${latitude}] ${fault}, or give altitudeM for the whole route`);
}
