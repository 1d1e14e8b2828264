import { courseBetween, destination, wrapDeg } from "../../../terrain/geodesy.js";
import { type Radar, type Route, routeAltitudesM } from "../../radio/stations.js";
import { statesFor, unwrapped } from "./checkpoint.js";
import type { Motion } from "./motion.js";
import type { RadarState } from "./radar-state.js";
import { courseOver, facingsOf, type RouteCheckpoint } from "./route-checkpoint.js";
import { anyOnRoute, routeSegment } from "./route-segment.js";

const CHECKPOINT_SPACING_KM = 0.05;
const MOST_CHECKPOINTS = 40_000;

/** A route's legs are geodesics, and its altitude changes evenly along each. */
export function routeMotion(radar: Radar, { coordinates }: Route, nearLongitude: number): Motion {
  const points = [unwrapped(coordinates[0], nearLongitude)];
  for (const point of coordinates.slice(1)) points.push(unwrapped(point, points.at(-1)![0]));
  const legs = points.slice(1).map((to, leg) => ({ from: points[leg], to, ...courseBetween(points[leg], to) }));
  const lengthKm = legs.reduce((sum, { distanceKm }) => sum + distanceKm, 0);
  const checkpointSpacingKm = Math.max(Math.min(CHECKPOINT_SPACING_KM, lengthKm / 200), lengthKm / MOST_CHECKPOINTS);
  const altitudesM = routeAltitudesM(radar);

  const checkpoints: RouteCheckpoint[] = [];
  let startKm = 0;
  let headingDeg = legs.find(({ distanceKm }) => distanceKm > 0)!.azimuthDeg;
  legs.forEach(({ from, distanceKm, azimuthDeg, backAzimuthDeg }, leg) => {
    // A leg of no length, such as a vertical climb, keeps the heading.
    if (distanceKm > 0) headingDeg += wrapDeg(azimuthDeg - headingDeg);
    const veerDeg = distanceKm > 0 ? wrapDeg(backAzimuthDeg + 180 - azimuthDeg) : 0;
    const steps = Math.max(1, Math.ceil(distanceKm / checkpointSpacingKm));
    for (let step = 0; step <= steps; step++) {
      const share = step / steps;
      const altitudeM = altitudesM && altitudesM[leg] + share * (altitudesM[leg + 1] - altitudesM[leg]);
      checkpoints.push({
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
    Math.max(1, Math.ceil(lengthKm / Math.max(spacingKm, 2 * checkpointSpacingKm) - 1e-9));
  return {
    key: "route",
    checkpoints,
    checkpointSpacingKm,
    reaches: legs.map(({ from, to }) => ({ from, to })),
    placesAt: (spacingKm) => intervalsAt(spacingKm) + 1,
    statesAt(wantedKm, altitudeRatio) {
      const spacingKm = lengthKm / intervalsAt(wantedKm);
      const list = statesAlong(radar, checkpoints, spacingKm, spacingKm / 2 + checkpointSpacingKm, altitudeRatio);
      return { list, spacingKm, slackKm: (spacingKm + checkpointSpacingKm) / 2 };
    },
    segmentOf: (radarState, { slackKm }) => routeSegment(radar, checkpoints, radarState, slackKm),
    anyAt: (checkpoint, random) => anyOnRoute(radar, checkpoints, checkpoint as RouteCheckpoint, random),
  };
}

function statesAlong(
  radar: Radar,
  checkpoints: RouteCheckpoint[],
  spacingKm: number,
  aroundKm: number,
  altitudeRatio?: number,
): RadarState[] {
  const radarStates: RadarState[] = [];
  const lengthKm = checkpoints.at(-1)!.alongKm;
  for (let k = 0, first = 0, end = 0; (k - 0.5) * spacingKm < lengthKm; k++) {
    const atKm = k * spacingKm;
    while (checkpoints[first].alongKm < atKm - aroundKm) first++;
    while (end < checkpoints.length && checkpoints[end].alongKm <= atKm + aroundKm) end++;
    const around = checkpoints.slice(first, end);
    const centre = around.reduce((a, b) => (Math.abs(b.alongKm - atKm) < Math.abs(a.alongKm - atKm) ? b : a));
    for (const astern of facingsOf(radar)) {
      const course = courseOver(radar, around, centre.alongKm, astern);
      radarStates.push(
        ...statesFor(radar, centre, around, altitudeRatio).map((radarState) => ({ ...radarState, course })),
      );
    }
  }
  return radarStates;
}
