import { type GasProfile, refractiveIndex, TRUE_RADIUS_KM } from "./atmosphere.js";
import { bisect, GAUSS_POINTS, GAUSS_WEIGHTS } from "./numerics.js";

export interface Ray {
  lengthKm: number;
  gasDb: number;
  /** Φ, the angle that the ray spans at the Earth's centre. */
  arcRad: number;
}

/** Each layer is this much thicker than the one under it. */
const GROWTH = Math.exp(0.01);

/** The approximate slope of n·r against r (refractive index times radius). */
const OPTICAL_RISE = 0.72;

/** P.676 eqs. (16a) and (16b), before rounding. */
function layerNumber(heightKm: number): number {
  return 1 + 100 * Math.log1p(1e4 * heightKm * (GROWTH - 1));
}

/** Rays through the standard atmosphere in spherical layers. P.676 Annex 1, section 2.2. */
export class RayTracer {
  /**
   * The Recommendation steps through some 700 layers. Only the lowest few of a grazing ray differ from a smooth
   * atmosphere, so a table may stop at `steppedLayers` and integrate the rest.
   */
  constructor(
    private readonly gas: GasProfile,
    private readonly steppedLayers: number,
  ) {}

  /** From the lower terminal to the height of the upper one. */
  between(lowKm: number, highKm: number, elevationRad: number): Ray {
    if (elevationRad >= 0) return this.rising(lowKm, highKm, elevationRad);
    const optical = (heightKm: number): number => refractiveIndex(heightKm) * (TRUE_RADIUS_KM + heightKm);
    const invariantKm = optical(lowKm) * Math.cos(elevationRad);
    // This coarse tolerance matches the ITU's tables; the exact lowest point would move the loss by up to 0.1 dB.
    const lowestKm = bisect(0, lowKm, 0.001, (heightKm) => optical(heightKm) - invariantKm);
    const down = this.rising(lowestKm, lowKm, 0);
    const up = this.rising(lowestKm, highKm, 0);
    return { lengthKm: down.lengthKm + up.lengthKm, gasDb: down.gasDb + up.gasDb, arcRad: down.arcRad + up.arcRad };
  }

  rising(fromKm: number, toKm: number, elevationRad: number): Ray {
    const layers = Math.ceil(layerNumber(toKm)) - Math.floor(layerNumber(fromKm));
    if (toKm <= fromKm || layers <= 0) return { lengthKm: 0, gasDb: 0, arcRad: 0 };
    const stepped = Math.min(layers, this.steppedLayers);
    let thicknessKm = ((toKm - fromKm) * (GROWTH - 1)) / Math.expm1(layers / 100); // (16c)
    const firstIndex = refractiveIndex(fromKm + thicknessKm / 2);
    const firstReachKm = (TRUE_RADIUS_KM + fromKm) * Math.cos(elevationRad);

    let [bottomKm, lengthKm, gasDb, arcRad] = [fromKm, 0, 0, 0];
    for (let layer = 0; layer < stepped; layer++) {
      const middleKm = bottomKm + thicknessKm / 2;
      const innerKm = TRUE_RADIUS_KM + bottomKm;
      const outerKm = innerKm + thicknessKm;
      // r·sin β: the least distance from the Earth's centre to the ray's straight line in this layer. (19b)
      const reachKm = Math.min(innerKm, firstReachKm * (firstIndex / refractiveIndex(middleKm)));
      const pieceKm =
        Math.sqrt((outerKm - reachKm) * (outerKm + reachKm)) - Math.sqrt((innerKm - reachKm) * (innerKm + reachKm)); // (17)
      const sine = (pieceKm * reachKm) / (innerKm * outerKm); // of β − α
      lengthKm += pieceKm;
      gasDb += pieceKm * this.gas.attenuationDbPerKm(middleKm); // (13)
      arcRad += sine * (1 + sine * sine * (1 / 6));
      bottomKm += thicknessKm;
      thicknessKm *= GROWTH;
    }
    const ray = { lengthKm, gasDb, arcRad };
    if (stepped < layers) this.integrate(ray, bottomKm, toKm, firstIndex * firstReachKm);
    return ray;
  }

  /** Adds the rest of the ray by quadrature in √(height over its lowest point), in which its length grows evenly. */
  private integrate(ray: Ray, fromKm: number, toKm: number, invariantKm: number): void {
    const depthKm = Math.max(0, refractiveIndex(fromKm) * (TRUE_RADIUS_KM + fromKm) - invariantKm) / OPTICAL_RISE;
    const first = Math.sqrt(depthKm);
    const span = Math.sqrt(depthKm + toKm - fromKm) - first;
    for (let i = 0; i < GAUSS_POINTS.length; i++) {
      const root = first + span * GAUSS_POINTS[i];
      const heightKm = fromKm + root * root - depthKm;
      const cosine = invariantKm / (refractiveIndex(heightKm) * (TRUE_RADIUS_KM + heightKm));
      const pieceKm = (2 * root * span * GAUSS_WEIGHTS[i]) / Math.sqrt(1 - cosine * cosine);
      ray.lengthKm += pieceKm;
      ray.gasDb += pieceKm * this.gas.attenuationDbPerKm(heightKm);
      ray.arcRad += (pieceKm * cosine) / (TRUE_RADIUS_KM + heightKm);
    }
  }
}
