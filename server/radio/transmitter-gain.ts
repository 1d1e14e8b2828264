import { antennaPattern } from "./antenna-pattern.js";
import { tabulatedGain } from "./gain-table.js";
import type { GainAlong } from "./gain.js";
import { highestGain, steerable } from "./highest-gain.js";
import type { Transmitter } from "./stations.js";
import { sameAllRound, turnedTo } from "./steered-gain.js";

/** The transmitter's gain. In an axis for which it has no pointing, its beam follows the path. */
export function transmitterGain(transmitter: Transmitter): GainAlong {
  const { azimuthDeg: beamAzimuthDeg, elevationDeg: tiltDeg } = transmitter;
  if (transmitter.antenna.pattern === "isotropic" || (beamAzimuthDeg === undefined && tiltDeg === undefined)) {
    return () => transmitter.antenna.gainDbi;
  }
  const antenna = antennaPattern(transmitter.antenna, transmitter.frequencyGhz);
  const pattern = tiltDeg === undefined ? steerable(antenna) : antenna;
  const facingDeg = (pattern.shape === "two-plane" && pattern.sampled?.peakAcrossDeg) || 0;
  const highest = highestGain(pattern);
  const gain = tabulatedGain((turnDeg, elevationDeg, turnSpreadDeg, elevationSpreadDeg) => {
    const lowDeg = Math.max(-90, elevationDeg - elevationSpreadDeg);
    const highDeg = Math.min(90, elevationDeg + elevationSpreadDeg);
    return highest(
      beamAzimuthDeg === undefined ? facingDeg : Math.max(0, turnDeg - turnSpreadDeg),
      beamAzimuthDeg === undefined ? facingDeg : Math.min(180, turnDeg + turnSpreadDeg),
      lowDeg,
      highDeg,
      tiltDeg ?? lowDeg,
      tiltDeg ?? highDeg,
    );
  }, pattern);
  return beamAzimuthDeg === undefined ? sameAllRound(gain) : turnedTo(gain, beamAzimuthDeg);
}
