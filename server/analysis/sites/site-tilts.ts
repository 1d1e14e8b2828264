// The tilts that need the ground's height: a link's, toward its far end, and those that may be the ground's height.
import { caveat } from "../../../terrain/caveat.js";
import { courseBetween, type LonLat, RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import { groundAt } from "../../../terrain/profile.js";
import { EARTH_RADIUS_KM } from "../../propagation/p452/conditions.js";
import type { Setting } from "../scene/setting.js";
import type { Station } from "./gather-sites.js";
import type { Notes } from "./notes.js";

/** Links are lined up for the median atmosphere. */
const EFFECTIVE_RADIUS_KM = (4 / 3) * EARTH_RADIUS_KM;
/** A link between masts is seldom steeper than this. */
const STEEP_DEG = 5;
/** How far a list's ground height may be from the DEM's. */
const SAME_GROUND_M = 15;

const DERIVED = caveat("site-tilt-derived", "note", "With no tilt given, aimed at the antenna at the link's far end");
const DROPPED = caveat(
  "site-tilt-is-ground",
  "may-overstate",
  'Each "elevation" is close to the ground\'s height in metres, so it is not taken as a tilt, and the beam is tilted at the radar. If it is a tilt, call its column "uptilt"',
);

const isLink = ({ site, transmitter }: Station): boolean =>
  site.elevationDeg === undefined &&
  site.heightM !== undefined &&
  site.farEnd?.heightM !== undefined &&
  transmitter.antenna.pattern !== "isotropic";

const isElevation = ({ site, origin }: Station): boolean =>
  site.elevationDeg !== undefined && /^(?!.*(angle|tilt)).*elev/i.test(origin.columns.elevationDeg ?? "");

export async function withSettledTilts(
  { surroundings }: Setting,
  stations: Station[],
  notes: Notes,
): Promise<Station[]> {
  const elevations = stations.filter(isElevation);
  const doubted =
    elevations.some(({ site }) => site.elevationDeg! > STEEP_DEG) &&
    elevations.every(({ site }) => site.elevationDeg! >= 0)
      ? elevations
      : [];
  const places = [
    ...doubted.map(({ site }) => site.position),
    ...stations.filter(isLink).flatMap(({ site }) => [site.position, site.farEnd!.position]),
  ];
  if (places.length === 0) return stations;
  const { window } = await surroundings.load(places.map((centre) => ({ centre, radiusKm: 0.05 })));
  const groundM = (place: LonLat): number => {
    const { heightM, missing } = groundAt(window, place);
    return missing ? NaN : heightM;
  };
  const areGround =
    doubted.length > 0 &&
    doubted.every(
      ({ site }) => Math.abs(site.elevationDeg! - groundM(site.position)) < SAME_GROUND_M && groundM(site.position) > 0,
    );

  return stations.map((station) => {
    const { site, transmitter } = station;
    if (areGround && isElevation(station)) {
      notes.add(DROPPED, site.name);
      return {
        ...station,
        site: { ...site, elevationDeg: undefined },
        transmitter: { ...transmitter, elevationDeg: undefined },
      };
    }
    if (!isLink(station)) return station;
    const far = site.farEnd!;
    const { distanceKm } = courseBetween(site.position, far.position);
    const aboveFootM = groundM(far.position) + far.heightM! - groundM(site.position);
    if (Number.isNaN(aboveFootM)) return station;
    const tiltDegAt = (heightM: number): number =>
      (Math.atan2((aboveFootM - heightM) / 1000, distanceKm) - distanceKm / (2 * EFFECTIVE_RADIUS_KM)) /
      RADIANS_PER_DEGREE;
    notes.add(DERIVED, site.name);
    return { ...station, tiltDegAt, transmitter: { ...transmitter, elevationDeg: tiltDegAt(site.heightM!) } };
  });
}
