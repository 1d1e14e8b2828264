import { expect, test } from "vitest";
import {
  compassDeg,
  courseBetween,
  destination,
  discBounds,
  metresPerDegree,
  Track,
  wrapDeg,
} from "../../terrain/geodesy.js";
import { seededRandom } from "../support/random.js";

test("angles are brought into range", () => {
  expect([-180, 180, 190, -190, 725].map(wrapDeg)).toEqual([-180, -180, -170, 170, 5]);
  expect([-90, 360, 725].map(compassDeg)).toEqual([270, 0, 5]);
});

test("courses match WGS 84's meridian quadrant and equator", () => {
  expect(courseBetween([0, 0], [0, 90]).distanceKm).toBeCloseTo(10_001.965_729, 5);
  const east = courseBetween([179.5, 0], [-179.5, 0]);
  expect(east).toEqual({
    distanceKm: expect.closeTo((6378.137 * Math.PI) / 180, 9),
    azimuthDeg: 90,
    backAzimuthDeg: 270,
  });
  expect(destination([179.5, 0], 90, east.distanceKm)[0]).toBeCloseTo(180.5, 9);
});

test("a degree has its tabulated length", () => {
  expect(metresPerDegree(0)).toEqual({ east: expect.closeTo(111_319.5, 0), north: expect.closeTo(110_574.3, 0) });
  expect(metresPerDegree(60)).toEqual({ east: expect.closeTo(55_800, 0), north: expect.closeTo(111_412.3, 0) });
});

test("a disc's box holds its rim, and little more", () => {
  for (const centre of [
    [0, 0],
    [179, 45],
    [-40, 78],
    [20, -60],
  ]) {
    const rim = Array.from({ length: 720 }, (_, i) => destination(centre, i / 2, 600));
    const [west, south, east, north] = discBounds(centre, 600);
    expect(rim.every(([lon, lat]) => lon >= west && lon <= east && lat >= south && lat <= north)).toBe(true);
    expect((east - centre[0]) / (Math.max(...rim.map(([lon]) => lon)) - centre[0])).toBeLessThan(1.001);
  }
});

test("a track stays within 5 cm of the geodesic, and points back along it", () => {
  const random = seededRandom(2);
  const track = new Track(3000);
  for (let trial = 0; trial < 100; trial++) {
    const start = [360 * random() - 180, 160 * random() - 80];
    const [azimuthDeg, stepKm] = [360 * random(), 0.03 + 0.2 * random()];
    track.lay(start, azimuthDeg, stepKm, 3000);
    for (let i = 1; i < 3000; i += 97) {
      const place = [track.longitudes[i], track.latitudes[i]];
      expect(courseBetween(place, destination(start, azimuthDeg, i * stepKm)).distanceKm).toBeLessThan(5e-5);
      expect(Math.abs(wrapDeg(track.backAzimuthsDeg[i] - courseBetween(place, start).azimuthDeg))).toBeLessThan(0.01);
    }
  }
});
