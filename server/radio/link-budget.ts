import { noiseDbm } from "./noise.js";
import { offTuneRejectionDb, onTuneRejectionDb } from "./rejection.js";
import type { Radar, Transmitter } from "./stations.js";

/** Every term of the budget that does not depend on the path. */
export interface LinkTerms {
  powerDbm: number;
  txFeederLossDb: number;
  rxFeederLossDb: number;
  polarisationLossDb: number;
  /** On-tune rejection. */
  otrDb: number;
  /** Off-frequency rejection. */
  ofrDb: number;
  /** Frequency-dependent rejection: the sum of the two. */
  fdrDb: number;
  /** Where the radar is taken to be tuned. */
  radarFrequencyGhz: number;
  /** Between the two carriers; never negative. */
  offsetMhz: number;
  noiseDbm: number;
}

export function linkTerms(radar: Radar, transmitter: Transmitter): LinkTerms {
  const [lowestGhz, highestGhz] = radar.tuningRangeGhz;
  // Just outside the range the emission still overlaps the end channel, so the offset counts from that end.
  const radarFrequencyGhz = radar.frequencyGhz ?? Math.min(highestGhz, Math.max(lowestGhz, transmitter.frequencyGhz));
  // To the hertz, which drops the subtraction's rounding error.
  const offsetMhz = Math.round(Math.abs(transmitter.frequencyGhz - radarFrequencyGhz) * 1e9) / 1e6;
  const otrDb = onTuneRejectionDb(transmitter.bandwidthMhz, radar.ifBandwidthMhz);
  const ofrDb = offTuneRejectionDb(transmitter, radar, offsetMhz);
  return {
    powerDbm: transmitter.powerDbm,
    txFeederLossDb: transmitter.feederLossDb,
    rxFeederLossDb: radar.feederLossDb,
    polarisationLossDb: transmitter.polarisationLossDb,
    otrDb,
    ofrDb,
    fdrDb: otrDb + ofrDb,
    radarFrequencyGhz,
    offsetMhz,
    noiseDbm: noiseDbm(radar.ifBandwidthMhz, radar.noiseFigureDb),
  };
}

/** `couplingDb` is both antennas' gains along the path, less the path's loss. */
export function interferenceDbm(terms: LinkTerms, couplingDb: number): number {
  return (
    terms.powerDbm + couplingDb - terms.txFeederLossDb - terms.rxFeederLossDb - terms.polarisationLossDb - terms.fdrDb
  );
}

export function iOverNDb(terms: LinkTerms, couplingDb: number): number {
  return interferenceDbm(terms, couplingDb) - terms.noiseDbm;
}
