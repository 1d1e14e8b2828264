import { BoundedCache } from "../bounded-cache.js";
import { gasSpectrum, vapourPressureHpa } from "../p676.js";
import { SphericalEarth } from "./spherical-earth.js";

export type Polarisation = "horizontal" | "vertical";

/** What P.452 needs that is the same for every path of a study. */
export interface Conditions {
  frequencyGhz: number;
  /** The share of the time for which the loss is not exceeded: 0.001 to 50. */
  timePercent: number;
  /** What `timePercent` is a share of. Default: an average year. */
  timeBasis?: "annual" | "worst-month";
  polarisation: Polarisation;
  /** Dry-air pressure. */
  pressureHpa: number;
  temperatureC: number;
  /** ΔN, the refractivity lapse rate in N-units per km. */
  deltaN: number;
  /** Sea-level refractivity. */
  n0: number;
}

export const EARTH_RADIUS_KM = 6371;

/** aβ, the effective radius exceeded for β0 % of the time. Eq. (6b). */
export const ANOMALOUS_RADIUS_KM: number = 3 * EARTH_RADIUS_KM;

/** ae, the median effective Earth radius. Eqs. (5) and (6a). */
export function medianRadiusKm(deltaN: number): number {
  return (EARTH_RADIUS_KM * 157) / (157 - deltaN);
}

const spectra = new BoundedCache<string, ReturnType<typeof gasSpectrum>[]>(8);

/** The gases at the vapour densities of troposcatter, and of a path over land, half over the sea, and all over it. */
function spectraOf(dryPressureHpa: number, temperatureC: number): ReturnType<typeof gasSpectrum>[] {
  const temperatureK = temperatureC + 273.15;
  return spectra.get(`${dryPressureHpa} ${temperatureC}`, () =>
    [3, 7.5, 8.75, 10].map((densityGPerM3) =>
      gasSpectrum({ dryPressureHpa, temperatureK, vapourPressureHpa: vapourPressureHpa(densityGPerM3, temperatureK) }),
    ),
  );
}

/** The terms of P.452 that follow from the conditions alone, worked out once. */
export class Medium {
  readonly frequencyGhz: number;
  readonly cubeRootFrequency: number;
  readonly wavelengthM: number;
  readonly medianRadiusKm: number;
  readonly sphere: SphericalEarth;
  readonly freeSpaceAt1KmDb: number;
  /** The terms of eq. (45) that do not depend on distance, angle, gains or time. */
  readonly scatterBaseDb: number;
  readonly scatterGasDbPerKm: number;
  /** The terms of eq. (47) that do not depend on the path. */
  readonly ductBaseDb: number;
  readonly gasOverLandDbPerKm: number;
  readonly gasLinear: number;
  readonly gasQuadratic: number;

  constructor(readonly conditions: Conditions) {
    const { frequencyGhz, pressureHpa, temperatureC, n0 } = conditions;
    const logFrequency = Math.log10(frequencyGhz);
    this.frequencyGhz = frequencyGhz;
    this.cubeRootFrequency = Math.cbrt(frequencyGhz);
    this.wavelengthM = 0.2998 / frequencyGhz;
    this.medianRadiusKm = medianRadiusKm(conditions.deltaN);
    this.sphere = new SphericalEarth(frequencyGhz, conditions.polarisation === "vertical", [
      this.medianRadiusKm,
      ANOMALOUS_RADIUS_KM,
    ]);
    this.freeSpaceAt1KmDb = 92.4 + 20 * logFrequency; // (8)
    this.scatterBaseDb = 190 + 25 * logFrequency - 2.5 * Math.log10(frequencyGhz / 2) ** 2 - 0.15 * n0;
    const longWaveDb = frequencyGhz < 0.5 ? 45.375 - 137 * frequencyGhz + 92.5 * frequencyGhz ** 2 : 0; // (47a)
    this.ductBaseDb = 102.45 + 20 * logFrequency + longWaveDb;

    const [scatter, land, mixed, sea] = spectraOf(pressureHpa, temperatureC).map((dbPerKm) => dbPerKm(frequencyGhz));
    this.scatterGasDbPerKm = scatter;
    this.gasOverLandDbPerKm = land;
    this.gasLinear = 4 * mixed - 3 * land - sea;
    this.gasQuadratic = 2 * (land + sea) - 4 * mixed;
  }

  /** γ at the vapour density 7.5 + 2.5ω of eq. (9a), from a parabola through ω = 0, ½ and 1. */
  gasDbPerKm(seaFraction: number): number {
    return this.gasOverLandDbPerKm + seaFraction * (this.gasLinear + seaFraction * this.gasQuadratic);
  }
}
