import { courseBetween, destination, wrapDeg } from "../../../terrain/geodesy.js";
import { type Radar, type Route, routeAltitudesM } from "../../radio/stations.js";
import { stancesFor, unwrapped } from "./checkpoint.js";
import type { Motion } from "./motion.js";
import type { Stance } from "./radar-state.js";
import { courseOver, facingsOf, type RouteSpot } from "./route-checkpoint.js";
import { anyOnRoute, routeVicinity } from "./route-segment.js";

const SPOT_SPACING_KM = 0.05;
const MOST_SPOTS = 40_000;

/** A route's legs are geodesics, and its altitude changes evenly along each. */
export function routeMotion(radar: Radar, { coordinates }: Route, nearLongitude: number): Motion {
  const points = [unwrapped(coordinates[0], nearLongitude)];
  for (const point of coordinates.slice(1)) points.push(unwrapped(point, points.at(-1)![0]));
  const legs = points.slice(1).map((to, leg) => ({ from: points[leg], to, ...courseBetween(points[leg], to) }));
  const lengthKm = legs.reduce((sum, { distanceKm }) => sum + distanceKm, 0);
  const spotSpacingKm = Math.max(Math.min(SPOT_SPACING_KM, lengthKm / 200), lengthKm / MOST_SPOTS);
  const altitudesM = routeAltitudesM(radar);

  const spots: RouteSpot[] = [];
  let startKm = 0;
  let headingDeg = legs.find(({ distanceKm }) => distanceKm > 0)!.azimuthDeg;
  legs.forEach(({ from, distanceKm, azimuthDeg, backAzimuthDeg }, leg) => {
    // A leg of no length, such as a climb on the spot, keeps the heading.
    if (distanceKm > 0) headingDeg += wrapDeg(azimuthDeg - headingDeg);
    const veerDeg = distanceKm > 0 ? wrapDeg(backAzimuthDeg + 180 - azimuthDeg) : 0;
    const steps = Math.max(1, Math.ceil(distanceKm / spotSpacingKm));
    for (let step = 0; step <= steps; step++) {
      const share = step / steps;
      const altitudeM = altitudesM && altitudesM[leg] + share * (altitudesM[leg + 1] - altitudesM[leg]);
      spots.push({
        position: step === 0 ? from : destination(from, azimuthDeg, share * distanceKm),
        altitudesM: altitudeM === undefined ? undefined : [altitudeM, altitudeM],
        groundM: NaN,
        alongKm: startKm + share * distanceKm,
        headingDeg: headingDeg + share * veerDeg,
        leg,
      });
    }
    headingDeg += veerDeg;
    startKm += distanceKm;
  });

  const intervalsAt = (spacingKm: number): number =>
    Math.max(1, Math.ceil(lengthKm / Math.max(spacingKm, 2 * spotSpacingKm) - 1e-9));
  return {
    key: "route",
    spots,
    spotSpacingKm,
    reaches: legs.map(({ from, to }) => ({ from, to })),
    placesAt: (spacingKm) => intervalsAt(spacingKm) + 1,
    stancesAt(wantedKm, altitudeRatio) {
      const spacingKm = lengthKm / intervalsAt(wantedKm);
      const list = stancesAlong(radar, spots, spacingKm, spacingKm / 2 + spotSpacingKm, altitudeRatio);
      return { list, spacingKm, slackKm: (spacingKm + spotSpacingKm) / 2 };
    },
    vicinityOf: (stance, { slackKm }) => routeVicinity(radar, spots, stance, slackKm),
    anyAt: (spot, random) => anyOnRoute(radar, spots, spot as RouteSpot, random),
  };
}

function stancesAlong(
  radar: Radar,
  spots: RouteSpot[],
  spacingKm: number,
  aroundKm: number,
  altitudeRatio?: number,
): Stance[] {
  const stances: Stance[] = [];
  const lengthKm = spots.at(-1)!.alongKm;
  for (let k = 0, first = 0, end = 0; (k - 0.5) * spacingKm < lengthKm; k++) {
    const atKm = k * spacingKm;
    while (spots[first].alongKm < atKm - aroundKm) first++;
    while (end < spots.length && spots[end].alongKm <= atKm + aroundKm) end++;
    const around = spots.slice(first, end);
    const centre = around.reduce((a, b) => (Math.abs(b.alongKm - atKm) < Math.abs(a.alongKm - atKm) ? b : a));
    for (const astern of facingsOf(radar)) {
      const course = courseOver(radar, around, centre.alongKm, astern);
      stances.push(...stancesFor(radar, centre, around, altitudeRatio).map((stance) => ({ ...stance, course })));
    }
  }
  return stances;
}
