import type { z } from "zod";
import { PATTERN_NAMES } from "../radio/antenna.js";
import { choice, quantity, section } from "./fields.js";
import { elevationDeg, gainDbi } from "./quantities.js";

const beamwidthDeg = quantity({
  min: 0.01,
  max: 150,
  unit: "degrees",
  hint: (value) => value > 150 && 'for all-round cover use the pattern "f1336-omni"',
});

/** Every pattern's keys; which of them go together is checked as the defaults are filled in. */
export const antennaSchema = section({
  pattern: choice(PATTERN_NAMES),
  gainDbi,
  azimuthBeamwidthDeg: beamwidthDeg,
  elevationBeamwidthDeg: beamwidthDeg,
  n: choice([0, 1, 2, 3, 4]),
  mask: choice(["peak", "average", "theoretical"]),
  floorDb: quantity({ min: -120, max: 0, unit: "dB", hint: () => "it is relative to the peak gain" }),
  cosecantSquaredEndDeg: elevationDeg,
  diameterM: quantity({ min: 0.01, max: 100, unit: "m" }),
}).partial();

export type AntennaInput = z.output<typeof antennaSchema>;
