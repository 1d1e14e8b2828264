import { EFFECTIVE_RADIUS_KM, TRUE_RADIUS_KM } from "./atmosphere.js";
import type { Terminal } from "./medium.js";

/** Ns. */
const SURFACE_REFRACTIVITY = 341;
const LAPSE_PER_KM = 1 / TRUE_RADIUS_KM - 1 / EFFECTIVE_RADIUS_KM;
const SCALE_HEIGHT_KM = (1e-6 * SURFACE_REFRACTIVITY) / LAPSE_PER_KM;
const EPSILON_1 = 5.67e-6 * SURFACE_REFRACTIVITY ** 2 - 0.00232 * SURFACE_REFRACTIVITY + 0.031; // (11-20)
const EPSILON_2 = 0.0002 * SURFACE_REFRACTIVITY ** 2 - 0.06 * SURFACE_REFRACTIVITY + 6.6; // (11-21)

export interface Scatter {
  /** As, over free space. */
  lossDb: number;
  /** hv and θs: the height and the angle at which the two horizon rays cross. */
  crossingKm: number;
  angleRad: number;
}

/** For terminals whose horizons are `gapKm` apart. P.528-5 Annex 2, section 11. */
export function troposcatter(frequencyMhz: number, low: Terminal, high: Terminal, gapKm: number): Scatter {
  if (gapKm <= 0) return { lossDb: 0, crossingKm: 0, angleRad: 0 };
  const { crossingKm, angleRad } = crossing(gapKm / 2);
  const decayPerKm = 0.1424 * (1 + EPSILON_1 * Math.exp(-((crossingKm / 4) ** 6))); // (11-22)
  const efficiencyDb =
    83.1 -
    EPSILON_2 / (1 + 0.07716 * crossingKm ** 2) +
    20 * Math.log10((0.1424 / decayPerKm) ** 2 * Math.exp(decayPerKm * crossingKm)); // (11-23)

  const lowLegKm = gapKm / 2 + horizonChordKm(low);
  const highLegKm = gapKm / 2 + horizonChordKm(high);
  const legsKm = lowLegKm + highLegKm;
  const waveNumberPerKm = frequencyMhz / 0.0477;
  const volumeDb = scatteringVolumeDb(
    (lowLegKm - highLegKm) / legsKm,
    (decayPerKm * angleRad * legsKm) / 2,
    2 * waveNumberPerKm * angleRad * low.effectiveHeightKm,
    2 * waveNumberPerKm * angleRad * high.effectiveHeightKm,
  );
  const lossDb = efficiencyDb + volumeDb + 10 * Math.log10((waveNumberPerKm * angleRad ** 3) / legsKm);
  return { lossDb, crossingKm, angleRad };
}

/** Eqs. (11-7) to (11-19). */
function crossing(halfGapKm: number): { crossingKm: number; angleRad: number } {
  const squared = halfGapKm * halfGapKm;
  const surface = 1 / EFFECTIVE_RADIUS_KM;
  const firstHalfway = curvaturePerKm((surface * squared) / 8);
  const firstEnd = curvaturePerKm((surface * squared) / 2);
  const halfway = curvaturePerKm(((7 * surface + 6 * firstHalfway - firstEnd) * squared) / 96);
  const end = curvaturePerKm(((surface + 2 * firstHalfway) * squared) / 6);
  return {
    crossingKm: ((surface + 2 * halfway) * squared) / 6,
    angleRad: ((surface + 4 * halfway + end) * halfGapKm) / 3,
  };
}

/** The Earth's curvature minus that of a level ray at this height. */
function curvaturePerKm(heightKm: number): number {
  return 1 / TRUE_RADIUS_KM - LAPSE_PER_KM * Math.exp(-heightKm / SCALE_HEIGHT_KM);
}

/** Eq. (11-24). */
function horizonChordKm({ effectiveHeightKm, horizonKm }: Terminal): number {
  const sine = Math.sin(horizonKm / (2 * EFFECTIVE_RADIUS_KM));
  return Math.sqrt(
    effectiveHeightKm ** 2 + 4 * EFFECTIVE_RADIUS_KM * (EFFECTIVE_RADIUS_KM + effectiveHeightKm) * sine ** 2,
  );
}

/** Sv, from the path's asymmetry, η, and the terminals' normalised heights ρ1 and ρ2. Eqs. (11-31) to (11-38). */
function scatteringVolumeDb(asymmetry: number, eta: number, rho1: number, rho2: number): number {
  const x1 = (1 + asymmetry) ** 2 * eta;
  const x2 = (1 - asymmetry) ** 2 * eta;
  const q1 = x1 * x1 + rho1 * rho1;
  const q2 = x2 * x2 + rho2 * rho2;
  const symmetry = 1 - asymmetry ** 2;
  const b =
    6 +
    8 * asymmetry ** 2 +
    8 * (1 - asymmetry) * ((x1 * rho1) / q1) ** 2 +
    8 * (1 + asymmetry) * ((x2 * rho2) / q2) ** 2 +
    2 * symmetry * (1 + (2 * x1 * x1) / q1) * (1 + (2 * x2 * x2) / q2);
  const c =
    (12 * (1 + Math.SQRT2 / rho1) ** 2 * (1 + Math.SQRT2 / rho2) ** 2 * (rho1 + rho2)) / (rho1 + rho2 + 2 * Math.SQRT2);
  return 10 * Math.log10((((symmetry * eta) ** 2 + b * eta) * q1 * q2) / (rho1 * rho2) ** 2 + c);
}
