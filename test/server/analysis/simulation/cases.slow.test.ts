// Cases with exact answers. A share may be out by four standard errors.
import { describe, expect, it } from "vitest";
import { distancesOf, levelsOf } from "../../../../server/analysis/simulation/figures.js";
import { GROUND_PERCENTS } from "../../../../server/analysis/simulation/weather.js";
import { runPath, runSimulation } from "../../../../server/index.js";
import { normalDeviate } from "../../../../server/propagation/normal-deviate.js";
import { beamGainDbi } from "../../../../server/radio/antennas/antenna-pattern.js";
import { radarPattern } from "../../../../server/radio/pointing/radar-gain.js";
import { parseStudy } from "../../../../server/study/parse-study.js";
import { destination } from "../../../../terrain/geodesy.js";
import { OPEN_OCEAN, PLAIN_RADAR, TRANSMITTER } from "../../../support/studies.js";
import { AT_LIMIT_DB, db, draw, errorsFrom, LIMIT, meanOf } from "./tables.js";

const near = (value, wanted, within) =>
  expect(Math.abs(value - wanted), `${value} against ${wanted}`).toBeLessThan(within);
const spreadOf = (sums) => Math.sqrt(meanOf(sums.map((sum) => sum * sum)) / meanOf(sums) ** 2 - 1);

describe("A: a Poisson field in a ring, by Campbell's theorem", () => {
  function ring(innerKm, { heightKm = 0, extrasDb = [0], steps = 3000 } = {}) {
    const stepKm = (50 - innerKm) / steps;
    return Array.from({ length: steps }, (_, step) => innerKm + (step + 0.5) * stepKm).flatMap((distanceKm) =>
      extrasDb.map((extraDb) => ({
        distanceKm,
        areaKm2: (2 * Math.PI * distanceKm * stepKm) / extrasDb.length,
        lossesDb: [92.448 + 20 * Math.log10(16 * Math.hypot(distanceKm, heightKm)) + extraDb],
      })),
    );
  }

  it("has the exact mean, spread, percentiles and protection distance", async () => {
    const { sums, sites, distancesKm } = await draw(ring(5), { sitesPerKm2: 0.1 });
    near(sites / sums.length, 777.5, 1);
    near(levelsOf(sums, LIMIT, 1).meanIOverNDb, -4.931, 0.02);
    near(spreadOf(sums), 0.0771, 0.002);
    for (const [percent, levelDb] of [
      [50, -4.941],
      [5, -4.397],
      [1, -4.177],
    ])
      near(levelsOf(sums, LIMIT, percent).iOverNDb, levelDb, 0.04);
    const { protectionDistanceKm, byDistance } = distancesOf(distancesKm, 5);
    near(protectionDistanceKm, 9.62, 0.1);
    const shares = byDistance.map(({ overLimitPercent }) => overLimitPercent);
    expect(shares).toEqual(shares.toSorted((one, other) => other - one));
    expect(
      byDistance.find(({ distanceKm }) => distanceKm === protectionDistanceKm).overLimitPercent,
    ).toBeLessThanOrEqual(5);
  });

  it("has a mean of −6 dB outside 8.264 km", async () => {
    // 0.05 km of the radius is 0.015 dB of the mean.
    near(db(meanOf((await draw(ring(8.264), { sitesPerKm2: 0.1, count: 8000 })).sums)), -6, 0.015);
  });

  it("follows the activity and a normal loss", async () => {
    const extrasDb = Array.from({ length: 1500 }, (_, i) => 4 * normalDeviate((i + 0.5) / 1500));
    const { sums } = await draw(ring(5, { extrasDb, steps: 120 }), {
      sitesPerKm2: 0.1,
      network: { activePercent: 20 },
    });
    near(db(meanOf(sums)), -10.08, 0.04);
    near(spreadOf(sums), 0.263, 0.01);
  });

  it("has the exact mean over a disc", async () => {
    near(db(meanOf((await draw(ring(0, { heightKm: 8.5 }), { sitesPerKm2: 0.1, count: 8000 })).sums)), -6.034, 0.02);
  });
});

