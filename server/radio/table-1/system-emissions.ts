import type { SystemNumber } from "../stations.js";

/** One mode of a Table 1 radar, as a transmitter. */
export interface SystemEmission {
  pulseWidthUs: number;
  pulseRatePps: number;
  /** 0 for a pulse without a chirp. */
  chirpBandwidthMhz: number;
  bandwidthMhz: number;
  bandwidth20DbMhz: number;
}

function mode(
  pulseWidthUs: number,
  pulseRatePps: number,
  chirpBandwidthMhz: number,
  bandwidthMhz: number,
  bandwidth20DbMhz: number,
): SystemEmission {
  return { pulseWidthUs, pulseRatePps, chirpBandwidthMhz, bandwidthMhz, bandwidth20DbMhz };
}

/** Where Table 1 gives several modes or a range: the longest pulse and narrowest emission, which are rejected least. */
export const SYSTEM_EMISSIONS: Readonly<Record<SystemNumber, SystemEmission>> = {
  1: mode(49, 2041, 271, 271, 324),
  2: mode(443, 900, 180, 180, 200),
  3: mode(0.1, 21600, 0, 6.8, 20),
  4: mode(5.5, 7102, 0.75, 0.608, 2.35),
  // Table 1 prints 36 µs, but its duty cycle of 0.00072 needs 36 ns.
  5: mode(0.036, 20000, 0, 540, 670),
  // The chirp that sharing studies use, at the highest duty cycle.
  6: mode(50, 4000, 1600, 1850, 1854),
};
