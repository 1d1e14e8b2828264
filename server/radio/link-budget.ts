import type { ArrayAntenna } from "./antennas/antenna.js";
import { arraySizeDb } from "./antennas/m2101.js";
import { leakageShare } from "./receivers/leakage.js";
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
  /** On-tune rejection. For a pulsed transmitter, that of the peak power. */
  otrDb: number;
  /** Off-frequency rejection. */
  ofrDb: number;
  /** Frequency-dependent rejection: `otrDb` + `ofrDb`. */
  fdrDb: number;
  /** Where the radar is taken to be tuned. */
  radarFrequencyGhz: number;
  /** Between the two carriers; never negative. */
  offsetMhz: number;
  /** The bandwidth of the IF mode with the highest I/N. The rejections and the noise are for that mode. */
  ifBandwidthMhz: number;
  noiseDbm: number;
  /** If true, the power and every I/N from these terms are at the pulse's peak. */
  pulsed: boolean;
  /** 1 when continuous. */
  dutyCycle: number;
  /** The mean I/N minus the peak I/N; never positive. */
  meanOverPeakDb: number;
  /** How far the true peak I/N may lie above the computed one, since the pulse formulas are approximate. */
  peakUncertaintyDb: number;
  /**
   * Only for an array. Its gain is then a mix of its beam's and its leakage's, while an unfiltered front end receives
   * the beam. This is the most by which the beam's gain can exceed the mix.
   */
  beamExcessDb?: number;
}

/** M.1730 §2.2 counts on a radar to suppress pulses only under this duty cycle. */
const LOW_DUTY_CYCLE = 0.05;

/** Modes often tie exactly, and rounding must not choose between them. */
const TIE_DB = 1e-9;

/** The terms in the radar's worst IF mode. The mean and the peak's uncertainty each use their own worst mode. */
export function linkTerms(radar: Radar, transmitter: Transmitter): LinkTerms {
  const modes = ifModes(radar).map((mode) => termsInMode(mode, transmitter));
  if (modes.length === 1) return modes[0];
  const worst = modes.reduce((one, other) => (iOverNDb(other, 0) > iOverNDb(one, 0) + TIE_DB ? other : one));
  const highestDb = (key: "meanOverPeakDb" | "peakUncertaintyDb"): number =>
    Math.max(...modes.map((mode) => mode[key] + Math.min(0, iOverNDb(mode, 0) - iOverNDb(worst, 0))));
  return { ...worst, meanOverPeakDb: highestDb("meanOverPeakDb"), peakUncertaintyDb: highestDb("peakUncertaintyDb") };
}

/** The duty cycle after the IF filter, which stretches a short pulse to 1/B. */
export function dutyCycleInIf({ pulseWidthUs, pulseRatePps }: Transmitter, ifBandwidthMhz: number): number {
  if (pulseWidthUs === undefined || pulseRatePps === undefined) return 1;
  return Math.min(1, (Math.max(pulseWidthUs, 1 / ifBandwidthMhz) * pulseRatePps) / 1e6);
}

/** Whether M.1730 §3 applies the I/N criterion at this duty cycle. Lower ones are judged case by case. */
export function isHighDuty(dutyCycle: number): boolean {
  return dutyCycle >= LOW_DUTY_CYCLE;
}

function termsInMode(radar: Radar, transmitter: Transmitter): LinkTerms {
  const [lowestGhz, highestGhz] = radar.tuningRangeGhz;
  // Just outside the range the emission still overlaps the end channel, so the offset counts from that end.
  const radarFrequencyGhz = radar.frequencyGhz ?? Math.min(highestGhz, Math.max(lowestGhz, transmitter.frequencyGhz));
  // Rounded to 1 Hz, to remove the subtraction's floating-point error.
  const offsetMhz = Math.round(Math.abs(transmitter.frequencyGhz - radarFrequencyGhz) * 1e9) / 1e6;
  const { bandwidthMhz, pulseWidthUs, pulseRatePps, chirpBandwidthMhz } = transmitter;
  const pulsed = pulseWidthUs !== undefined && pulseRatePps !== undefined;
  const dutyCycle = pulsed ? (pulseWidthUs * pulseRatePps) / 1e6 : 1;
  // A pulse's mean power is rejected like a noise-like emission.
  const meanOtrDb = onTuneRejectionDb(bandwidthMhz, radar.ifBandwidthMhz);
  const otrDb = pulsed
    ? peakRejectionDb({ bandwidthMhz, pulseWidthUs, pulseRatePps, chirpBandwidthMhz }, radar.ifBandwidthMhz)
    : meanOtrDb;
  const meanOfrDb = offTuneRejectionDb(transmitter, radar, offsetMhz);
  // The filter's floor is flat and does not stretch a pulse, so it limits the rejection of the peak.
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
    ...(transmitter.antenna.pattern === "m2101" && {
      beamExcessDb: beamExcessDb(transmitter.antenna, leakageShare(transmitter, radar, offsetMhz)),
    }),
  };
}

function beamExcessDb(antenna: ArrayAntenna, share: number): number {
  const { leakagePattern, leakageCorrelation } = antenna;
  const formedDb = arraySizeDb(leakagePattern === "element" ? antenna : { ...antenna, subArrayRows: 1 });
  const leastLeakage = leakageCorrelation + (1 - leakageCorrelation) * 10 ** (-formedDb / 10);
  return -10 * Math.log10(1 - share + share * leastLeakage);
}

/**
 * The power at the receiver's input, for the overload check: no filter is credited, since M.1730 gives no RF
 * selectivity. `couplingDb` is both antennas' gains along the path, less the path's loss.
 */
export function frontEndPowerDbm(terms: LinkTerms, couplingDb: number): number {
  return receivedDbm(terms, couplingDb) + (terms.beamExcessDb ?? 0);
}

function receivedDbm(terms: LinkTerms, couplingDb: number): number {
  return terms.powerDbm + couplingDb - terms.txFeederLossDb - terms.rxFeederLossDb - terms.polarisationLossDb;
}

export function interferenceDbm(terms: LinkTerms, couplingDb: number): number {
  return receivedDbm(terms, couplingDb) - terms.fdrDb;
}

export function iOverNDb(terms: LinkTerms, couplingDb: number): number {
  return interferenceDbm(terms, couplingDb) - terms.noiseDbm;
}
