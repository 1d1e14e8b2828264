// Where a deployment's sites may stand, and how far each place is from the radar.
import {
  type Bounds,
  courseBetween,
  discBounds,
  enclosing,
  type LonLat,
  parallelM,
  RADIANS_PER_DEGREE,
} from "../../../terrain/geodesy.js";
import { clamp } from "../../../terrain/numbers.js";
import { EARTH_RADIUS_KM } from "../../propagation/p452/conditions.js";
import type { Deployment } from "../../study/simulation-schema.js";
import type { AreaCheckpoint } from "../motion/area-segment.js";
import { unwrapped } from "../motion/checkpoint.js";
import type { Platform } from "../motion/platform.js";
import { columnAt, type Grid, latitudeAt, longitudeAt, type Raster, rowAt } from "../raster/grid.js";

/** Plain JSON. Longitudes are within 180° of the radar's. */
export interface Region {
  /** Each polygon is its rings. Without any, the region is a ring around the radar. */
  polygons?: LonLat[][][];
  innerKm: number;
  outerKm: number;
  landOnly: boolean;
  /** A disc and a box that hold it all. */
  centre: LonLat;
  radiusKm: number;
  bounds: Bounds;
}

const MOST_RADAR_PLACES = 600;

/** Evenly spread places on a radar's route, or on the edge of its area. */
function outlineOf({ motion }: Platform): LonLat[] {
  const edge = motion.checkpoints.filter((checkpoint) => (checkpoint as AreaCheckpoint).node === undefined);
  const all = edge.length > 0 ? edge : motion.checkpoints;
  const every = Math.ceil(all.length / MOST_RADAR_PLACES);
  return all.filter((_, index) => index % every === 0 || index === all.length - 1).map(({ position }) => position);
}

const farthestKm = (from: LonLat, places: LonLat[]): number =>
  places.reduce((far, place) => Math.max(far, courseBetween(from, place).distanceKm), 0);

export function regionOf(
  { area, radiusKm = Infinity, innerRadiusKm = 0, landOnly }: Deployment,
  platform: Platform,
): Region {
  const limits = { innerKm: innerRadiusKm, outerKm: radiusKm, landOnly };
  if (area === undefined) {
    const places = outlineOf(platform);
    const bounds = enclosing(places.map((place) => discBounds(place, radiusKm)));
    return { ...limits, bounds, centre: platform.centre, radiusKm: radiusKm + farthestKm(platform.centre, places) };
  }
  const polygons = area.coordinates.map((rings) =>
    rings.map((ring) => ring.map((point) => unwrapped(point, platform.centre[0]))),
  );
  const corners = polygons.flatMap(([outer]) => outer);
  const bounds = enclosing(corners.map(([lon, lat]) => [lon, lat, lon, lat]));
  const centre: LonLat = [(bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2];
  // The margin is for the edges, which are not geodesics.
  return { ...limits, polygons, bounds, centre, radiusKm: 1.01 * farthestKm(centre, corners) };
}

/** Whether a place is in any of the polygons. Their edges are sorted into bands of latitude, so that this is quick. */
export function insideTest(polygons: LonLat[][][], [, south, , north]: Bounds): (lon: number, lat: number) => boolean {
  const count = clamp(polygons.flat(2).length >> 1, 1, 4096);
  const bandOf = (lat: number): number => clamp(Math.floor(((lat - south) / (north - south)) * count), 0, count - 1);
  const bands = Array.from({ length: count }, (): number[] => []);
  polygons.forEach((rings, polygon) => {
    for (const ring of rings) {
      for (let i = 1; i < ring.length; i++) {
        const [from, to] = [ring[i - 1], ring[i]];
        for (let band = bandOf(Math.min(from[1], to[1])); band <= bandOf(Math.max(from[1], to[1])); band++)
          bands[band].push(polygon, ...from, ...to);
      }
    }
  });
  return (lon, lat) => {
    const edges = bands[bandOf(lat)];
    let inside = false;
    for (let i = 0; i < edges.length; i += 5) {
      // Polygons may overlap, so each has its own count of crossings.
      if (inside && edges[i] !== edges[i - 5]) return true;
      if (edges[i + 2] > lat === edges[i + 4] > lat) continue;
      const share = (lat - edges[i + 2]) / (edges[i + 4] - edges[i + 2]);
      if (lon < edges[i + 1] + share * (edges[i + 3] - edges[i + 1])) inside = !inside;
    }
    return inside;
  };
}

function inSpaceKm([longitude, latitude]: LonLat): [number, number, number] {
  const [radiusM, heightM] = parallelM(latitude);
  const angle = longitude * RADIANS_PER_DEGREE;
  return [(radiusM * Math.cos(angle)) / 1000, (radiusM * Math.sin(angle)) / 1000, heightM / 1000];
}

/** A station under a route or in an operating area is this far away, since 0 km means that none need be cleared. */
const LEAST_DISTANCE_KM = 0.001;

/** Makes a function for the distance from a place to the nearest one where the radar can be. */
export function distanceFrom(platform: Platform): (place: LonLat) => number {
  const points = Float64Array.from(outlineOf(platform).flatMap(inSpaceKm));
  let row = { latitude: NaN, spans: [] as number[][] };
  return (place) => {
    if (place[1] !== row.latitude) row = { latitude: place[1], spans: platform.motion.spansAt?.(place[1]) ?? [] };
    if (row.spans.some(([west, east]) => place[0] >= west && place[0] <= east)) return LEAST_DISTANCE_KM;
    const [x, y, z] = inSpaceKm(place);
    let least = Infinity;
    for (let i = 0; i < points.length; i += 3)
      least = Math.min(least, (points[i] - x) ** 2 + (points[i + 1] - y) ** 2 + (points[i + 2] - z) ** 2);
    const halfAngle = Math.asin(Math.min(1, Math.sqrt(least) / (2 * EARTH_RADIUS_KM)));
    return Math.max(LEAST_DISTANCE_KM, 2 * EARTH_RADIUS_KM * halfAngle);
  };
}

/** `distanceFrom` at the centre of each cell, in memory that threads share. */
export function distanceRaster(platform: Platform, grid: Grid): Raster {
  const distanceKm = distanceFrom(platform);
  const values = new Float32Array(new SharedArrayBuffer(4 * grid.width * grid.height));
  for (let cell = 0; cell < values.length; cell++)
    values[cell] = distanceKm([longitudeAt(grid, cell % grid.width), latitudeAt(grid, Math.floor(cell / grid.width))]);
  return { grid, values };
}

/** Bilinear, and Infinity off the raster. */
export function distanceAt({ grid, values }: Raster, lon: number, lat: number): number {
  const x = columnAt(grid, lon);
  const y = rowAt(grid, lat);
  if (!(x >= 0 && y >= 0 && x < grid.width - 1 && y < grid.height - 1)) return Infinity;
  const at = (y | 0) * grid.width + (x | 0);
  const upper = values[at] + (x % 1) * (values[at + 1] - values[at]);
  const lower = values[at + grid.width] + (x % 1) * (values[at + grid.width + 1] - values[at + grid.width]);
  return upper + (y % 1) * (lower - upper);
}

/** The index of the cell that holds a place, or −1. */
export function cellAt(grid: Grid, lon: number, lat: number): number {
  const column = Math.round(columnAt(grid, lon));
  const row = Math.round(rowAt(grid, lat));
  return column >= 0 && row >= 0 && column < grid.width && row < grid.height ? row * grid.width + column : -1;
}
