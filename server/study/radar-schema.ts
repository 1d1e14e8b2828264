import * as z from "zod";
import { FACINGS } from "../radio/stations.js";
import { SYSTEM_NUMBERS } from "../radio/table-1/systems.js";
import { antennaSchema } from "./antenna-schema.js";
import { choice, flag, geoJsonOrFile, quantity, section, text } from "./fields.js";
import {
  altitudeM,
  azimuthDeg,
  bandwidthMhz,
  elevationDeg,
  frequencyGhz,
  gainDbi,
  heightM,
  lossDb,
  otherUnit,
  position,
} from "./quantities.js";

const positive = quantity({ min: 0, exclusive: true, max: 1e9 });
const figure = z.union([positive, z.array(positive).min(1), section({ min: positive.optional(), max: positive })], {
  error: 'must be a positive number, a list of them, or a range such as { "min": 1, "max": 2 }',
});

/** The rows of Table 1 that do not enter I/N. */
export const descriptionSchema = section({
  function: text(),
  platform: text(),
  modulation: text(),
  peakPowerW: positive,
  pulseWidthUs: figure,
  riseTimeNs: figure,
  fallTimeNs: figure,
  pulseRatePps: figure,
  maxDutyCycle: quantity({ min: 0, exclusive: true, max: 1, hint: () => "it is a fraction, not a percentage" }),
  outputDevice: text(),
  beamShape: text(),
  antennaType: text(),
  polarisation: text(),
  horizontalScanRate: text(),
  horizontalScanType: text(),
  verticalScanRate: text(),
  verticalScanType: text(),
  firstSideLobe: section({ gainDbi, angleDeg: quantity({ min: 0, max: 180, unit: "degrees" }).optional() }),
  wideIfBandwidthMhz: bandwidthMhz,
  minimumSignalDbm: quantity({ min: -200, max: 0, unit: "dBm" }),
  chirpBandwidthMhz: figure,
  emissionBandwidth3DbMhz: figure,
  emissionBandwidth20DbMhz: figure,
}).partial();

export const radarSchema = section({
  name: text().optional(),
  system: choice(SYSTEM_NUMBERS).optional(),
  position: position.optional(),
  route: geoJsonOrFile("a GeoJSON LineString").optional(),
  operatingArea: geoJsonOrFile("a GeoJSON Polygon").optional(),
  heightM: heightM.optional(),
  altitudeM: altitudeM.optional(),
  altitudeRangeM: z
    .tuple([altitudeM, altitudeM], { error: "must be [low, high] in metres above sea level" })
    .optional(),
  spacingKm: quantity({ min: 0.01, max: 200, unit: "km", hint: otherUnit(0.01, 200, { metres: 1000 }) }).optional(),
  headingDeg: azimuthDeg.optional(),
  facing: choice(FACINGS).describe('Where its sector points on a route; "ahead" if absent').optional(),
  frequencyGhz: frequencyGhz.optional(),
  tuningRangeGhz: z.tuple([frequencyGhz, frequencyGhz], { error: "must be [lowest, highest] in GHz" }).optional(),
  hopping: flag().optional(),
  ifBandwidthMhz: bandwidthMhz.optional(),
  wideIfMode: flag()
    .describe("Whether wideIfBandwidthMhz is a second mode, so that the worse of the two counts")
    .optional(),
  noiseFigureDb: quantity({
    min: 0,
    max: 30,
    unit: "dB",
    hint: (value) =>
      value > 0 && `if that is a noise temperature in kelvin, write ${(10 * Math.log10(1 + value / 290)).toFixed(2)}`,
  }).optional(),
  selectivity: section({
    slopeDbPerDecade: quantity({ min: 20, max: 1000, unit: "dB a decade" }),
    maxRejectionDb: quantity({ min: 0, max: 150, unit: "dB" }),
  })
    .partial()
    .optional(),
  feederLossDb: lossDb.optional(),
  overloadThresholdDbm: quantity({ min: -100, max: 60, unit: "dBm" }).optional(),
  antenna: antennaSchema.optional(),
  scan: section({
    sectorDeg: quantity({ min: 0, max: 360, unit: "degrees", hint: () => "it is the sector's whole width" }),
    minElevationDeg: elevationDeg,
    maxElevationDeg: elevationDeg,
    electronic: flag(),
  })
    .partial()
    .optional(),
  pointing: section({
    mode: choice(["worst", "fixed", "scan"]),
    azimuthDeg,
    elevationDeg,
    percent: quantity({
      min: 0.001,
      max: 50,
      unit: "%",
      hint: (value) =>
        value > 50 &&
        value < 100 &&
        `it is the share of the scan for which the gain is exceeded, so to cover ${value} % of it write ${Number((100 - value).toFixed(9))}`,
    }),
  })
    .partial()
    .optional(),
  ...descriptionSchema.shape,
});

export type RadarInput = z.output<typeof radarSchema>;
