import { expect, test } from "vitest";
import { parseStudy } from "../../../server/study/parse-study.js";
import { studyCaveats } from "../../../server/study/study-caveats.js";
import { sampledAntenna } from "../radio/stations.js";
import { AREA, FLIGHT, inArea, onRoute, studyWith, TRACK } from "./studies.js";

const caveatsOf = (input) => studyCaveats(parseStudy(input));
const codesOf = (input) => caveatsOf(input).map(({ code }) => code);
const local = { deltaN: 60, n0: 370 };
const flying = { system: 6, altitudeM: 5000 };
const clutter = { model: "p2108", locationPercent: 50 };
const custom = { system: undefined, ifBandwidthMhz: 10, noiseFigureDb: 3, antenna: { gainDbi: 30 } };
const needle = sampledAntenna(
  45,
  (deg) => Math.min(50, 12 * deg ** 2),
  (deg) => Math.abs(deg) / 4,
);

test("a study that rests on no assumption has no caveat", () => {
  expect(codesOf(studyWith({ radar: flying }))).toEqual([]);
  expect(codesOf(onRoute(FLIGHT, { system: 6, scan: { sectorDeg: 360 } }))).toEqual([]);
});

test("an overridden assumption is no longer reported", () => {
  expect(codesOf(studyWith({ radar: { system: 3 } }))).toContain("noise-figure-assumed");
  expect(codesOf(studyWith({ radar: { system: 3, noiseFigureDb: 3, heightM: 25 }, propagation: local }))).toEqual([]);
});

const [UNDER, OVER, NOTE] = ["may-understate", "may-overstate", "note"];
const radar = (given) => studyWith({ radar: given });
const sending = (given) => studyWith({ transmitter: given });
const fixed = { pointing: { mode: "fixed", azimuthDeg: 5 } };
const pulses = { pulseWidthUs: 1, pulseRatePps: 1000 };
const shortMask = [{ offsetMhz: 60, levelDb: -30 }];

