// The simplest shapes that hold a zone: a circle, and a radius for each sector.
import { courseBetween, destination, type LonLat, RADIANS_PER_DEGREE, wrapDeg } from "../../../terrain/geodesy.js";
import { type Outline, roundedDeg } from "../contours/outline.js";
import { farthestPoint, rangesByAzimuthKm } from "../contours/ranges.js";
import { SECONDS_PER_DEGREE } from "./zone-blocks.js";

export interface Circle {
  /** On whole seconds of arc. */
  centre: LonLat;
  /** Along the ellipsoid, rounded up. */
  radiusKm: number;
}

export interface Sector {
  /** Clockwise from true north. */
  fromDeg: number;
  toDeg: number;
  /** Rounded up. 0 where the zone has no part. */
  radiusKm: number;
}

const SECTOR_DEG = 30;
const MOST_STEPS = 50;

/** To the next 10 m, with a metre more for the error of ranking distances by their chords. */
const roundedUpKm = (km: number): number => (km === 0 ? 0 : Math.ceil(100 * km + 0.1) / 100);

export function onWholeSeconds([longitude, latitude]: LonLat): LonLat {
  const whole = (degrees: number): number => roundedDeg(Math.round(degrees * SECONDS_PER_DEGREE) / SECONDS_PER_DEGREE);
  return [whole(wrapDeg(longitude)), whole(latitude)];
}

/** The smallest circle round an outline. Its few farthest points decide it, and they are found one at a time. */
export function smallestCircle(outline: Outline): Circle {
  let centre: LonLat = [outline[0][0][0], outline[0][0][1]];
  const points = [centre];
  for (let step = 0, movedKm = Infinity; step < MOST_STEPS && movedKm > 0.001; step++) {
    points.push(farthestPoint(outline, [centre])!.point);
    const flat = points.map((point): Point => {
      const { distanceKm, azimuthDeg } = courseBetween(centre, point);
      const angle = azimuthDeg * RADIANS_PER_DEGREE;
      return [distanceKm * Math.sin(angle), distanceKm * Math.cos(angle)];
    });
    const [eastKm, northKm] = middleOf(flat);
    movedKm = Math.hypot(eastKm, northKm);
    centre = destination(centre, Math.atan2(eastKm, northKm) / RADIANS_PER_DEGREE, movedKm);
  }
  centre = onWholeSeconds(centre);
  return { centre, radiusKm: roundedUpKm(farthestPoint(outline, [centre])!.distanceKm) };
}

type Point = [x: number, y: number];

/** The centre of the smallest circle round a few points of a plane. It lies midway between two, or three. */
function middleOf(points: Point[]): Point {
  const candidates = points.flatMap(([ax, ay], i) =>
    points.slice(0, i).flatMap(([bx, by], k): Point[] => [
      [(ax + bx) / 2, (ay + by) / 2],
      ...points.slice(0, k).map(([cx, cy]): Point => {
        const [px, py, qx, qy] = [bx - ax, by - ay, cx - ax, cy - ay];
        const [p2, q2, twice] = [px * px + py * py, qx * qx + qy * qy, 2 * (px * qy - py * qx)];
        return [ax + (qy * p2 - py * q2) / twice, ay + (px * q2 - qx * p2) / twice];
      }),
    ]),
  );
  const radiusAt = ([x, y]: Point): number => Math.max(...points.map(([px, py]) => Math.hypot(px - x, py - y)));
  return candidates.reduce((best, one) => (radiusAt(one) < radiusAt(best) ? one : best));
}

export function sectorsOf(outline: Outline, origin: LonLat): Sector[] {
  const rangesKm = rangesByAzimuthKm(outline, origin);
  return Array.from({ length: 360 / SECTOR_DEG }, (_, index) => {
    const [fromDeg, toDeg] = [index * SECTOR_DEG, (index + 1) * SECTOR_DEG];
    return {
      fromDeg,
      toDeg,
      radiusKm: roundedUpKm(Math.max(...rangesKm.slice(fromDeg, toDeg), rangesKm[toDeg % 360])),
    };
  });
}
