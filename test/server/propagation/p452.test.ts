import { expect, test } from "vitest";
import { annualPercentOf } from "../../../server/propagation/p452/climate.js";
import { p452 } from "../../../server/propagation/p452/p452.js";
import { InputError } from "../../../terrain/input-error.js";

const LINK = {
  frequencyGhz: 16.35,
  timePercent: 50,
  txHeightM: 100,
  rxHeightM: 100,
  txGainDbi: 0,
  rxGainDbi: 0,
  polarisation: "vertical",
  pressureHpa: 1013.25,
  temperatureC: 15,
  deltaN: 45,
  n0: 325,
  latitudeDeg: 45,
};

/** 101 points of level inland ground, some of them raised. */
const profileOf = (lengthKm, raised = {}) => ({
  distancesKm: Array.from({ length: 101 }, (_, i) => (i * lengthKm) / 100),
  heightsM: Object.assign(Array(101).fill(0), raised),
  zones: Array(101).fill("inland"),
});

/** P.452's own free space over 10 km, with P.676's 0.038066 dB/km. */
const CLEAR_10_KM_DB = 92.4 + 20 * Math.log10(16.35 * 10) + 0.38066;

test("a clear path loses what free space and gases take", () => {
  const result = p452(profileOf(10), LINK);
  expect(result).toMatchObject({ lineOfSight: true, diffractionLossDb: 0 });
  expect(result.lossDb).toBeCloseTo(CLEAR_10_KM_DB, 3);
});

test("a ridge at mid-path shields the site behind it", () => {
  // The edge is 21.40 m over the ray, so ν = 21.40·√(0.008/(0.018336·10)) = 4.470, J = 25.84 dB, and 10.06 dB more.
  const result = p452(profileOf(10, { 50: 120 }), LINK);
  expect(result).toMatchObject({ lineOfSight: false, txHorizonKm: 5, rxHorizonKm: 5 });
  expect(result.diffractionLossDb).toBeCloseTo(35.9, 1);
  expect(result.lossDb).toBeCloseTo(CLEAR_10_KM_DB + 35.9, 1);
  expect(result.txElevationDeg).toBeCloseTo(0.2131, 3);
});

test("one of the ITU's cases, 100 km of flat land, is met", () => {
  const link = { ...LINK, frequencyGhz: 15, txHeightM: 10, rxHeightM: 10, txGainDbi: 20, rxGainDbi: 5 };
  const air = { pressureHpa: 1013, deltaN: 42.496465, n0: 326.521892, latitudeDeg: 51.35 };
  expect(p452(profileOf(100), { ...link, ...air })).toMatchObject({
    lossDb: expect.closeTo(215.2203, 3),
    diffractionLossDb: expect.closeTo(173.9616, 3),
    ductingLossDb: expect.closeTo(261.767, 3),
  });
});

test("beyond the horizon a rarer percentage has less loss", () => {
  const lossesDb = [0.001, 0.1, 1, 10, 50].map((timePercent) => p452(profileOf(200), { ...LINK, timePercent }).lossDb);
  expect(lossesDb).toEqual(lossesDb.toSorted((a, b) => a - b));
  expect(lossesDb[4] - lossesDb[0]).toBeGreaterThan(30);
});

// Eq. (1) on a calculator; the last is held at a twelfth.
test.for([
  [1, 0, 0, 0.45011],
  [1, 45, 0, 0.30286],
  [10, -60, 0.5, 2.2774],
  [10, 20, 1, 3.7459],
  [0.01, 80, 0, 0.00083333],
])("%d percent of the worst month at %d°, with a sea fraction of %d, is %d percent of a year", (row) => {
  const [worstMonthPercent, latitudeDeg, seaFraction, annualPercent] = row;
  expect(annualPercentOf(worstMonthPercent, latitudeDeg, seaFraction) / annualPercent).toBeCloseTo(1, 4);
});

test.for([20, 35, 45, 50])("%d percent of the worst month never has more loss than that of a year", (timePercent) => {
  // At the equator and over land, eq. (1) alone makes 54 % of 50 %.
  const lossDb = (timeBasis) => p452(profileOf(200), { ...LINK, latitudeDeg: 0, timePercent, timeBasis }).lossDb;
  expect(annualPercentOf(timePercent, 0, 0)).toBeLessThanOrEqual(timePercent);
  expect(lossDb("worst-month")).toBeLessThanOrEqual(lossDb("annual"));
});

test("a percentage of the worst month gives the loss of its annual percentage", () => {
  const result = p452(profileOf(200), { ...LINK, timePercent: 1, timeBasis: "worst-month" });
  expect(result.annualPercent).toBeCloseTo(0.30286, 4);
  expect(result.lossDb).toBeCloseTo(p452(profileOf(200), { ...LINK, timePercent: 0.30286 }).lossDb, 2);
});

test.for([
  [{ frequencyGhz: 16_350 }, "frequencyGhz: must be a number from 0.1 to 50, not 16350"],
  [{ timePercent: 51 }, "timePercent: "],
  [{ txHeightM: 0 }, "txHeightM: "],
  [{ deltaN: 157 }, "deltaN: "],
  [{ latitudeDeg: undefined }, "latitudeDeg: "],
  [{ rxCoastKm: -1 }, "rxCoastKm: must be a number of 0 or more"],
  [{ polarisation: "V" }, 'polarisation: must be "horizontal" or "vertical", not "V"'],
  [{ timeBasis: "monthly" }, "timeBasis: "],
])("a link with %o is refused by name", ([change, message]) => {
  expect(() => p452(profileOf(10), { ...LINK, ...change })).toThrow(InputError);
  expect(() => p452(profileOf(10), { ...LINK, ...change })).toThrow(message);
});

test.for([
  [{ distancesKm: [0, 1, 2] }, "4 points or more"],
  [{ distancesKm: [1, 2, 3, 4] }, "distancesKm[0]: must be 0"],
  [{ distancesKm: [0, 1, 1, 3] }, "distancesKm[2]: must be greater"],
  [{ heightsM: [0, 0, 0] }, "heightsM: needs 4 values"],
  [{ heightsM: [0, NaN, 0, 0] }, "heightsM[1]: "],
  [{ heightsM: [0, 0, -32_768, 0] }, "heightsM[2]: "],
  [{ clutterM: [0, -1, 0, 0] }, "clutterM[1]: "],
  [{ zones: ["sea", "sea", "sea", "lake"] }, "zones[3]: "],
])("a profile with %o is refused by name", ([change, message]) => {
  const profile = { distancesKm: [0, 1, 2, 3], heightsM: [0, 0, 0, 0], zones: Array(4).fill("sea"), ...change };
  expect(() => p452(profile, LINK)).toThrow(InputError);
  expect(() => p452(profile, LINK)).toThrow(message);
});
