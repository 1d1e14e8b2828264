import * as z from "zod";
import { PATTERN_NAMES } from "../radio/antennas/antenna.js";
import { choice, count, list, quantity, section, text } from "./fields.js";
import { importCaveatsSchema } from "./import-caveats.js";
import { elevationDeg, gainDbi } from "./quantities.js";

const beamwidthDeg = quantity({
  min: 0.01,
  max: 150,
  unit: "degrees",
  hint: (value) => value > 150 && 'for all-round cover use the pattern "f1336-omni"',
});

const spacing = quantity({ min: 0.1, max: 20, unit: "wavelengths" });

export const MOST_CUT_SAMPLES: number = 7201;

const cut = list(
  z.tuple(
    [
      quantity({ min: -180, max: 180, unit: "degrees" }),
      quantity({ min: -200, max: 0, unit: "dB", hint: () => "it is relative to the peak gain" }),
    ],
    { error: "must be [angle in degrees, level in dB from the peak]" },
  ),
  "[angle, level] samples",
)
  .min(3, { error: "needs at least 3 samples" })
  .max(MOST_CUT_SAMPLES, { error: `may have at most ${MOST_CUT_SAMPLES} samples` });

export const HIGHEST_BAND_GHZ: number = 1000;

const bandEdgeGhz = quantity({ min: 0, exclusive: true, max: HIGHEST_BAND_GHZ, unit: "GHz" });

/** Every pattern's keys; which of them go together is checked as the defaults are filled in. */
export const antennaSchema = section({
  pattern: choice(PATTERN_NAMES, (name) => /\.[a-z]{3}$/i.test(name) && 'name a pattern file under the key "file"'),
  gainDbi,
  azimuthBeamwidthDeg: beamwidthDeg,
  elevationBeamwidthDeg: beamwidthDeg,
  n: choice([0, 1, 2, 3, 4]),
  mask: choice(["peak", "average", "theoretical"]),
  floorDb: quantity({ min: -120, max: 0, unit: "dB", hint: () => "it is relative to the peak gain" }),
  cosecantSquaredEndDeg: elevationDeg,
  diameterM: quantity({ min: 0.01, max: 100, unit: "m" }),
  elementGainDbi: quantity({ min: -20, max: 30, unit: "dBi" }),
  frontToBackDb: quantity({ min: 0, max: 60, unit: "dB" }),
  rows: count(1, 128),
  columns: count(1, 128),
  rowSpacingWavelengths: spacing,
  columnSpacingWavelengths: spacing,
  subArrayRows: count(1, 16),
  subArraySpacingWavelengths: quantity({ min: 0.1, max: 1.25, unit: "wavelengths" }),
  subArrayDowntiltDeg: quantity({ min: -30, max: 30, unit: "degrees" }),
  maxSteerDeg: quantity({
    min: 0,
    max: 90,
    unit: "degrees",
    hint: () => "it is to either side of the panel's azimuth",
  }),
  minBeamElevationDeg: elevationDeg,
  maxBeamElevationDeg: elevationDeg,
  cell: choice(["macro", "micro"]),
  cellRadiusM: quantity({ min: 40, max: 50_000, unit: "m" }),
  nearestUserM: quantity({ min: 1, max: 50_000, unit: "m" }),
  leakagePattern: choice(["sub-array", "element"]),
  leakageCorrelation: quantity({ min: 0, max: 1 }),
  file: text().describe("An MSI or NSMA pattern file"),
  name: text(),
  horizontal: cut,
  vertical: cut,
  bandGhz: z
    .tuple([bandEdgeGhz, bandEdgeGhz], { error: "must be [lowest, highest] in GHz" })
    .describe("The frequencies that a sampled pattern is for"),
  importCaveats: importCaveatsSchema,
}).partial();

export type AntennaInput = z.output<typeof antennaSchema>;
