import type { MaskPoint, Radar, Selectivity, Transmitter } from "./stations.js";

export type Emission = Pick<Transmitter, "bandwidthMhz" | "emissionMask">;
export type Pulses = Pick<Transmitter, "bandwidthMhz" | "chirpBandwidthMhz"> &
  Required<Pick<Transmitter, "pulseWidthUs" | "pulseRatePps">>;
export type Receiver = Pick<Radar, "ifBandwidthMhz" | "selectivity">;

/** M.1730 gives no selectivity curve; this one is assumed. */
export const DEFAULT_SELECTIVITY: Readonly<Selectivity> = { slopeDbPerDecade: 80, maxRejectionDb: 70 };

const SKIRT_PIECES = 8;
const SIMPSON_INTERVALS = 32;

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
  // Ours. The energy that passes lasts as long as the pulse or the filter's ringing, and at most until the next
  // pulse, which sets a least peak. The plain formula alone would put a long coded pulse's peak under its mean.
  const outputUs = Math.min(Math.max(pulseWidthUs, 1 / ifBandwidthMhz), 1e6 / pulseRatePps);
  const mostDb = onTuneRejectionDb(bandwidthMhz, ifBandwidthMhz) + 10 * Math.log10(outputUs / pulseWidthUs);
  return Math.max(0, Math.min(formulaDb, mostDb));
}

/** What tuning away adds to the on-tune rejection. SM.337. */
export function offTuneRejectionDb(emission: Emission, receiver: Receiver, offsetMhz: number): number {
  if (offsetMhz === 0) return 0;
  return Math.max(0, 10 * Math.log10(passedMhz(emission, receiver, 0) / passedMhz(emission, receiver, offsetMhz)));
}

/** One side of the spectrum, from the carrier outward. There is no power beyond its last point. */
function spectrum({ bandwidthMhz, emissionMask = [] }: Emission): MaskPoint[] {
  const flatToMhz = Math.min(bandwidthMhz / 2, emissionMask[0]?.offsetMhz ?? Infinity);
  return [{ offsetMhz: 0, levelDb: 0 }, { offsetMhz: flatToMhz, levelDb: 0 }, ...emissionMask];
}

/** ∫ P(f) H(f + Δf) df, with P = 1 at the carrier; in pieces on which both curves are smooth. */
function passedMhz(emission: Emission, { ifBandwidthMhz, selectivity }: Receiver, offsetMhz: number): number {
  const { slopeDbPerDecade, maxRejectionDb } = selectivity;
  const edgeMhz = ifBandwidthMhz / 2;
  const filterDb = (fromCentreMhz: number): number =>
    -Math.min(maxRejectionDb, slopeDbPerDecade * Math.log10(Math.max(1, Math.abs(fromCentreMhz) / edgeMhz)));
  const skirtMhz = Array.from(
    { length: SKIRT_PIECES + 1 },
    (_, piece) => edgeMhz * 10 ** ((maxRejectionDb / slopeDbPerDecade) * (piece / SKIRT_PIECES)),
  );
  const points = spectrum(emission);
  let total = 0;
  // The lower half of the spectrum is the upper half with the filter mirrored.
  for (const centreMhz of [offsetMhz, -offsetMhz]) {
    const corners = skirtMhz.flatMap((mhz) => [centreMhz - mhz, centreMhz + mhz]).sort((a, b) => a - b);
    for (let i = 1; i < points.length; i++) {
      const { offsetMhz: fromMhz, levelDb: fromDb } = points[i - 1];
      const { offsetMhz: toMhz, levelDb: toDb } = points[i];
      if (toMhz === fromMhz) continue;
      const density = (mhz: number): number =>
        10 ** ((fromDb + ((toDb - fromDb) * (mhz - fromMhz)) / (toMhz - fromMhz) + filterDb(mhz - centreMhz)) / 10);
      const cuts = [fromMhz, ...corners.filter((mhz) => mhz > fromMhz && mhz < toMhz), toMhz];
      for (let k = 1; k < cuts.length; k++) total += simpson(density, cuts[k - 1], cuts[k]);
    }
  }
  return total;
}

function simpson(curve: (x: number) => number, from: number, to: number): number {
  const step = (to - from) / SIMPSON_INTERVALS;
  let sum = curve(from) + curve(to);
  for (let i = 1; i < SIMPSON_INTERVALS; i++) sum += (i % 2 === 1 ? 4 : 2) * curve(from + i * step);
  return (sum * step) / 3;
}
