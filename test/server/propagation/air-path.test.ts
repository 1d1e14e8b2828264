import { describe, expect, test } from "vitest";
import { airPath } from "../../../server/propagation/p528/air-path.js";
import { leastAirLossDb } from "../../../server/propagation/p528/air-sweep.js";
import { p528 } from "../../../server/propagation/p528/p528.js";
import { InputError } from "../../../terrain/input-error.js";
import { seededRandom } from "../../support/random.js";
import { CONDITIONS, pathOf, randomRay } from "./air-rays.js";

const smoothLossDb = (distanceKm, lowM, highM) => p528({ ...CONDITIONS, distanceKm, lowM, highM }).lossDb;

describe("the terrain term", () => {
  test.for([0, 0.3, 100, 423, 428, 600])("over %d km of open sea the loss is P.528's", (distanceKm) => {
    const path = pathOf(distanceKm, 10_000, 15);
    expect(path).toMatchObject({ terrainLossDb: 0, lineOfSight: distanceKm < 424, warnings: [] });
    expect(path.obstacleIndex).toBeUndefined();
    expect(path.lossDb).toBeCloseTo(smoothLossDb(distanceKm, 15, 10_000), 9);
  });

  test("a ridge well under the ray adds nothing", () => {
    expect(pathOf(100, 10_000, 15, { raised: { 100: 3000 } })).toEqual({
      ...pathOf(100, 10_000, 15),
      sightAltitudesM: [expect.any(Number), 15],
    });
  });

  test("a ridge at mid-path costs a low aircraft the Bullington loss of one edge", () => {
    // The edge is 205.4 m over the ray, so ν = 205.4·√(0.008/(0.018336·20)) = 30.34, J = 42.53 dB, and 10.39 dB more.
    const path = pathOf(20, 300, 300, { raised: { 100: 500 } });
    expect(path).toMatchObject({ lineOfSight: false, mode: "line-of-sight", obstacleIndex: 100 });
    expect(path.terrainLossDb).toBeCloseTo(52.92, 1);
    expect(path.lossDb).toBeCloseTo(smoothLossDb(20, 300, 300) + 52.92, 1);
  });

  test("clutter shields as ground does, but not within 50 m of an antenna", () => {
    const clutterAt = (index) => Object.assign(new Float64Array(201), { [index]: 30 });
    const asGroundDb = pathOf(8, 300, 2, { raised: { 197: 30 } }).terrainLossDb;
    expect(asGroundDb).toBeGreaterThan(20);
    expect(pathOf(8, 300, 2, { clutterM: clutterAt(197) }).terrainLossDb).toBe(asGroundDb);
    expect(pathOf(8, 300, 2, { clutterM: clutterAt(199) }).terrainLossDb).toBe(0);
  });

  test("turned off, it leaves P.528's loss and angles, and still tells of the line of sight", () => {
    const { lossDb, radarElevationDeg, txElevationDeg } = pathOf(20, 300, 10);
    const off = pathOf(20, 300, 10, { raised: { 100: 500 }, conditions: { terrain: false } });
    expect(off).toMatchObject({ lossDb, radarElevationDeg, txElevationDeg, terrainLossDb: 0, lineOfSight: false });
  });

  test("the aircraft is drawn at its own height nearby and at P.528's effective height on the horizon", () => {
    expect(pathOf(2, 10_000, 15).sightAltitudesM[0]).toBeCloseTo(10_000, 1);
    expect(pathOf(600, 10_000, 15).sightAltitudesM).toEqual([expect.closeTo(9017.09, 1), 15]);
  });

  test("that lowering does not sink an aircraft behind a ridge that it clears", () => {
    // The ray leaves at −1.45°, and so is at 3070 m over a ridge 1.2 km away.
    expect(pathOf(240, 3100, 30, { raised: { 1: 3000 } })).toMatchObject({ terrainLossDb: 0, lineOfSight: true });
  });

  test("scatter bounds it: an obstructed path loses no more than a smooth one with the same scatter angle", () => {
    // The ridge is 100 m over the ray, 150 km from each end: 1.33 mrad, as 12.3 km beyond a smooth horizon.
    const [lowM, highM] = [5000, 5000];
    const bulgeM = (500 * 150 * 150) / 9257;
    const path = pathOf(300, lowM, highM, { raised: { 100: 5100 - bulgeM }, ends: { radarFlies: false } });
    const { lowHorizonKm } = p528({ ...CONDITIONS, distanceKm: 1, lowM, highM });
    const beyond = p528({ ...CONDITIONS, distanceKm: 2 * lowHorizonKm + 12.343, lowM, highM });
    expect(beyond.excessLossDb).toBeLessThan(38); // Bullington's would be 39.8 dB
    expect(path.terrainLossDb).toBeCloseTo(beyond.excessLossDb, 2);
  });
});

