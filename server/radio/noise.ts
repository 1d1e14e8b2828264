/** kTB for 290 K and 1 MHz. */
const THERMAL_NOISE_DBM = -113.975;

/** M.1730-2, recommends 2. */
export const PROTECTION_CRITERION_DB: number = -6;

export function noiseDbm(ifBandwidthMhz: number, noiseFigureDb: number): number {
  return THERMAL_NOISE_DBM + 10 * Math.log10(ifBandwidthMhz) + noiseFigureDb;
}
