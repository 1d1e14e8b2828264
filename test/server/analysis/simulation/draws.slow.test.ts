import { describe, expect, it } from "vitest";
import { DrawnBeams } from "../../../../server/analysis/simulation/drawn-beam.js";
import { Stream } from "../../../../server/analysis/simulation/random.js";
import { insideTest } from "../../../../server/analysis/simulation/region.js";
import {
  firstKeyOver,
  rankInterval,
  rankOf,
  shareIntervalPercent,
} from "../../../../server/analysis/simulation/statistics.js";
import { drawnClutterLoss } from "../../../../server/propagation/p2108.js";
import { entryLoss } from "../../../../server/propagation/p2109.js";
import { arrayFactors, inPanelFrame } from "../../../../server/radio/antennas/m2101.js";
import { parseStudy } from "../../../../server/study/parse-study.js";
import { BASE_STATION, MACRO_7, MICRO_7 } from "../../../support/base-station.js";
import { seededRandom } from "../../../support/random.js";
import { AT_LIMIT_DB, db, draw, errorsFrom, LIMIT, meanOf, percentOver } from "./tables.js";

describe("intervals", () => {
  it.each([
    [2000, 5, 1900, [1880, 1920]],
    [10_000, 5, 9500, [9457, 9543]],
    [10_000, 1, 9900, [9880, 9920]],
    [100_000, 0.1, 99_900, [99_880, 99_920]],
  ])("of a level among %d, at %d %", (total, percent, rank, interval) => {
    expect([rankOf(total, percent), rankInterval(total, percent)]).toEqual([rank, interval]);
  });

  it.each([
    [0, 1000, ["0.000", "0.383"]],
    [10, 1000, ["0.544", "1.831"]],
    [500, 10_000, ["4.590", "5.445"]],
  ])("of %d in %d", (count, total, ends) =>
    expect(shareIntervalPercent(count, total).map((end) => end.toFixed(3))).toEqual(ends),
  );
});

it("finds the station that takes the sum over the limit, as sorting does", () => {
  const random = seededRandom(5);
  for (let trial = 0; trial < 300; trial++) {
    const pairs = Array.from({ length: trial % 40 }, () => [Math.floor(15 * random()), random()]);
    let room = 12 * random();
    const [keys, powers] = [0, 1].map((part) => Float64Array.from(pairs, (pair) => pair[part]));
    const found = firstKeyOver(keys, powers, pairs.length, room);
    expect(found).toBe(pairs.sort((a, b) => a[0] - b[0]).find(([, power]) => (room -= power) < 0)?.[0] ?? Infinity);
  }
});

it("takes overlapping polygons as one, and leaves out their holes", () => {
  const square = (low, high) => [
    [low, low],
    [high, low],
    [high, high],
    [low, high],
    [low, low],
  ];
  const inside = insideTest([[square(0, 4), square(1, 2)], [square(3, 6)]], [0, 0, 6, 6]);
  expect([0.5, 1.5, 3.5, 5, 7, -1].map((at) => inside(at, at))).toEqual([true, false, true, true, false, false]);
});

