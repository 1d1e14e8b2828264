import { clamp } from "../../../terrain/numbers.js";
import type { P528Mode } from "./air-types.js";
import { type DiffractionLine, diffractionLine } from "./diffraction-line.js";
import type { AirMedium, Terminal } from "./medium.js";
import type { RayTracer } from "./ray-trace.js";
import { troposcatter } from "./troposcatter.js";
import { type RayPair, reflection, TwoRayGeometry } from "./two-ray.js";
import { riceRatioOfFadeDb } from "./variability.js";

/** A path is in line of sight if it is shorter than its two horizons by more than this. */
export const HORIZON_MARGIN_KM = 0.001;

/** From this scatter angle, 1.5°, the signal is all multipath. */
const RAYLEIGH_ANGLE_RAD = 0.02617993878;

export interface SmoothLoss {
  mode: P528Mode;
  /** The length of the ray, over which the signal spreads. */
  rayKm: number;
  /** Aa: absorption by gases. */
  gasDb: number;
  /** AT: what reflection, diffraction or troposcatter adds to free space. */
  excessDb: number;
  /** Y: the time variability. A stronger signal is positive. */
  gainDb: number;
  /** K: the Nakagami-Rice ratio of scattered to steady power. */
  riceRatioDb: number;
}

/** Where troposcatter may take over from diffraction. */
interface Crossover {
  /** dx − d_ML. */
  gapKm: number;
  slopeDbPerKm: number;
  /** True in P.528's case 1: beyond `gapKm` the lesser loss applies. In case 2 troposcatter always applies there. */
  takesLesser: boolean;
  found: boolean;
}

/** P.528-5 between two heights, at any distance. What does not depend on the distance is worked out once. */
export class SmoothPath {
  /** d_ML, the longest line of sight. */
  readonly horizonsKm: number;
  /** d0, where the two rays begin to blend into diffraction. */
  readonly blendKm: number;
  readonly geometry: TwoRayGeometry;
  private readonly line: DiffractionLine;
  private readonly blendLossDb: number;
  private knownCrossover?: Crossover;
  private horizonRiceRatioDb?: number;

  constructor(
    private readonly medium: AirMedium,
    readonly low: Terminal,
    readonly high: Terminal,
    private readonly tracer: RayTracer = medium.tracer,
  ) {
    this.horizonsKm = low.horizonKm + high.horizonKm; // (3-1)
    this.geometry = new TwoRayGeometry(low, high);
    this.line = diffractionLine(medium, low, high);
    const rays = this.raysAtBlend();
    this.blendKm = rays.distanceKm;
    this.blendLossDb = this.twoRayLossDb(rays, reflection(medium, rays));
  }

  get crossover(): Crossover {
    return (this.knownCrossover ??= this.findCrossover());
  }

  at(distanceKm: number): SmoothLoss {
    return this.horizonsKm - distanceKm > HORIZON_MARGIN_KM ? this.inSight(distanceKm) : this.beyondHorizon(distanceKm);
  }

  /** Section 6, with the multipath of section 13. */
  private inSight(distanceKm: number): SmoothLoss {
    const { medium, blendKm, blendLossDb, horizonsKm } = this;
    const { variability } = medium;
    const rays = this.geometry.atDistance(distanceKm);
    const reflected = reflection(medium, rays);
    const excessDb =
      rays.distanceKm > blendKm
        ? blendLossDb + ((this.line.horizonLossDb - blendLossDb) * (rays.distanceKm - blendKm)) / (horizonsKm - blendKm) // (8-1)
        : this.twoRayLossDb(rays, reflected);
    const { lengthKm, gasDb } = this.tracer.between(this.low.heightKm, this.high.heightKm, rays.lowTakeOffRad);
    const effectiveKm = variability.effectiveDistanceKm(distanceKm, horizonsKm);
    const longTerm = variability.longTerm(effectiveKm, longTermWeight(rays.lowTakeOffRad), excessDb);

    const restraintFactor = 0.55 + 0.45 * Math.cos((Math.PI * Math.min(longTerm.restraintDb, 9)) / 9); // (13-2)
    const wavelengths = clamp(rays.differenceKm / medium.wavelengthKm, 1 / 6, 1 / 2);
    const differenceFactor = 0.55 - 0.45 * Math.cos(3 * Math.PI * (wavelengths - 1 / 6)); // (13-3)
    const airRatioDb = riceRatioOfFadeDb(10 * Math.log10(medium.frequencyMhz * lengthKm * lengthKm * lengthKm) - 84.26);
    const groundRatio = (reflected.strength * differenceFactor * restraintFactor) ** 2 + 0.0001;
    const riceRatioDb = 10 * Math.log10(groundRatio + Math.exp(0.1 * Math.LN10 * airRatioDb)); // (13-9)
    const gainDb = variability.gainDb(longTerm, riceRatioDb);
    return { mode: "line-of-sight", rayKm: rays.directKm, gasDb, excessDb, gainDb, riceRatioDb };
  }

