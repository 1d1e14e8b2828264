import { expect, test } from "vitest";
import { gridOver, latitudeAt, latticeOf, longitudeAt } from "../../server/analysis/raster/grid.js";
import { landCells } from "../../server/analysis/raster/land-cells.js";
import { Extremes } from "../../terrain/extremes.js";
import { courseBetween, destination, discBounds, wrapDeg } from "../../terrain/geodesy.js";
import { rangeOf } from "../../terrain/heights.js";
import { openTerrain } from "../../terrain/open-terrain.js";
import { fillProfile, groundAt, profileBuffers } from "../../terrain/profile.js";
import { RayReader, RayTrack } from "../../terrain/ray-reader.js";
import { SEA } from "../../terrain/surface.js";
import { at, inWorkspace, workArray } from "../../terrain/workspace.js";
import { seededRandom } from "../support/random.js";
import { ARC_3, dem, discWindow } from "./scenes.js";

test("a ray's track stays within 5 cm of GeographicLib's geodesic, and points back along it", () => {
  const random = seededRandom(2);
  inWorkspace(() => {
    const track = new RayTrack(10_000);
    for (let trial = 0; trial < 100; trial++) {
      const start = [360 * random() - 180, 160 * random() - 80];
      const [azimuthDeg, stepKm] = [360 * random(), 0.01 + 0.09 * random()];
      track.lay(start, azimuthDeg, stepKm, 10_000);
      for (let i = 1; i < 10_000; i += 303) {
        const place = [track.longitudes[i], track.latitudes[i]];
        expect(courseBetween(place, destination(start, azimuthDeg, i * stepKm)).distanceKm).toBeLessThan(5e-5);
        expect(Math.abs(wrapDeg(track.backAzimuthsDeg[i] - courseBetween(place, start).azimuthDeg))).toBeLessThan(0.01);
      }
    }
  });
});

const rough = (lon, lat) => 60 + 90 * Math.sin(300 * lon) * Math.cos(410 * lat);

/** Coast, land cover and land without heights; a thinned DEM; and land on both sides of 180°. */
const SCENES = {
  async coast() {
    const bounds = [-1.4, 44.1, -1.2, 44.2];
    const cover = dem(bounds, (lon) => (Math.sin(500 * lon) > 0 ? 10 : 30));
    const landCover = { terrain: await openTerrain([cover]) };
    const centre = [-1.29, 44.15];
    return { centre, ...(await discWindow([dem(bounds, rough)], centre, 10, { landCover })) };
  },
  async thinned() {
    const centre = [20.125, 15];
    return {
      centre,
      ...(await discWindow([dem([20.1, 14.97, 20.16, 15.03], rough, { cellDeg: ARC_3 / 3 })], centre, 10)),
    };
  },
  async antimeridian() {
    const centre = [179.99, -16.83];
    return { centre, ...(await discWindow([dem([179.9, -16.9, 180.1, -16.75], rough)], centre, 10)) };
  },
};

test.each(Object.keys(SCENES))("the kernels read the ground as a single path does: %s", async (name) => {
  const { centre, window } = await SCENES[name]();
  const random = seededRandom(3);
  const gaps = new Set();
  inWorkspace(() => {
    const reader = new RayReader(window, 400);
    const plain = profileBuffers(window, 400);
    for (let ray = 0; ray < 60; ray++) {
      const track = reader.track.lay(centre, 360 * random(), 0.093, 1 + Math.floor(400 * random() ** 2));
      const gapIndex = reader.read();
      expect(gapIndex).toBe(fillProfile(window, track, plain));
      gaps.add(gapIndex >= 0);
      for (const [key, values] of Object.entries(plain))
        expect([...(reader.profile[key]?.subarray(0, track.count) ?? [])]).toEqual([
          ...(values?.subarray(0, track.count) ?? []),
        ]);
    }
  });
  expect(gaps.size).toBe(2);

  const grid = gridOver(latticeOf(centre, 470, centre[1]), discBounds(centre, 12));
  const land = landCells(window, grid);
  const wrong = [];
  for (let row = 0; row < grid.height; row++)
    for (let column = 0; column < grid.width; column++)
      if (land.has(column, row) === (groundAt(window, [longitudeAt(grid, column), latitudeAt(grid, row)]).zone === SEA))
        wrong.push([column, row]);
  expect(wrong).toEqual([]);

  const extremes = Extremes.of(window);
  for (let trial = 0; trial < 40; trial++) {
    const [west, south, sideDeg] = [centre[0] - 0.04 * random(), centre[1] - 0.04 * random(), 0.06 * random()];
    extremes.measure(west, south, west + sideDeg, south + sideDeg);
    for (let i = 0; i < 30; i++) {
      const { heightM, zone } = groundAt(window, [west + sideDeg * random(), south + sideDeg * random()]);
      expect(
        heightM >= extremes.lowM - 1e-4 && heightM <= extremes.highM + 1e-4 && extremes.kinds & (1 << zone),
      ).toBeTruthy();
    }
  }
});

test("a range leaves out gaps and counts them, at any length", () => {
  expect(rangeOf(Float32Array.of(3, NaN, -2, 7, NaN))).toEqual({ lowestM: -2, highestM: 7, gaps: 2 });
  const long = new Float32Array(70_001).fill(5).fill(NaN, 32_760, 32_770).with(70_000, 9);
  expect(rangeOf(long.subarray(1))).toEqual({ lowestM: 5, highestM: 9, gaps: 10 });
});

test("work arrays outlast the memory's growth, and a kernel is given no other array", () => {
  inWorkspace(() => {
    const first = workArray(Float32Array, 3).fill(7);
    workArray(Uint8Array, 40e6);
    expect([...first]).toEqual([7, 7, 7]);
  });
  expect(() => at(new Float32Array(3))).toThrow("outside the workspace");
  expect(() => workArray(Float32Array, 3)).toThrow("inWorkspace");
});
