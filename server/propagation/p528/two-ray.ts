import { EFFECTIVE_RADIUS_KM, TRUE_RADIUS_KM } from "./atmosphere.js";
import { type AirMedium, PERMITTIVITY, type Terminal } from "./medium.js";
import { bisect } from "./numerics.js";

const RIGHT_ANGLE = Math.PI / 2;

/** Within this distance one terminal is straight over the other. */
export const OVERHEAD_KM = 1e-7;

/** The direct ray and the one reflected from the ground. */
export interface RayPair {
  /** ψ, at the reflection. */
  grazingRad: number;
  /** aa, the adjusted Earth radius: the effective radius for level rays, and the true one for vertical rays. */
  radiusKm: number;
  distanceKm: number;
  /** D1 and D2: from the reflection to each terminal, along the reflecting plane. */
  lowRunKm: number;
  highRunKm: number;
  /** r0, r12 and Δr. */
  directKm: number;
  reflectedKm: number;
  differenceKm: number;
  /** θ1 and θ2. They come from reduced heights, so they suit the loss but are too inexact for an antenna's gain. */
  lowTakeOffRad: number;
  highTakeOffRad: number;
}

/** The ray optics between two terminals. P.528-5 Annex 2, section 7. */
export class TwoRayGeometry {
  constructor(
    private readonly low: Terminal,
    private readonly high: Terminal,
  ) {}

  atDistance(distanceKm: number): RayPair {
    if (distanceKm < OVERHEAD_KM) return this.upright();
    // The Recommendation's tolerance of 1 m is too coarse for a path under 100 m.
    const toleranceKm = Math.min(0.001, distanceKm / 100);
    return this.at(bisect(0, RIGHT_ANGLE, toleranceKm, (grazingRad) => distanceKm - this.distanceKm(grazingRad)));
  }

  atDifference(differenceKm: number, toleranceKm: number): RayPair {
    return this.at(
      bisect(0, RIGHT_ANGLE, toleranceKm, (grazingRad) => this.at(grazingRad).differenceKm - differenceKm),
    );
  }

  /** Eq. (7-11). */
  private distanceKm(grazingRad: number): number {
    const cosine = Math.cos(grazingRad);
    const radiusKm = adjustedRadiusKm(cosine);
    const lowRad = Math.acos((radiusKm * cosine) / (radiusKm + adjustedHeightKm(this.low, radiusKm)));
    const highRad = Math.acos((radiusKm * cosine) / (radiusKm + adjustedHeightKm(this.high, radiusKm)));
    return Math.max(0, radiusKm * (lowRad + highRad - 2 * grazingRad));
  }

  private at(grazingRad: number): RayPair {
    const cosine = Math.cos(grazingRad);
    const tangent = Math.tan(grazingRad);
    const radiusKm = adjustedRadiusKm(cosine);
    const lowKm = adjustedHeightKm(this.low, radiusKm);
    const highKm = adjustedHeightKm(this.high, radiusKm);
    const lowArcRad = Math.acos((radiusKm * cosine) / (radiusKm + lowKm)) - grazingRad; // (7-7)
    const highArcRad = Math.acos((radiusKm * cosine) / (radiusKm + highKm)) - grazingRad;
    const lowRunKm = (radiusKm + lowKm) * Math.sin(lowArcRad); // (7-8)
    const highRunKm = (radiusKm + highKm) * Math.sin(highArcRad);
    const lowRiseKm = grazingRad > 1.56 ? lowKm : lowRunKm * tangent; // (7-9)
    const highRiseKm = grazingRad > 1.56 ? highKm : highRunKm * tangent;
    const runKm = lowRunKm + highRunKm;
    const riseKm = highRiseKm - lowRiseKm;
    const tiltRad = Math.atan2(riseKm, runKm); // (7-12)
    const directKm = Math.max(highKm - lowKm, Math.sqrt(runKm * runKm + riseKm * riseKm)); // (7-13)
    const reflectedKm = runKm / cosine; // (7-14)
    return {
      grazingRad,
      radiusKm,
      distanceKm: Math.max(0, radiusKm * (lowArcRad + highArcRad)),
      lowRunKm,
      highRunKm,
      directKm,
      reflectedKm,
      differenceKm: (4 * lowRiseKm * highRiseKm) / (directKm + reflectedKm), // (7-15)
      lowTakeOffRad: tiltRad - lowArcRad, // (7-16)
      highTakeOffRad: -(tiltRad + highArcRad), // (7-17)
    };
  }

  private upright(): RayPair {
    const { low, high } = this;
    return {
      grazingRad: RIGHT_ANGLE,
      radiusKm: TRUE_RADIUS_KM,
      distanceKm: 0,
      lowRunKm: 0,
      highRunKm: 0,
      directKm: high.heightKm - low.heightKm,
      reflectedKm: high.heightKm + low.heightKm,
      differenceKm: 2 * low.heightKm,
      lowTakeOffRad: RIGHT_ANGLE,
      highTakeOffRad: -RIGHT_ANGLE,
    };
  }
}

/** Eqs. (7-1) to (7-3). */
function adjustedRadiusKm(grazingCosine: number): number {
  return TRUE_RADIUS_KM / (1 + (TRUE_RADIUS_KM / EFFECTIVE_RADIUS_KM - 1) * grazingCosine);
}

/** Eqs. (7-4) and (7-5). */
function adjustedHeightKm({ heightKm, effectiveHeightKm }: Terminal, radiusKm: number): number {
  return (
    heightKm - ((heightKm - effectiveHeightKm) * (radiusKm - TRUE_RADIUS_KM)) / (EFFECTIVE_RADIUS_KM - TRUE_RADIUS_KM)
  );
}

/** RT, the reflected ray's strength relative to the direct one, and the ground's phase φg. Sections 8 and 9. */
export function reflection(
  { conductance, vertical }: AirMedium,
  rays: RayPair,
): { strength: number; phaseRad: number } {
  const sine = Math.sin(rays.grazingRad);
  const cosineSquared = Math.cos(rays.grazingRad) ** 2;
  const real = PERMITTIVITY - cosineSquared;
  const p = Math.sqrt((Math.sqrt(real * real + conductance * conductance) + real) / 2);
  const q = conductance / (2 * p);
  const x = vertical ? PERMITTIVITY * sine : sine;
  const y = vertical ? conductance * sine : 0;
  const magnitude = Math.sqrt(((x - p) ** 2 + (y - q) ** 2) / ((x + p) ** 2 + (y + q) ** 2));
  // Fresnel's formula has y − q for both polarisations. This line follows the ITU's programs instead.
  const phaseRad = Math.atan2((vertical ? x : 0) - q, x - p) - Math.atan2(y + q, x + p);

  let divergence = 1;
  if (rays.grazingRad < Math.atan(0.1)) {
    const spread = (2 * rays.lowRunKm * rays.highRunKm) / (rays.reflectedKm * cosineSquared * rays.radiusKm); // (8-4)
    divergence = 1 / Math.sqrt(1 + (spread * (1 + sine * sine)) / sine + spread * spread); // (8-5)
  }
  // Straight overhead the ITU's tables use a factor of 1, whatever the two rays' lengths.
  const lengthFactor = rays.grazingRad === RIGHT_ANGLE ? 1 : Math.min(1, rays.directKm / rays.reflectedKm); // (8-6)
  return { strength: magnitude * divergence * lengthFactor, phaseRad }; // (8-7)
}