  /** Section 3, from eq. (3-14). */
  private beyondHorizon(distanceKm: number): SmoothLoss {
    const { medium, low, high, horizonsKm, crossover } = this;
    const { variability } = medium;
    const gapKm = distanceKm - horizonsKm;
    const scatter = troposcatter(medium.frequencyMhz, low, high, gapKm);
    const diffractionDb = this.line.horizonLossDb + crossover.slopeDbPerKm * gapKm; // (3-14)
    const scatters = gapKm >= crossover.gapKm && (!crossover.takesLesser || scatter.lossDb <= diffractionDb);
    const excessDb = scatters ? scatter.lossDb : diffractionDb;

    const upward = this.tracer.rising(0, scatter.crossingKm, 0);
    const sightRatioDb = (this.horizonRiceRatioDb ??= this.inSight(horizonsKm - 1).riceRatioDb);
    const riceRatioDb = sightRatioDb + (20 - sightRatioDb) * Math.min(1, scatter.angleRad / RAYLEIGH_ANGLE_RAD);
    const longTerm = variability.longTerm(variability.effectiveDistanceKm(distanceKm, horizonsKm), 1, excessDb);
    return {
      mode: scatters ? "troposcatter" : "diffraction",
      rayKm: low.grazingRay.lengthKm + high.grazingRay.lengthKm + 2 * upward.lengthKm, // (3-18)
      gasDb: low.grazingRay.gasDb + high.grazingRay.gasDb + 2 * upward.gasDb, // (3-17)
      excessDb,
      gainDb: variability.gainDb(longTerm, riceRatioDb),
      riceRatioDb,
    };
  }

  /** Eqs. (8-8) to (8-12). Only a path difference up to half a wavelength counts; the variability covers lobes. */
  private twoRayLossDb(rays: RayPair, { strength, phaseRad }: ReturnType<typeof reflection>): number {
    const wavelengths = rays.differenceKm / this.medium.wavelengthKm;
    if (wavelengths > 1 / 2) return 0;
    const power = 1 + strength * strength + 2 * strength * Math.cos(2 * Math.PI * wavelengths + phaseRad);
    return power < 1 ? -10 * Math.log10(power) : 0;
  }

  private raysAtBlend(): RayPair {
    const { geometry, horizonsKm, low } = this;
    const { wavelengthKm } = this.medium;
    const losslessKm = horizonsKm - this.line.horizonLossDb / this.line.slopeDbPerKm; // (3-7)
    const sixthKm = geometry.atDifference(wavelengthKm / 6, 1e-6 * wavelengthKm).distanceKm;
    const earliestKm = low.horizonKm < losslessKm && losslessKm < horizonsKm ? losslessKm : low.horizonKm;
    const startKm = earliestKm < sixthKm && sixthKm < horizonsKm ? sixthKm : earliestKm;
    for (let trialKm = startKm; ; trialKm += 0.001) {
      const rays = geometry.atDistance(trialKm);
      if (rays.distanceKm >= startKm || trialKm + 0.001 >= horizonsKm) return rays;
    }
  }

  /** Eqs. (3-8) to (3-13): the first km where troposcatter is valid (20 dB) and rises no faster than diffraction. */
  private findCrossover(): Crossover {
    const { horizonLossDb, slopeDbPerKm } = this.line;
    let held = false;
    let lastDb = NaN;
    for (let gapKm = 3; gapKm <= 102; gapKm++) {
      const { lossDb } = troposcatter(this.medium.frequencyMhz, this.low, this.high, gapKm);
      if (held && lossDb >= 20 && lossDb - lastDb <= slopeDbPerKm) {
        const meetingSlope = (lastDb - horizonLossDb) / (gapKm - 1);
        const takesLesser = meetingSlope >= slopeDbPerKm;
        return { gapKm, slopeDbPerKm: takesLesser ? slopeDbPerKm : meetingSlope, takesLesser, found: true };
      }
      held ||= lossDb >= 20;
      lastDb = lossDb;
    }
    return { gapKm: 102, slopeDbPerKm, takesLesser: false, found: false };
  }
}

export const NO_CROSSOVER_WARNING =
  "P.528 found no distance at which diffraction meets troposcatter, so its loss beyond the horizon is uncertain.";

/** Eq. (13-1): a steep ray soon leaves the lower atmosphere, so it has less long-term variability. */
function longTermWeight(takeOffRad: number): number {
  if (takeOffRad <= 0) return 1;
  if (takeOffRad >= 1) return 0;
  return Math.max(0, 0.5 - Math.atan(20 * Math.log10(32 * takeOffRad)) / Math.PI);
}
