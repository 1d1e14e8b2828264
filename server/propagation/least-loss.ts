// Lower bounds on the loss of any path, whatever the ground.
import type { Conditions } from "./p452/conditions.js";
import type { P528Conditions } from "./p528/air-types.js";
import { leastAirLossDb } from "./p528/least-loss.js";

/** The longest path that is traced, by either P.452 or P.528. */
export const LONGEST_PATH_KM = 1300;

/** P.452-18's eq. (60) can put a clear path up to 1.7 dB under its eq. (11), whatever β0 is. */
const BLEND_ALLOWANCE_DB = 2;

/** By P.452, without gases. It grows by 20 dB for each tenfold distance. */
export function leastGroundLossAt1KmDb({ frequencyGhz, timePercent, timeBasis }: Conditions): number {
  const annualPercent = timePercent / (timeBasis === "worst-month" ? 12 : 1);
  return 92.4 + 20 * Math.log10(frequencyGhz) + 2.6 * Math.log10(annualPercent / 50) - BLEND_ALLOWANCE_DB;
}

/** By either model. P.528 is taken at its nearest frequency and percentage where these are beyond its range. */
export function leastLossAt1KmDb(conditions: Conditions & P528Conditions): number {
  const { frequencyGhz, timePercent } = conditions;
  const inRange = { ...conditions, frequencyGhz: Math.min(30, frequencyGhz), timePercent: Math.max(1, timePercent) };
  return Math.min(leastGroundLossAt1KmDb(conditions), leastAirLossDb(inRange, 1));
}
