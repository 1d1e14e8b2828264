import { writeFileSync } from "node:fs";
import path from "node:path";
import geographiclib from "geographiclib-geodesic";
import { expect, test } from "vitest";
import { boundaryOf } from "../../../server/analysis/boundary/boundary.js";
import { sectorsOf, smallestCircle } from "../../../server/analysis/boundary/radii.js";
import { contourOf } from "../../../server/analysis/contours/contour.js";
import { geometryOf } from "../../../server/analysis/contours/outline.js";
import { emptyRaster, gridOver, latticeOf } from "../../../server/analysis/raster/grid.js";
import { readStudyFile, runZones } from "../../../server/index.js";
import { discBounds } from "../../../terrain/geodesy.js";
import { askGdal } from "../../support/command.js";
import { seededRandom } from "../../support/random.js";
import { scratchFolder } from "../../support/scratch.js";

const { WGS84 } = geographiclib.Geodesic;

/** A ragged zone with holes, and small islands round it. */
async function randomZone(centre, radiusKm, random) {
  const raster = emptyRaster(
    gridOver(latticeOf(centre, (1000 * radiusKm) / 50, centre[1]), discBounds(centre, radiusKm)),
  );
  const { width, height } = raster.grid;
  const waves = Array.from({ length: 12 }, (_, i) => [
    (random() - 0.5) * 5 * i,
    (random() - 0.5) * 5 * i,
    7 * random(),
  ]);
  raster.values.forEach((_, cell) => {
    const [x, y] = [(2 * (cell % width)) / width - 1, (2 * Math.floor(cell / width)) / height - 1];
    const ripple = waves.reduce((sum, [p, q, phase]) => sum + Math.sin(p * x + q * y + phase), 0);
    raster.values[cell] = random() < 0.002 ? 1 : 0.55 - Math.hypot(x, y) + ripple / 9;
  });
  return (await contourOf(raster, 0)).outline;
}

/** The same polygons, with each edge replaced by many points along its geodesic. */
function alongGeodesics({ type, coordinates }) {
  const edge = ([x0, y0], [x1, y1]) => {
    const line = WGS84.InverseLine(y0, x0, y1, x1);
    return Array.from({ length: 200 }, (_, i) => {
      const { lon2, lat2 } = line.Position((i * line.s13) / 200);
      return i === 0 ? [x0, y0] : [x0 === x1 ? x0 : lon2, lat2];
    });
  };
  const ring = (points) => [...points.slice(1).flatMap((to, i) => edge(points[i], to)), points[0]];
  return { type, coordinates: coordinates.map((rings) => rings.map(ring)) };
}

/** What GEOS makes of each boundary: whether it is valid, whether it covers the zone, and by how much. */
function judged(context, zone, boundaries) {
  const features = [zone, ...boundaries].map((geometry, n) => ({ type: "Feature", properties: { n }, geometry }));
  const file = path.join(scratchFolder(), "shapes.geojson");
  writeFileSync(file, JSON.stringify({ type: "FeatureCollection", features }));
  const own = "(SELECT geometry FROM shapes WHERE n = 0)";
  const columns = `ST_IsValid(geometry) AS valid, ST_Covers(geometry, ${own}) AS covers, ST_Area(geometry, 1) / ST_Area(${own}, 1) AS ratio`;
  return askGdal(context, file, columns).slice(1);
}

const cornersIn = ({ coordinates }) => coordinates.flat().flatMap((ring) => ring.slice(1));

test.for([
  ["in Sri Lanka", [80.2, 7.3], 60, 120],
  ["across 180°", [179.95, -17], 80, 40],
  ["across 180° at 78° N", [-179.5, 78], 150, 16],
  ["at 78° N, with very long edges", [15, 78], 300, 5],
  ["at 60° S", [-45, -60], 400, 30],
  ["across the equator and longitude 0", [0.1, 0.1], 500, 3],
  ["only a few seconds wide", [10, 50], 0.15, 25],
])(
  "a boundary %s is valid and covers its zone, with straight edges and with geodesics",
  async ([, centre, km, most], context) => {
    const zone = await randomZone(centre, km, seededRandom(Number(process.env.SEED ?? 1) * most));
    expect(zone.length).toBeGreaterThan(5);
    const boundary = geometryOf(await boundaryOf(zone, most));
    expect(cornersIn(boundary).length).toBeLessThanOrEqual(most);
    for (const degrees of cornersIn(boundary).flat()) {
      expect(Math.abs(3600 * degrees - Math.round(3600 * degrees))).toBeLessThan(2e-4);
      expect(Math.abs(degrees)).toBeLessThanOrEqual(180);
    }
    const sound = { valid: 1, covers: 1 };
    expect(judged(context, geometryOf(zone), [boundary, alongGeodesics(boundary)])).toMatchObject([sound, sound]);

    const circle = smallestCircle(zone);
    const sectors = sectorsOf(zone, circle.centre);
    const courses = cornersIn(geometryOf(zone)).map(([x, y]) =>
      WGS84.Inverse(circle.centre[1], circle.centre[0], y, x),
    );
    const beyond = (radiusKmAt) => courses.filter(({ s12, azi1 }) => s12 > 1000 * radiusKmAt((azi1 + 360) % 360));
    expect(beyond(() => circle.radiusKm)).toEqual([]);
    expect(beyond((azimuthDeg) => sectors[Math.floor(azimuthDeg / 30)].radiusKm)).toEqual([]);
    // A circle is the smallest if the points on its rim leave no half of it empty.
    const rim = beyond(() => circle.radiusKm - 0.06)
      .map(({ azi1 }) => azi1)
      .sort((a, b) => a - b);
    expect(Math.max(rim[0] + 360 - rim.at(-1), ...rim.slice(1).map((deg, i) => deg - rim[i]))).toBeLessThan(181);
  },
);

test("on the land example 200 corners add at most 25 %, and 50 corners at most 60 %", async (context) => {
  const result = await runZones((await readStudyFile("examples/land.json")).study, { threads: 1 });
  const boundaries = [await result.boundary(200), await result.boundary(50)];
  const shapes = boundaries.map(({ geojson }) => geojson.features[0].geometry);
  const verdicts = judged(context, result.geojson.features[0].geometry, shapes);
  for (const [index, [most, mostPercent]] of [
    [200, 25],
    [50, 60],
  ].entries()) {
    expect(verdicts[index]).toMatchObject({ valid: 1, covers: 1 });
    expect(cornersIn(shapes[index])).toHaveLength(boundaries[index].corners);
    expect(boundaries[index].corners).toBeLessThanOrEqual(most);
    expect(100 * (verdicts[index].ratio - 1)).toBeLessThanOrEqual(mostPercent);
    expect(boundaries[index].addedPercent).toBeCloseTo(100 * (verdicts[index].ratio - 1), 0);
  }
});

test("too few corners for a zone across 180° are refused, with the number that it needs", async () => {
  const box = (west, east) => [[west, 0, east, 0, east, 0.1, west, 0.1, west, 0]];
  await expect(boundaryOf([box(179.9, 180), box(-180, -179.9)], 4)).rejects.toThrow("give 7 or more");
  await expect(boundaryOf([box(1, 2)], 2)).rejects.toThrow("3 or more, not 2");
});
