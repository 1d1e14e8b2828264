import type { z } from "zod";
import { antennaSchema } from "./antenna-schema.js";
import { choice, list, quantity, section } from "./fields.js";
import { azimuthDeg, bandwidthMhz, elevationDeg, frequencyGhz, heightM, lossDb } from "./quantities.js";

const maskPoint = section({
  offsetMhz: quantity({ min: 0, max: 50000, unit: "MHz", hint: () => "it is the distance either side of the carrier" }),
  levelDb: quantity({ min: -200, max: 0, unit: "dB", hint: () => "it is relative to the power density in band" }),
});

export const transmitterSchema = section({
  frequencyGhz,
  powerDbm: quantity({
    min: -100,
    max: 100,
    unit: "dBm",
    hint: (value) => value > 0 && `if that is in watts, write ${(30 + 10 * Math.log10(value)).toFixed(1)}`,
  }),
  bandwidthMhz,
  heightM,
  polarisation: choice(["vertical", "horizontal"]).default("vertical"),
  antenna: antennaSchema.optional(),
  azimuthDeg: azimuthDeg.optional(),
  elevationDeg: elevationDeg.optional(),
  feederLossDb: lossDb.default(0),
  polarisationLossDb: lossDb.default(0),
  emissionMask: list(maskPoint, '{ "offsetMhz", "levelDb" } points')
    .min(1, { error: "is empty; give at least one point, or leave the key out" })
    .max(1000, { error: "may have at most 1000 points" })
    .optional(),
});

export type TransmitterInput = z.output<typeof transmitterSchema>;
