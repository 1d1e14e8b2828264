import { expect, test } from "vitest";
import { openTerrain } from "../../terrain/open-terrain.js";
import { groundAt, hasClutter } from "../../terrain/profile.js";
import { COASTAL, INLAND, SEA } from "../../terrain/surface.js";
import { boxFeature, dem, discWindow, profile } from "./scenes.js";

// The coast of the Landes is straight, and at 1.30° W at this latitude. A degree of longitude is 80 km.
const LANDES = [-1.6, 44.1, -0.4, 44.2];
const zonesAt = (window, latitude, longitudes) => longitudes.map((lon) => groundAt(window, [lon, latitude]).zone);
const overrides = (...features) => ({ zones: { type: "FeatureCollection", features } });

test("land is coastal under 100 m and within 50 km of the sea, and inland otherwise", async () => {
  const file = dem(LANDES, (lon) => (lon < -1.3 ? 0 : Math.abs(lon + 1) < 0.02 ? 101 : 99));
  const { window } = await discWindow([file], [-1, 44.15], 40);
  expect(zonesAt(window, 44.15, [-1.4, -1.25, -1, -0.72, -0.6])).toEqual([SEA, COASTAL, INLAND, COASTAL, INLAND]);
});

test.for([-1.31, -1.29])("the shore is where the DEM has it, at %d°, and the sea is level up to it", async (shore) => {
  const { window } = await discWindow([dem(LANDES, (lon) => (lon < shore ? 0 : 60))], [-1.3, 44.15], 4);
  const { zones, heightsM, track } = profile(window, [-1.34, 44.15], [-1.26, 44.15], 10);
  const firstLand = zones.indexOf(COASTAL);
  expect(Math.abs(track.longitudes[firstLand] - shore)).toBeLessThan(0.001);
  expect(new Set(heightsM.subarray(0, firstLand))).toEqual(new Set([0]));
  expect(zones.lastIndexOf(SEA)).toBe(firstLand - 1);
});

test("bathymetry becomes the sea's surface, and a polder behind its dike stays land", async () => {
  const file = dem(LANDES, (lon) => (lon < -1.297 ? -40 : lon < -1.294 ? 8 : -5));
  const { window } = await discWindow([file], [-1.3, 44.15], 4);
  for (const lon of [-1.34, -1.299]) expect(groundAt(window, [lon, 44.15])).toMatchObject({ heightM: 0, zone: SEA });
  for (const lon of [-1.29, -1.26])
    expect(groundAt(window, [lon, 44.15])).toMatchObject({ heightM: -5, zone: COASTAL });
});

test("the Dead Sea's shore stays 430 m below sea level", async () => {
  const { window } = await discWindow([dem([35.4, 31.4, 35.6, 31.6], () => -430)], [35.5, 31.5], 5);
  expect(groundAt(window, [35.5, 31.5])).toEqual({ heightM: -430, zone: INLAND, missing: false });
});

test("the Caspian is a sea at −28 m, with or without a DEM", async () => {
  const { window } = await discWindow([dem([50.5, 41.9, 50.7, 42.1], () => -600)], [50.7, 42], 15);
  for (const lon of [50.6, 50.8])
    expect(groundAt(window, [lon, 42])).toEqual({ heightM: -28, zone: SEA, missing: false });
});

test("a lake marked as sea keeps its height, and the low land beside it is coastal", async () => {
  const file = dem([-87.5, 44.9, -86.5, 45.1], (lon) => (lon < -87 ? 176 : lon < -86.9 ? 250 : 300));
  const lake = boxFeature("sea", [-88, 44, -87.01, 46]);
  const { window } = await discWindow([file], [-87, 45], 10, overrides(lake));
  expect(groundAt(window, [-87.1, 45])).toEqual({ heightM: 176, zone: SEA, missing: false });
  expect(zonesAt(window, 45, [-86.95, -86.89])).toEqual([COASTAL, INLAND]);
});

test("an administration's own zones win, the first where they overlap, and not in their holes", async () => {
  const ring = boxFeature("coastal", [179.9, 67.4, 180.1, 67.6]);
  ring.geometry.coordinates.push(boxFeature("", [180.04, 67.45, 180.08, 67.55]).geometry.coordinates[0]);
  const zones = overrides(boxFeature("inland", [179.9, 67.4, 179.95, 67.6]), ring);
  const { window } = await discWindow([dem([179.7, 67.4, 180.3, 67.6], () => 500)], [180, 67.5], 8, zones);
  expect(zonesAt(window, 67.5, [179.92, 179.98, -179.98, -179.94, -179.85])).toEqual([
    INLAND,
    COASTAL,
    COASTAL,
    INLAND,
    INLAND,
  ]);
});

test("land cover gives clutter by class, never by interpolation, and none at sea", async () => {
  const ground = dem(LANDES, (lon) => (lon < -1.3 ? 0 : 20));
  const cover = dem(LANDES, (lon) => (lon < -1.28 ? 10 : lon < -1.27 ? 50 : lon < -1.26 ? 40 : 7), { cellDeg: 0.0023 });
  const landCover = { terrain: await openTerrain([cover]), heightsM: { 50: 20 } };
  const { window, caveats, files } = await discWindow([ground], [-1.29, 44.15], 4, { landCover });
  const { clutterM, heightsM } = profile(window, [-1.32, 44.15], [-1.25, 44.15], 20);
  expect(hasClutter(window)).toBe(true);
  expect([...clutterM].filter((heightM, i) => heightM !== clutterM[i - 1])).toEqual([0, 15, 20, 0]);
  expect(Math.max(...heightsM)).toBe(20);
  expect(caveats.map(({ message }) => message)).toContainEqual(expect.stringMatching(/no clutter height \(7\)/));
  expect(caveats.map(({ message }) => message)).not.toContainEqual(expect.stringMatching(/twice/));
  expect(await files()).toHaveLength(2);
  const doubled = await discWindow([{ path: ground, surfaceModel: true }], [-1.29, 44.15], 4, { landCover });
  expect(doubled.caveats.map(({ message }) => message)).toContainEqual(expect.stringMatching(/counts them twice/));
});
