import { type Bounds, metresPerDegree, RADIANS_PER_DEGREE, wrapDeg } from "../../../../terrain/geodesy.js";
import type { Point } from "../page.js";

const MARGIN_SHARE = 0.09;
const LEAST_SPAN_DEG = 0.01;

/** Mercator's northing on the ellipsoid, to the first order in its flattening, in degrees of longitude. */
function northingOf(latitude: number): number {
  const sine = Math.sin(latitude * RADIANS_PER_DEGREE);
  return (Math.atanh(sine) - 0.00669438 * sine) / RADIANS_PER_DEGREE;
}

function latitudeOf(northing: number): number {
  let sine = 0;
  for (let step = 0; step < 4; step++) sine = Math.tanh(northing * RADIANS_PER_DEGREE + 0.00669438 * sine);
  return Math.asin(sine) / RADIANS_PER_DEGREE;
}

/** The box around some positions, with its longitudes within 180° of `nearLongitude`. */
export function boundsOf(lines: Iterable<readonly (readonly number[])[]>, nearLongitude: number): Bounds {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const line of lines) {
    for (const position of line) {
      const longitude = nearLongitude + wrapDeg(position[0] - nearLongitude);
      west = Math.min(west, longitude);
      east = Math.max(east, longitude);
      south = Math.min(south, position[1]);
      north = Math.max(north, position[1]);
    }
  }
  return [west, south, east, north];
}

/** A Mercator map, north up, that holds some bounds. Its longitudes run on past ±180°. */
export class Frame {
  readonly middleLongitude: number;
  private readonly middleNorthing: number;
  private readonly perDegree: number;

  constructor(
    [west, south, east, north]: Bounds,
    readonly width: number,
    readonly height: number,
  ) {
    const [bottom, top] = [northingOf(south), northingOf(north)];
    this.middleLongitude = (west + east) / 2;
    this.middleNorthing = (bottom + top) / 2;
    const fit = Math.min(
      width / Math.max(east - west, LEAST_SPAN_DEG),
      height / Math.max(top - bottom, LEAST_SPAN_DEG),
    );
    this.perDegree = fit * (1 - 2 * MARGIN_SHARE);
  }

  /** The longitude is used as given, not wrapped to the map's range. */
  xAt(longitude: number): number {
    return this.width / 2 + (longitude - this.middleLongitude) * this.perDegree;
  }

  yAt(latitude: number): number {
    return this.height / 2 - (northingOf(latitude) - this.middleNorthing) * this.perDegree;
  }

  /** A position's point on the map, with its longitude wrapped to within 180° of the map's middle. */
  pointOf(position: readonly number[]): Point {
    return [this.xAt(this.middleLongitude + wrapDeg(position[0] - this.middleLongitude)), this.yAt(position[1])];
  }

  /** A line's points on the map. Each leg goes the short way round the Earth, even across 180°. */
  lineOf(positions: readonly (readonly number[])[]): Point[] {
    let longitude = this.middleLongitude;
    return positions.map((position) => [
      this.xAt((longitude += wrapDeg(position[0] - longitude))),
      this.yAt(position[1]),
    ]);
  }

  longitudeAt(x: number): number {
    return this.middleLongitude + (x - this.width / 2) / this.perDegree;
  }

  latitudeAt(y: number): number {
    return latitudeOf(this.middleNorthing - (y - this.height / 2) / this.perDegree);
  }

  /** The ground length of one unit of the drawing. */
  metresPerUnit(y: number): number {
    return metresPerDegree(this.latitudeAt(y)).east / this.perDegree;
  }
}
