import { checkChoice, checkRange } from "../argument-checks.js";
import { BoundedCache } from "../bounded-cache.js";
import type { P528Conditions } from "./air-types.js";
import { EFFECTIVE_RADIUS_KM, GasProfile, TRUE_RADIUS_KM } from "./atmosphere.js";
import { type Ray, RayTracer } from "./ray-trace.js";
import { Variability } from "./variability.js";

export const LOWEST_M = 1.5;
export const HIGHEST_M = 20_000;
export const LONGEST_KM = 1300;

/** εr of average ground. */
export const PERMITTIVITY = 15;

/** One end of a path. P.528-5 Annex 2, section 4. */
export interface Terminal {
  heightKm: number;
  horizonKm: number;
  /** he: the height that has the same horizon over the effective Earth. */
  effectiveHeightKm: number;
  /** From the horizon up to the terminal. */
  grazingRay: Ray;
}

/** The terms of P.528 that follow from the conditions alone. */
export class AirMedium {
  readonly frequencyMhz: number;
  readonly wavelengthKm: number;
  readonly vertical: boolean;
  /** X, the imaginary part of the ground's permittivity. */
  readonly conductance: number;
  readonly freeSpaceAt1KmDb: number;
  readonly variability: Variability;
  readonly tracer: RayTracer;
  /** About thirty times as fast as `tracer`, and slightly less exact. For tables. */
  readonly quickTracer: RayTracer;
  private readonly terminals = new BoundedCache<number, Terminal>(256);

  constructor({ frequencyGhz, timePercent, polarisation }: P528Conditions) {
    this.frequencyMhz = 1000 * frequencyGhz;
    this.wavelengthKm = 0.2997925 / this.frequencyMhz; // (6-1)
    this.vertical = polarisation === "vertical";
    this.conductance = (18_000 * 0.005) / this.frequencyMhz;
    this.freeSpaceAt1KmDb = 32.45 + 20 * Math.log10(this.frequencyMhz);
    this.variability = new Variability(this.frequencyMhz, timePercent);
    const gas = gasProfiles.get(frequencyGhz, () => new GasProfile(frequencyGhz));
    this.tracer = new RayTracer(gas, Infinity);
    this.quickTracer = new RayTracer(gas, 12);
  }

  terminal(heightM: number): Terminal {
    return this.terminals.get(heightM, () => {
      const heightKm = heightM / 1000;
      const grazingRay = this.tracer.rising(0, heightKm, 0);
      const horizonKm = TRUE_RADIUS_KM * grazingRay.arcRad;
      const effectiveHeightKm = EFFECTIVE_RADIUS_KM / Math.cos(horizonKm / EFFECTIVE_RADIUS_KM) - EFFECTIVE_RADIUS_KM; // (4-2)
      return { heightKm, horizonKm, effectiveHeightKm, grazingRay };
    });
  }
}

const gasProfiles = new BoundedCache<number, GasProfile>(512);
const media = new BoundedCache<string, AirMedium>(256);

/** Checks the conditions and returns their medium, which is cached. */
export function airMedium(conditions: P528Conditions): AirMedium {
  const { frequencyGhz, timePercent, polarisation } = conditions;
  checkRange("frequencyGhz", frequencyGhz, 0.1, 30);
  checkRange("timePercent", timePercent, 1, 99);
  checkChoice("polarisation", polarisation, ["horizontal", "vertical"]);
  return media.get(`${frequencyGhz} ${timePercent} ${polarisation}`, () => new AirMedium(conditions));
}
