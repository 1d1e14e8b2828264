import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { runReview } from "../../../server/index.js";
import { antennaPattern, beamGainDbi } from "../../../server/radio/antennas/antenna-pattern.js";
import { loadStudy, parseAntennaFile } from "../../../server/study/load-study.js";
import { parseStudy } from "../../../server/study/parse-study.js";
import { studyCaveats } from "../../../server/study/study-caveats.js";
import { MSI, studyWith } from "./studies.js";

const baseDir = path.join(import.meta.dirname, "cases");
const textOf = (name) => readFileSync(path.join(baseDir, name), "utf8").replaceAll("\r", "");
const read = (text) => parseAntennaFile(Buffer.from(text), "given");
const gainDbi = (antenna, azimuthDeg, elevationDeg) =>
  beamGainDbi(antennaPattern(antenna, 15), 0, 0, azimuthDeg, elevationDeg);
const ofPatterns = (caveats) => caveats.filter(({ code }) => code.startsWith("pattern-"));
const codesAt = (antenna, frequencyGhz) =>
  ofPatterns(studyCaveats(parseStudy(studyWith({ transmitter: { antenna, frequencyGhz } })))).map(({ code }) => code);

const [BOTH, AZIMUTH_ONLY, NARROW] = ["both-planes", "azimuth-only", "narrow-elevation"].map((name) =>
  textOf(`dish-${name}.adf`),
);

describe("a pattern for another band", () => {
  const antenna = { file: "panel-850mhz.msi" };

  test("is said for a transmitter and a radar, and again when the stored study is run", async () => {
    const study = await loadStudy(studyWith({ radar: { antenna }, transmitter: { antenna } }), { baseDir });
    const stored = parseStudy(JSON.parse(JSON.stringify(study)));
    expect(stored).toEqual(study);
    expect(ofPatterns(studyCaveats(stored))).toEqual(
      ["radars[0].antenna", "transmitter.antenna"].map((field) => ({
        code: "pattern-other-band",
        effect: "may-understate",
        message: expect.stringContaining("0.85 GHz"),
        field,
      })),
    );
  });

  test("is said for a site", async () => {
    const study = studyWith({ radar: { system: 3, position: [-30, 40] }, area: { radiusKm: 5 } });
    const { json } = await runReview(study, [{ name: "Buoy", position: [-30.01, 40], antenna }], { baseDir });
    expect(ofPatterns(json.caveats)).toMatchObject([
      { code: "pattern-other-band", message: expect.stringContaining("Buoy") },
    ]);
  });

  test.each([
    ["inside the stated band", BOTH, 15.3, false],
    ["just outside it", BOTH, 15.5, true],
    ["in a wide band, far from the measured cut", BOTH.replace("HGHFRQ:,15350", "HGHFRQ:,40000"), 30, true],
    ["near its one frequency", MSI, 16.5, false],
    ["far from its one frequency", MSI, 17.3, true],
    ["in a range in GHz", MSI.replace("16000", "15,4-17,3 GHz"), 17.3, false],
    ["at a frequency with a thousands comma", MSI.replace("16000", "16,000 MHz"), 16, false],
  ])("used %s", (_, text, frequencyGhz, isSaid) => {
    expect(codesAt(read(text), frequencyGhz).includes("pattern-other-band")).toBe(isSaid);
  });

  test("a file without a frequency is said, until the study gives its band", () => {
    const unknown = read(MSI.replace("FREQUENCY 16000\n", ""));
    expect(codesAt(unknown, 16)).toContain("pattern-band-unknown");
    expect(codesAt({ ...unknown, bandGhz: [15, 17] }, 16)).not.toContain("pattern-band-unknown");
  });
});

describe("a dish of 36.8 dBi", () => {
  const cut = (plane, samples) => `PATCUT:,${plane}\nPOLARI:,V/V\n${samples.map((one) => `${one}\n`).join("")}`;
  const oneSided = BOTH.replace(/^(-\d|NUPOIN).*\n/gm, "");
  const withDetail = BOTH.replace("ENDFIL", `${cut("AZ", ["-5,-24", "-1.1,-3", "0,0", "1.1,-3", "5,-24"])}ENDFIL`);

  test.each([
    ["both planes", BOTH, []],
    ["azimuth cuts only", AZIMUTH_ONLY, ["pattern-taken-as-round"]],
    ["azimuth cuts only, and no stated widths", AZIMUTH_ONLY.replace(/^..WIDT.*\n/gm, ""), ["pattern-taken-as-round"]],
    ["a narrow elevation cut", NARROW, ["pattern-taken-as-round"]],
    ["one side of each cut", oneSided, ["pattern-mirrored", "pattern-mirrored"]],
    ["a further, narrow azimuth cut", withDetail, []],
  ])("with %s has the file's levels all round", (_, text, codes) => {
    const dish = read(text);
    // Azimuth, elevation, and the level that the files give at that angle from the beam.
    for (const [azimuthDeg, elevationDeg, levelDb] of [
      [180, 0, -64],
      [180, 9, -63.6],
      [-90, 0, -60],
      [0, -20, -36],
      [0, 3, -20],
    ])
      expect(gainDbi(dish, azimuthDeg, elevationDeg)).toBeCloseTo(36.8 + levelDb, 1);
    expect(codesAt(dish, 15)).toEqual(codes);
  });

  test.each([
    ["its stated height", AZIMUTH_ONLY.replace("ELWIDT:,2.2", "ELWIDT:,20")],
    ["its low gain", AZIMUTH_ONLY.replace(/^ELWIDT.*\n/m, "").replace("MDGAIN:,36.8", "MDGAIN:,27")],
  ])("is not assumed for a fan beam, known by %s", (_, text) => {
    expect(() => read(text)).toThrow(/no co-polar vertical cut/);
  });

  test("lends a fan beam its back lobe, but not its fall with elevation", () => {
    const fan = read(
      AZIMUTH_ONLY.replace("ENDFIL", `${cut("EL", ["-20,-10", "-10,-3", "0,0", "10,-3", "20,-10"])}ENDFIL`),
    );
    expect(gainDbi(fan, 180, 0)).toBeCloseTo(36.8 - 64, 1);
    expect(gainDbi(fan, 0, 40)).toBeCloseTo(36.8 - 10, 1);
  });
});
