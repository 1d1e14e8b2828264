import { writeFileSync } from "node:fs";
import path from "node:path";
import * as turf from "@turf/turf";
import { contours } from "d3-contour";
import { expect, test } from "vitest";
import { contourOf } from "../../../server/analysis/contours/contour.js";
import { geometryOf } from "../../../server/analysis/contours/outline.js";
import { farthestRangeKm, rangesByAzimuthKm } from "../../../server/analysis/contours/ranges.js";
import { NO_DATA } from "../../../server/analysis/raster/grid.js";
import { destination } from "../../../terrain/geodesy.js";
import { askGdal } from "../../support/command.js";
import { seededRandom } from "../../support/random.js";
import { scratchFolder } from "../../support/scratch.js";
import { insideOf } from "../../support/studies.js";

const CELL_DEG = 0.0001;

function rasterOf(size: number, valueAt, west = 10, north = 50) {
  const values = Float32Array.from({ length: size * size }, (_, i) => valueAt(i % size, Math.floor(i / size)));
  return { grid: { west, north, cellWidthDeg: CELL_DEG, cellHeightDeg: CELL_DEG, width: size, height: size }, values };
}

/** Whole numbers, so that many cells equal the threshold, with some cells not computed. */
function noise(seed: number, west = 10) {
  const random = seededRandom(seed);
  const bias = 2 * random();
  return rasterOf(40, () => (random() < 0.03 ? NO_DATA : Math.round(-9 + bias + 5 * random())), west);
}

async function traced(raster, thresholdDb) {
  const contour = await contourOf(raster, thresholdDb);
  return { ...contour, geometry: geometryOf(contour.outline) };
}

test("a ring with an island in its hole gives two polygons, wound as RFC 7946 asks", async () => {
  const raster = rasterOf(41, (x, y) => {
    const cells = Math.hypot(x - 20, y - 20);
    return cells < 4 || (cells > 10 && cells < 16) ? 10 : -30;
  });
  const { geometry, truncated } = await traced(raster, -6);
  const clockwise = geometry.coordinates.map((rings) => rings.map((ring) => turf.booleanClockwise(ring)));
  expect(clockwise).toEqual([[false, true], [false]]);
  expect(truncated).toBe(false);
});

test("nothing above the threshold gives an empty zone, and a value on it is not above", async () => {
  const { geometry, areaKm2, truncated } = await traced(
    rasterOf(5, () => -6),
    -6,
  );
  expect([geometry.coordinates, areaKm2, truncated]).toEqual([[], 0, false]);
});

test("a zone is truncated at the grid's edge and beside cells that were not computed", async () => {
  expect(
    (
      await traced(
        rasterOf(5, (x) => (x === 0 ? 0 : -20)),
        -6,
      )
    ).truncated,
  ).toBe(true);
  const beside = rasterOf(5, (x, y) => (y !== 2 ? -20 : [-20, -20, 0, NO_DATA, -20][x]));
  expect((await traced(beside, -6)).truncated).toBe(true);
});

test("on a smooth surface the outline has d3-contour's islands, and the area of the cells that are over", async () => {
  const raster = rasterOf(
    80,
    (x, y) => 20 * Math.sin(x / 7) * Math.sin(y / 9) - 0.02 * ((x - 40) ** 2 + (y - 40) ** 2) - 5,
  );
  const theirs = contours().size([80, 80]).contour(raster.values, -6).coordinates;
  const cellM2 = turf.area(turf.bboxPolygon([10, 50 - 41 * CELL_DEG, 10 + CELL_DEG, 50 - 40 * CELL_DEG]));
  const cells = raster.values.filter((value) => value > -6).length;
  const { geometry } = await traced(raster, -6);
  expect(geometry.coordinates.length).toBe(theirs.length);
  expect(turf.area(geometry) / (cells * cellM2)).toBeCloseTo(1, 3);
});

test("on noise, exactly the cells above the threshold are inside, out to their corners", async () => {
  for (let seed = 1; seed <= 20; seed++) {
    const raster = noise(seed);
    const inside = insideOf((await traced(raster, -6)).geometry);
    for (const [east, south] of [
      [0.5, 0.5],
      [0.05, 0.05],
      [0.95, 0.05],
      [0.05, 0.95],
      [0.95, 0.95],
    ]) {
      const at = (i) => [10 + ((i % 40) + east) * CELL_DEG, 50 - (Math.floor(i / 40) + south) * CELL_DEG];
      expect(Array.from(raster.values, (_, i) => inside(at(i)))).toEqual(
        Array.from(raster.values, (value) => value > -6),
      );
    }
  }
});

test("GEOS finds the contours of 100 noisy grids valid, across the antimeridian too, with our area", async (context) => {
  const features = [];
  for (let seed = 1; seed <= 100; seed++) {
    const west = seed > 90 ? (seed % 2 ? 179.998 : -180.00205) : 10;
    const { geometry, areaKm2 } = await traced(noise(seed, west), -6);
    features.push({ type: "Feature", properties: { areaKm2 }, geometry });
  }
  const file = path.join(scratchFolder(), "noise.geojson");
  writeFileSync(file, JSON.stringify({ type: "FeatureCollection", features }));
  const rows = askGdal(
    context,
    file,
    "areaKm2, ST_IsValid(geometry) AS valid, ST_Area(geometry, 1) / 1e6 AS theirs, ST_MaxX(geometry) AS east, ST_MinX(geometry) AS west",
  );
  expect(rows.length).toBe(100);
  for (const { valid, areaKm2, theirs, east, west } of rows) {
    expect(valid).toBe(1);
    expect(areaKm2 / theirs).toBeCloseTo(1, 2);
    expect(Math.max(east, -west)).toBeLessThanOrEqual(180);
  }
});

test("ranges are geodesic, by azimuth and from the nearest of several places", () => {
  const origin = [20, 60] as const;
  const ring = Array.from({ length: 1441 }, (_, i) => destination(origin, -i / 4, i === 1080 ? 500 : 300));
  const outline = [[ring.flat()]];
  const rangesKm = rangesByAzimuthKm(outline, origin);
  expect(rangesKm[90]).toBeCloseTo(500, 6);
  expect(rangesKm.filter((km) => Math.abs(km - 300) < 1e-6).length).toBe(359);
  expect(farthestRangeKm(outline, [origin, destination(origin, 90, 150)])).toBeCloseTo(350, 6);
});
