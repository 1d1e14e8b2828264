import { describe, expect, test } from "vitest";
import { antennaPattern } from "../../../server/radio/antennas/antenna-pattern.js";
import { beamGainDbi, radarGain, radarPattern } from "../../../server/radio/pointing/radar-gain.js";
import { transmitterGain } from "../../../server/radio/pointing/transmitter-gain.js";
import { seededRandom } from "../../support/random.js";
import { PANEL, radarOf, transmitterOf } from "./stations.js";

const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/** The highest value over a box: a grid, with the likeliest point, then a random climb from the best few. */
function highestIn(value, [left, right], [bottom, top], likeliest, steps, random) {
  const points = [likeliest];
  for (let i = 0; i <= steps; i++) {
    for (let j = 0; j <= steps; j++)
      points.push([left + ((right - left) * i) / steps, bottom + ((top - bottom) * j) / steps]);
  }
  const inBox = ([x, y]) => [clamp(x, left, right), clamp(y, bottom, top)];
  const ranked = points
    .map(inBox)
    .map(([x, y]) => ({ x, y, level: value(x, y) }))
    .sort((a, b) => b.level - a.level);
  const climbed = ranked.slice(0, 3).map((best) => {
    for (let reach = Math.max(right - left, top - bottom) / steps; reach > 1e-4; reach *= 0.95) {
      const [x, y] = inBox([best.x + reach * (2 * random() - 1), best.y + reach * (2 * random() - 1)]);
      const level = value(x, y);
      if (level > best.level) best = { x, y, level };
    }
    return best.level;
  });
  return Math.max(...climbed);
}

const SCAN = { sectorDeg: 100, minElevationDeg: -30, maxElevationDeg: 10 };
const SECTOR = { pattern: "f1336-sector", gainDbi: 16, azimuthBeamwidthDeg: 90, elevationBeamwidthDeg: 8 };
const DISH = { pattern: "f699", gainDbi: 37 };
const SYSTEMS = [1, 2, 3, 4, 5, 6].map((system) => [`System ${system}`, { system }]);
const OTHERS = [
  ["a dish", { system: 4, antenna: DISH, scan: SCAN }],
  ["a sector", { system: 4, antenna: SECTOR, scan: SCAN }],
  ["an omni", { system: 4, antenna: { pattern: "f1336-omni", gainDbi: 10 }, scan: SCAN }],
  ["an average mask", { system: 1, antenna: { mask: "average" } }],
];

/** The exact worst case less that of brute force, for paths at any elevation. */
function excessesDb(given) {
  const random = seededRandom(2);
  const radar = radarOf({ ...given, headingDeg: 350 });
  const [gain, pattern] = [radarGain(radar), radarPattern(radar)];
  const { sectorDeg, minElevationDeg, maxElevationDeg } = radar.scan;
  return Array.from({ length: 120 }, () => {
    const [turn, elevation] = [360 * random() - 180, 180 * random() - 90];
    const toward = (beam, tilt) => beamGainDbi(pattern, beam, tilt, turn, elevation);
    const bruteDbi = highestIn(
      toward,
      [-sectorDeg / 2, sectorDeg / 2],
      [minElevationDeg, maxElevationDeg],
      [turn, elevation],
      50,
      random,
    );
    return gain(350 + turn, elevation, 0, 0) - bruteDbi;
  });
}

describe("the worst pointing", () => {
  test.each([...SYSTEMS, ...OTHERS])(
    "of %s matches a search of every pointing, up to the zenith and the nadir",
    (_, given) => {
      const excesses = excessesDb(given).sort((a, b) => a - b);
      expect(excesses[0]).toBeGreaterThan(-0.05);
      // The brute force can miss a narrow ridge.
      expect(excesses.at(-6)).toBeLessThan(0.1);
    },
  );

  test.each([
    ["a pattern file", { system: 4, antenna: PANEL, scan: SCAN }],
    ["a theoretical pattern", { system: 6, antenna: { mask: "theoretical" } }],
    [
      "cosecant-squared cover",
      {
        system: 4,
        antenna: { elevationBeamwidthDeg: 4.8, cosecantSquaredEndDeg: 30 },
        scan: { minElevationDeg: 1, maxElevationDeg: 3 },
      },
    ],
  ])("of %s is never under that of any pointing", (_, given) => {
    expect(Math.min(...excessesDb(given))).toBeGreaterThan(-0.05);
  });

  test("System 1 meets a site on the horizon only with its side lobes", () => {
    const gain = radarGain(radarOf({ system: 1 }));
    expect(gain(123, -30, 0, 0)).toBe(25.6);
    expect(gain(123, 0, 0, 0)).toBeCloseTo(25.6 - 8.584 * Math.log((2.876 * 10) / 9.7), 2);
  });

  test("a sector is centred on its heading, and without one may face any way", () => {
    const faced = radarGain(radarOf({ system: 6, headingDeg: 350 }));
    expect([faced(35, 0, 0, 0), faced(-55, 0, 0, 0), faced(170, 0, 0, 0)]).toEqual([35, 35, -25]);
    expect(faced(38, 0, 0, 0)).toBeCloseTo(22.92, 1);
    expect(radarGain(radarOf({ system: 6 }))(170, 0, 0, 0)).toBe(35);
  });
});

