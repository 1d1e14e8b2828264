import type { Selectivity, Transmitter } from "../stations.js";
import { type Emission, passedMhz, type Receiver } from "./passed-power.js";

export type Pulses = Pick<Transmitter, "bandwidthMhz" | "chirpBandwidthMhz"> &
  Required<Pick<Transmitter, "pulseWidthUs" | "pulseRatePps">>;

/** M.1730 gives no selectivity curve; this one is assumed. */
export const DEFAULT_SELECTIVITY: Readonly<Selectivity> = { slopeDbPerDecade: 80, maxRejectionDb: 70 };

/** For a noise-like emission. SM.337-6 eq. (6). */
export function onTuneRejectionDb(bandwidthMhz: number, ifBandwidthMhz: number): number {
  return Math.max(0, 10 * Math.log10(bandwidthMhz / ifBandwidthMhz));
}

/** How far the pulse and chirp formulas overstate the rejection of a Gaussian filter. */
export const PEAK_REJECTION_ERROR_DB: number = 3.5;

/** The on-tune rejection of a pulse's peak power. */
export function peakRejectionDb(pulses: Pulses, ifBandwidthMhz: number): number {
  const { bandwidthMhz, pulseWidthUs, pulseRatePps, chirpBandwidthMhz = 0 } = pulses;
  const formulaDb =
    chirpBandwidthMhz > 0
      ? 10 * Math.log10(chirpBandwidthMhz / (ifBandwidthMhz ** 2 * pulseWidthUs))
      : 20 * Math.log10(bandwidthMhz / ifBandwidthMhz);
  // Our own limit. The passed energy lasts as long as the pulse or the filter's ringing, and at most until the next
  // pulse, which gives a minimum peak power. The formula alone would put a long coded pulse's peak under its mean.
  const outputUs = Math.min(Math.max(pulseWidthUs, 1 / ifBandwidthMhz), 1e6 / pulseRatePps);
  const mostDb = onTuneRejectionDb(bandwidthMhz, ifBandwidthMhz) + 10 * Math.log10(outputUs / pulseWidthUs);
  return Math.max(0, Math.min(formulaDb, mostDb));
}

const NO_FILTER: Receiver = { ifBandwidthMhz: 1, selectivity: { ...DEFAULT_SELECTIVITY, maxRejectionDb: 0 } };

/**
 * What a frequency offset adds to the on-tune rejection, by SM.337's integral. Eq. (6) ignores the power that the
 * filter's skirts pass. That error is removed here, so that off tune the total rejection never exceeds the integral's.
 */
export function offTuneRejectionDb(emission: Emission, receiver: Receiver, offsetMhz: number): number {
  if (offsetMhz === 0) return 0;
  const byFormulaMhz =
    passedMhz(emission, NO_FILTER, 0) / 10 ** (onTuneRejectionDb(emission.bandwidthMhz, receiver.ifBandwidthMhz) / 10);
  const onTuneMhz = Math.min(byFormulaMhz, passedMhz(emission, receiver, 0));
  return Math.max(0, 10 * Math.log10(onTuneMhz / passedMhz(emission, receiver, offsetMhz)));
}
