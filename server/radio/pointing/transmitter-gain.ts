import { antennaPattern } from "../antennas/antenna-pattern.js";
import type { GainAlong } from "../antennas/gain.js";
import { tabulatedGain } from "../antennas/gain-table.js";
import { highestGain, steerable } from "../antennas/highest-gain.js";
import { arrayGainAlong, hasArray } from "../array-link.js";
import type { Radar, Transmitter } from "../stations.js";
import { sameAllRound, turnedTo } from "./steered-gain.js";

/** Whether the beam's axis lies along every path to the radar. */
export function followsPath({ azimuthDeg, offAxisDeg, elevationDeg }: Transmitter): boolean {
  return azimuthDeg === undefined && !offAxisDeg && elevationDeg === undefined;
}

/**
 * The transmitter's gain. If its azimuth or its elevation is not given, the beam follows the path in that axis, as
 * closely as `offAxisDeg` lets it. An array takes its worst beam, and its gain depends on `radar`; see array-link.ts.
 */
export function transmitterGain(transmitter: Transmitter, radar?: Radar): GainAlong {
  if (hasArray(transmitter)) return arrayGainAlong(transmitter, radar);
  const { azimuthDeg: beamAzimuthDeg, offAxisDeg = 0, elevationDeg: tiltDeg } = transmitter;
  if (transmitter.antenna.pattern === "isotropic" || followsPath(transmitter)) {
    return () => transmitter.antenna.gainDbi;
  }
  const antenna = antennaPattern(transmitter.antenna, transmitter.frequencyGhz);
  const pattern = tiltDeg === undefined ? steerable(antenna) : antenna;
  const facingDeg = (pattern.shape === "two-plane" && pattern.sampled?.peakAcrossDeg) || 0;
  const [leastTurnDeg, mostTurnDeg] = offAxisDeg > 0 ? [offAxisDeg, 180] : [facingDeg, facingDeg];
  const highest = highestGain(pattern);
  const gain = tabulatedGain((turnDeg, elevationDeg, turnSpreadDeg, elevationSpreadDeg) => {
    const lowDeg = Math.max(-90, elevationDeg - elevationSpreadDeg);
    const highDeg = Math.min(90, elevationDeg + elevationSpreadDeg);
    return highest(
      beamAzimuthDeg === undefined ? leastTurnDeg : Math.max(0, turnDeg - turnSpreadDeg),
      beamAzimuthDeg === undefined ? mostTurnDeg : Math.min(180, turnDeg + turnSpreadDeg),
      lowDeg,
      highDeg,
      tiltDeg ?? lowDeg,
      tiltDeg ?? highDeg,
    );
  }, pattern);
  return beamAzimuthDeg === undefined ? sameAllRound(gain) : turnedTo(gain, beamAzimuthDeg);
}

/** `transmitterGain`, or a plain number if the beam follows the path, which saves the raster a call per sample. */
export function gainTowardRadar(transmitter: Transmitter, radar?: Radar): GainAlong | number {
  const gain = transmitterGain(transmitter, radar);
  // A raster asks for too many single paths to search an array's beams for each. Any spread selects its table.
  if (hasArray(transmitter))
    return (azimuthDeg, elevationDeg, azimuthSpreadDeg, elevationSpreadDeg) =>
      gain(azimuthDeg, elevationDeg, Math.max(1e-9, azimuthSpreadDeg), elevationSpreadDeg);
  return followsPath(transmitter) ? gain(0, 0, 0, 0) : gain;
}
