import { afterEach, describe, expect, test, vi } from "vitest";
import { systemsCommand } from "../../../server/cli/systems.js";
import { describeSystems } from "../../../server/radio/table-1/systems.js";
import { InputError } from "../../../terrain/input-error.js";

const _ = undefined;
const to = (min, max) => ({ min, max });

// ITU-R M.1730-2, Table 1, row by row; System 3's noise figure and the heights of 3 and 4 are our stated defaults.
const ROWS = {
  tuningRangeGhz: [
    [16.2, 17.3],
    [16.29, 17.21],
    [15.7, 17.3],
    [16.21, 16.5],
    [15.7, 16.2],
    [15.4, 17.3],
  ],
  hopping: [_, _, true, _, true, _],
  peakPowerW: [80, 700, 20000, 2, 10000, 500],
  pulseWidthUs: [[18.2, 49], to(120, 443), 0.1, 5.5, 36, to(0.05, 50)],
  riseTimeNs: [20, 4, 7, 10, 8, to(5, 100)],
  fallTimeNs: [20, 4, 70, 10, 8, to(5, 100)],
  pulseRatePps: [[5495, 2041], to(900, 1600), [4000, 21600], 7102, 20000, to(200, 20000)],
  maxDutyCycle: [0.1, _, 0.00216, 0.039, 0.00072, 0.2],
  polarisation: ["vertical", "vertical", "right circular", "horizontal", "circular", "linear"],
  "antenna.gainDbi": [25.6, 38, 43, 37, 43, 35],
  "antenna.elevationBeamwidthDeg": [9.7, 2.5, 1, 1.1, 1.6, 3.2],
  "antenna.azimuthBeamwidthDeg": [6.2, 2.2, 1, 3.5, 0.25, 3.2],
  "antenna.n": [0, 1, 1, 1, 1, 2],
  "scan.sectorDeg": [270, 60, 80, 180, 360, 90],
  "scan.minElevationDeg": [-50, -90, -10, -33.75, 0, -45],
  "scan.maxElevationDeg": [-10, 0, 30, 22.5, 0, 5],
  "scan.electronic": [_, true, _, _, _, true],
  "firstSideLobe.gainDbi": [10, 18, 20, 15, 23, 3.5],
  "firstSideLobe.angleDeg": [31, 1.7, 1.6, 2.4, 1.6, 5.2],
  heightM: [_, _, 100, 8, 100, _],
  wideIfBandwidthMhz: [215, 26.7, 70, 500, _, _],
  ifBandwidthMhz: [68, 7.2, 40, 0.75, 50, 25],
  noiseFigureDb: [4, 2.7, 4, 4, 3.97, 5],
  minimumSignalDbm: [-89, -97.4, -80, -100.4, -92, -100],
  chirpBandwidthMhz: [{ max: 640 }, _, 30, 0.75, _, { max: 1900 }],
  emissionBandwidth3DbMhz: [[622, 271], [1200, 600, 180], [6.8, 37], 0.608, 540, 1850],
  emissionBandwidth20DbMhz: [[725, 324], [1220, 620, 200], [20, 42], 2.35, 670, 1854],
};

test.each(Object.entries(ROWS))("Table 1's %s is as printed", (key, row) => {
  expect(describeSystems().map(({ values }) => key.split(".").reduce((part, name) => part[name], values))).toEqual(row);
});

test("each system's noise and threshold come from its last IF", () => {
  const figures = (key) => describeSystems().map((system) => Number(system[key].toFixed(2)));
  expect(figures("noiseDbm")).toEqual([-91.65, -102.7, -93.95, -111.22, -93.02, -95]);
  expect(figures("thresholdDbm")).toEqual([-97.65, -108.7, -99.95, -117.22, -99.02, -101]);
});

describe("radarzone systems", () => {
  afterEach(() => vi.restoreAllMocks());
  const printed = (number, options = {}) => {
    const log = vi.spyOn(console, "log").mockImplementation(() => {});
    systemsCommand(number, options);
    return log.mock.lastCall[0];
  };

  test("lists all six with their thresholds", () => {
    expect(printed(undefined)).toMatch(/Threshold, dBm +-97.65 +-108.70 +-99.95 +-117.22 +-99.02 +-101.00/);
  });

  test("shows one in full, under the study's keys, with its assumptions", () => {
    expect(printed("5")).toMatch(/antenna\.azimuthBeamwidthDeg +0\.25\n[^]*Assumptions[^]*5\.98 dB/);
    expect(printed("6")).toMatch(/pulseWidthUs +0\.05 to 50\n[^]*chirpBandwidthMhz +up to 1900/);
  });

  test("prints JSON on request", () => {
    expect(JSON.parse(printed(undefined, { json: true })).map(({ carrier }) => carrier)).toEqual([
      "air",
      "air",
      "ship",
      "land",
      "land",
      "air",
    ]);
    expect(JSON.parse(printed("4", { json: true }))).toMatchObject({ system: 4, values: { ifBandwidthMhz: 0.75 } });
  });

  test.each(["0", "7", "five", ""])("refuses the system %j", (number) => {
    expect(() => printed(number)).toThrow(InputError);
  });
});
