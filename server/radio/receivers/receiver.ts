/** kTB for 290 K and 1 MHz. */
const THERMAL_NOISE_DBM = -113.975;

/** M.1730-2, recommends 2. */
export const PROTECTION_CRITERION_DB: number = -6;

export function noiseDbm(ifBandwidthMhz: number, noiseFigureDb: number): number {
  return THERMAL_NOISE_DBM + 10 * Math.log10(ifBandwidthMhz) + noiseFigureDb;
}

import type { Radar, Transmitter } from "../stations.js";

/** The radar in each of its IF modes, of which it uses one at a time. The first has its `ifBandwidthMhz`. */
export function ifModes(radar: Radar): Radar[] {
  const { wideIfMode, ifBandwidthMhz, wideIfBandwidthMhz } = radar;
  if (!wideIfMode) return [radar];
  return [ifBandwidthMhz, wideIfBandwidthMhz!].map((mhz) => ({ ...radar, ifBandwidthMhz: mhz, wideIfMode: false }));
}

export function widestIfMhz(radar: Radar): number {
  return Math.max(...ifModes(radar).map(({ ifBandwidthMhz }) => ifBandwidthMhz));
}

/**
 * The chance that a hopping radar's IF passband overlaps the transmitter's 3 dB bandwidth, its centre being uniform
 * over the tuning range. Undefined for a radar that does not hop, or is held on one frequency.
 */
export function channelOverlapPercent(radar: Radar, transmitter: Transmitter): number | undefined {
  const [lowestGhz, highestGhz] = radar.tuningRangeGhz;
  if (!radar.hopping || radar.frequencyGhz !== undefined || lowestGhz === highestGhz) return undefined;
  const reachGhz = (transmitter.bandwidthMhz + widestIfMhz(radar)) / 2000;
  const fromGhz = Math.max(lowestGhz, transmitter.frequencyGhz - reachGhz);
  const toGhz = Math.min(highestGhz, transmitter.frequencyGhz + reachGhz);
  return 100 * (Math.max(0, toGhz - fromGhz) / (highestGhz - lowestGhz));
}
