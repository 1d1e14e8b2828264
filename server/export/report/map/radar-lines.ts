import { courseBetween, destination, type LonLat } from "../../../../terrain/geodesy.js";
import { unwrapped } from "../../../analysis/motion/checkpoint.js";
import type { Radar } from "../../../radio/stations.js";

const LONGEST_STRAIGHT_KM = 20;

/** Splits a route's long legs, so that they are drawn along their geodesics. Altitudes are interpolated linearly. */
export function alongGeodesics(points: readonly number[][]): number[][] {
  return points.flatMap((to, index) => {
    if (index === 0) return [to];
    const from = points[index - 1];
    const start: LonLat = [from[0], from[1]];
    const { azimuthDeg, distanceKm } = courseBetween(start, [to[0], to[1]]);
    const steps = Math.ceil(distanceKm / LONGEST_STRAIGHT_KM);
    const between = Array.from({ length: steps - 1 }, (_, step) => {
      const share = (step + 1) / steps;
      const rest = from.slice(2).map((value, axis) => value + share * (to[axis + 2] - value));
      return [...unwrapped(destination(start, azimuthDeg, share * distanceKm), 0), ...rest];
    });
    return [...between, to];
  });
}

/** A radar's position, its route, or the rings of its area. */
export function linesOf({ position, route, operatingArea }: Radar): number[][][] {
  if (position !== undefined) return [[[...position]]];
  return route === undefined ? operatingArea!.coordinates : [alongGeodesics(route.coordinates)];
}
