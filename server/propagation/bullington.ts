import { exp, log10 } from "./fast-math.js";

/** At or under this diffraction parameter ν an obstacle adds no loss. */
export const CLEAR_NU = -0.78;

/** Clutter within 50 m of an antenna is left out (P.452-18 section 3.2). The 1e-9 allows for rounding. */
export const CLUTTER_FREE_KM: number = 0.05 - 1e-9;

/** Two antennas above sea level, on an Earth of a given effective radius. */
export interface SightLine {
  startAltitudeM: number;
  endAltitudeM: number;
  earthRadiusKm: number;
  wavelengthM: number;
}

/** Loss over a single knife edge, from the diffraction parameter ν. P.452-18 eq. (13). */
export function knifeEdgeLossDb(nu: number): number {
  if (nu <= CLEAR_NU) return 0;
  const shifted = nu - 0.1;
  return 6.9 + 20 * log10(Math.sqrt(shifted * shifted + 1) + shifted);
}

/** P.452-18 eq. (22). */
export function bullingtonLossDb(nu: number, distanceKm: number): number {
  if (nu <= CLEAR_NU) return 0;
  const edgeDb = knifeEdgeLossDb(nu);
  return edgeDb + (1 - exp(edgeDb * (-1 / 6))) * (10 + 0.02 * distanceKm);
}

export interface BullingtonPoint {
  nu: number;
  /** Stim − Str, in m/km: positive where the profile cuts the sight line. */
  slopeExcess: number;
  /** Srim + Str: as `slopeExcess`, but seen from the end of the path. */
  endSlopeExcess: number;
  /** The point with the largest ν by eq. (16); in a tie, the last one. */
  worstIndex: number;
}

/** The one knife edge that stands for a whole profile. P.452-18 eqs. (14) to (20). */
export function bullingtonPoint(
  distancesKm: ArrayLike<number>,
  heightsM: ArrayLike<number>,
  { startAltitudeM, endAltitudeM, earthRadiusKm, wavelengthM }: SightLine,
): BullingtonPoint {
  const last = distancesKm.length - 1;
  const lengthKm = distancesKm[last];
  const sightSlope = (endAltitudeM - startAltitudeM) / lengthKm; // Str
  const nuAt = (atKm: number, aboveSightM: number): number =>
    aboveSightM * Math.sqrt((0.002 * lengthKm) / (wavelengthM * atKm * (lengthKm - atKm)));

  let startSlope = -Infinity; // Stim
  let endSlope = -Infinity; // Srim
  let worstNu = -Infinity;
  let worstIndex = 1;
  for (let i = 1; i < last; i++) {
    const atKm = distancesKm[i];
    const bulgedM = heightsM[i] + (500 * atKm * (lengthKm - atKm)) / earthRadiusKm;
    startSlope = Math.max(startSlope, (bulgedM - startAltitudeM) / atKm); // (14)
    endSlope = Math.max(endSlope, (bulgedM - endAltitudeM) / (lengthKm - atKm)); // (18)
    const nu = nuAt(atKm, bulgedM - startAltitudeM - sightSlope * atKm); // (16)
    if (nu < worstNu) continue;
    worstNu = nu;
    worstIndex = i;
  }

  const slopeExcess = startSlope - sightSlope;
  const endSlopeExcess = endSlope + sightSlope;
  if (slopeExcess <= 0) return { nu: worstNu, slopeExcess, endSlopeExcess, worstIndex };
  const edgeKm = (endAltitudeM - startAltitudeM + endSlope * lengthKm) / (startSlope + endSlope); // (19)
  return { nu: nuAt(edgeKm, slopeExcess * edgeKm), slopeExcess, endSlopeExcess, worstIndex }; // (20)
}

/** The profile that diffraction sees: the ground with its clutter, except beside the antennas. */
export function withClutter(
  distancesKm: ArrayLike<number>,
  heightsM: ArrayLike<number>,
  clutterM: ArrayLike<number> | undefined,
): ArrayLike<number> {
  if (clutterM === undefined) return heightsM;
  const lengthKm = distancesKm[distancesKm.length - 1];
  const coveredM = Float64Array.from(heightsM);
  for (let i = 0; i < coveredM.length; i++)
    if (Math.min(distancesKm[i], lengthKm - distancesKm[i]) >= CLUTTER_FREE_KM) coveredM[i] += clutterM[i];
  return coveredM;
}
