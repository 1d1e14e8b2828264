import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { budgetLines } from "../../../server/export/budget-lines.js";
import { runPath } from "../../../server/index.js";
import { arrayFactors, inPanelFrame, leakageGain } from "../../../server/radio/antennas/m2101.js";
import { worstBeam } from "../../../server/radio/pointing/worst-beam.js";
import { parseStudy } from "../../../server/study/parse-study.js";
import { destination } from "../../../terrain/geodesy.js";
import { BASE_STATION, MACRO_7, MICRO_7 } from "../../support/base-station.js";
import { seededRandom } from "../../support/random.js";
import { OPEN_OCEAN } from "../../support/studies.js";

const db = (ratio) => 10 * Math.log10(ratio);
const studyOf = (transmitter = {}, radar = {}) => ({
  radars: [{ system: 5, position: [...OPEN_OCEAN], heightM: 100, ...radar }],
  transmitter: { ...BASE_STATION, ...transmitter },
  propagation: { timePercent: 50 },
});
const arrayOf = (antenna) => parseStudy(studyOf({ antenna: { pattern: "m2101", ...antenna } })).transmitter.antenna;

// The file's gains were computed with SHARC and with pycraf, which agree with each other.
it("gives the gains of two other programs", () => {
  const [heading, ...lines] = readFileSync(new URL("imt-gains.csv", import.meta.url), "utf8")
    .trim()
    .split(/\r?\n/);
  expect(lines).toHaveLength(62);
  for (const line of lines) {
    const row = Object.fromEntries(line.split(",").map((cell, i) => [heading.split(",")[i], Number(cell)]));
    const antenna = arrayOf({
      elementGainDbi: row.elementDbi,
      azimuthBeamwidthDeg: row.elementAzWidthDeg,
      elevationBeamwidthDeg: row.elementElWidthDeg,
      frontToBackDb: row.frontToBackDb,
      rows: row.rows,
      columns: row.columns,
      rowSpacingWavelengths: row.rowSpacing,
      columnSpacingWavelengths: row.columnSpacing,
      subArrayRows: row.subRows,
      subArraySpacingWavelengths: row.subSpacing || undefined,
      subArrayDowntiltDeg: row.subTiltDeg,
      leakageCorrelation: row.rho,
    });
    const { element, subArray, array } = arrayFactors(
      antenna,
      inPanelFrame(row.pathAzDeg - row.panelAzDeg, row.pathElDeg, -row.tiltDeg),
      inPanelFrame(row.beamAzDeg - row.panelAzDeg, row.beamElDeg, -row.tiltDeg),
    );
    expect(Math.abs(db(element) - row.elementGainDbi), line).toBeLessThan(0.002);
    expect(Math.abs(db(element * subArray) - row.subArrayGainDbi), line).toBeLessThan(0.002);
    expect(Math.abs(db(leakageGain(antenna, element, subArray, array)) - row.gainDbi), line).toBeLessThan(0.002);
  }
});

describe("the worst beam", () => {
  /** The highest gain over a grid of beams, and never under the unsteered gain. */
  function byTrial(antenna, tiltDeg, turnDeg, elevationDeg) {
    const path = inPanelFrame(turnDeg, elevationDeg, tiltDeg);
    let highest = 0;
    for (let beamDeg = -60; beamDeg <= 60; beamDeg += 0.5) {
      for (let step = 0; step <= 50; step++) {
        const beam = inPanelFrame(beamDeg, (antenna.minBeamElevationDeg * step) / 50, tiltDeg);
        const { element, subArray, array } = arrayFactors(antenna, path, beam);
        highest = Math.max(highest, element * subArray * Math.max(1, array));
      }
    }
    return db(highest);
  }

  it.each([
    [{}, -6],
    [MACRO_7, -6],
    [MICRO_7, -10],
  ])("is the highest of a grid of beams", (given, tiltDeg) => {
    const [antenna, random] = [arrayOf(given), seededRandom(7)];
    for (let i = 0; i < 16; i++) {
      const [turnDeg, elevationDeg] = [(i % 2 ? 140 : 360) * (random() - 0.5), 70 * random() ** 2 - 15];
      const foundDbi = db(worstBeam(antenna, 30, tiltDeg)(30 + turnDeg, elevationDeg, 0, 0).beam);
      const overDb = foundDbi - byTrial(antenna, tiltDeg, turnDeg, elevationDeg);
      expect(overDb).toBeGreaterThan(-1e-9);
      expect(overDb).toBeLessThan(0.35);
    }
  });

  it("is never lower over a patch, or facing any way, than on a path within", () => {
    const [antenna, random] = [arrayOf({ leakageCorrelation: 0.1 }), seededRandom(3)];
    const [facing, anyWay] = [worstBeam(antenna, 0, -6), worstBeam(antenna, undefined, -6)];
    for (let i = 0; i < 150; i++) {
      const [turnDeg, upDeg, side, rise] = [
        360 * random(),
        120 * random() - 40,
        90 * random() ** 6,
        20 * random() ** 6,
      ];
      const within = facing(turnDeg + side * (2 * random() - 1), Math.min(90, upDeg + rise * (2 * random() - 1)), 0, 0);
      for (const gains of i < 15 ? [facing, anyWay] : [facing]) {
        const patch = gains(turnDeg, upDeg, side, rise);
        expect(db(patch.beam / within.beam)).toBeGreaterThan(-0.05);
        expect(db(patch.leakage / within.leakage)).toBeGreaterThan(-0.05);
      }
    }
  });

  it("holds the grating lobe that points at the sky", () => {
    expect(db(worstBeam(arrayOf({}), 0, -6)(0, 21.1, 0, 0).beam)).toBeGreaterThan(24.7);
  });
});

