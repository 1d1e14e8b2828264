import { exp, ln, log10 } from "../fast-math.js";
import type { Medium } from "./conditions.js";
import type { PathRecord, Terminal } from "./path-record.js";

/** A tolerance, so that rounding does not decide the result when a value is exactly at a limit. */
const ROUNDING = 1e-9;

/** Lba, the loss by ducting and layer reflection. P.452-18 section 4.4. */
export function ductingLossDb(medium: Medium, path: PathRecord): number {
  const { tx, rx, distanceKm } = path;
  let couplingDb = medium.ductBaseDb + 20 * log10(path.horizonsKm) + shieldingDb(medium, tx) + shieldingDb(medium, rx); // (47)
  if (path.seaFraction >= 0.75 - ROUNDING) couplingDb += seaCouplingDb(tx) + seaCouplingDb(rx);

  const angleMrad =
    (1000 * distanceKm) / medium.medianRadiusKm +
    Math.min(tx.elevationMrad, 0.1 * tx.horizonKm) +
    Math.min(rx.elevationMrad, 0.1 * rx.horizonKm); // (52)
  const angularDb = 5e-5 * medium.medianRadiusKm * medium.cubeRootFrequency * angleMrad; // (51)
  return couplingDb + angularDb + timeVariationDb(medium, path) + medium.gasDbPerKm(path.seaFraction) * distanceKm; // (46)
}

/** Eq. (48). */
function shieldingDb(medium: Medium, end: Terminal): number {
  const excessMrad = end.elevationMrad - 0.1 * end.horizonKm;
  if (excessMrad <= 0) return 0;
  const edgeDb = 20 * log10(1 + 0.361 * excessMrad * Math.sqrt(medium.frequencyGhz * end.horizonKm));
  return edgeDb + 0.264 * excessMrad * medium.cubeRootFrequency;
}

/** Eq. (49). */
function seaCouplingDb(end: Terminal): number {
  if (end.coastKm > Math.min(end.horizonKm, 5) + ROUNDING) return 0;
  return (-6 * exp(-0.25 * end.coastKm * end.coastKm)) / (1 + exp(0.14 * (end.altitudeM - 50))); // 1 + tanh, as exp
}

/** A(p), eq. (53). It works on log β, because β itself underflows in mountains. */
function timeVariationDb(medium: Medium, path: PathRecord): number {
  const { tx, rx, distanceKm, climate, lengthTerms } = path;
  const horizons = Math.sqrt(tx.altitudeM - tx.ductSurfaceM) + Math.sqrt(rx.altitudeM - rx.ductSurfaceM);
  const reach = (500 * distanceKm * distanceKm) / (medium.medianRadiusKm * horizons * horizons);
  const alpha = Math.max(-3.4, -0.6 - 3.5e-9 * lengthTerms.ductGeometryPower * climate.inlandness); // (55a)
  const logMu2 = reach > 1 ? alpha * log10(reach) : 0; // (55)
  const betweenHorizonsKm = Math.min(distanceKm - path.horizonsKm, 40); // (56a)
  const logMu3 = -4.6e-5 * Math.LOG10E * Math.max(0, path.roughnessM - 10) * (43 + 6 * betweenHorizonsKm); // (56)
  const logBeta = climate.logAnomalousPercent + logMu2 + logMu3; // (54)

  const decay = (9.51 + logBeta * (0.198 * logBeta - 4.8)) * 1e-6 * lengthTerms.ductTimePower;
  const gamma = 1.076 * exp(-1.012 * ln(2.0058 - logBeta) - decay); // (53a)
  const logRatio = climate.logAnnualPercent - logBeta;
  return -12 + (1.2 + 0.0037 * distanceKm) * logRatio + 12 * exp(gamma * Math.LN10 * logRatio);
}
