// Whole zones on made-up hills, each judged at thousands of places on their own profiles.
import { expect, test } from "vitest";
import { runZones } from "../../../server/index.js";
import { coverageOf, randomPlaces } from "../../support/coverage.js";
import { demAround, featureOf, hills, INLAND, insideOf, PLAIN_RADAR, TRANSMITTER } from "../../support/studies.js";
import { hillStudy, zonesOf } from "./zone-studies.js";

const drone = { ...TRANSMITTER, heightM: undefined };

test.each([
  [20, 15],
  [-40, 78],
])("at %d, %d the zone holds 199 in 200 of the interfering places", async (lon, lat) => {
  const study = hillStudy([lon, lat]);
  const coverage = coverageOf(await randomPlaces(study, 8000), insideOf(featureOf(await zonesOf(study)).geometry));
  expect(coverage.interfering).toBeGreaterThan(1000);
  expect(coverage.heldPercent).toBeGreaterThanOrEqual(99.5);
  expect(coverage.excessPercent).toBeLessThanOrEqual(20);
});

test.each([
  ["a low aircraft", { ...PLAIN_RADAR, altitudeM: 450 }, { ...TRANSMITTER, heightM: 5 }],
  [
    "a beam that looks down",
    { system: 6, altitudeM: 3000, pointing: { mode: "fixed", azimuthDeg: 30, elevationDeg: -20 } },
    { ...TRANSMITTER, powerDbm: 33 },
  ],
  ["a low drone", { ...PLAIN_RADAR, heightM: 10 }, { ...drone, altitudeM: 420 }],
])("over hills the zone of %s holds 199 in 200 of the interfering places", async (_, radar, transmitter) => {
  const terrain = { sources: [demAround(INLAND, 13, hills)] };
  const study = { terrain, radars: [{ ...radar, position: INLAND }], transmitter, area: { radiusKm: 12, cellM: 50 } };
  const zone = featureOf(await runZones(study, { threads: 1 }));
  const coverage = coverageOf(await randomPlaces(study, 12_000), insideOf(zone.geometry));
  expect(coverage.interfering).toBeGreaterThan(100);
  expect(coverage.heldPercent).toBeGreaterThanOrEqual(99.5);
  expect(coverage.excessPercent).toBeLessThanOrEqual(20);
});
