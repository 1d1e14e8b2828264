import type { GainAlong } from "../../radio/gain.js";
import type { Transmitter } from "../../radio/stations.js";
import { transmitterGain } from "../../radio/transmitter-gain.js";

/** The transmitter's gain: a number where it is the same on every path, which spares the raster a call per sample. */
export function gainTowardRadar(transmitter: Transmitter): GainAlong | number {
  const gain = transmitterGain(transmitter);
  const followsPath = transmitter.azimuthDeg === undefined && transmitter.elevationDeg === undefined;
  return followsPath ? gain(0, 0, 0, 0) : gain;
}
