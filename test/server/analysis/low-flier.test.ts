import { expect, test } from "vitest";
import { runPath } from "../../../server/index.js";
import { demAround, featureOf, insideOf, line, near } from "../../support/studies.js";
import { zonesOf } from "./zone-studies.js";

const LINK = {
  frequencyGhz: 16,
  powerDbm: 20,
  bandwidthMhz: 28,
  heightM: 20,
  antenna: { pattern: "f699", gainDbi: 37 },
};
const atSea = (level, more = {}) => ({
  radars: [{ system: 6, position: [65, 10], ...level }],
  transmitter: LINK,
  ...more,
});
const pathOf = async (study, at = [66.3, 10]) => (await runPath(study, at)).paths[0];
const WITHOUT = { propagation: { lowFlierDucting: false } };

test("at 300 m over the sea an aircraft is reached by ducting as a mast is, unless that is turned off", async () => {
  expect((await pathOf(atSea({ heightM: 300 }))).iOverNDb).toBeCloseTo(20.5, 1);
  expect((await pathOf(atSea({ altitudeM: 300 }))).iOverNDb).toBeCloseTo(20.5, 0);
  expect((await pathOf(atSea({ altitudeM: 300 }, WITHOUT))).iOverNDb).toBeCloseTo(-15.8, 1);
});

test("ducting fades with no step, and is gone at 2000 m", async () => {
  const ductingDb = async (altitudeM) => {
    const at = [67.3, 10];
    return (
      (await pathOf(atSea({ altitudeM }), at)).iOverNDb - (await pathOf(atSea({ altitudeM }, WITHOUT), at)).iOverNDb
    );
  };
  expect(await ductingDb(999)).toBeGreaterThan(5);
  expect(await ductingDb(1001)).toBeCloseTo(await ductingDb(999), 0);
  expect(await ductingDb(1999)).toBeLessThan(0.1);
  expect(await ductingDb(2000)).toBe(0);
});

test("a low flier's zone takes in the ducted place, and names both models", async () => {
  const zoneAt = (altitudeM) => zonesOf(atSea({ altitudeM }, { area: { radiusKm: 160, cellM: 2000 } }));
  const low = await zoneAt(300);
  expect(insideOf(featureOf(low).geometry)([66.3, 10])).toBe(true);
  expect(low.summary.models).toEqual(expect.arrayContaining(["ITU-R P.452-18", "ITU-R P.528-5"]));
  expect((await zoneAt(3000)).summary.models).not.toContain("ITU-R P.452-18");
});

test("a flight that is low only over one peak is reached by ducting there", async () => {
  const peak = (eastKm, northKm) => Math.max(1, 1700 - 4000 * Math.hypot(eastKm, northKm));
  const terrain = { sources: [demAround([65, 10], 1, peak)], gaps: "sea-level" };
  const study = (where) => ({
    ...atSea({}, { terrain, area: { radiusKm: 280, cellM: 5000 } }),
    radars: [{ system: 6, ...where }],
  });
  const at = [67.4, 10];
  const heldAt = async (position) => (await pathOf(study({ position, altitudeM: 2600 }), at)).iOverNDb;
  expect(await heldAt([65, 10])).toBeGreaterThan(-6);
  expect(await heldAt(near([65, 10], 0, 1))).toBeLessThan(-6);
  const route = line([-11, 20].map((northKm) => [...near([65, 10], 0, northKm), 2600]));
  expect(insideOf(featureOf(await zonesOf(study({ route, facing: "any" }))).geometry)(at)).toBe(true);
});

test("a town's clutter costs nothing at sea", async () => {
  const town = { transmitter: { ...LINK, clutter: { model: "p2108", locationPercent: 50 } } };
  expect((await pathOf(atSea({ heightM: 30 }, town))).iOverNDb).toBe((await pathOf(atSea({ heightM: 30 }))).iOverNDb);
});
