import { EFFECTIVE_RADIUS_KM } from "./atmosphere.js";
import { type AirMedium, PERMITTIVITY, type Terminal } from "./medium.js";

/** Smooth-Earth diffraction, as a straight line against distance. */
export interface DiffractionLine {
  /** A_ML: at the longest line of sight. */
  horizonLossDb: number;
  slopeDbPerKm: number;
}

/** P.528-5 Annex 2, eqs. (3-2) to (3-6) and section 10. */
export function diffractionLine(medium: AirMedium, low: Terminal, high: Terminal): DiffractionLine {
  const { frequencyMhz, conductance } = medium;
  const cubeRootFrequency = Math.cbrt(frequencyMhz);
  const horizontal = 0.01778 / cubeRootFrequency / Math.sqrt(Math.hypot(PERMITTIVITY - 1, conductance));
  const admittance = medium.vertical ? horizontal * Math.hypot(PERMITTIVITY, conductance) : horizontal; // K
  const perKm = (1.607 - admittance) * cubeRootFrequency;
  const gainsDb = heightGainDb(perKm * low.horizonKm, admittance) + heightGainDb(perKm * high.horizonKm, admittance);

  const unitKm = Math.cbrt(EFFECTIVE_RADIUS_KM ** 2 / frequencyMhz);
  const lossAtDb = (units: number): number =>
    distanceTermDb(perKm * (low.horizonKm + high.horizonKm + units * unitKm)) - gainsDb - 20;
  const riseDb = lossAtDb(1.5) - lossAtDb(0.5);
  return { horizonLossDb: lossAtDb(1.5) - 1.5 * riseDb, slopeDbPerKm: riseDb / unitKm };
}

/** G(x), of a normalised distance. */
function distanceTermDb(x: number): number {
  return 0.05751 * x - 10 * Math.log10(x);
}

/** F(x), of a terminal's normalised horizon distance. */
function heightGainDb(x: number, admittance: number): number {
  if (x > 2000) return distanceTermDb(x);
  const lowDb = 40 * Math.log10(x) - 117;
  if (x > 200) {
    const weight = 0.0134 * x * Math.exp(-0.005 * x);
    return weight * lowDb + (1 - weight) * distanceTermDb(x);
  }
  if (x >= -450 / Math.log10(admittance) ** 3) return Math.abs(lowDb) < 117 ? lowDb : -117;
  return 20 * Math.log10(admittance) - 15 + (2.5e-5 * x * x) / admittance;
}
