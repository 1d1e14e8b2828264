import type { Radar, Transmitter } from "../../server/radio/stations.js";

export interface OffTune {
  radar: string;
  /** The radar's tuning range, or twice the one frequency that it is held on. */
  tuningGhz: readonly [number, number];
  /** The nearest carrier at which the emission lies within that range, or as much of it as can. Absent if the transmitter is a Table 1 radar that cannot tune there. */
  onTuneGhz?: number;
}

/** The radars that cannot tune to the transmitter's carrier. `ownRangeGhz` is where the transmitter itself can tune. */
export function offTuneRadars(
  radars: readonly Radar[],
  { frequencyGhz, bandwidthMhz }: Transmitter,
  ownRangeGhz: readonly number[] = [0, Infinity],
): OffTune[] {
  return radars.flatMap(({ name, frequencyGhz: heldGhz, tuningRangeGhz }) => {
    const [lowGhz, highGhz] = heldGhz === undefined ? tuningRangeGhz : [heldGhz, heldGhz];
    if (frequencyGhz >= lowGhz && frequencyGhz <= highGhz) return [];
    const insetGhz = Math.min(bandwidthMhz / 2000, (highGhz - lowGhz) / 2);
    const wantedGhz = frequencyGhz < lowGhz ? lowGhz + insetGhz : highGhz - insetGhz;
    const nearestGhz = Number(Math.min(ownRangeGhz[1], Math.max(ownRangeGhz[0], wantedGhz)).toFixed(9));
    const onTuneGhz = nearestGhz >= lowGhz && nearestGhz <= highGhz ? nearestGhz : undefined;
    return [{ radar: name, tuningGhz: [lowGhz, highGhz], onTuneGhz }];
  });
}
