import { describe, expect, test } from "vitest";
import { frontEndPowerDbm, interferenceDbm, iOverNDb, linkTerms } from "../../../server/radio/link-budget.js";
import { passedMhz } from "../../../server/radio/receivers/passed-power.js";
import { channelOverlapPercent } from "../../../server/radio/receivers/receiver.js";
import { seededRandom } from "../../support/random.js";
import { radarOf, transmitterOf } from "./stations.js";

const freeSpaceDb = (ghz, km) => 92.448 + 20 * Math.log10(ghz * km);
const near = (actual, expected) => expect(Math.abs(actual - expected)).toBeLessThanOrEqual(0.01);
const system6 = radarOf({ system: 6 });

describe("the budget", () => {
  test("a 1 W link in System 6's main beam gives I/N +0.46 dB at 100 km, and −6 dB at 210.3 km", () => {
    const terms = linkTerms(system6, transmitterOf());
    near(terms.fdrDb, 3.01);
    near(interferenceDbm(terms, 35 - freeSpaceDb(16, 100)), -94.54);
    near(iOverNDb(terms, 35 - freeSpaceDb(16, 100)), 0.46);
    near(iOverNDb(terms, 35 - 162.99), -6);
    near(iOverNDb(terms, 35 - freeSpaceDb(16, 210.3)), -6);
    expect(terms).toMatchObject({ pulsed: false, dutyCycle: 1, meanOverPeakDb: 0, peakUncertaintyDb: 0 });
  });

  test("both feeders and the polarisation loss each count once", () => {
    const terms = linkTerms(
      radarOf({ system: 6, feederLossDb: 1 }),
      transmitterOf({ feederLossDb: 2, polarisationLossDb: 4 }),
    );
    near(iOverNDb(terms, 35 - freeSpaceDb(16, 100)), 0.46 - 7);
  });

  test("the front end gets no help from the IF filter", () => {
    const terms = linkTerms(radarOf({ system: 5, frequencyGhz: 15.7 }), transmitterOf({ bandwidthMhz: 200 }));
    near(frontEndPowerDbm(terms, 37 + 43 - freeSpaceDb(16, 1)), -6.53);
    expect(frontEndPowerDbm(terms, 80 - freeSpaceDb(16, 4.71))).toBeGreaterThan(-20);
    expect(frontEndPowerDbm(terms, 80 - freeSpaceDb(16, 4.72))).toBeLessThan(-20);
  });

  test("a radar tunes as near to the transmitter as its range allows, unless it has a frequency", () => {
    const tuning = (radar, frequencyGhz) => linkTerms(radarOf(radar), transmitterOf({ frequencyGhz }));
    expect(tuning({ system: 5 }, 15.9)).toMatchObject({ radarFrequencyGhz: 15.9, offsetMhz: 0, ofrDb: 0 });
    expect(tuning({ system: 5 }, 15.35)).toMatchObject({ radarFrequencyGhz: 15.7, offsetMhz: 350 });
    expect(tuning({ system: 5, frequencyGhz: 16.1 }, 15.9)).toMatchObject({ radarFrequencyGhz: 16.1, offsetMhz: 200 });
  });
});