describe("ends that P.528 does not cover", () => {
  test("a site in a polder counts as high as it stands over its own ground", () => {
    const path = pathOf(80, 300, 4, { groundM: -6 });
    expect(path.lossDb).toBeCloseTo(smoothLossDb(80, 10, 306), 6);
    expect(path.warnings).toContainEqual(expect.stringContaining("transmitter is below sea level"));
  });

  test("a path over the Dead Sea loses what it would at sea level", () => {
    const path = pathOf(85, -130, -400, { groundM: -430 });
    expect(path).toMatchObject({ lineOfSight: true, terrainLossDb: 0 });
    expect(path.lossDb).toBeCloseTo(smoothLossDb(85, 30, 300), 6);
  });

  test("a mast under 1.5 m, or an aircraft in the ground, is lifted with a warning", () => {
    const buoy = pathOf(70, 300, 0.5);
    expect(buoy.lossDb).toBeCloseTo(smoothLossDb(70, 1.5, 300), 9);
    expect(buoy.warnings).toEqual([expect.stringContaining("lifted")]);
    const buried = pathOf(5, 3000, 100, { groundM: 800, ends: { txFlies: true } });
    expect(buried.lossDb).toBeCloseTo(smoothLossDb(5, 801.5, 3000), 9);
    expect(buried.warnings).toEqual([expect.stringContaining("lifted")]);
  });

  test("a site on a summit of 8900 m looks down on the aircraft", () => {
    const path = pathOf(50, 3000, 8930, { raised: { 200: 8900 } });
    expect(path.lossDb).toBeCloseTo(smoothLossDb(50, 3000, 8930), 9);
    expect(path.radarElevationDeg).toBeCloseTo(6.6, 1);
    expect(path.txElevationDeg).toBeCloseTo(-6.95, 1);
    expect(path.warnings).toEqual([expect.stringContaining("above the aircraft")]);
  });

  test.for([0, 1e-12, 1e-6])("ends %d km apart have the free-space loss of 1 m", (distanceKm) => {
    const path = pathOf(distanceKm, 3000, 3000, { conditions: { timePercent: 50 }, ends: { txFlies: true } });
    expect(Math.abs(path.lossDb - 56.72)).toBeLessThan(0.1);
    expect(path.radarElevationDeg + path.txElevationDeg).toBeCloseTo(0, 3);
    expect(path.warnings).toEqual([expect.stringContaining("in one place")]);
  });

  test("beyond 1300 km only free space adds loss", () => {
    const path = pathOf(2600, 10_000, 15);
    expect(path.lossDb).toBeCloseTo(smoothLossDb(1300, 15, 10_000) + 6.02, 2);
    expect(path.warnings).toEqual([expect.stringContaining("1300 km")]);
  });

  test.for([
    ["timePercent", { conditions: { timePercent: 0.1 } }],
    ["frequencyGhz", { conditions: { frequencyGhz: 35 } }],
    ["radarAltitudeM", { ends: { radarAltitudeM: 25_000 } }],
    ["heightsM[7]", { raised: { 7: NaN } }],
    ["clutterM", { clutterM: new Float64Array(3) }],
  ])("a bad %s is refused by name", ([field, options]) => {
    expect(() => pathOf(10, 3000, 10, options)).toThrow(InputError);
    expect(() => pathOf(10, 3000, 10, options)).toThrow(`${field}: `);
  });
});

test("no air path loses less than leastAirLossDb, and some come within 1 dB of it", () => {
  const random = seededRandom(6);
  let closestDb = Infinity;
  for (let count = 0; count < 20_000; count++) {
    const conditions = {
      frequencyGhz: [0.1, 1, 15.4, 17.3, 30][count % 5],
      timePercent: [1, 3, 9.9, 10, 30, 50, 95][count % 7],
      polarisation: count % 2 ? "horizontal" : "vertical",
      terrain: true,
    };
    const distanceKm = 1500 * random() ** 4;
    const { heightsM } = randomRay(random, 5, { lowestM: -430 });
    const altitudeM = (groundM) => Math.min(20_000, groundM + 1.5 + 22_000 * random() ** (count % 3 ? 1 : 6));
    const ends = { radarAltitudeM: altitudeM(heightsM[0]), txAltitudeM: altitudeM(heightsM[4]) };
    const { lossDb } = airPath(
      conditions,
      { stepKm: distanceKm / 4, heightsM },
      { ...ends, radarFlies: true, txFlies: true },
    );
    const slantKm = Math.hypot(distanceKm, (ends.radarAltitudeM - ends.txAltitudeM) / 1000);
    const marginDb = lossDb - leastAirLossDb(conditions, slantKm);
    if (!(marginDb >= 0)) expect.fail(`${marginDb} dB for ${JSON.stringify({ conditions, distanceKm, ends })}`);
    closestDb = Math.min(closestDb, marginDb);
  }
  expect(closestDb).toBeLessThan(1);
});

test("leastAirLossDb is finite at 0 km and never falls with distance", () => {
  const lossesDb = [0, 0.001, 0.1, 10, 1000, 5000].map((slantKm) => leastAirLossDb(CONDITIONS, slantKm));
  expect(lossesDb[0]).toBeGreaterThan(0);
  expect(lossesDb).toEqual(lossesDb.toSorted((a, b) => a - b));
});
