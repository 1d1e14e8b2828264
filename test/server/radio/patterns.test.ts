import { describe, expect, test } from "vitest";
import { antennaPattern, beamGainDbi } from "../../../server/radio/antennas/antenna-pattern.js";
import { taperForSideLobe } from "../../../server/radio/antennas/m1851.js";
import { transmitterGain } from "../../../server/radio/pointing/transmitter-gain.js";
import { PANEL, radarOf, sampledAntenna, transmitterOf } from "./stations.js";

/** The gain toward (azimuth, elevation) of an antenna that points north at this tilt. */
function gainOf(antenna, tiltDeg = 0) {
  const pattern = antennaPattern(antenna, 16);
  return (azimuthDeg, elevationDeg = 0) => beamGainDbi(pattern, 0, tiltDeg, azimuthDeg, elevationDeg);
}

function expectNear(actual, expected, toleranceDb = 0.01) {
  expect(actual).toHaveLength(expected.length);
  actual.forEach((value, i) =>
    expect(Math.abs(value - expected[i]), `${value} for ${expected[i]}`).toBeLessThanOrEqual(toleranceDb),
  );
}

describe("M.1851", () => {
  const system6 = (changes = {}) => radarOf({ system: 6, antenna: changes }).antenna;
  const narrow = (n, mask) =>
    gainOf({
      pattern: "m1851",
      gainDbi: 0,
      azimuthBeamwidthDeg: 0.1,
      elevationBeamwidthDeg: 0.1,
      n,
      mask,
      floorDb: -120,
    });

  test.each([
    ["theoretical", -120, [31.94, 22.92, 3.53, -13.79, -41.37]],
    ["peak", -60, [31.94, 22.92, 3.83, -13.75, -25]],
    ["average", -60, [31.94, 22.92, -0.77, -18.35, -25]],
  ])("System 6's %s pattern has the check values in both planes", (mask, floorDb, expected) => {
    const gain = gainOf(system6({ mask, floorDb }));
    const anglesDeg = [1.6, 3, 5.2, 10, 20];
    expectNear(
      anglesDeg.map((deg) => gain(deg)),
      expected,
    );
    expectNear(
      anglesDeg.map((deg) => gain(0, -deg)),
      expected,
    );
  });

  test.each([
    [0, 50.8, -3.02, -13.26, 1.613, [0.5917, 0.7903], [-5.75, -12.16], [0.15, 0.36]],
    [1, 68.8, -3.07, -23.0, 1.573, [1.1723, 1.3141], [-14.4, -20.6], [0.01, -0.11]],
    [2, 83.2, -3.06, -31.47, 1.627, [1.7092, 1.838], [-22.3, -29], [-0.2, -0.05]],
    [3, 95, -3.01, -39.3, 1.714, [2.267, 2.3631], [-31.5, -37.6], [0.11, 0.52]],
    [4, 106, -3.0, -46.74, 1.798, [2.7925, 2.8403], [-39.4, -42.5], [0.11, -0.18]],
  ])(
    "taper %i has its beamwidth, first side lobe and breaks",
    (n, factorDeg, halfDb, lobeDb, lobeAt, breaks, breakDb, stepDb) => {
      const theory = narrow(n, "theoretical");
      expectNear([theory(0), theory(0.05), theory(0.1 * lobeAt)], [0, halfDb, lobeDb]);
      ["peak", "average"].forEach((mask, i) => {
        const breakDeg = (((breaks[i] * 0.1) / factorDeg) * 180) / Math.PI;
        const [before, after] = [0.99999, 1.00001].map((share) => narrow(n, mask)(breakDeg * share));
        expectNear([before, after - before], [breakDb[i], stepDb[i]], 0.02);
      });
    },
  );

  test("the two cuts are summed in the beam's own frame, and the floor applies to the sum", () => {
    expectNear([gainOf(system6())(2, 2), gainOf(system6(), -45)(4, -45), gainOf(system6())(5, 5)], [25.23, 24.49, -25]);
  });

  test("the theoretical pattern has no second main beam behind it", () => {
    expect(gainOf(system6({ mask: "theoretical" }))(180)).toBe(-25);
  });

  test.each([1, -1])("cosecant-squared cover has the check values, reaching up or down (%i)", (side) => {
    const antenna = system6({ gainDbi: 0, elevationBeamwidthDeg: 4.8, floorDb: -55 });
    const gain = gainOf({ ...antenna, cosecantSquaredEndDeg: 30 * side }, 2 * side);
    expectNear(
      [0, 4.4, 10, 30, 31].map((deg) => gain(0, deg * side)),
      [-2.05, -3.01, -10.11, -19.3, -55],
    );
  });

  test("the first side lobe's level chooses the taper", () => {
    expect([13.2, 19.9, 20, 29.9, 30, 39, 44.9, 45].map(taperForSideLobe)).toEqual([0, 0, 1, 1, 2, 3, 3, 4]);
  });
});

