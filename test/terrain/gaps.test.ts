import { expect, test } from "vitest";
import { openTerrain } from "../../terrain/open-terrain.js";
import { groundAt } from "../../terrain/profile.js";
import { SEA } from "../../terrain/surface.js";
import { loadWindow } from "../../terrain/window.js";
import { dem, discWindow, profile, worstErrorM } from "./scenes.js";

const tileAt = ([west, south]) => dem([west, south, west + 0.25, south + 0.25], () => 300);
const threeOfFour = () =>
  [
    [19.75, 46.75],
    [20, 46.75],
    [19.75, 47],
  ].map(tileAt);

test("one land tile of four missing is reported, with its area and place", async () => {
  const { window, missingLand } = await discWindow(threeOfFour(), [20, 47], 15);
  expect(missingLand.areaKm2 / ((Math.PI * 15 ** 2) / 4)).toBeCloseTo(1, 1);
  // 15 km is 0.197° east and 0.135° north.
  [20, 47, 20.197, 47.135].forEach((edge, i) => expect(missingLand.bounds[i]).toBeCloseTo(edge, 2));
  const drawn = ([lon, lat]) => missingLand.boxes.some(([w, s, e, n]) => lon >= w && lon <= e && lat >= s && lat <= n);
  expect(
    [
      [20.1, 47.05],
      [19.99, 47.05],
      [20.19, 47.13],
    ].map(drawn),
  ).toEqual([true, false, false]);
  const ground = groundAt(window, [20.1, 47.05]);
  expect([ground.heightM, ground.missing, ground.zone === SEA]).toEqual([0, true, false]);
  const { firstMissing, track, heightsM } = profile(window, [19.9, 47.05], [20.1, 47.05]);
  expect(track.longitudes[firstMissing]).toBeCloseTo(20, 2);
  expect(new Set(heightsM.subarray(0, firstMissing))).toEqual(new Set([300]));
});

test("missing land counts only within the reaches", async () => {
  const terrain = await openTerrain(threeOfFour());
  const missingFor = async (...reaches) => (await loadWindow(terrain, reaches, { stepM: 93 })).missingLand;
  expect(await missingFor({ centre: [19.93, 47.05], radiusKm: 5.1 })).toBeUndefined();
  expect(await missingFor({ centre: [19.93, 47.05], radiusKm: 5.5 })).toBeDefined();
  expect(await missingFor({ from: [19.9, 47.09], to: [20.09, 46.9] })).toBeUndefined();
  expect(await missingFor({ from: [19.9, 47.11], to: [20.11, 46.9] })).toBeDefined();
});

test("missing land across 180° is one area, drawn on each side", async () => {
  const { missingLand } = await discWindow([], [180, 67.5], 20);
  expect(missingLand.areaKm2 / (Math.PI * 400)).toBeCloseTo(1, 1);
  expect(missingLand.bounds[0]).toBeCloseTo(179.53, 1);
  expect(missingLand.bounds[2]).toBeCloseTo(180.47, 1);
  expect(missingLand.boxes.flat().every((degrees) => Math.abs(degrees) <= 180)).toBe(true);
});

test.for([
  ["the open Atlantic", [-30, 20]],
  ["0°, 0°, where the atlas has an island that does not exist", [0, 0]],
])("%s needs no DEM", async ([, centre]) => {
  const { window, missingLand } = await discWindow([], centre, 200);
  expect(missingLand).toBeUndefined();
  expect(groundAt(window, centre)).toEqual({ heightM: 0, zone: SEA, missing: false });
});

test("a small island without its tile is missing land, not sea", async () => {
  // Nauru, 21 km².
  expect((await discWindow([], [166.7, -0.5], 40)).missingLand.areaKm2).toBeGreaterThan(15);
});

test.for([
  ["on land", [20, 47]],
  ["on an island that the atlas lacks", [-30, 20]],
])("a void %s is bridged with no pit and no wall, and counted", async ([, [lon0, lat0]]) => {
  const plane = (lon, lat) => 900 + 2000 * (lon - lon0) + 1000 * (lat - lat0);
  // 15 × 11 cells, on the corner of four chunks.
  const inVoid = (lon, lat) => Math.abs(lon - lon0) < 0.006 && Math.abs(lat - lat0) < 0.0045;
  const bounds = [lon0 - 0.1, lat0 - 0.1, lon0 + 0.1, lat0 + 0.1];
  const file = dem(bounds, (lon, lat) => (inVoid(lon, lat) ? NaN : plane(lon, lat)), { nodata: -32768 });
  const { window, filledVoids, missingLand } = await discWindow([file], [lon0, lat0], 5);
  expect([filledVoids, missingLand]).toEqual([165, undefined]);
  const crossing = profile(window, [lon0 - 0.03, lat0 - 0.01], [lon0 + 0.03, lat0 + 0.01]);
  expect(worstErrorM(crossing, plane)).toBeLessThan(0.01);
  expect(await (await openTerrain([file])).heightAt([lon0, lat0])).toBeNull();
});

test("a void 6 km wide is missing land", async () => {
  const file = dem([19.8, 46.9, 20.2, 47.1], (lon, lat) =>
    Math.hypot((lon - 20) * 76, (lat - 47) * 111) < 3 ? NaN : 300,
  );
  const { window, missingLand } = await discWindow([file], [20, 47], 8);
  expect(missingLand.areaKm2).toBeGreaterThan(20);
  expect(groundAt(window, [20, 47]).missing).toBe(true);
});

test("an undeclared mark of −999 inland is a void, not a pit", async () => {
  const file = dem([19.9, 46.9, 20.1, 47.1], (lon, lat) => (Math.hypot(lon - 20, lat - 47) < 0.003 ? -999 : 300));
  expect(groundAt((await discWindow([file], [20, 47], 5)).window, [20, 47]).heightM).toBe(300);
});

test("where a DEM's shore is a little inland of the atlas's, the sliver between is sea, with a warning", async () => {
  // The atlas's coast of the Landes runs from 1.315° W at 44.1° N to 1.29° W at 44.2° N.
  const shoreAt = (lat) => -1.315 + (lat - 44.1) / 4;
  const landFrom = (inlandDeg) =>
    dem([-1.5, 44, -1.1, 44.3], (lon, lat) => (lon > shoreAt(lat) + inlandDeg ? 20 : NaN));
  const { window, missingLand, caveats } = await discWindow([landFrom(0.012)], [-1.3, 44.15], 5);
  expect(missingLand).toBeUndefined();
  expect(groundAt(window, [shoreAt(44.15) + 0.009, 44.15]).zone).toBe(SEA);
  expect(caveats).toMatchObject([{ message: expect.stringMatching(/km² along the shore has no heights/) }]);
  expect((await discWindow([landFrom(0.08)], [-1.3, 44.15], 5)).missingLand.areaKm2).toBeGreaterThan(20);
});
