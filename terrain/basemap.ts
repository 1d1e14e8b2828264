import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { Feature, MultiLineString, MultiPolygon, Position } from "geojson";
import { feature, mesh } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";
import { wrapDeg, type Bounds } from "./geodesy.js";
import { isNullIsland } from "./ground/coastline.js";
import { overlapShifts } from "./mosaic/layer.js";

export interface Basemap {
  land: Feature<MultiPolygon>;
  borders: Feature<MultiLineString>;
}

type Line = Position[];
type Boxed<T> = { shape: T; box: Bounds };
type World = { polygons: Boxed<Line[]>[]; lines: Boxed<Line>[] };

const SCALES = { coarse: "50m", fine: "10m" };
const worlds = new Map<string, Promise<World>>();

/** The line without jumps at the antimeridian. Its first longitude is within 180° of `near`. */
function unrolled(line: Line, near: number): Line {
  let previous = near;
  return line.map(([longitude, latitude]) => [(previous += wrapDeg(longitude - previous)), latitude]);
}

function unrolledPolygon(rings: Line[]): Line[] {
  // The atlas gives Antarctica as a ring along its southern limit, with the coast as a hole in it.
  const circlesPole = (ring: Line): boolean => Math.abs(unrolled(ring, ring[0][0]).at(-1)![0] - ring[0][0]) > 180;
  const polar = rings.filter(circlesPole).sort((a, b) => boxOf(b)[3] - boxOf(a)[3]);
  if (polar.length === 0) {
    const outer = unrolled(rings[0], rings[0][0][0]);
    const [west, , east] = boxOf(outer);
    return [outer, ...rings.slice(1).map((hole) => unrolled(hole, (west + east) / 2))];
  }
  const coast = unrolled(polar[0], polar[0][0][0]);
  return [[...coast, [coast.at(-1)![0], -90], [coast[0][0], -90], coast[0]]];
}

function boxOf(line: Line): Bounds {
  const box: [number, number, number, number] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of line) {
    box[0] = Math.min(box[0], x);
    box[1] = Math.min(box[1], y);
    box[2] = Math.max(box[2], x);
    box[3] = Math.max(box[3], y);
  }
  return box;
}

async function readWorld(scale: string): Promise<World> {
  const read = async (name: string): Promise<Topology<Record<string, GeometryCollection>>> => {
    const file = createRequire(import.meta.url).resolve(`world-atlas/${name}-${scale}.json`);
    return JSON.parse(await readFile(file, "utf8")) as Topology<Record<string, GeometryCollection>>;
  };
  const [land, countries] = await Promise.all([read("land"), read("countries")]);
  const polygons = feature(land, land.objects.land)
    .features.flatMap(({ geometry }) => (geometry as MultiPolygon).coordinates)
    .filter(([[[longitude, latitude]]]) => !isNullIsland(longitude, latitude))
    .map(unrolledPolygon);
  const lines = mesh(countries, countries.objects.countries, (a, b) => a !== b).coordinates;
  return {
    polygons: polygons.map((shape) => ({ shape, box: boxOf(shape[0]) })),
    lines: lines.map((line) => unrolled(line, line[0][0])).map((shape) => ({ shape, box: boxOf(shape) })),
  };
}

/** The parts of `bounds` on each side of the antimeridian. */
function withinWorld([west, south, east, north]: Bounds): Bounds[] {
  if (east - west >= 360) return [[-180, south, 180, north]];
  const left = wrapDeg(west);
  const right = left + (east < west ? east + 360 - west : east - west);
  const first: Bounds = [left, south, Math.min(180, right), north];
  return right > 180 ? [first, [-180, south, right - 360, north]] : [first];
}

/** Natural Earth's land and borders, at 1:50 or 1:10 million, cut to `bounds` and at the antimeridian. For drawing. */
export async function basemap(detail: "coarse" | "fine", bounds: Bounds = [-180, -90, 180, 90]): Promise<Basemap> {
  if (!worlds.has(detail)) worlds.set(detail, readWorld(SCALES[detail]));
  const [{ polygons, lines }, { bboxClip }] = await Promise.all([worlds.get(detail)!, import("@turf/turf")]);
  const moved = (line: Line, shift: number): Line =>
    line.map(([x, y]) => [Math.round((x - shift) * 1e4) / 1e4, Math.round(y * 1e4) / 1e4]);
  const land: Line[][] = [];
  const borders: Line[] = [];
  for (const part of withinWorld(bounds)) {
    const clipBox = (shift: number): [number, number, number, number] => [
      part[0] + shift,
      part[1],
      part[2] + shift,
      part[3],
    ];
    for (const { shape, box } of polygons) {
      for (const shift of overlapShifts(part, box)) {
        const clipped = bboxClip({ type: "Polygon", coordinates: shape }, clipBox(shift)).geometry
          .coordinates as Line[];
        const rings = clipped.map((ring) => moved(ring, shift));
        if (rings.length > 0 && boxOf(rings[0])[0] < boxOf(rings[0])[2]) land.push(rings);
      }
    }
    for (const { shape, box } of lines) {
      for (const shift of overlapShifts(part, box)) {
        const clipped = bboxClip({ type: "MultiLineString", coordinates: [shape] }, clipBox(shift)).geometry;
        const pieces = (clipped.type === "LineString" ? [clipped.coordinates] : clipped.coordinates) as Line[];
        borders.push(...pieces.map((piece) => moved(piece, shift)));
      }
    }
  }
  return {
    land: { type: "Feature", properties: {}, geometry: { type: "MultiPolygon", coordinates: land } },
    borders: { type: "Feature", properties: {}, geometry: { type: "MultiLineString", coordinates: borders } },
  };
}