const system6 = (sectorDeg, more = {}) => ({
  ...{ system: 6, frequencyGhz: 16, ifBandwidthMhz: 25, noiseFigureDb: 5 },
  scan: { sectorDeg, minElevationDeg: 0, maxElevationDeg: 0, electronic: false },
  ...(sectorDeg < 360 && { headingDeg: 70 }),
  ...more,
});
const inBeam = (overDb) => [{ azimuthDeg: 70, lossesDb: [AT_LIMIT_DB + 35 - overDb] }];

it.each([
  [3, 0.8805, 3.522],
  [10, 1.538, 6.152],
  [30, 2.766, 11.064],
  [40, 4.012, 16.05],
])("B: a turning beam meets a station that is %d dB over", async (overDb, ofCircle, ofSector) => {
  expect(errorsFrom(await draw(inBeam(overDb), { radar: system6(360), count: 100_000 }), ofCircle)).toBeLessThan(4);
  expect(errorsFrom(await draw(inBeam(overDb), { radar: system6(90), count: 100_000 }), ofSector)).toBeLessThan(4);
});

describe("ground that is too faint to matter at the radar's floor", () => {
  // 100 strong sites lie to the south. 2000 that are each 45.5 dB weaker lie all round, in wedges of a degree.
  const strong = { azimuthDeg: 180, areaKm2: 100, lossesDb: [AT_LIMIT_DB + 25] };
  const faint = Array.from({ length: 360 }, (_, degree) => ({
    ...{ azimuthDeg: degree + 0.5, widthDeg: 1, areaKm2: 2000 / 360, lossesDb: [AT_LIMIT_DB + 70.5] },
  }));
  const scene = {
    radar: system6(360, { system: 5 }),
    sitesPerKm2: 1,
    count: 4000,
    held: { azimuthDeg: 0.2, elevationDeg: 0 },
  };

  it("still counts in full where the beam meets it, and is bounded elsewhere", async () => {
    const pattern = radarPattern(
      parseStudy({ radars: [{ ...scene.radar, position: [0, 0] }], transmitter: TRANSMITTER }).radars[0],
    );
    const gainAt = (azimuthDeg) => 10 ** (beamGainDbi(pattern, 0.2, 0, azimuthDeg, 0) / 10);
    const meanGain = meanOf(Array.from({ length: 36_000 }, (_, step) => gainAt((step + 0.5) / 100)));
    const [fromStrong, fromFaint] = [100 * 10 ** -2.5 * gainAt(180), 2000 * 10 ** -7.05 * meanGain];
    expect(fromFaint / fromStrong).toBeGreaterThan(0.03);
    const { heldSums, sites, byNetwork, sums } = await draw([strong, ...faint], scene);
    near(sites / 4000, 2100, 3);
    near(meanOf(heldSums) / LIMIT / (fromStrong + fromFaint), 1, 0.0075);
    // The shares leave out the bound, so they show that it was used, and how small it is.
    const boundShare = (meanOf(sums) - byNetwork[0] / 4000) / (fromStrong * LIMIT);
    expect(boundShare).toBeGreaterThan(1e-7);
    expect(boundShare).toBeLessThan(1e-3);
  });
});

// The steepest filter that a study can have. Its skirt passes as much as another 0.25 MHz on each side.
const HOPS = {
  tuningRangeGhz: [15.7, 16.2],
  frequencyGhz: undefined,
  hopping: true,
  ifBandwidthMhz: 50,
  noiseFigureDb: 5 - db(2),
};
const SQUARE = { selectivity: { slopeDbPerDecade: 1000, maxRejectionDb: 150 } };

it.each([
  [15.95, 23, 20],
  [15.725, 23, 15],
  [15.95, db(2), 10],
])("C: hops overlap a carrier at %d GHz that is %d dB over", async (frequencyGhz, overDb, percent) => {
  const scene = { radar: { ...PLAIN_RADAR, ...HOPS, ...SQUARE }, transmitter: { frequencyGhz, bandwidthMhz: 50 } };
  expect(errorsFrom(await draw([{ lossesDb: [AT_LIMIT_DB - overDb] }], scene), percent)).toBeLessThan(4);
});

const twenty = Array(20).fill({ lossesDb: [AT_LIMIT_DB + db(4.5)] });
const loaded = (synchronised) => ({ activePercent: 20, downlinkPercent: 75, synchronised });

