import { type LonLat, metresPerDegree, wrapDeg } from "../geodesy.js";
import type { Extent, Projection } from "./crs.js";

// Over one DEM a projection is nearly always smooth, and a polynomial through 64 of PROJ's points follows it to
// millimetres. Those points are kept in the cache, so that PROJ need not start again.

/** A function's values at the Chebyshev nodes of a rectangle, row by row. */
interface Samples {
  extent: Extent;
  values: (readonly [number, number])[];
}

export interface Fit {
  toLonLat: Samples;
  fromLonLat: Samples;
}

const ORDER = 8;
const NODES = Array.from({ length: ORDER }, (_, i) => (1 - Math.cos(((i + 0.5) * Math.PI) / ORDER)) / 2);
const CHECKS = Array.from({ length: 13 }, (_, i) => i / 12);
const MAX_ERROR_M = 0.1;

/** Points at these fractions of a rectangle's width and height, row by row. */
export function pointsIn([minX, minY, maxX, maxY]: Extent, fractions: number[]): [number, number][] {
  return fractions.flatMap((up) =>
    fractions.map((across): [number, number] => [minX + across * (maxX - minX), minY + up * (maxY - minY)]),
  );
}

/** The smallest rectangle round `points`, widened on each side by `margin` times its size. */
export function extentOf(points: readonly (readonly number[])[], margin: number): Extent {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const [minX, minY, maxX, maxY] = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  const [padX, padY] = [margin * (maxX - minX), margin * (maxY - minY)];
  return [minX - padX, minY - padY, maxX + padX, maxY + padY];
}

export function distanceM(from: LonLat, to: LonLat): number {
  const { east, north } = metresPerDegree(from[1]);
  return Math.hypot(wrapDeg(to[0] - from[0]) * east, (to[1] - from[1]) * north);
}

/** Lagrange's weight of each node. */
const weightsAt = (fraction: number): number[] =>
  NODES.map((own) =>
    NODES.reduce((weight, node) => (node === own ? weight : (weight * (fraction - node)) / (own - node)), 1),
  );

function interpolate({ extent: [minX, minY, maxX, maxY], values }: Samples, x: number, y: number): [number, number] {
  const fractions = [(x - minX) / (maxX - minX), (y - minY) / (maxY - minY)];
  // The polynomial was checked only within its rectangle, which holds the whole DEM.
  if (!fractions.every((fraction) => Math.abs(fraction - 0.5) < 0.501)) return [NaN, NaN];
  const [across, up] = fractions.map(weightsAt);
  const sum: [number, number] = [0, 0];
  for (let node = 0; node < values.length; node++) {
    const weight = across[node % ORDER] * up[Math.floor(node / ORDER)];
    sum[0] += weight * values[node][0];
    sum[1] += weight * values[node][1];
  }
  return sum;
}

export function fittedProjection({ toLonLat, fromLonLat }: Fit): Projection {
  const middle = (fromLonLat.extent[0] + fromLonLat.extent[2]) / 2;
  return {
    toLonLat: (x, y) => interpolate(toLonLat, x, y),
    fromLonLat: (longitude, latitude) => interpolate(fromLonLat, middle + wrapDeg(longitude - middle), latitude),
  };
}

/** Undefined if no fit is good enough: round a pole, on a world map, or where two datum shifts meet. */
export function fitProjection(exact: Projection, extent: Extent): Fit | undefined {
  const [middle] = exact.toLonLat(...pointsIn(extent, [0.5])[0]);
  const unwrapped = (point: [number, number]): LonLat => {
    const [longitude, latitude] = exact.toLonLat(...point);
    return [middle + wrapDeg(longitude - middle), latitude];
  };
  const checks = pointsIn(extent, CHECKS);
  const places = checks.map(unwrapped);
  const bounds = extentOf(places, 0.02);
  if (!bounds.every(Number.isFinite)) return undefined;
  const fit = {
    toLonLat: { extent, values: pointsIn(extent, NODES).map(unwrapped) },
    fromLonLat: { extent: bounds, values: pointsIn(bounds, NODES).map((place) => exact.fromLonLat(...place)) },
  };
  const fitted = fittedProjection(fit);
  const isClose = (place: LonLat, i: number): boolean =>
    distanceM(place, fitted.toLonLat(...checks[i])) < MAX_ERROR_M &&
    distanceM(place, exact.toLonLat(...fitted.fromLonLat(...place))) < MAX_ERROR_M;
  return places.every(isClose) ? fit : undefined;
}
