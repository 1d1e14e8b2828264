import { describe, expect, test } from "vitest";
import { sumOf, worstSum } from "../../../../server/analysis/aggregate/aggregate.js";
import { finish } from "../../../../server/analysis/aggregate/steps.js";
import { shareOver, sumsByAzimuth } from "../../../../server/analysis/review/scan-figures.js";
import { beamwidthsDeg } from "../../../../server/radio/antennas/antenna-pattern.js";
import { radarPattern } from "../../../../server/radio/pointing/radar-gain.js";
import { wrapDeg } from "../../../../terrain/geodesy.js";
import { seededRandom } from "../../../support/random.js";
import { atLevel, bruteForceDb, evenly, sceneOf, stationsOf, sumDbAt, tunedSum } from "./scenes.js";

const SEEDS = Number(process.env.SEEDS ?? 3);
const AIR = { altitudeM: 5000 };
const CUSTOM = { ifBandwidthMhz: 10, noiseFigureDb: 4, tuningRangeGhz: [15.7, 16.5] };

// Each is a radar, and the azimuth and elevation around which its sites crowd.
const CASES = {
  "System 5's 0.25° beam, across north": [{ system: 5 }, 0, 0.3],
  "System 5, with the sites above its beam": [{ system: 5 }, 77, 4],
  "System 3, facing any way": [{ system: 3 }, 200, 0],
  "System 3, at the edge of its sector": [{ system: 3, headingDeg: 330 }, 10, 0],
  "System 4, with the sites outside its sector": [{ system: 4, headingDeg: 0 }, 97, 1],
  "System 1, with the sites over its highest tilt": [{ system: 1, ...AIR }, 40, -4],
  "System 2, looking steeply down": [{ system: 2, ifBandwidthMhz: 7.2, ...AIR }, 120, -70],
  "System 6, at a corner of its scan": [{ system: 6, headingDeg: 90, ...AIR }, 135, -45],
  "a dish": [{ ...CUSTOM, antenna: { pattern: "f699", gainDbi: 38 } }, 300, 10],
  "a pattern with real side lobes": [{ system: 6, antenna: { mask: "theoretical" }, ...AIR }, 20, -20],
  "the average mask": [{ system: 4, antenna: { mask: "average" } }, 250, -2],
};

function crowd(radar, azimuthDeg: number, elevationDeg: number, seed: number) {
  const random = seededRandom(7919 * seed + 1);
  const [acrossDeg, upDeg] = beamwidthsDeg(radarPattern(radar));
  const passMhz = radar.ifBandwidthMhz;
  // Every third crowd straddles the end of the tuning range.
  const middleGhz = radar.tuningRangeGhz[0] + (seed % 3 === 2 ? 0 : 0.1);
  return Array.from({ length: 2 + Math.floor(10 * random()) }, () => {
    const { transmitter } = stationsOf(
      { system: 5 },
      {
        frequencyGhz: middleGhz + (3 * passMhz * (random() - 0.5)) / 1000,
        bandwidthMhz: passMhz * [0.001, 0.3, 1, 4][Math.floor(4 * random())],
        ...(random() < 0.2 && { pulseWidthUs: 1, pulseRatePps: 1000 }),
      },
    );
    const direction = {
      azimuthDeg: azimuthDeg + 4 * acrossDeg * (random() - 0.5),
      elevationDeg: elevationDeg + 2 * upDeg * (random() - 0.5),
    };
    const site = atLevel(radar, { ...direction, transmitter, txGainDbi: 40 * random() }, -12 + 4 * random());
    return random() < 0.3 ? { ...site, steadyDb: site.steadyDb + 20, scatterDb: site.steadyDb - 2 } : site;
  });
}

