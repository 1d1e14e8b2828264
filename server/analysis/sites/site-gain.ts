import { LRUCache } from "lru-cache";
import type { CutSamples } from "../../radio/antennas/antenna.js";
import type { GainAlong } from "../../radio/antennas/gain.js";
import { followsPath, transmitterGain } from "../../radio/pointing/transmitter-gain.js";
import type { Transmitter } from "../../radio/stations.js";

/** `transmitterGain`, with one pattern and one table for all the sites that differ only in their azimuth. */
export function siteGains(): (transmitter: Transmitter) => GainAlong {
  const gains = new LRUCache<string, GainAlong>({ max: 256 });
  const cutIds = new Map<CutSamples, number>();
  const idOf = (cut: CutSamples): number => cutIds.get(cut) ?? cutIds.set(cut, cutIds.size).get(cut)!;
  return (transmitter) => {
    const { antenna, azimuthDeg, offAxisDeg, elevationDeg, frequencyGhz } = transmitter;
    if (followsPath(transmitter)) return transmitterGain(transmitter);
    const shape =
      antenna.pattern === "file" ? [antenna.gainDbi, idOf(antenna.horizontal), idOf(antenna.vertical)] : antenna;
    const key = JSON.stringify([
      shape,
      azimuthDeg === undefined,
      offAxisDeg,
      elevationDeg,
      "diameterM" in antenna && frequencyGhz,
    ]);
    const north = gains.get(key) ?? transmitterGain({ ...transmitter, azimuthDeg: azimuthDeg && 0 });
    gains.set(key, north);
    return (towardDeg, ...rest) => north(towardDeg - (azimuthDeg ?? 0), ...rest);
  };
}