describe("out of band", () => {
  // A panel that faces the radar and tilts its sub-arrays at it has 38.2 and 12.4 dBi, as in a case worked by hand.
  const aimed = {
    elevationDeg: 0,
    antenna: { pattern: "m2101", elementGainDbi: 6.35, subArrayDowntiltDeg: 0, maxBeamElevationDeg: 5 },
  };
  // Of a flat spectrum, a skirt of 80 dB a decade passes a seventh more than the 50 MHz within it.
  const PASSED_MHZ = (50 * 8) / 7;
  const at = destination(OPEN_OCEAN, 0, 20);
  const eirpDbm = (budget, { txGainDbi, rejectionDb }) => budget.powerDbm - rejectionDb + txGainDbi;

  it.each([
    [70, 46 + 38.2 - 70, 7.2],
    [90, 46 + 38.2 - 90, -6.2],
  ])(
    "gives the leakage and the own channel their own gains, with a floor of %d dB",
    async (floorDb, ownDbm, ratioDb) => {
      const [budget] = (await runPath(studyOf(aimed, { selectivity: { maxRejectionDb: floorDb } }), at)).paths;
      expect(Math.abs(eirpDbm(budget, budget.leakage) - (-30 + db(PASSED_MHZ) + 12.4))).toBeLessThan(0.1);
      expect(Math.abs(eirpDbm(budget, budget.ownChannel) - ownDbm)).toBeLessThan(0.1);
      // The worked case has a loss of 142.81 dB and a radar gain of 42.59 dBi.
      expect(Math.abs(budget.iOverNDb + budget.lossDb - 142.81 - budget.rxGainDbi + 42.59 - ratioDb)).toBeLessThan(0.1);
      expect(db(10 ** (budget.leakage.iOverNDb / 10) + 10 ** (budget.ownChannel.iOverNDb / 10))).toBeCloseTo(
        budget.iOverNDb,
        9,
      );
      expect(budget.frontEndPowerDbm).toBeCloseTo(
        46 + budget.ownChannel.txGainDbi + budget.rxGainDbi - budget.lossDb,
        9,
      );

      const lines = budgetLines(budget);
      const from = lines.findIndex(({ label }) => label.startsWith("Both"));
      const to = lines.findIndex(({ label }) => label === "Interference");
      expect(lines.slice(from, to).reduce((sum, { value }) => sum + value, 0)).toBeCloseTo(lines[to].value, 9);
    },
  );

  it("says when the verdict rests on the assumed floor", async () => {
    const codes = async (powerDbm, radar = {}) =>
      (await runPath(studyOf({ ...aimed, powerDbm }, radar), at)).caveats.map(({ code }) => code);
    expect(await codes(40)).toContain("verdict-rests-on-filter-floor");
    expect(await codes(60)).not.toContain("verdict-rests-on-filter-floor");
    expect(await codes(20)).not.toContain("verdict-rests-on-filter-floor");
    expect(await codes(40, { selectivity: { maxRejectionDb: 69 } })).not.toContain("filter-floor-assumed");
  });

  it("leaves another antenna with one line", async () => {
    const [budget] = (await runPath(studyOf({ antenna: { pattern: "isotropic", gainDbi: 38.2 } }), at)).paths;
    expect(budget.leakage).toBeUndefined();
    expect(Math.abs(46 + 38.2 - budget.fdrDb - db(10 ** 0.82 * PASSED_MHZ + 10 ** 1.42))).toBeLessThan(0.1);
  });
});

describe("in a study", () => {
  it("parses back to itself, and takes either gain", () => {
    const study = parseStudy(studyOf());
    expect(parseStudy(JSON.parse(JSON.stringify(study)))).toEqual(study);
    expect(study.transmitter.antenna.gainDbi).toBeCloseTo(38.26, 2);
    expect(arrayOf({ ...MACRO_7, gainDbi: 32.2 }).elementGainDbi).toBeCloseTo(6.36, 2);
  });

  it.each([
    [studyOf({ offAxisDeg: 10 }), /offAxisDeg.*steers its beams/],
    [studyOf({ antenna: { pattern: "m2101", gainDbi: 30, elementGainDbi: 6.4 } }), /gainDbi.*only one/],
    [studyOf({ antenna: { pattern: "m2101", rows: 2.5 } }), /rows.*whole number/],
    [studyOf({ antenna: { pattern: "m2101", minBeamElevationDeg: 5 } }), /is above maxBeam/],
    [studyOf({}, { antenna: { pattern: "m2101" } }), /is for a transmitter/],
  ])("refuses what cannot be meant", (study, message) => expect(() => parseStudy(study)).toThrow(message));
});
