import type { Radar, Transmitter } from "../../server/radio/stations.js";

export interface OffTune {
  radar: string;
  /** The radar's tuning range, or twice the one frequency that it is held on. */
  tuningGhz: readonly [number, number];
  /** The nearest carrier at which the emission lies within that range, or as much of it as can. */
  onTuneGhz: number;
}

/** The radars that cannot tune to the transmitter's carrier. */
export function offTuneRadars(radars: readonly Radar[], { frequencyGhz, bandwidthMhz }: Transmitter): OffTune[] {
  return radars.flatMap(({ name, frequencyGhz: heldGhz, tuningRangeGhz }) => {
    const [lowGhz, highGhz] = heldGhz === undefined ? tuningRangeGhz : [heldGhz, heldGhz];
    if (frequencyGhz >= lowGhz && frequencyGhz <= highGhz) return [];
    const insetGhz = Math.min(bandwidthMhz / 2000, (highGhz - lowGhz) / 2);
    const onTuneGhz = Number((frequencyGhz < lowGhz ? lowGhz + insetGhz : highGhz - insetGhz).toFixed(9));
    return [{ radar: name, tuningGhz: [lowGhz, highGhz], onTuneGhz }];
  });
}
