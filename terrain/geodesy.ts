import geographiclib from "geographiclib-geodesic";

/** [longitude, latitude] in degrees on WGS 84. */
export type LonLat = readonly [number, number];

/** [west, south, east, north] in degrees. East exceeds 180, or west is under −180, across the antimeridian. */
export type Bounds = readonly [number, number, number, number];

export const RADIANS_PER_DEGREE: number = Math.PI / 180;

const { Geodesic } = geographiclib;
const { WGS84 } = Geodesic;
const ECCENTRICITY_SQUARED = WGS84.f * (2 - WGS84.f);
const UNROLLED = Geodesic.STANDARD | Geodesic.LONG_UNROLL;

export interface Course {
  distanceKm: number;
  /** At the start, toward the end; 0 to 360. */
  azimuthDeg: number;
  /** At the end, toward the start; 0 to 360. */
  backAzimuthDeg: number;
}

/** An angle brought into [−180, 180). */
export function wrapDeg(angleDeg: number): number {
  return angleDeg - 360 * Math.floor((angleDeg + 180) / 360);
}

/** An angle brought into [0, 360). */
export function compassDeg(angleDeg: number): number {
  return angleDeg - 360 * Math.floor(angleDeg / 360);
}

/** The shortest path between two places. */
export function courseBetween(from: LonLat, to: LonLat): Course {
  const { s12, azi1, azi2 } = WGS84.Inverse(from[1], from[0], to[1], to[0]);
  return { distanceKm: s12! / 1000, azimuthDeg: compassDeg(azi1!), backAzimuthDeg: compassDeg(azi2! + 180) };
}

/** The end of a geodesic. The longitude runs on past ±180° without a jump. */
export function destination(from: LonLat, azimuthDeg: number, distanceKm: number): LonLat {
  const { lon2, lat2 } = WGS84.Direct(from[1], from[0], azimuthDeg, distanceKm * 1000, UNROLLED);
  return [lon2!, lat2!];
}

/** The ground length of a degree of longitude and of a degree of latitude. */
export function metresPerDegree(latitudeDeg: number): { east: number; north: number } {
  const latitude = latitudeDeg * RADIANS_PER_DEGREE;
  const flattening = 1 - ECCENTRICITY_SQUARED * Math.sin(latitude) ** 2;
  const primeVerticalM = WGS84.a / Math.sqrt(flattening);
  return {
    east: primeVerticalM * Math.cos(latitude) * RADIANS_PER_DEGREE,
    north: ((primeVerticalM * (1 - ECCENTRICITY_SQUARED)) / flattening) * RADIANS_PER_DEGREE,
  };
}

/** A parallel's radius and its height above the equator's plane. */
export function parallelM(latitudeDeg: number): [number, number] {
  const sine = Math.sin(latitudeDeg * RADIANS_PER_DEGREE);
  const normalM = WGS84.a / Math.sqrt(1 - ECCENTRICITY_SQUARED * sine * sine);
  return [normalM * Math.cos(latitudeDeg * RADIANS_PER_DEGREE), normalM * (1 - ECCENTRICITY_SQUARED) * sine];
}

/** The box around a disc that does not hold a pole. */
export function discBounds(centre: LonLat, radiusKm: number): Bounds {
  const north = destination(centre, 0, radiusKm)[1];
  const south = destination(centre, 180, radiusKm)[1];
  // On the sphere that touches the ellipsoid along the centre's parallel; the margin covers the difference.
  const parallelM = metresPerDegree(centre[1]).east / RADIANS_PER_DEGREE;
  const sphereM = parallelM / Math.cos(centre[1] * RADIANS_PER_DEGREE);
  const sine = Math.min(1, (Math.sin((radiusKm * 1000) / sphereM) * sphereM) / parallelM);
  const halfWidthDeg = (1.0002 * Math.asin(sine)) / RADIANS_PER_DEGREE;
  return [centre[0] - halfWidthDeg, south, centre[0] + halfWidthDeg, north];
}

/** Evenly spaced places along a geodesic, in buffers that a caller reuses from ray to ray. */
export class Track {
  /** Continuous from the start's longitude, so they may pass ±180°. */
  readonly longitudes: Float64Array;
  readonly latitudes: Float64Array;
  /** At each place, the direction back to the start; not brought into 0 to 360. */
  readonly backAzimuthsDeg: Float64Array;
  count: number = 0;

  constructor(capacity: number, newArray: (length: number) => Float64Array = (length) => new Float64Array(length)) {
    this.longitudes = newArray(capacity);
    this.latitudes = newArray(capacity);
    this.backAzimuthsDeg = newArray(capacity);
  }

  /** Lays `count` places from `start`, each within a few centimetres of the true geodesic. */
  lay(start: LonLat, azimuthDeg: number, stepKm: number, count: number): this {
    const line = WGS84.DirectLine(start[1], start[0], azimuthDeg, count * stepKm * 1000);
    const knot = (index: number): [number, number, number] => {
      const { lon2, lat2, azi2 } = line.Position(index * stepKm * 1000, UNROLLED);
      return [lon2!, lat2!, azimuthDeg + wrapDeg(azi2! - azimuthDeg) + 180];
    };
    this.count = count;
    let near = knot(0);
    for (let first = 0; first < count;) {
      // Parabolas through exact knots; meridians converge faster near a pole, so the pieces shorten there.
      const pieceKm = 25 * Math.cos(near[1] * RADIANS_PER_DEGREE);
      const steps = Math.max(1, Math.min(count - first, Math.floor(pieceKm / stepKm)));
      const middle = knot(first + steps / 2);
      const far = knot(first + steps);
      fillParabola(this.longitudes, first, steps, near[0], middle[0], far[0]);
      fillParabola(this.latitudes, first, steps, near[1], middle[1], far[1]);
      fillParabola(this.backAzimuthsDeg, first, steps, near[2], middle[2], far[2]);
      near = far;
      first += steps;
    }
    return this;
  }
}

function fillParabola(
  out: Float64Array,
  first: number,
  steps: number,
  near: number,
  middle: number,
  far: number,
): void {
  const linear = (4 * middle - 3 * near - far) / steps;
  const quadratic = (2 * (near + far) - 4 * middle) / (steps * steps);
  for (let i = 0; i < steps; i++) out[first + i] = near + i * (linear + i * quadratic);
}

export function enclosing(boxes: readonly Bounds[]): Bounds {
  return boxes.reduce((a, b) => [
    Math.min(a[0], b[0]),
    Math.min(a[1], b[1]),
    Math.max(a[2], b[2]),
    Math.max(a[3], b[3]),
  ]);
}
