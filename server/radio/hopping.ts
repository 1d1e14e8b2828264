import { widestIfMhz } from "./if-modes.js";
import type { Radar, Transmitter } from "./stations.js";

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
