import {
  type Bounds,
  courseBetween,
  type LonLat,
  metresPerDegree,
  parallelM,
  RADIANS_PER_DEGREE,
  Track,
  wrapDeg,
} from "../geodesy.js";

export type Disc = { centre: LonLat; radiusKm: number };
export type Path = { from: LonLat; to: LonLat; widthKm?: number };

/** Where profiles will be drawn: anywhere within a disc, or along one geodesic and `widthKm` to either side. */
export type Reach = Disc | Path;

const MEAN_RADIUS_M = 6_371_000;

/** A disc's half-width in degrees of longitude at each latitude; −1 at a latitude that the disc does not reach. */
export function halfWidthsOf({ centre, radiusKm }: Disc, marginM: number): (latitudeDeg: number) => number {
  const chordM = 2 * MEAN_RADIUS_M * Math.sin((radiusKm * 1000 + marginM) / (2 * MEAN_RADIUS_M));
  const [centreRadius, centreHeight] = parallelM(centre[1]);
  return (latitudeDeg) => {
    const [radius, height] = parallelM(latitudeDeg);
    const spare = chordM ** 2 - (height - centreHeight) ** 2 - (radius - centreRadius) ** 2;
    if (spare < 0) return -1;
    return (2 * Math.asin(Math.min(1, Math.sqrt(spare / (4 * radius * centreRadius))))) / RADIANS_PER_DEGREE;
  };
}

/** Squares of `sizeDeg`, numbered row by row from 180° W, 90° S. */
export class ChunkGrid {
  readonly sizeDeg: number;
  readonly columns: number;
  private track = new Track(64);

  constructor(sizeDeg: number) {
    this.sizeDeg = sizeDeg;
    this.columns = 360 / sizeDeg;
  }

  boundsOf(key: number): Bounds {
    const west = (key % this.columns) * this.sizeDeg - 180;
    const south = Math.floor(key / this.columns) * this.sizeDeg - 90;
    return [west, south, west + this.sizeDeg, south + this.sizeDeg];
  }

  private rowOf(latitudeDeg: number): number {
    return Math.max(0, Math.min(this.columns / 2 - 1, Math.floor((latitudeDeg + 90) / this.sizeDeg)));
  }

  private visitRow(row: number, west: number, east: number, visit: (key: number) => void): void {
    const first = Math.floor((wrapDeg(west) + 180) / this.sizeDeg);
    const last = Math.min(first + this.columns - 1, Math.floor((wrapDeg(west) + east - west + 180) / this.sizeDeg));
    for (let column = first; column <= last; column++) visit(row * this.columns + (column % this.columns));
  }

  /** Visits every chunk within `marginM` of a disc, once. */
  visitDisc(disc: Disc, marginM: number, visit: (key: number) => void): void {
    const [longitude, latitude] = disc.centre;
    const halfWidthAt = halfWidthsOf(disc, marginM);
    const radiusDeg = (disc.radiusKm * 1000 + marginM) / 110_500;
    const sine = Math.sin(latitude * RADIANS_PER_DEGREE) / Math.cos(radiusDeg * RADIANS_PER_DEGREE);
    const widestAt = Math.asin(Math.max(-1, Math.min(1, sine))) / RADIANS_PER_DEGREE;
    for (let row = this.rowOf(latitude - radiusDeg); row <= this.rowOf(latitude + radiusDeg); row++) {
      const south = row * this.sizeDeg - 90;
      const halfWidth = halfWidthAt(Math.max(south, Math.min(south + this.sizeDeg, widestAt)));
      if (halfWidth >= 0) this.visitRow(row, longitude - halfWidth, longitude + halfWidth, visit);
    }
  }

  /** Visits every chunk within `marginM` of a path, with the short straight piece that comes near it. */
  visitPath(path: Path, marginM: number, visit: (key: number, track: Track, piece: number) => void): void {
    const { distanceKm, azimuthDeg } = courseBetween(path.from, path.to);
    const pieces = Math.max(1, Math.ceil(distanceKm / Math.min(10, this.sizeDeg * 55)));
    if (this.track.longitudes.length <= pieces) this.track = new Track(2 * pieces);
    const track = this.track.lay(path.from, azimuthDeg, Math.max(1e-9, distanceKm / pieces), pieces + 1);
    const { longitudes, latitudes } = track;
    const latMargin = marginM / 110_500;
    let piece = 0;
    const visitKey = (key: number): void => visit(key, track, piece);
    for (; piece < pieces; piece++) {
      const lonMargin = latMargin / Math.cos(Math.min(89.99, Math.abs(latitudes[piece]) + 0.1) * RADIANS_PER_DEGREE);
      const west = Math.min(longitudes[piece], longitudes[piece + 1]) - lonMargin;
      const east = Math.max(longitudes[piece], longitudes[piece + 1]) + lonMargin;
      const lastRow = this.rowOf(Math.max(latitudes[piece], latitudes[piece + 1]) + latMargin);
      for (let row = this.rowOf(Math.min(latitudes[piece], latitudes[piece + 1]) - latMargin); row <= lastRow; row++)
        this.visitRow(row, west, east, visitKey);
    }
  }

  /** In ascending order. */
  keysWithin(reaches: readonly Reach[], marginM: number): number[] {
    const keys = new Set<number>();
    const add = (key: number): void => void keys.add(key);
    for (const reach of reaches) {
      if ("centre" in reach) this.visitDisc(reach, marginM, add);
      else this.visitPath(reach, marginM + 1000 * (reach.widthKm ?? 0), add);
    }
    return [...keys].sort((a, b) => a - b);
  }
}

/** Chunks of 100 to 250 steps a side, and a power of two in degrees so that their edges are exact. */
export function chunkGridFor(stepM: number): ChunkGrid {
  const power = Math.ceil(Math.log2((100 * stepM) / metresPerDegree(45).north));
  return new ChunkGrid(2 ** Math.max(-4, Math.min(1, power)));
}