describe("the gain over a patch of directions", () => {
  const fixed = { mode: "fixed", azimuthDeg: 0, elevationDeg: -20 };
  const gains = [
    // A scanning sector's exact gain is too slow to search every patch; a fixed one is below.
    ...[...SYSTEMS, ...OTHERS]
      .filter(([name]) => name !== "a sector")
      .map(([name, given]) => [name, radarGain(radarOf({ ...given, headingDeg: 0 }))]),
    ["System 1 facing any way", radarGain(radarOf({ system: 1 }))],
    ["a fixed beam", radarGain(radarOf({ system: 6, pointing: fixed }))],
    ["a transmitting sector", transmitterGain(transmitterOf({ antenna: SECTOR, azimuthDeg: 0, elevationDeg: -5 }))],
    ["a dish with no tilt", transmitterGain(transmitterOf({ antenna: DISH, azimuthDeg: 0 }))],
  ];
  const patchExcessesDb = (gain, spreadDeg) => {
    const random = seededRandom(3);
    return Array.from({ length: 250 }, () => {
      const [azimuth, elevation] = [360 * random() - 180, 160 * random() - 80];
      const [wide, tall] = [spreadDeg * random(), spreadDeg * random()];
      const exact = (a, e) => gain(a, e, 0, 0);
      const bruteDbi = highestIn(
        exact,
        [azimuth - wide, azimuth + wide],
        [elevation - tall, elevation + tall],
        [0, 0],
        4,
        random,
      );
      return gain(azimuth, elevation, wide, tall) - bruteDbi;
    });
  };

  test.each(gains)("of %s is the highest in it, erring high by under 0.1 dB", (_, gain) => {
    const excesses = patchExcessesDb(gain, 0.1);
    expect(Math.min(...excesses)).toBeGreaterThan(-0.02);
    expect(Math.max(...excesses)).toBeLessThan(0.1);
  });

  test.each([
    ...gains,
    ["a level panel", transmitterGain(transmitterOf({ antenna: PANEL, azimuthDeg: 0, elevationDeg: 0 }))],
    ["a tilted panel", transmitterGain(transmitterOf({ antenna: PANEL, azimuthDeg: 0, elevationDeg: -15 }))],
  ])("of %s is never under the highest in a wide patch", (_, gain) => {
    expect(Math.min(...patchExcessesDb(gain, 8))).toBeGreaterThan(-0.05);
  });

  test("holds a 0.25° beam that falls between two rays", () => {
    const gain = radarGain(radarOf({ system: 5, pointing: { mode: "fixed", azimuthDeg: 359.8 } }));
    expect(gain(0, 0, 0.25, 0)).toBe(43);
    expect(gain(0, 0, 0, 0)).toBeLessThan(36);
  });

  test("does not depend on what was asked before", () => {
    const [fresh, used] = [0, 1].map(() => radarGain(radarOf({ system: 1, headingDeg: 0 })));
    for (let i = 0; i < 500; i++) used(130 + i / 20, -i / 50, 0.05, 0.01);
    expect(used(140, -3.3, 0.04, 0.02)).toBe(fresh(140, -3.3, 0.04, 0.02));
  });
});

describe("a transmitter", () => {
  test("with no pointing aims straight at the radar", () => {
    expect(transmitterGain(transmitterOf({ antenna: DISH }))(200, 40, 0, 0)).toBe(37);
  });

  test("follows the path in the axis for which it has no pointing", () => {
    expect(transmitterGain(transmitterOf({ antenna: DISH, elevationDeg: 10 }))(200, 0, 0, 0)).toBeCloseTo(12.35, 2);
    expect(transmitterGain(transmitterOf({ antenna: DISH, azimuthDeg: 200 }))(200, 40, 0, 0)).toBe(37);
    expect(transmitterGain(transmitterOf({ antenna: PANEL, azimuthDeg: 200 }))(200, 0, 0, 0)).toBe(17);
    expect(transmitterGain(transmitterOf({ antenna: PANEL, elevationDeg: 0 }))(200, 0, 0, 0)).toBeCloseTo(10.25, 2);
  });

  test.each([DISH, SECTOR, PANEL])("with both has its pattern's own gain ($pattern)", (antenna) => {
    const random = seededRandom(4);
    const transmitter = transmitterOf({ antenna, azimuthDeg: 70, elevationDeg: -12 });
    const [gain, pattern] = [transmitterGain(transmitter), antennaPattern(transmitter.antenna, 16)];
    for (let i = 0; i < 300; i++) {
      const [azimuth, elevation] = [720 * random() - 360, 180 * random() - 90];
      expect(gain(azimuth, elevation, 0, 0)).toBeCloseTo(beamGainDbi(pattern, 70, -12, azimuth, elevation), 6);
    }
  });
});