describe("dishes", () => {
  test.each([
    ["f699", 37, [0.5, 1, 3, 10, 90], [36.47, 34.87, 23.98, 12.35, -4.65]],
    ["f1245", 37, [0.5, 1, 3, 10, 90], [36.47, 34.87, 19.75, 6.68, -10.33]],
    ["f699", 50, [0.5, 1, 3, 10, 90], [39.39, 32, 20.07, 7, -10]],
    ["f1245", 50, [0.5, 1, 3, 10, 90], [39.39, 29, 17.07, 4, -13]],
    ["s465", 55, [0.2, 2, 10, 22, 90], [49.63, 24.47, 7, -1.56, -10]],
  ])("%s at %i dBi has the check values", (pattern, gainDbi, anglesDeg, expected) => {
    expectNear(
      anglesDeg.map((deg) => gainOf({ pattern, gainDbi })(deg)),
      expected,
    );
  });

  test("a diameter sets the side lobes in place of the gain", () => {
    // 2.4418 m is 130.317 wavelengths at 16 GHz.
    expectNear([gainOf({ pattern: "f699", gainDbi: 47, diameterM: 2.4418 })(10)], [7]);
  });
});

describe("F.1336", () => {
  test("the omni has the check values at every azimuth", () => {
    const gain = gainOf({ pattern: "f1336-omni", gainDbi: 10, mask: "peak" });
    expectNear([gain(0, 5), gain(120, -20), gain(270, 60)], [7.41, -6.04, -13.2]);
  });

  // On a calculator: 10° of downtilt puts these elevations at 9°, 0°, −11.25°, 90° and −90° of the pattern.
  test("a tilted omni follows eq. (1e)", () => {
    const antenna = { pattern: "f1336-omni", gainDbi: 10, mask: "peak" };
    const elevationsDeg = [0, -10, -20, 90, -90];
    const expectedDbi = [1.6, 10, -2.29, -15.84, -15.84];
    const onPath = transmitterGain(transmitterOf({ antenna, elevationDeg: -10 }));
    expectNear(
      elevationsDeg.map((deg) => gainOf(antenna, -10)(40, deg)),
      expectedDbi,
    );
    expectNear(
      elevationsDeg.map((deg) => gainOf(antenna, 10)(40, -deg)),
      expectedDbi,
    );
    expectNear(
      elevationsDeg.map((deg) => onPath(40, deg, 0, 0)),
      expectedDbi,
    );
    expectNear([onPath(40, 2, 1, 2), onPath(40, -23, 1, 3)], [1.6, -2.29]);
  });

  test("the sector has the check values", () => {
    const gain = gainOf({
      pattern: "f1336-sector",
      gainDbi: 16,
      azimuthBeamwidthDeg: 90,
      elevationBeamwidthDeg: 8,
      mask: "peak",
    });
    expectNear([gain(45, 0), gain(0, 4), gain(30, 10), gain(180, 0)], [13, 13, 2.05, -16.28]);
  });
});

describe("a pattern from a file", () => {
  test("gives its own cuts in the two planes through its peak", () => {
    const gain = gainOf(PANEL);
    expectNear(
      [gain(0, -6), gain(0, 0), gain(0, 12), gain(65, -6), gain(-65, -6), gain(180, -6)],
      [17, 10.25, 1, 5, 5, -13],
    );
  });

  test("is interpolated in decibels, and round the back", () => {
    const cut = [
      [-170, -30],
      [-10, -20],
      [0, 0],
      [10, -20],
      [170, -30],
    ];
    const gain = gainOf({ pattern: "file", gainDbi: 30, horizontal: cut, vertical: cut });
    expectNear([gain(2.5), gain(0, -5), gain(180)], [25, 20, 0]);
  });

  test("takes the higher of its left and its right", () => {
    const gain = gainOf(
      sampledAntenna(
        10,
        (deg) => Math.abs(deg) / (deg < 0 ? 5 : 10),
        (deg) => Math.abs(deg) / 5,
      ),
    );
    expectNear([gain(40), gain(-40)], [6, 6]);
  });

  test("keeps a round dish's side lobes on the diagonals, where the sum of its cuts would lose them", () => {
    const dish = gainOf({ pattern: "f699", gainDbi: 37 });
    const lossDb = (deg) => 37 - dish(deg);
    const gain = gainOf(sampledAntenna(37, lossDb, lossDb, 0.25));
    const directions = [
      [1, 1],
      [10, 3],
      [7, -7],
      [20, 20],
      [120, 40],
    ];
    expectNear(
      directions.map(([a, e]) => gain(a, e)),
      directions.map(([a, e]) => dish(a, e)),
      0.15,
    );
  });

  test("does not count a tilt's loss twice when the horizontal cut was taken at the horizon", () => {
    const atHorizon = { ...PANEL, horizontal: PANEL.horizontal.map(([deg, levelDb]) => [deg, levelDb - 6.75]) };
    expectNear([gainOf(atHorizon)(0, 0)], [10.25]);
  });
});