// By quadrature, which agrees with 400 000 draws through pycraf.
describe("an array steered to its users", () => {
  const arrayOf = (antenna) =>
    parseStudy({ radars: [{ system: 5, position: [0, 0] }], transmitter: { ...BASE_STATION, antenna } }).transmitter
      .antenna;
  function drawnArray(given, tiltDeg, heightM) {
    const drawn = new DrawnBeams();
    const antenna = drawn.add(given, tiltDeg, heightM);
    return (part, [turnDeg, elevationDeg, azimuthDraw, rangeDraw]) => {
      [drawn.turnsDeg[0], drawn.elevationsDeg[0]] = [turnDeg, elevationDeg];
      drawn.bits[0][0] = (1024 * azimuthDraw) | ((1024 * rangeDraw) << 10);
      drawn.draw(antenna, 1, 1, 100, Number(part === "beam"), Number(part === "leakage"));
      return drawn.gains[0];
    };
  }
  const LARGE = { pattern: "m2101" };
  const EVEN_MICRO = { ...MICRO_7, cell: "macro", cellRadiusM: 70, nearestUserM: 5 };

  it.each([
    [MACRO_7, -6, 18, 0, [0.75, -19.1, 5.3, 14.6, 4.26, 0.58]],
    [MACRO_7, -6, 18, 5, [-6.94, -21.3, -2.7, 7.5, 2.09, 0.34]],
    [MACRO_7, -6, 18, 20, [-23.75, -44.5, -22.0, -12.2, -19.33, -1.23]],
    [LARGE, -6, 18, 0, [-3.67, -25.6, 2.2, 9.7, 4.52, 0.58]],
    [LARGE, -6, 18, 5, [-11.5, -28.3, -9.1, 2.7, 0.36, 0.34]],
    [LARGE, -6, 18, 20, [-10.33, -44.8, -7.6, 3.3, -7.55, -1.23]],
    [EVEN_MICRO, -10, 6, 0, [5.05, -14.4, 11.2, 19.1, 0.44, 0.44]],
    [EVEN_MICRO, -10, 6, 5, [-5.53, -16.2, 1.3, 6.6, 0.09, 0.09]],
    [EVEN_MICRO, -10, 6, 20, [-11.17, -26.7, -3.7, 2.3, -1.83, -1.83]],
  ])("has the right spread of gains, case %#", (given, tiltDeg, heightM, elevationDeg, wanted) => {
    const [array, bare] = ["sub-array", "element"].map((leakagePattern) =>
      drawnArray(arrayOf({ ...given, leakagePattern }), tiltDeg, heightM),
    );
    const gains = new Float32Array(300_000);
    const sums = [0, 0];
    for (let i = 0; i < gains.length; i++) {
      // An even lattice in the three draws converges much faster than random ones.
      const draws = [(360 * (i + 0.5)) / gains.length, elevationDeg, (i * 0.7548776662) % 1, (i * 0.569840291) % 1];
      gains[i] = array("beam", draws);
      if (i % 100 > 0) continue;
      sums[0] += array("leakage", draws);
      sums[1] += bare("leakage", draws);
    }
    gains.sort();
    const found = [
      meanOf(gains),
      ...[0.5, 0.95, 0.99].map((share) => gains[share * gains.length]),
      ...sums.map((sum) => sum / 3000),
    ];
    found.forEach((gain, i) =>
      expect(Math.abs(db(gain) - wanted[i]), `figure ${i}`).toBeLessThan(i > 0 && i < 4 ? 0.3 : 0.15),
    );
  });

  it("reads from its tables what the formulas give", () => {
    // With no room to steer, every draw gives one beam.
    const antenna = arrayOf({ ...LARGE, maxSteerDeg: 0, minBeamElevationDeg: -4, maxBeamElevationDeg: -4 });
    const [array, random] = [drawnArray(antenna, -6, 18), seededRandom(2)];
    for (let i = 0; i < 2000; i++) {
      const [turnDeg, elevationDeg] = [360 * random(), 100 * random() - 20];
      const beam = array("beam", [turnDeg, elevationDeg, random(), random()]);
      const exact = arrayFactors(antenna, inPanelFrame(turnDeg, elevationDeg, -6), inPanelFrame(0, -4, -6));
      const gain = exact.element * exact.subArray * exact.array;
      if (gain > 0.1) expect(Math.abs(db(beam / gain))).toBeLessThan(0.1);
      else expect(Math.abs(beam - gain)).toBeLessThan(0.01);
    }
  });

  it("turns each sector, and has it on for its share of the time", async () => {
    // The site lies due north. Its second of four panels faces the radar, and its beam cannot move.
    const antenna = { ...LARGE, maxSteerDeg: 0, minBeamElevationDeg: 0, maxBeamElevationDeg: 0 };
    const transmitter = { heightM: 18, antenna, azimuthDeg: 270, elevationDeg: 0 };
    const place = [{ backAzimuthDeg: 180, lossesDb: [AT_LIMIT_DB + 25] }];
    expect(errorsFrom(await draw(place, { transmitter, network: { sectors: 4, activePercent: 30 } }), 30)).toBeLessThan(
      4,
    );
    expect(percentOver(await draw(place, { transmitter, network: { sectors: 3 }, count: 100 }))).toBe(0);
  });

  it("gives a three-sector site three times a sector's mean, for the beam and for the leakage", async () => {
    const meanDbi = async (transmitter) => {
      const scene = {
        transmitter: { heightM: 18, ...transmitter },
        network: { sectors: 3 },
        sitesPerKm2: 100,
        count: 3000,
      };
      return db(meanOf((await draw([{ areaKm2: 1, lossesDb: [AT_LIMIT_DB] }], scene)).sums) / (300 * LIMIT));
    };
    expect(Math.abs((await meanDbi({ antenna: MACRO_7 })) - 0.75)).toBeLessThan(0.15);
    // 20 dB down and far off the channel, leakage is all that matters.
    const leaky = {
      frequencyGhz: 15.5,
      emissionMask: [
        { offsetMhz: 5, levelDb: -3 },
        { offsetMhz: 6, levelDb: -20 },
        { offsetMhz: 900, levelDb: -20 },
      ],
    };
    expect(Math.abs((await meanDbi({ ...leaky, antenna: MACRO_7 })) - (await meanDbi(leaky)) - 4.26)).toBeLessThan(
      0.15,
    );
  });
});