describe("the worst pointing and tuning are within 0.1 dB of brute force", () => {
  test.each(Object.entries(CASES))("%s", (_, [given, azimuthDeg, elevationDeg]) => {
    const { radar } = stationsOf(given);
    const { sectorDeg, minElevationDeg, maxElevationDeg } = radar.scan;
    const [acrossDeg, upDeg] = beamwidthsDeg(radarPattern(radar));
    const halfDeg = radar.headingDeg === undefined ? 180 : sectorDeg / 2;
    const middleDeg = azimuthDeg + wrapDeg((radar.headingDeg ?? azimuthDeg) - azimuthDeg);
    const across = (degrees: number) => Math.min(middleDeg + halfDeg, Math.max(middleDeg - halfDeg, degrees));
    const up = (degrees: number) => Math.min(maxElevationDeg, Math.max(minElevationDeg, degrees));
    const window = [
      ...[-2.5, 2.5].map((widths) => across(azimuthDeg + widths * acrossDeg)),
      ...[-1.5, 1.5].map((widths) => up(elevationDeg + widths * upDeg)),
    ];
    for (let seed = 0; seed < SEEDS; seed++) {
      const sites = crowd(radar, azimuthDeg, elevationDeg, seed);
      const { scene, measure } = sceneOf(radar, sites);
      const worst = worstSum(scene, measure);
      const foundDb = 10 * Math.log10(worst.total);
      expect(foundDb, `seed ${seed}`).toBeGreaterThan(bruteForceDb(radar, sites, window) - 0.1);
      // Nor is it too high: the radar can take the moment that is reported, and meets that sum there.
      const thereDb = sumDbAt(radar, sites, worst.azimuthDeg, worst.elevationDeg, worst.tuningMhz / 1000);
      expect(Math.abs(foundDb - thereDb), `seed ${seed}`).toBeLessThan(0.1);
      expect(Math.abs(wrapDeg(worst.azimuthDeg - middleDeg))).toBeLessThanOrEqual(halfDeg + 1e-9);
      expect(up(worst.elevationDeg)).toBeCloseTo(worst.elevationDeg, 9);
      expect(worst.tuningMhz).toBeGreaterThanOrEqual(1000 * radar.tuningRangeGhz[0]);
    }
  });

  test("hundreds of sites of like strength beside System 5, on three channels", () => {
    const { radar } = stationsOf({ system: 5 });
    const random = seededRandom(5);
    const channels = [15.8, 15.84, 16.1].map((frequencyGhz) => stationsOf({ system: 5 }, { frequencyGhz }).transmitter);
    const sites = Array.from({ length: 400 }, (_, i) =>
      atLevel(
        radar,
        { azimuthDeg: 30 * random(), elevationDeg: random() - 0.5, transmitter: channels[i % 3] },
        -20 + random(),
      ),
    );
    const { scene, measure } = sceneOf(radar, sites);
    const sumDb = tunedSum(radar, sites, [15.82, 16.1]);
    const bruteDb = Math.max(...evenly(0, 30, 0.25 / 16).map((azimuthDeg) => sumDb(azimuthDeg, 0)));
    expect(Math.abs(10 * Math.log10(worstSum(scene, measure).total) - bruteDb)).toBeLessThan(0.1);
  });
});

describe("the figures of a scan", () => {
  const { radar, transmitter } = stationsOf({ system: 6, headingDeg: 0, ...AIR });
  const sites = [
    atLevel(radar, { azimuthDeg: 350.3, elevationDeg: -12, transmitter }, 4),
    atLevel(radar, { azimuthDeg: 353, elevationDeg: -15, transmitter }, -7),
    atLevel(radar, { azimuthDeg: 20, elevationDeg: -30, transmitter }, -3),
  ];
  const limit = 10 ** -0.6;
  const sumDb = tunedSum(radar, sites, [16]);
  const sumFor = (each) => {
    const { scene, measure } = sceneOf(each, sites);
    return sumOf(scene, scene.sightings[0], measure, limit);
  };

  test("the share over the limit is that of a fine grid of pointings", () => {
    const pointings = evenly(-44.9, 44.9, 0.2).flatMap((azimuth) =>
      evenly(-44.9, 4.9, 0.2).map((tilt) => [azimuth, tilt]),
    );
    const share = pointings.filter(([azimuth, tilt]) => sumDb(azimuth, tilt) > -6).length / pointings.length;
    expect(finish(shareOver(sumFor(radar), limit, 90)) / share).toBeCloseTo(1, 1);
    // With no heading, the sector is turned to hold them all.
    expect(finish(shareOver(sumFor({ ...radar, headingDeg: undefined }), limit, 90)) / share).toBeCloseTo(1, 1);
  });

  test("the plot has the highest sum around each azimuth of the sector", () => {
    const plot = finish(sumsByAzimuth(sumFor(radar)));
    expect(plot.map(({ azimuthDeg }) => azimuthDeg)).toEqual([...evenly(0, 45, 1), ...evenly(315, 359, 1)]);
    for (const { azimuthDeg, value } of plot.filter(({ azimuthDeg }) => [347, 350, 353, 20, 22].includes(azimuthDeg))) {
      const around = evenly(azimuthDeg - 0.5, azimuthDeg + 0.5, 0.1);
      const bruteDb = Math.max(...around.flatMap((azimuth) => evenly(-45, 5, 0.1).map((tilt) => sumDb(azimuth, tilt))));
      expect(Math.abs(10 * Math.log10(value) - bruteDb)).toBeLessThan(0.15);
    }
  });
});
