import { wrapDeg } from "../../terrain/geodesy.js";
import { antennaPattern } from "./antenna-pattern.js";
import type { GainAlong } from "./gain.js";
import { highestGain } from "./highest-gain.js";
import type { Transmitter } from "./stations.js";

/** The transmitter's gain. In an axis for which it has no pointing, its beam follows the path. */
export function transmitterGain(transmitter: Transmitter): GainAlong {
  const { azimuthDeg: beamAzimuthDeg, elevationDeg: tiltDeg } = transmitter;
  const pattern = antennaPattern(transmitter.antenna, transmitter.frequencyGhz);
  if (pattern.shape === "uniform" || (beamAzimuthDeg === undefined && tiltDeg === undefined)) {
    return () => pattern.peakDbi;
  }
  const highest = highestGain(pattern);
  return (azimuthDeg, elevationDeg, azimuthSpreadDeg, elevationSpreadDeg) => {
    const turnDeg = beamAzimuthDeg === undefined ? 0 : Math.abs(wrapDeg(azimuthDeg - beamAzimuthDeg));
    const slackDeg = beamAzimuthDeg === undefined ? 0 : azimuthSpreadDeg;
    const lowDeg = Math.max(-90, elevationDeg - elevationSpreadDeg);
    const highDeg = Math.min(90, elevationDeg + elevationSpreadDeg);
    return highest(
      Math.max(0, turnDeg - slackDeg),
      Math.min(180, turnDeg + slackDeg),
      lowDeg,
      highDeg,
      tiltDeg ?? lowDeg,
      tiltDeg ?? highDeg,
    );
  };
}