// From the formulas of the ITU's reference programs, at 15 GHz. The last figure is the loss that a sum feels.
describe("losses in buildings", () => {
  const [ground, slant] = [drawnClutterLoss(15, "terrestrial"), drawnClutterLoss(15, "slant")];
  const [traditional, efficient] = [entryLoss(15, "traditional"), entryLoss(15, "efficient")];

  it.each([
    ["ground, 0.25 km", (u) => ground(u, 0.25, 0), [8.17, 14.43, 22.1, 29.78, 36.04, 17.98]],
    ["ground, 1 km", (u) => ground(u, 1, 0), [22.38, 26.97, 32.6, 38.12, 42.32, 30.37]],
    ["ground, 2 km", (u) => ground(u, 2, 0), [23.63, 27.82, 32.97, 38.12, 42.32, 31.11]],
    ["slant, 0°", (u) => slant(u, 9, 0), [3.08, 15.97, 44.49, 82.68, 117.64, 16.84]],
    ["slant, 2°", (u) => slant(u, 9, 2), [1.7, 11.15, 31.44, 58.11, 82.27, 14.41]],
    ["slant, 10°", (u) => slant(u, 9, 10), [-0.06, 4.87, 14.33, 25.91, 35.97, 9.35]],
    ["slant, 30°", (u) => slant(u, 9, 30), [-1.05, 1.17, 4.5, 7.97, 10.73, 3.79]],
    ["traditional, 0°", (u) => traditional(u, 0), [2.45, 6.46, 18.6, 33.67, 46.15, 11.61]],
    ["traditional, 30°", (u) => traditional(u, 30), [3.29, 10.45, 24.76, 40.02, 52.51, 14.73]],
    ["efficient, 0°", (u) => efficient(u, 0), [8.75, 17.61, 36.66, 59.43, 78.19, 21.01]],
    ["efficient, 30°", (u) => efficient(u, 30), [9.27, 21.13, 42.81, 65.78, 84.55, 22.5]],
  ])("%s", (_, lossDb, wanted) => {
    const inSumDb = -db(meanOf(Array.from({ length: 40_000 }, (_, i) => 10 ** (-lossDb((i + 0.5) / 40_000) / 10))));
    [...[0.01, 0.1, 0.5, 0.9, 0.99].map(lossDb), inSumDb].forEach((foundDb, i) =>
      expect(Math.abs(foundDb - wanted[i])).toBeLessThan(0.02),
    );
  });

  it("are drawn for their shares of the sites, and never at sea", async () => {
    const lossDb = async (network, onLand = 1) => {
      const scene = {
        transmitter: { frequencyGhz: 15 },
        radar: { system: 5, antenna: { pattern: "isotropic", gainDbi: 0 } },
        count: 60_000,
      };
      const place = [{ onLand, pathKm: 2, lossesDb: [AT_LIMIT_DB] }];
      return db(
        (await draw(place, { ...scene, count: 1 })).sums[0] / meanOf((await draw(place, { ...scene, network })).sums),
      );
    };
    expect(await lossDb({ belowRoofsPercent: 65 })).toBeCloseTo(4.55, 1);
    expect(
      Math.abs(
        (await lossDb({ indoorPercent: 100, efficientBuildingsPercent: 50 })) + db((10 ** -1.161 + 10 ** -2.101) / 2),
      ),
    ).toBeLessThan(0.2);
    expect(await lossDb({ belowRoofsPercent: 100 }, 0)).toBeCloseTo(0, 6);
  });
});

it("fills an array with the words that a stream would give one by one", () => {
  const [one, other] = [0, 1].map(() => new Stream(5, "result", "snapshot", 9));
  const words = new Int32Array(50);
  one.fill(words, 50);
  expect([...words, one.bits()]).toEqual(Array.from({ length: 51 }, () => other.bits()));
});

it("has streams that are even, and unrelated from one snapshot, seed or purpose to the next", () => {
  const firsts = (seed, purpose, offset) =>
    Array.from({ length: 20_000 }, (_, count) => new Stream(seed, purpose, "snapshot", count + offset).next() - 0.5);
  const base = firsts(1, "result", 0);
  expect(Math.abs(meanOf(base))).toBeLessThan(0.008);
  for (const other of [firsts(1, "result", 1), firsts(2, "result", 0), firsts(1, "check", 0)])
    expect(Math.abs(12 * meanOf(base.map((value, i) => value * other[i])))).toBeLessThan(0.03);
});
