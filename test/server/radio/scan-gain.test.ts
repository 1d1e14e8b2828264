import { expect, test } from "vitest";
import { beamGainDbi, radarGain, radarPattern } from "../../../server/radio/pointing/radar-gain.js";
import { seededRandom } from "../../support/random.js";
import { radarOf } from "./stations.js";

const scanning = (given, percent) => radarOf({ ...given, pointing: { mode: "scan", percent } });

/** The gains toward one path of pointings spread evenly over the scan, highest first. */
function sortedGainsDbi(radar, turnDeg, elevationDeg, count) {
  const pattern = radarPattern(radar);
  const { sectorDeg, minElevationDeg, maxElevationDeg } = radar.scan;
  return Float64Array.from({ length: count }, (_, i) => {
    const tiltDeg = minElevationDeg + (maxElevationDeg - minElevationDeg) * ((i * 0.6180339887498949) % 1);
    return beamGainDbi(pattern, sectorDeg * ((i + 0.5) / count - 0.5), tiltDeg, turnDeg, elevationDeg);
  })
    .sort()
    .reverse();
}

test.each([
  ...[1, 2, 3, 4, 5, 6].map((system) => [`System ${system}`, { system, scan: { electronic: false } }]),
  ["a dish", { system: 6, antenna: { pattern: "f699" }, scan: { electronic: false } }],
  ["a beam that only nods", { system: 1, scan: { sectorDeg: 0 } }],
])("the gain of %s exceeded for a share of the scan matches a count of pointings, erring high", (_, given) => {
  const random = seededRandom(5);
  const percents = [0.1, 1, 10, 50];
  const radars = percents.map((percent) => scanning({ ...given, headingDeg: 20 }, percent));
  const gains = radars.map(radarGain);
  const { sectorDeg, minElevationDeg, maxElevationDeg } = radars[0].scan;
  const excessesDb = [];
  for (let trial = 0; trial < 10; trial++) {
    const turnDeg = (sectorDeg + 16) * (random() - 0.5);
    const elevationDeg = Math.max(-90, minElevationDeg - 5 + (maxElevationDeg - minElevationDeg + 10) * random());
    const counted = sortedGainsDbi(radars[0], turnDeg, elevationDeg, 200_000);
    percents.forEach((percent, i) =>
      excessesDb.push(gains[i](20 + turnDeg, elevationDeg, 0, 0) - counted[percent * 2000]),
    );
  }
  expect(Math.min(...excessesDb)).toBeGreaterThan(-0.05);
  expect(Math.max(...excessesDb)).toBeLessThan(1.5);
});

test("System 5's 0.25° beam is within 3 dB of its peak for 0.25/360 of a turn", () => {
  const gainDbi = radarGain(scanning({ system: 5 }, (100 * 0.25) / 360))(77, 0, 0, 0);
  expect(gainDbi).toBeGreaterThanOrEqual(43 - 3.07);
  expect(gainDbi).toBeLessThan(43 - 3.07 + 0.4);
});

test("an electronic scan's lobes take 1/cos more of the scan away from its middle", () => {
  const gainDbi = (electronic, percent, turnDeg) =>
    radarGain(scanning({ system: 6, headingDeg: 0, scan: { electronic } }, percent))(turnDeg, -20, 0, 0);
  expect(gainDbi(true, 0.5, 0)).toBeCloseTo(gainDbi(false, 0.5, 0), 1);
  expect(gainDbi(true, 0.5, 36)).toBeCloseTo(gainDbi(false, 0.5 * Math.cos(Math.PI / 5), 36), 1);
  expect(gainDbi(true, 0.5, 36)).toBeGreaterThan(gainDbi(false, 0.5, 36) + 1);
});

test.each([1, 4, 6])(
  "System %i's share is never over its worst case, and rises with a patch or a free heading",
  (system) => {
    const random = seededRandom(6);
    const [faced, free] = [0, undefined].map((headingDeg) => radarGain(scanning({ system, headingDeg }, 0.05)));
    const worst = radarGain(radarOf({ system, headingDeg: 0 }));
    for (let trial = 0; trial < 60; trial++) {
      const [azimuth, elevation] = [360 * random(), 90 * random() - 70];
      const gainDbi = faced(azimuth, elevation, 0, 0);
      expect(gainDbi).toBeLessThanOrEqual(worst(azimuth, elevation, 0, 0));
      expect(faced(azimuth + 0.9, elevation - 0.15, 1, 0.2)).toBeGreaterThanOrEqual(gainDbi - 0.02);
      expect(free(azimuth, elevation, 0, 0)).toBeGreaterThanOrEqual(gainDbi - 0.02);
    }
  },
);