describe("rejection", () => {
  test("noise wider than the IF is rejected by the ratio, and narrower noise not at all", () => {
    near(linkTerms(system6, transmitterOf({ bandwidthMhz: 56 })).otrDb, 3.5);
    expect(linkTerms(system6, transmitterOf({ bandwidthMhz: 7 })).otrDb).toBe(0);
  });

  const shelf = [25, 125].map((offsetMhz) => ({ offsetMhz, levelDb: -30 }));
  test.each([
    ["no out-of-band power", undefined, 50, [2.44, 5.44, 35.55, 67.87, 70]],
    ["a −30 dB shelf", shelf, 50.2, [2.45, 5.45, 30.72, 32.45, 70]],
  ])("SM.337's integral gives the check values for %s", (_, emissionMask, totalMhz, expectedDb) => {
    const transmitter = transmitterOf({ emissionMask });
    [0, 25, 50, 100, 200].forEach((offsetMhz, i) => {
      near(10 * Math.log10(totalMhz / passedMhz(transmitter, system6, offsetMhz)), expectedDb[i]);
      const { ofrDb, fdrDb } = linkTerms({ ...system6, frequencyGhz: 16 + offsetMhz / 1000 }, transmitter);
      // On tune, eq. (6) gives 10 log 2.
      near(fdrDb, offsetMhz === 0 ? 3.01 : expectedDb[i]);
      near(ofrDb, fdrDb - 3.01);
    });
  });

  test("tuning away never lessens the rejection, and starts with no step", () => {
    const levelsDb = [0, 0.01, 1, 5, 10, 15, 20, 30].map(
      (offsetMhz) => linkTerms({ ...system6, frequencyGhz: 16 + offsetMhz / 1000 }, transmitterOf()).fdrDb,
    );
    expect(levelsDb).toEqual(levelsDb.toSorted((one, other) => one - other));
    near(levelsDb[1], levelsDb[0]);
  });

  test("the integral matches a fine sum for any mask and filter", () => {
    const random = seededRandom(1);
    for (let trial = 0; trial < 60; trial++) {
      const bandwidthMhz = 1 + 60 * random();
      const points = [{ offsetMhz: bandwidthMhz / 2, levelDb: 0 }];
      for (let i = 0; i < 3; i++) {
        points.push({
          offsetMhz: points[i].offsetMhz + 1 + 50 * random() ** 2,
          levelDb: points[i].levelDb - 40 * random(),
        });
      }
      const selectivity = { slopeDbPerDecade: 20 + 200 * random(), maxRejectionDb: 30 + 80 * random() };
      const ifBandwidthMhz = 0.75 + 60 * random() ** 2;
      const offsetMhz = 150 * random() ** 2;
      const stepMhz = points[3].offsetMhz / 10000;
      let sum = 0;
      for (let mhz = stepMhz / 2 - points[3].offsetMhz; mhz < points[3].offsetMhz; mhz += stepMhz) {
        const next = points.findIndex((point) => point.offsetMhz >= Math.abs(mhz));
        const [from, to] = [points[next - 1], points[next]];
        const maskDb =
          next === 0
            ? 0
            : from.levelDb +
              ((to.levelDb - from.levelDb) * (Math.abs(mhz) - from.offsetMhz)) / (to.offsetMhz - from.offsetMhz);
        const skirtDb = selectivity.slopeDbPerDecade * Math.log10((2 * Math.abs(mhz - offsetMhz)) / ifBandwidthMhz);
        sum += stepMhz * 10 ** ((maskDb - Math.min(selectivity.maxRejectionDb, Math.max(0, skirtDb))) / 10);
      }
      const passed = passedMhz({ bandwidthMhz, emissionMask: points }, { ifBandwidthMhz, selectivity }, offsetMhz);
      near(10 * Math.log10(passed / sum), 0);
    }
  });
});

describe("pulses", () => {
  const into = (ifBandwidthMhz, pulses, radar = {}) =>
    linkTerms(radarOf({ system: 6, ifBandwidthMhz, ...radar }), transmitterOf({ pulseRatePps: 1000, ...pulses }));
  const plain = { bandwidthMhz: 10, pulseWidthUs: 0.1 };
  const chirp = (pulseWidthUs) => ({ bandwidthMhz: 1600, chirpBandwidthMhz: 1600, pulseWidthUs });

  test("the peaks of pulses and chirps are rejected by the check values", () => {
    near(into(0.75, plain).otrDb, 22.5);
    near(into(25, chirp(2)).otrDb, 1.07);
    near(into(0.75, chirp(50)).otrDb, 17.55);
    expect(into(25, chirp(50)).otrDb).toBe(0);
  });

  test("the mean is the average power, rejected as noise is", () => {
    const terms = into(25, chirp(50));
    expect(terms).toMatchObject({ pulsed: true, dutyCycle: 0.05 });
    // 30 dBm for 5 % of the time is 16.99 dBm, of which 25 MHz in 1600 pass.
    near(interferenceDbm(terms, 0) + terms.meanOverPeakDb, 16.99 - 18.06);
    const short = into(0.75, plain);
    near(interferenceDbm(short, 0) + short.meanOverPeakDb, 30 - 40 - 11.25);
  });

  test("a long coded pulse is rejected as noise is, not by the square of the ratio", () => {
    near(into(0.75, { bandwidthMhz: 10, pulseWidthUs: 100 }).otrDb, 11.25);
  });

  test("pulses that the filter runs together have a peak equal to their mean", () => {
    near(into(0.75, { ...plain, pulseRatePps: 5e6 }).meanOverPeakDb, 0);
    near(into(0.75, { ...plain, pulseRatePps: 5e6 }).otrDb, 11.25 + 3.01);
  });

  test("far off tune a pulse's peak is rejected by the filter's floor, not more", () => {
    expect(into(0.75, plain, { frequencyGhz: 17 }).fdrDb).toBeCloseTo(70, 2);
  });

  test("the formulas' optimism is stated, and is never more than the rejection itself", () => {
    expect(into(0.75, plain).peakUncertaintyDb).toBe(3.5);
    near(into(25, chirp(2)).peakUncertaintyDb, 1.07);
  });
});