test.each([
  ["airborne-radar-standing", UNDER, "radars[0].heightM", radar({ system: 6, heightM: 5 })],
  ["surface-radar-flying", NOTE, "radars[0].altitudeM", radar({ altitudeM: 5000 })],
  [
    "altitude-outside-table",
    NOTE,
    "radars[0].altitudeM",
    radar({ system: 6, altitudeM: 200 }),
    /200 m.*300 to 13700 m/,
  ],
  [
    "altitude-outside-table",
    NOTE,
    "radars[0].altitudeRangeM",
    inArea(AREA, { system: 6, altitudeRangeM: [9000, 15000] }),
    /9000 to 15000 m/,
  ],
  [
    "route-altitudes-unused",
    NOTE,
    "radars[0].heightM",
    onRoute(FLIGHT, { system: 3 }),
    /3000 to 4500.5 m.*100 m above/,
  ],
  ["route-altitudes-unused", NOTE, "radars[0].altitudeM", onRoute(FLIGHT, flying), /flies at 5000 m/],
  ["route-altitudes-flown", NOTE, "radars[0].route", onRoute(FLIGHT, custom)],
  ["route-one-way", UNDER, "radars[0].facing", onRoute(TRACK, { system: 3 }), /±40° sector.*"Facing"/],
  ["heading-on-route", NOTE, "radars[0].headingDeg", onRoute(TRACK, { system: 3, headingDeg: 90 }), /faces 90°/],
  ["heading-over-facing", UNDER, "radars[0].headingDeg", onRoute(TRACK, { system: 3, headingDeg: 90, facing: "any" })],
  ["facing-unused", NOTE, "radars[0].facing", onRoute(TRACK, { ...fixed, facing: "any" })],
  ["fixed-beam-on-route", NOTE, "radars[0].pointing.azimuthDeg", onRoute(TRACK, fixed)],
  ["share-of-scan", UNDER, "radars[0].pointing.percent", radar({ pointing: { mode: "scan", percent: 1 } }), /1 % of/],
  ["heading-unused", NOTE, "radars[0].headingDeg", radar({ headingDeg: 5 })],
  ["values-unused", NOTE, "radars[0].peakPowerW", radar({ peakPowerW: 5 }), /I\/N: peak power/],
  ["one-if-mode", UNDER, "radars[0].ifBandwidthMhz", radar({ ...flying, system: 2, ifBandwidthMhz: 7.2 })],
  ["worse-if-mode", NOTE, "radars[0].ifBandwidthMhz", radar({ ...flying, system: 2 })],
  ["mask-under-side-lobe", UNDER, "radars[0].antenna", radar({ system: 4, ...fixed }), /15 dBi at 2.4°/],
  ["mask-under-side-lobe", UNDER, "radars[0].antenna", radar({ system: 4, scan: { maxElevationDeg: 0 } })],
  ["mask-under-side-lobe", NOTE, "radars[0].antenna", radar({ system: 4 })],
  ["average-side-lobes", UNDER, "radars[0].antenna.mask", radar({ antenna: { mask: "average" } })],
  ["average-side-lobes", UNDER, "transmitter.antenna.pattern", sending({ antenna: { pattern: "f1245", gainDbi: 37 } })],
  ["no-emission-mask", UNDER, "transmitter.emissionMask", sending({ frequencyGhz: 15.3 })],
  [
    "emission-mask-short",
    UNDER,
    "transmitter.emissionMask",
    sending({ frequencyGhz: 15.3, emissionMask: shortMask }),
    /to 450 MHz/,
  ],
  [
    "clutter-twice",
    UNDER,
    "transmitter.clutter",
    studyWith({ transmitter: { clutter }, terrain: { landCover: { sources: ["a"] } } }),
  ],
  ["clutter-above-roofs", UNDER, "transmitter.clutter", sending({ clutter }), /at 30 m/],
  ["pattern-coarse", UNDER, "transmitter.antenna", sending({ antenna: needle }), /horizontal cut/],
  ["pulse-peak", OVER, "transmitter.pulseWidthUs", sending(pulses), /30.0 dB lower, at a duty cycle of 0.1 %/],
  ["pulse-high-duty", NOTE, "transmitter.pulseWidthUs", sending({ ...pulses, pulseWidthUs: 50 })],
  [
    "pulse-rejection-approximate",
    UNDER,
    "transmitter.pulseWidthUs",
    sending({ ...pulses, bandwidthMhz: 200, pulseWidthUs: 0.005 }),
    /3.5 dB/,
  ],
  [
    "dish-gain-low",
    UNDER,
    "transmitter.antenna.gainDbi",
    sending({ antenna: { pattern: "f699", gainDbi: 40, diameterM: 4 } }),
    /about 54 dBi/,
  ],
  ["chirp-over-bandwidth", UNDER, "transmitter.chirpBandwidthMhz", sending({ ...pulses, chirpBandwidthMhz: 600 })],
  ["system-5-bandwidth", UNDER, "transmitter.bandwidthMhz", { ...studyWith(), transmitter: { system: 5 } }, /36 ns/],
  ["criterion-relaxed", UNDER, "criterionDb", studyWith({ criterionDb: 0 })],
  ["refractivity-default", UNDER, "propagation.deltaN", studyWith()],
  ["refractivity-default", UNDER, "propagation.n0", studyWith({ propagation: { deltaNMap: "DN50.TXT" } })],
  ["refractivity-default", UNDER, "propagation.deltaN", radar({ system: 6, altitudeM: 300 })],
])("%s (%s) is said of %s, with no key in its message", (code, effect, field, input, figures = /./) => {
  const caveats = caveatsOf(input);
  expect(caveats).toContainEqual({ code, effect, field, message: expect.stringMatching(figures) });
  for (const { message } of caveats) expect(message).not.toMatch(/\b[a-z]{2,}[A-Z]|[a-z]\.[a-z]|radarzone/);
});

test.each(["ahead", "astern", "both-ways", "any"])("a route whose facing is %s has no caveat about it", (facing) => {
  expect(codesOf(onRoute(TRACK, { system: 3, facing }))).not.toContain("route-one-way");
});

test("a caveat names its own radar", () => {
  const radars = [
    { ...flying, position: [0, 0] },
    { name: "Patrol", system: 3, route: TRACK },
  ];
  expect(caveatsOf({ ...studyWith(), radars })).toContainEqual(
    expect.objectContaining({ field: "radars[1].facing", message: expect.stringMatching(/^Patrol: /) }),
  );
});
