import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { Feature, MultiLineString, MultiPolygon } from "geojson";
import { feature, mesh } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";
import { boxOf, type Line, unrolled, unrolledPolygon } from "./atlas/rings.js";
import { wrapDeg, type Bounds } from "./geodesy.js";
import { isNullIsland } from "./ground/coastline.js";
import { overlapShifts } from "./mosaic/layer.js";

export interface Basemap {
  land: Feature<MultiPolygon>;
  borders: Feature<MultiLineString>;
}

type Boxed<T> = { shape: T; box: Bounds };
type World = { polygons: Boxed<Line[]>[]; lines: Boxed<Line>[] };

const SCALES = { coarse: "50m", fine: "10m" };
const worlds = new Map<string, Promise<World>>();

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