// System 2's noise is −102.70 dBm in 7.2 MHz and −97.01 dBm in 26.7 MHz.
describe("two IF modes", () => {
  const system2 = radarOf({ system: 2 });
  const termsOf = (given, radar = system2) => linkTerms(radar, transmitterOf({ frequencyGhz: 16.7, ...given }));
  const short = { bandwidthMhz: 50, pulseWidthUs: 0.02, pulseRatePps: 1000 };

  test.each([
    ["a narrow carrier", { bandwidthMhz: 1 }, 7.2, 30 + 102.7],
    ["wide noise, which ties", { bandwidthMhz: 72 }, 7.2, 30 - 10 + 102.7],
    ["short pulses", short, 26.7, 30 - 20 * Math.log10(50 / 26.7) + 97.01],
    ["a carrier 10 MHz past the tuning range", { bandwidthMhz: 1, frequencyGhz: 17.22 }, 26.7, 30 + 97.01],
  ])("%s is judged in the mode that it troubles most", (_, given, ifBandwidthMhz, expectedDb) => {
    expect(termsOf(given).ifBandwidthMhz).toBe(ifBandwidthMhz);
    near(iOverNDb(termsOf(given), 0), expectedDb);
  });

  test("a stated IF is the only mode", () => {
    const terms = termsOf(short, radarOf({ system: 2, ifBandwidthMhz: 7.2 }));
    near(iOverNDb(terms, 0), 30 - 20 * Math.log10(50 / 7.2) + 102.7);
  });

  test("the first IF of the other systems is no mode", () => {
    expect(termsOf(short, radarOf({ system: 1 })).ifBandwidthMhz).toBe(68);
  });

  test("the peak's uncertainty and the mean cover the other mode too", () => {
    // The wide mode passes this pulse whole; the narrow one rejects it by 6.02 dB, with 5.69 dB less noise.
    const terms = termsOf({ bandwidthMhz: 14.4, pulseWidthUs: 0.05, pulseRatePps: 1000 });
    expect(terms).toMatchObject({ ifBandwidthMhz: 26.7, otrDb: 0 });
    near(terms.peakUncertaintyDb, 3.5 - 6.02 + 5.69);
    near(iOverNDb(terms, 0) + terms.meanOverPeakDb, 30 - 43.01 - 3.01 + 102.7);
  });
});

describe("hopping", () => {
  test.each([
    [16, 20],
    [16.2, 10],
    [16.23, 4],
    [16.3, 0],
  ])(
    "System 5's 50 MHz channel in 500 MHz overlaps 50 MHz at %f GHz with a chance of %d in 100",
    (frequencyGhz, percent) => {
      near(channelOverlapPercent(radarOf({ system: 5 }), transmitterOf({ frequencyGhz })), percent);
    },
  );

  test("an emission wider than the tuning range is always met", () => {
    expect(channelOverlapPercent(radarOf({ system: 5 }), transmitterOf({ bandwidthMhz: 900 }))).toBe(100);
  });

  test("only a radar that hops, and is not held on a frequency, has a chance of overlap", () => {
    expect(channelOverlapPercent(system6, transmitterOf())).toBeUndefined();
    expect(channelOverlapPercent(radarOf({ system: 5, frequencyGhz: 16 }), transmitterOf())).toBeUndefined();
    near(channelOverlapPercent(radarOf({ system: 6, hopping: true }), transmitterOf()), 7500 / 1900);
  });
});
