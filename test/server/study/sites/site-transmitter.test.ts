import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { loadStudy } from "../../../../server/study/load-study.js";
import { parseStudy } from "../../../../server/study/parse-study.js";
import { siteTransmitter } from "../../../../server/study/sites/site-transmitter.js";
import { scratchFolder } from "../../../support/scratch.js";

const STUDY = {
  radars: [{ system: 5, position: [0, 0] }],
  transmitter: { frequencyGhz: 16, powerDbm: 10, bandwidthMhz: 20, heightM: 30 },
};
const DISH = { antenna: { pattern: "f699", gainDbi: 37, diameterM: 0.6 }, feederLossDb: 2 };

function resolved(values, base = {}) {
  const study = parseStudy({ ...STUDY, transmitter: { ...STUDY.transmitter, ...base } });
  const [faults, notes] = [[], []];
  const site = { name: "A", position: [1, 1], status: "applied-for", ...values };
  const transmitter = siteTransmitter(
    site,
    study,
    (key, text) => faults.push(`${key}: ${text}`),
    ({ message }) => notes.push(message),
  );
  return { transmitter, faults: faults.join(), notes: notes.join() };
}

test("what a site leaves out is the study's, and its own gain keeps the study's pattern", () => {
  const { transmitter, faults } = resolved({ antenna: { gainDbi: 43 }, altitudeM: 900 }, DISH);
  expect(faults).toBe("");
  expect(transmitter).toMatchObject({ powerDbm: 10, feederLossDb: 2, altitudeM: 900 });
  expect(transmitter.antenna).toEqual({ pattern: "f699", gainDbi: 43 });
  expect(transmitter.heightM).toBeUndefined();
});

test("a gain and an azimuth with no pattern put the full gain on the radar, and say so", () => {
  const { transmitter, faults, notes } = resolved({ antenna: { gainDbi: 37 }, azimuthDeg: 90 });
  expect([faults, transmitter.azimuthDeg, transmitter.antenna]).toEqual([
    "",
    undefined,
    { pattern: "isotropic", gainDbi: 37 },
  ]);
  expect(notes).toMatch(/full gain is aimed at the radar/);
});

test("a site that takes its pointing from the study is named for it", () => {
  const aimed = { ...DISH, azimuthDeg: 90, elevationDeg: 5 };
  expect(resolved({}, aimed).notes).toMatch(/point at the study's 90°.*the study's 5°/);
  expect(resolved({ azimuthDeg: 10, elevationDeg: 0 }, aimed).notes).toBe("");
});

test("a diameter with no gain gives the gain, whatever the study's antenna", () => {
  for (const base of [DISH, {}]) {
    const { transmitter, notes } = resolved({ antenna: { diameterM: 2.4 } }, base);
    // 128.1 wavelengths: 20 log 128.1 + 7.7.
    expect(transmitter.antenna.gainDbi).toBeCloseTo(49.85, 2);
    expect(notes).toMatch(/usual one for a dish of that size/);
  }
});

test("off the radar's tuning, a chirp wider than the bandwidth is refused", () => {
  const chirp = { pulseWidthUs: 10, pulseRatePps: 1000, chirpBandwidthMhz: 1000 };
  expect(resolved({ ...chirp, frequencyGhz: 16.5 }).faults).toMatch(
    /^bandwidthMhz: 20 MHz cannot hold a 1000 MHz chirp/,
  );
  expect(resolved({ ...chirp, frequencyGhz: 16.5, bandwidthMhz: 1000 }).faults).toBe("");
  expect(resolved(chirp).faults).toBe("");
});

test("an EIRP holds the gain once, whichever gives it", () => {
  expect(resolved({ eirpDbm: 50, antenna: { gainDbi: 30 } }).transmitter.powerDbm).toBe(20);
  expect(resolved({ eirpDbm: 50 }, DISH).transmitter.powerDbm).toBe(15);
  expect(resolved({ eirpDbm: 50, powerDbm: 12 }, DISH).transmitter).toMatchObject({
    powerDbm: 12,
    antenna: { gainDbi: 40 },
  });
  expect(resolved({ eirpDbm: 50, powerDbm: 10, antenna: { gainDbi: 30 } }).faults).toMatch(
    /^eirpDbm: 50.0 dBm is not the 40.0 dBm/,
  );
});

test("the study's emission mask is stretched to a site's bandwidth", () => {
  const { transmitter } = resolved({ bandwidthMhz: 60 }, { emissionMask: [{ offsetMhz: 50, levelDb: -40 }] });
  expect(transmitter.emissionMask).toEqual([{ offsetMhz: 150, levelDb: -40 }]);
});

test("a site that is a radar of Table 1 takes nothing from the study's transmitter", () => {
  const { transmitter, faults } = resolved({ system: 4, azimuthDeg: 10 }, DISH);
  expect(faults).toBe("");
  expect(transmitter).toMatchObject({
    heightM: 8,
    feederLossDb: 0,
    azimuthDeg: 10,
    antenna: { pattern: "m1851", gainDbi: 37 },
  });
});

test("a study's sites exist unless they say otherwise, inline or from a file, and parse back to themselves", async () => {
  const baseDir = scratchFolder();
  mkdirSync(path.join(baseDir, "lists"));
  writeFileSync(path.join(baseDir, "lists/a.csv"), "name,lon,lat,status,pattern\nA,1,2,,dish.msi\nB,3,4,proposed,\n");
  const study = await loadStudy({ ...STUDY, sites: "lists/a.csv" }, { baseDir });
  expect(study.sites).toEqual([
    { name: "A", position: [1, 2], status: "existing", antenna: { file: path.join("lists", "dish.msi") } },
    { name: "B", position: [3, 4], status: "applied-for" },
  ]);
  expect(parseStudy(study)).toEqual(study);
  expect(() => parseStudy({ ...STUDY, sites: "lists/a.csv" })).toThrow(/^sites: names a file/);
  expect(() => parseStudy({ ...STUDY, sites: [{ name: "A", position: [1, 2], powerDBm: 3 }] })).toThrow(
    /^sites\[0\].powerDBm.*"powerDbm"/,
  );
});
