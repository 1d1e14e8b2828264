import geographiclib from "geographiclib-geodesic";
import type { Position } from "geojson";
import type { Bounds, LonLat } from "../../terrain/geodesy.js";

const { Geodesic } = geographiclib;
const UNROLLED = Geodesic.STANDARD | Geodesic.LONG_UNROLL;

/** The same longitude, within half a turn of `near`. */
export function nearLongitude(longitude: number, near: number): number {
  return longitude - 360 * Math.round((longitude - near) / 360);
}

/** A place picked on the map, as a study keeps it: to about a metre. */
export function pickedPlace(longitude: number, latitude: number): LonLat {
  return [Number(nearLongitude(longitude, 0).toFixed(5)), Number(latitude.toFixed(5))];
}

export function isPlace(value: unknown): value is LonLat {
  return (
    Array.isArray(value) && Number.isFinite(value[0]) && Number.isFinite(value[1]) && Math.abs(value[1] as number) <= 90
  );
}

export function destination(from: LonLat | Position, azimuthDeg: number, distanceKm: number): [number, number] {
  const { lon2, lat2 } = Geodesic.WGS84.Direct(from[1], from[0], azimuthDeg, 1000 * distanceKm, UNROLLED);
  return [lon2!, lat2!];
}

export function arc(centre: LonLat, radiusKm: number, fromDeg: number = 0, toDeg: number = 360): Position[] {
  const steps = Math.max(1, Math.ceil((toDeg - fromDeg) / 2));
  return Array.from({ length: steps + 1 }, (_, step) =>
    destination(centre, fromDeg + ((toDeg - fromDeg) * step) / steps, radiusKm),
  );
}

/** Legs follow the geodesic, as the analysis takes them, and run on across 180°. */
export function geodesicLine(points: readonly (LonLat | Position)[]): Position[] {
  const line: Position[] = [[points[0][0], points[0][1]]];
  for (const to of points.slice(1)) {
    const from = line.at(-1)!;
    const { s12, azi1 } = Geodesic.WGS84.Inverse(from[1], from[0], to[1], to[0]);
    const steps = Math.ceil(s12! / 5000);
    for (let step = 1; step <= steps; step++) line.push(destination(from, azi1!, (s12! * step) / steps / 1000));
  }
  return line;
}

export function unrolled(points: readonly (LonLat | Position)[]): Position[] {
  let previous = points[0]?.[0];
  return points.map(([longitude, latitude]) => [(previous = nearLongitude(longitude, previous)), latitude]);
}

export function boundsOf(points: readonly (LonLat | Position)[]): Bounds {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const point of points) {
    const longitude = nearLongitude(point[0], points[0][0]);
    [west, east] = [Math.min(west, longitude), Math.max(east, longitude)];
    [south, north] = [Math.min(south, point[1]), Math.max(north, point[1])];
  }
  return [west, south, east, north];
}

/** The largest of 1, 2, 5, 10, … that is no more than `most`. */
export function roundStep(most: number): number {
  const decade = 10 ** Math.floor(Math.log10(most));
  return [5, 2, 1].find((factor) => factor * decade <= most)! * decade;
}

/** An edited route's points, with the altitudes that it had: a moved point keeps its own, a new one lies between. */
export function withAltitudes(points: Position[], before: Position[]): Position[] {
  if (before.some((point) => point.length < 3)) return points;
  if (points.length === before.length) return points.map(([x, y], index) => [x, y, before[index][2]]);
  const same = (a: Position, b: Position): boolean => Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]) < 2e-5;
  let next = 0;
  const known = points.map((point) => {
    const index = before.findIndex((old, at) => at >= next && same(old, point));
    if (index < 0) return undefined;
    next = index + 1;
    return before[index][2];
  });
  return points.map(([x, y], index) => {
    const from = known.slice(0, index + 1).findLast((altitudeM) => altitudeM !== undefined) ?? before[0][2];
    const to = known.slice(index).find((altitudeM) => altitudeM !== undefined) ?? before.at(-1)![2];
    return [x, y, (from + to) / 2];
  });
}
