import { expect, test } from "vitest";
import { p528, runPath, runZones } from "../../../server/index.js";
import { destination } from "../../../terrain/geodesy.js";
import { randomPlaces } from "../../support/coverage.js";
import {
  INLAND,
  demAround,
  featureOf,
  insideOf,
  OPEN_OCEAN,
  PLAIN_RADAR,
  TRANSMITTER,
  valueAt,
} from "../../support/studies.js";

const drone = { ...TRANSMITTER, heightM: undefined, altitudeM: 3000 };

test.each([
  ["an aircraft's radar", { altitudeM: 10_000 }, TRANSMITTER, 30, 10_000],
  ["a drone's link", { heightM: 20 }, drone, 20, 3000],
  ["two aircraft", { altitudeM: 10_000 }, drone, 3000, 10_000],
])("over open sea the loss for %s is P.528's, with no terrain term", async (_, level, transmitter, lowM, highM) => {
  const study = { radars: [{ ...PLAIN_RADAR, position: OPEN_OCEAN, ...level }], transmitter };
  for (const distanceKm of [5, 150, 500]) {
    const [path] = (await runPath(study, destination(OPEN_OCEAN, 70, distanceKm))).paths;
    expect(path).toMatchObject({ model: "P.528-5", terrainLossDb: 0 });
    const direct = p528({ frequencyGhz: 16, distanceKm, lowM, highM, polarisation: "vertical", timePercent: 10 });
    expect(path.lossDb).toBeCloseTo(direct.lossDb, 2);
  }
});

test("at the 99th percentile the raster is within 0.3 dB of each place's own calculation", async () => {
  const radars = [{ ...PLAIN_RADAR, position: OPEN_OCEAN, altitudeM: 10_000 }];
  const study = { radars, transmitter: TRANSMITTER, area: { radiusKm: 400, cellM: 500 } };
  const { iOverN } = await runZones(study, { threads: 1 });
  const places = (await randomPlaces(study, 1500)).filter(({ at }) => valueAt(iOverN, at) !== -9999);
  const errorsDb = places.map(({ at, iOverNDb }) => Math.abs(valueAt(iOverN, at) - iOverNDb)).sort((a, b) => a - b);
  expect(errorsDb.length).toBeGreaterThan(1490);
  expect(errorsDb[Math.floor(0.99 * errorsDb.length)]).toBeLessThan(0.3);
});

test("System 1 cannot look above −10°, so distant sites reach only its side lobes", async () => {
  const radars = [{ system: 1, position: OPEN_OCEAN, altitudeM: 3000 }];
  const study = { radars, transmitter: { ...TRANSMITTER, frequencyGhz: 16.5 }, area: { radiusKm: 150, cellM: 500 } };
  const { iOverN } = await runZones(study, { threads: 1 });
  const [near, far] = [10, 120].map((km) => destination(OPEN_OCEAN, 0, km));
  const [nearPath, farPath] = [(await runPath(study, near)).paths[0], (await runPath(study, far)).paths[0]];
  expect(nearPath.radarElevationDeg).toBeCloseTo(-16.57, 1); // atan(2.97/10), and 0.03° of curvature
  expect(nearPath.rxGainDbi).toBe(25.6);
  // 8.18° above the beam: M.1851's peak mask gives −8.584 ln(2.876 × 8.18 / 9.7) = −7.6 dB.
  expect(farPath.rxGainDbi).toBeCloseTo(18, 1);
  expect(valueAt(iOverN, far)).toBeCloseTo(farPath.iOverNDb, 0);
});

test("a ridge shields a site from a low aircraft, unless the study turns terrain off", async () => {
  const ridge = (eastKm) => 100 + Math.max(0, 900 - 1000 * Math.abs(eastKm - 8));
  const study = {
    terrain: { sources: [demAround(INLAND, 13, ridge)] },
    radars: [{ ...PLAIN_RADAR, position: INLAND, altitudeM: 700 }],
    transmitter: { ...TRANSMITTER, powerDbm: 45 },
    area: { radiusKm: 12, cellM: 300 },
  };
  const behind = destination(INLAND, 90, 11);
  expect((await runPath(study, behind)).paths[0].terrainLossDb).toBeGreaterThan(30);
  expect(insideOf(featureOf(await runZones(study, { threads: 1 })).geometry)(behind)).toBe(false);
  const smooth = { ...study, propagation: { terrainUnderAirPaths: false } };
  expect((await runPath(smooth, behind)).paths[0].terrainLossDb).toBe(0);
  expect(insideOf(featureOf(await runZones(smooth, { threads: 1 })).geometry)(behind)).toBe(true);
});

test("an aircraft or a drone under the terrain is an error, and System 6 out of its band a warning", async () => {
  const terrain = { sources: [demAround(INLAND, 13, () => 800)] };
  const study = (radar, transmitter = TRANSMITTER) => ({
    terrain,
    radars: [{ system: 6, position: INLAND, ...radar }],
    transmitter: { ...transmitter, powerDbm: -20 },
    area: { radiusKm: 2, cellM: 200 },
  });
  await expect(runZones(study({ altitudeM: 700 }))).rejects.toThrow(
    /radars\[0\]\.altitudeM: 700 m is not above the ground, which is 800 m/,
  );
  await expect(runPath(study({ altitudeM: 900 }, { ...drone, altitudeM: 500 }), [20.01, 15])).rejects.toThrow(
    /transmitter\.altitudeM: 500 m is not above/,
  );
  expect((await runZones(study({ altitudeM: 15_000 }))).summary.warnings.join()).toMatch(/300 to 13700 m/);
  expect((await runZones(study({ altitudeM: 900 }, { ...drone, altitudeM: 500 }))).summary.warnings.join()).toMatch(
    /ground rises above the transmitter/,
  );
});
