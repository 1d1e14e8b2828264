import type { Radar } from "./stations.js";

/** The radar in each of its IF modes, of which it uses one at a time. The first has its `ifBandwidthMhz`. */
export function ifModes(radar: Radar): Radar[] {
  const { wideIfMode, ifBandwidthMhz, wideIfBandwidthMhz } = radar;
  if (!wideIfMode) return [radar];
  return [ifBandwidthMhz, wideIfBandwidthMhz!].map((mhz) => ({ ...radar, ifBandwidthMhz: mhz, wideIfMode: false }));
}

export function widestIfMhz(radar: Radar): number {
  return Math.max(...ifModes(radar).map(({ ifBandwidthMhz }) => ifBandwidthMhz));
}
