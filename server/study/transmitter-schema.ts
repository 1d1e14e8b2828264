import type * as z from "zod";
import { SYSTEM_NUMBERS } from "../radio/table-1/systems.js";
import { antennaSchema } from "./antenna-schema.js";
import { choice, list, quantity, section } from "./fields.js";
import { altitudeM, azimuthDeg, bandwidthMhz, elevationDeg, frequencyGhz, heightM, lossDb } from "./quantities.js";

const maskPoint = section({
  offsetMhz: quantity({ min: 0, max: 50000, unit: "MHz", hint: () => "it is the distance either side of the carrier" }),
  levelDb: quantity({ min: -200, max: 0, unit: "dB", hint: () => "it is relative to the power density in band" }),
});

/** Without `system`, the frequency, power, bandwidth and a height are needed; `resolveTransmitter` checks that. */
export const transmitterSchema = section({
  system: choice(SYSTEM_NUMBERS).optional(),
  frequencyGhz: frequencyGhz.optional(),
  powerDbm: quantity({
    min: -100,
    max: 100,
    unit: "dBm",
    hint: (value) => value > 0 && `if that is in watts, write ${(30 + 10 * Math.log10(value)).toFixed(1)}`,
  }).optional(),
  bandwidthMhz: bandwidthMhz.optional(),
  heightM: heightM.optional(),
  altitudeM: altitudeM.optional(),
  clutter: section({
    model: choice(["p2108"]),
    locationPercent: quantity({ min: 0.001, max: 99.999, unit: "%" }),
  }).optional(),
  pulseWidthUs: quantity({
    min: 0.001,
    max: 1e6,
    unit: "µs",
    hint: (value) =>
      value > 0 && value < 0.001 && `if that is in seconds, write ${Number((value * 1e6).toPrecision(12))}`,
  }).optional(),
  pulseRatePps: quantity({ min: 0.01, max: 1e8, unit: "pulses a second" }).optional(),
  chirpBandwidthMhz: quantity({ min: 0, max: 5000, unit: "MHz" }).optional(),
  polarisation: choice(["vertical", "horizontal"]).optional(),
  antenna: antennaSchema.optional(),
  azimuthDeg: azimuthDeg.optional(),
  offAxisDeg: quantity({ min: 0, max: 180, unit: "degrees" })
    .describe("In place of azimuthDeg: the beam is kept at least this far from the radar, in azimuth")
    .optional(),
  elevationDeg: elevationDeg.optional(),
  feederLossDb: lossDb.default(0),
  polarisationLossDb: lossDb.default(0),
  emissionMask: list(maskPoint, '{ "offsetMhz", "levelDb" } points')
    .min(1, { error: "is empty; give at least one point, or leave the key out" })
    .max(1000, { error: "may have at most 1000 points" })
    .optional(),
});

export type TransmitterInput = z.output<typeof transmitterSchema>;
