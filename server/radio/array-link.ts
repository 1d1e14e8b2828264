// An array sends its own channel in a beam, and its leakage hardly so. Each reaches the radar with its own gain.
import type { ArrayAntenna } from "./antennas/antenna.js";
import type { GainAlong } from "./antennas/gain.js";
import { iOverNDb, linkTerms, type LinkTerms } from "./link-budget.js";
import { type ArrayGains, worstBeam } from "./pointing/worst-beam.js";
import { leakageShare } from "./receivers/leakage.js";
import { ifModes } from "./receivers/receiver.js";
import type { Radar, Transmitter } from "./stations.js";

export type ArrayTransmitter = Transmitter & { antenna: ArrayAntenna };

export function hasArray(transmitter: Transmitter): transmitter is ArrayTransmitter {
  return transmitter.antenna.pattern === "m2101";
}

/** One of the radar's IF modes. */
export interface ArrayMode {
  terms: LinkTerms;
  leakageShare: number;
  /** Its I/N over that of `linkTerms`, as a ratio, with one gain for all the power. */
  weight: number;
}

export function arrayModes(radar: Radar, transmitter: Transmitter): ArrayMode[] {
  const highestDb = iOverNDb(linkTerms(radar, transmitter), 0);
  return ifModes(radar).map((mode) => {
    const terms = linkTerms(mode, transmitter);
    const weight = 10 ** ((iOverNDb(terms, 0) - highestDb) / 10);
    return { terms, weight, leakageShare: leakageShare(transmitter, mode, terms.offsetMhz) };
  });
}

/** The one gain that, with `linkTerms`, gives the sum of the leakage and the own channel in this mode. */
export function combinedGain({ leakageShare: share, weight }: ArrayMode, { beam, leakage }: ArrayGains): number {
  return weight * (share * leakage + (1 - share) * beam);
}

export function arrayGains({ antenna, azimuthDeg, elevationDeg = 0 }: ArrayTransmitter): ReturnType<typeof worstBeam> {
  return worstBeam(antenna, azimuthDeg, elevationDeg);
}

/** Gains are held above this ratio, since a true null has no value in decibels. */
const LEAST_GAIN = 1e-20;

export const gainDbiOf = (gain: number): number => 10 * Math.log10(Math.max(LEAST_GAIN, gain));

/** With no radar, the beam's gain stands for the leakage too, which can only overstate it. */
export function arrayGainAlong(transmitter: ArrayTransmitter, radar?: Radar): GainAlong {
  const gainsAlong = arrayGains(transmitter);
  const modes = radar && arrayModes(radar, transmitter);
  return (azimuthDeg, elevationDeg, azimuthSpreadDeg, elevationSpreadDeg) => {
    const gains = gainsAlong(azimuthDeg, elevationDeg, azimuthSpreadDeg, elevationSpreadDeg);
    if (modes === undefined) return gainDbiOf(gains.beam);
    return gainDbiOf(Math.max(combinedGain(modes[0], gains), combinedGain(modes[modes.length - 1], gains)));
  };
}
