import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { budgetLines } from "../../../server/export/budget-lines.js";
import { p452, runPath, runZones } from "../../../server/index.js";
import { destination } from "../../../terrain/geodesy.js";
import { scratchFolder } from "../../support/scratch.js";
import { INLAND, demAround, hills, OPEN_OCEAN, TRANSMITTER } from "../../support/studies.js";

test("a ship's budget over the sea is the published noise, the rejection and P.452 on a sea profile", async () => {
  const transmitter = { ...TRANSMITTER, feederLossDb: 1, polarisationLossDb: 3 };
  const study = { radars: [{ system: 3, position: OPEN_OCEAN, feederLossDb: 2 }], transmitter };
  const [budget] = (await runPath(study, destination(OPEN_OCEAN, 90, 100))).paths;
  const points = Array.from({ length: 1001 }, (_, i) => i / 10);
  const { lossDb } = p452(
    { distancesKm: points, heightsM: points.map(() => 0), zones: points.map(() => "sea") },
    {
      ...{
        frequencyGhz: 16,
        timePercent: 10,
        txHeightM: 30,
        rxHeightM: 100,
        txGainDbi: 0,
        rxGainDbi: 43,
        polarisation: "vertical",
      },
      ...{ txCoastKm: 0, rxCoastKm: 0, pressureHpa: 1013, temperatureC: 15, deltaN: 45, n0: 325, latitudeDeg: -41 },
    },
  );
  expect(budget).toMatchObject({
    radar: "Radar 1",
    lineOfSight: false,
    txGainDbi: 0,
    rxGainDbi: 43,
    model: "P.452-18",
  });
  expect(budget.lossDb).toBeCloseTo(lossDb, 2);
  expect(budget.noiseDbm).toBeCloseTo(-93.95, 2);
  expect(budget.iOverNDb).toBeCloseTo(30 + 43 - 6 - lossDb - 10 * Math.log10(50 / 40) + 93.954, 2);
});

test.each([{ heightM: 40 }, { altitudeM: 420 }])(
  "the lines of a budget add up to its interference (%o)",
  async (level) => {
    const study = {
      terrain: { sources: [demAround(INLAND, 13, hills)] },
      radars: [{ system: 4, position: INLAND, feederLossDb: 2, ...level }],
      transmitter: {
        ...TRANSMITTER,
        heightM: 3,
        feederLossDb: 1,
        polarisationLossDb: 3,
        clutter: { model: "p2108", locationPercent: 20 },
      },
    };
    for (let azimuthDeg = 0; azimuthDeg < 360; azimuthDeg += 40) {
      const [budget] = (await runPath(study, destination(INLAND, azimuthDeg, 11))).paths;
      const lines = budgetLines(budget);
      const terms = lines.slice(
        0,
        lines.findIndex(({ total }) => total),
      );
      expect(terms.reduce((sum, { value }) => sum + value, 0)).toBeCloseTo(budget.interferenceDbm, 9);
    }
  },
);

test("the radar's gain is taken toward its horizon where the site is hidden", async () => {
  const ridge = (eastKm) => 100 + Math.max(0, 500 - 1000 * Math.max(0, Math.abs(eastKm - 4) - 0.1));
  const study = {
    terrain: { sources: [demAround(INLAND, 13, ridge)] },
    radars: [{ system: 5, position: INLAND }],
    transmitter: TRANSMITTER,
  };
  const [{ radarElevationDeg, rxGainDbi, profile }] = (
    await runPath(study, destination(INLAND, 90, 8), { profile: true })
  ).paths;
  expect(radarElevationDeg).toBeCloseTo(5.8, 0); // atan(400 m / 3.9 km)
  expect(rxGainDbi).toBeLessThan(20);
  expect(profile.obstacleIndex * profile.stepKm).toBeCloseTo(4, 0);
});

test("a site at the radar itself has a finite budget", async () => {
  for (const level of [{ heightM: 30 }, { altitudeM: 30 }]) {
    const { paths } = await runPath(
      { radars: [{ system: 3, position: OPEN_OCEAN, ...level }], transmitter: TRANSMITTER },
      OPEN_OCEAN,
    );
    expect(
      Object.values(paths[0])
        .filter((value) => typeof value === "number")
        .every(Number.isFinite),
    ).toBe(true);
  }
});

test("a path that leaves the terrain is refused where it does, and a slip of sign is named", async () => {
  const study = {
    terrain: { sources: ["sample"] },
    radars: [{ system: 5, position: [-104.8, 37.5] }],
    transmitter: TRANSMITTER,
  };
  await expect(runPath(study, [-104.8, 38.5])).rejects.toThrow(/meets land without heights at \[-104\.8, 3(8|7\.99)/);
  await expect(runPath(study, [104.6, 37.4])).rejects.toThrow(/west is negative.*\[-104\.6, 37\.4\]/);
});

test("ΔN comes from the ITU's map: at a path's centre, and for the map the highest within reach", async () => {
  const file = path.join(scratchFolder(), "DN50.TXT");
  // 1.5° cells from 90° N and 0° E; ΔN rises by 1 for each degree southward, from 40 at 41° S.
  const row = (index) =>
    Array(241)
      .fill(Math.min(90, Math.max(10, 40 - 41 - (90 - 1.5 * index))).toFixed(3))
      .join(" ");
  writeFileSync(file, Array.from({ length: 121 }, (_, index) => row(index)).join("\n"));
  const study = (propagation) => ({
    radars: [{ system: 3, position: OPEN_OCEAN }],
    transmitter: TRANSMITTER,
    propagation,
    area: { radiusKm: 222.2, cellM: 5000 },
  });
  const lossDb = async (propagation) => (await runPath(study(propagation), [-140, -43])).paths[0].lossDb;
  expect(await lossDb({ deltaNMap: file })).toBeCloseTo(await lossDb({ deltaN: 41 }), 6);
  expect((await runZones(study({ deltaNMap: file }))).summary.radars[0].deltaN).toBeCloseTo(41, 1);
});

test("an overloaded front end is warned of, on a path and on a map whose zone does not cover it", async () => {
  // Off tune the IF rejects 70 dB, but the front end gets 30 + 43 − 116.0 = −43 dBm from 1 km.
  const study = (overloadThresholdDbm) => ({
    radars: [{ system: 3, position: OPEN_OCEAN, heightM: 30, overloadThresholdDbm }],
    transmitter: { ...TRANSMITTER, frequencyGhz: 15.3 },
    area: { radiusKm: 2 },
  });
  const at = destination(OPEN_OCEAN, 0, 1);
  expect((await runPath(study(-45), at)).warnings.join()).toMatch(/-43 dBm at its input overloads/);
  expect((await runPath(study(-40), at)).warnings.join()).not.toMatch(/overloads/);
  expect((await runZones(study(-45))).summary.warnings.join()).toMatch(/overloads the front end before/);
  expect((await runZones(study(-10))).summary.warnings.join()).not.toMatch(/overloads/);
});
