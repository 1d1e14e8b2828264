import { expect, test } from "vitest";
import { parseStudy } from "../../../server/study/parse-study.js";
import { studyCaveats } from "../../../server/study/study-caveats.js";
import { sampledAntenna } from "../radio/stations.js";
import { AREA, FLIGHT, inArea, onRoute, studyWith, TRACK } from "./studies.js";

const warningsOf = (input) => studyCaveats(parseStudy(input)).map(({ message }) => message);
const flying = { system: 6, altitudeM: 5000 };
const clutter = { model: "p2108", locationPercent: 50 };
const custom = { system: undefined, ifBandwidthMhz: 10, noiseFigureDb: 3, antenna: { gainDbi: 30 } };
const needle = sampledAntenna(
  45,
  (deg) => Math.min(50, 12 * deg ** 2),
  (deg) => Math.abs(deg) / 4,
);

test("a study that rests on no assumption has no warning", () => {
  expect(warningsOf(studyWith({ radar: flying }))).toEqual([]);
  expect(warningsOf(onRoute(FLIGHT, { system: 6, scan: { sectorDeg: 360 } }))).toEqual([]);
});

test("an overridden assumption is no longer reported", () => {
  expect(warningsOf(studyWith({ radar: { system: 3 } })).join()).toMatch(/no noise figure/);
  expect(warningsOf(studyWith({ radar: { system: 3, noiseFigureDb: 3, heightM: 25 } }))).toEqual([]);
});

test.each([
  [/airborne, but here it stands/, studyWith({ radar: { system: 6, heightM: 5 } })],
  [/land radar, but here it flies/, studyWith({ radar: { altitudeM: 5000 } })],
  [/flies at 200 m.*300 to 13700 m/, studyWith({ radar: { system: 6, altitudeM: 200 } })],
  [/flies at 9000 to 15000 m/, inArea(AREA, { system: 6, altitudeRangeM: [9000, 15000] })],
  [/3000 to 4500.5 m\) are not used: the antenna stays 100 m above/, onRoute(FLIGHT, { system: 3 })],
  [/are not used: it flies at 5000 m/, onRoute(FLIGHT, flying)],
  [/For a ship or a vehicle/, onRoute(FLIGHT, custom)],
  [/±40° sector faces along the route/, onRoute(TRACK, { system: 3 })],
  [/faces 90° from true north all along/, onRoute(TRACK, { system: 3, headingDeg: 90 })],
  [/does not turn with the route/, onRoute(TRACK, { pointing: { mode: "fixed", azimuthDeg: 5 } })],
  [/exceeded for 1 % of the scan/, studyWith({ radar: { pointing: { mode: "scan", percent: 1 } } })],
  [/heading changes nothing/, studyWith({ radar: { headingDeg: 5 } })],
  [/no effect on I\/N: peak power/, studyWith({ radar: { peakPowerW: 5 } })],
  [/out-of-band power is left out/, studyWith({ transmitter: { frequencyGhz: 15.3 } })],
  [/both count the clutter/, studyWith({ transmitter: { clutter }, terrain: { landCover: { sources: ["a"] } } })],
  [/at 30 m it may stand clear/, studyWith({ transmitter: { clutter } })],
  [/horizontal cut has under 3 samples/, studyWith({ transmitter: { antenna: needle } })],
  [
    /mean is 30.0 dB lower, at a duty cycle of 0.1 %/,
    studyWith({ transmitter: { pulseWidthUs: 1, pulseRatePps: 1000 } }),
  ],
  [/up to 3.5 dB higher/, studyWith({ transmitter: { bandwidthMhz: 200, pulseWidthUs: 0.005, pulseRatePps: 1000 } })],
  [
    /4 m dish usually has about 54 dBi, not 40/,
    studyWith({ transmitter: { antenna: { pattern: "f699", gainDbi: 40, diameterM: 4 } } }),
  ],
  [
    /chirp is wider than the bandwidth/,
    studyWith({ transmitter: { pulseWidthUs: 1, pulseRatePps: 1000, chirpBandwidthMhz: 600 } }),
  ],
  [/36 ns/, { ...studyWith(), transmitter: { system: 5 } }],
  [/protects the radar less/, studyWith({ criterionDb: 0 })],
])("a study warns %s", (warning, input) => {
  expect(warningsOf(input)).toContainEqual(expect.stringMatching(warning));
});