it("D: activity is drawn, and never scales the power", async () => {
  expect(errorsFrom(await draw(twenty, { network: loaded(false) }), 17.02)).toBeLessThan(4);
  expect(errorsFrom(await draw(twenty, { network: loaded(true) }), 27.78)).toBeLessThan(4);
});

describe("E: weather", () => {
  it.each([1, 10])("puts %d P.452 paths over the limit for their own percentage", async (paths) => {
    const position = [...destination(OPEN_OCEAN, 0, 100)];
    const study = {
      radars: [{ ...PLAIN_RADAR, position: [...OPEN_OCEAN], heightM: 30, frequencyGhz: 16 }],
      transmitter: TRANSMITTER,
    };
    const [{ maxPowerDbm }] = (await runPath({ ...study, propagation: { timePercent: 5 } }, position)).paths;
    const sites = Array.from({ length: paths }, (_, i) => ({
      name: `${i}`,
      position,
      powerDbm: maxPowerDbm - db(paths),
    }));
    const [radar] = (await runSimulation({ ...study, simulation: { snapshots: 20_000 } }, { sites, threads: 1 })).json
      .radars;
    near(radar.overLimitPercent, 5, 4 * Math.sqrt((5 * 95) / 20_000));
  });

  it("puts a P.528 path over the limit for its own percentage", async () => {
    const position = [...destination(OPEN_OCEAN, 0, 200)];
    const study = {
      radars: [{ ...PLAIN_RADAR, position: [...OPEN_OCEAN], altitudeM: 6000, frequencyGhz: 16 }],
      transmitter: TRANSMITTER,
    };
    const [{ maxPowerDbm }] = (await runPath({ ...study, propagation: { timePercent: 6 } }, position)).paths;
    const sites = [{ name: "A", position, powerDbm: maxPowerDbm }];
    const [radar] = (await runSimulation({ ...study, simulation: { snapshots: 20_000 } }, { sites, threads: 1 })).json
      .radars;
    near(radar.overLimitPercent, 6, 4 * Math.sqrt((6 * 94) / 20_000));
    // P.528 goes on past the median, so the weakest moments are not held there.
    const levelDb = (percent) => radar.distribution.find(({ exceedPercent }) => exceedPercent === percent).iOverNDb;
    expect(levelDb(95)).toBeLessThan(levelDb(50) - 3);
  });

  it("is shared, or independent", async () => {
    const paths = Array(10).fill({
      lossesDb: GROUND_PERCENTS.map((percent) => AT_LIMIT_DB + (percent <= 5 ? -0.1 : 900)),
    });
    expect(errorsFrom(await draw(paths, { percents: GROUND_PERCENTS }), 5)).toBeLessThan(4);
    expect(errorsFrom(await draw(paths, { percents: GROUND_PERCENTS, sharedWeather: false }), 40.13)).toBeLessThan(4);
  });
});

it("F: the scan, the activity and the hops multiply", async () => {
  const network = { activePercent: 15 };
  expect(errorsFrom(await draw(inBeam(30), { radar: system6(360), network, count: 200_000 }), 0.415)).toBeLessThan(4);
  const tone = {
    radar: system6(360, { ...HOPS, ...SQUARE }),
    transmitter: { frequencyGhz: 15.95, bandwidthMhz: 0.01 },
  };
  expect(errorsFrom(await draw(inBeam(30), { ...tone, network, count: 600_000 }), 0.0415)).toBeLessThan(4);
});

it("has 95 % intervals that hold the true value for about 95 % of 200 seeds", async () => {
  // The loss is 10 dB a decade of the percentage, so the level that is exceeded for 5 % is the limit.
  const path = [{ lossesDb: GROUND_PERCENTS.map((percent) => AT_LIMIT_DB + db(percent / 5)) }];
  const held = { share: 0, level: 0 };
  for (let seed = 1; seed <= 200; seed++) {
    const { sums } = await draw(path, { percents: GROUND_PERCENTS, count: 2000, seed });
    const { overLimitIntervalPercent: share, iOverNIntervalDb: level } = levelsOf(sums, LIMIT, 5);
    held.share += Number(share[0] <= 5 && share[1] >= 5);
    held.level += Number(level[0] <= -6 && level[1] >= -6);
  }
  // 190 is expected, with a standard deviation of 3.1.
  for (const count of Object.values(held)) near(count, 190, 9);
});
