import { ifModes, noiseDbm } from "./receivers/receiver.js";
import {
  offTuneRejectionDb,
  onTuneRejectionDb,
  PEAK_REJECTION_ERROR_DB,
  peakRejectionDb,
} from "./receivers/rejection.js";
import type { Radar, Transmitter } from "./stations.js";

/** Every term of the budget that does not depend on the path. */
export interface LinkTerms {
  powerDbm: number;
  txFeederLossDb: number;
  rxFeederLossDb: number;
  polarisationLossDb: number;
  /** On-tune rejection; of the peak power, if pulsed. */
  otrDb: number;
  /** Off-frequency rejection. */
  ofrDb: number;
  /** Frequency-dependent rejection: the sum of the two. */
  fdrDb: number;
  /** Where the radar is taken to be tuned. */
  radarFrequencyGhz: number;
  /** Between the two carriers; never negative. */
  offsetMhz: number;
  /** Of the IF mode that suffers most, to which the rejections and the noise belong. */
  ifBandwidthMhz: number;
  noiseDbm: number;
  /** If so, the power and every I/N from these terms are the pulse's peak. */
  pulsed: boolean;
  /** 1 when continuous. */
  dutyCycle: number;
  /** Added to the peak I/N, gives the mean; never positive. */
  meanOverPeakDb: number;
  /** How far the true peak I/N may lie above the computed one, since the pulse formulas are approximate. */
  peakUncertaintyDb: number;
}

/** M.1730 §2.2 counts on a radar to suppress pulses only under this duty cycle. */
const LOW_DUTY_CYCLE = 0.05;

/** Modes often tie exactly, and rounding must not choose between them. */
const TIE_DB = 1e-9;

/** In the radar's worst IF mode. The mean and the peak's uncertainty are those of whichever mode is worst for each. */
export function linkTerms(radar: Radar, transmitter: Transmitter): LinkTerms {
  const modes = ifModes(radar).map((mode) => termsInMode(mode, transmitter));
  if (modes.length === 1) return modes[0];
  const worst = modes.reduce((one, other) => (iOverNDb(other, 0) > iOverNDb(one, 0) + TIE_DB ? other : one));
  const highestDb = (key: "meanOverPeakDb" | "peakUncertaintyDb"): number =>
    Math.max(...modes.map((mode) => mode[key] + Math.min(0, iOverNDb(mode, 0) - iOverNDb(worst, 0))));
  return { ...worst, meanOverPeakDb: highestDb("meanOverPeakDb"), peakUncertaintyDb: highestDb("peakUncertaintyDb") };
}

/** The share of the time for which the emission fills an IF. A short pulse rings in it for 1/B. */
export function dutyCycleInIf({ pulseWidthUs, pulseRatePps }: Transmitter, ifBandwidthMhz: number): number {
  if (pulseWidthUs === undefined || pulseRatePps === undefined) return 1;
  return Math.min(1, (Math.max(pulseWidthUs, 1 / ifBandwidthMhz) * pulseRatePps) / 1e6);
}

/** Whether M.1730 §3 holds an emission of this duty cycle to the criterion, and does not judge it case by case. */
export function isHighDuty(dutyCycle: number): boolean {
  return dutyCycle >= LOW_DUTY_CYCLE;
}

function termsInMode(radar: Radar, transmitter: Transmitter): LinkTerms {
  const [lowestGhz, highestGhz] = radar.tuningRangeGhz;
  // Just outside the range the emission still overlaps the end channel, so the offset counts from that end.
  const radarFrequencyGhz = radar.frequencyGhz ?? Math.min(highestGhz, Math.max(lowestGhz, transmitter.frequencyGhz));
  // To the hertz, which drops the subtraction's rounding error.
  const offsetMhz = Math.round(Math.abs(transmitter.frequencyGhz - radarFrequencyGhz) * 1e9) / 1e6;
  const { bandwidthMhz, pulseWidthUs, pulseRatePps, chirpBandwidthMhz } = transmitter;
  const pulsed = pulseWidthUs !== undefined && pulseRatePps !== undefined;
  const dutyCycle = pulsed ? (pulseWidthUs * pulseRatePps) / 1e6 : 1;
  // Mean power is rejected as noise is.
  const meanOtrDb = onTuneRejectionDb(bandwidthMhz, radar.ifBandwidthMhz);
  const otrDb = pulsed
    ? peakRejectionDb({ bandwidthMhz, pulseWidthUs, pulseRatePps, chirpBandwidthMhz }, radar.ifBandwidthMhz)
    : meanOtrDb;
  const meanOfrDb = offTuneRejectionDb(transmitter, radar, offsetMhz);
  // The filter's floor is flat, so it lets a pulse through whole: the peak is rejected by no more than that.
  const mostFdrDb = Math.max(radar.selectivity.maxRejectionDb, meanOtrDb + meanOfrDb);
  const ofrDb = otrDb > meanOtrDb ? Math.min(meanOfrDb, Math.max(0, mostFdrDb - otrDb)) : meanOfrDb;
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
    ifBandwidthMhz: radar.ifBandwidthMhz,
    noiseDbm: noiseDbm(radar.ifBandwidthMhz, radar.noiseFigureDb),
    pulsed,
    dutyCycle,
    meanOverPeakDb: Math.min(0, 10 * Math.log10(dutyCycle) + (otrDb - meanOtrDb) + (ofrDb - meanOfrDb)),
    peakUncertaintyDb: pulsed ? Math.min(PEAK_REJECTION_ERROR_DB, otrDb) : 0,
  };
}

/**
 * The power at the receiver's input, for the overload check: no filter is credited, since M.1730 gives no RF
 * selectivity. `couplingDb` is both antennas' gains along the path, less the path's loss.
 */
export function frontEndPowerDbm(terms: LinkTerms, couplingDb: number): number {
  return terms.powerDbm + couplingDb - terms.txFeederLossDb - terms.rxFeederLossDb - terms.polarisationLossDb;
}

export function interferenceDbm(terms: LinkTerms, couplingDb: number): number {
  return frontEndPowerDbm(terms, couplingDb) - terms.fdrDb;
}

export function iOverNDb(terms: LinkTerms, couplingDb: number): number {
  return interferenceDbm(terms, couplingDb) - terms.noiseDbm;
}
