import { exp, ln } from "../fast-math.js";
import { normalDeviate } from "../normal-deviate.js";
import { interpolate } from "./numerics.js";
import {
  ENHANCEMENT_10,
  FADE_90,
  type LongTermCurve,
  MEDIAN_GAIN,
  RARE_CAPS_DB,
  RARE_FACTORS,
  RARE_PERCENTS,
  RICE_FADES_DB,
  RICE_PERCENTS,
  RICE_RATIOS_DB,
} from "./variability-tables.js";

/** The slow changes of the signal, a stronger one being positive. */
export interface LongTerm {
  /** Ye(50) and Ye(p). */
  medianDb: number;
  percentileDb: number;
  /** AY: what was subtracted from both values, so that the signal does not stay far above its free-space level. */
  restraintDb: number;
}

const FADES_99_DB = RICE_FADES_DB.map((row) => row[row.length - 1]);

/** The Nakagami-Rice K whose fade for 99 % of the time is the one given. */
export function riceRatioOfFadeDb(fade99Db: number): number {
  return interpolate(FADES_99_DB, RICE_RATIOS_DB, fade99Db);
}

/** How the signal varies with time, at one frequency and percentage. P.528-5 Annex 2, sections 14 and 15. */
export class Variability {
  private readonly scatterReachKm: number;
  /** g10. */
  private readonly enhancementFactor: number;
  /** What turns Y0(10), or over 50 % Y0(90), into this percentage's departure from the median. */
  private readonly percentFactor: number;
  private readonly capDb: number;
  private readonly fadesDb: number[];

  constructor(
    frequencyMhz: number,
    private readonly timePercent: number,
  ) {
    const swing = Math.sin(5.22 * Math.log10(frequencyMhz / 200));
    const fadeFactor = frequencyMhz > 1600 ? 1.05 : 1.23 + 0.18 * swing; // (14-6)
    this.enhancementFactor = frequencyMhz > 1600 ? 1.05 : 1.28 + 0.21 * swing; // (14-5)
    this.scatterReachKm = 65 * Math.cbrt(100 / frequencyMhz); // (14-2)
    const deviations =
      timePercent < 10
        ? interpolate(RARE_PERCENTS, RARE_FACTORS, timePercent)
        : normalDeviate(timePercent / 100) / normalDeviate(0.1);
    this.percentFactor = timePercent === 50 ? 0 : deviations * (timePercent < 50 ? this.enhancementFactor : fadeFactor);
    this.capDb = timePercent < 10 ? interpolate(RARE_PERCENTS, RARE_CAPS_DB, timePercent) : Infinity;
    this.fadesDb = RICE_FADES_DB.map((row) => interpolate(RICE_PERCENTS, row, timePercent));
  }

  /** de, the effective distance. Eqs. (14-1) to (14-4). */
  effectiveDistanceKm(distanceKm: number, horizonsKm: number): number {
    const reachKm = horizonsKm + this.scatterReachKm;
    return distanceKm <= reachKm ? (130 * distanceKm) / reachKm : 130 + distanceKm - reachKm;
  }

  /** `weight` falls from 1 for a level ray to 0 for a steep one; `excessDb` is AT, the loss over free space. */
  longTerm(effectiveKm: number, weight: number, excessDb: number): LongTerm {
    const logDistance = ln(effectiveKm);
    const medianDb = curveDb(MEDIAN_GAIN, logDistance);
    const enhancementDb = curveDb(ENHANCEMENT_10, logDistance);
    const departureDb = this.percentFactor * (this.timePercent > 50 ? curveDb(FADE_90, logDistance) : enhancementDb);
    const restraintDb = Math.max(0, weight * (medianDb + this.enhancementFactor * enhancementDb) - excessDb - 3); // (14-24)
    return {
      medianDb: weight * medianDb - restraintDb,
      percentileDb: Math.min(weight * (medianDb + departureDb) - restraintDb, excessDb + this.capDb), // (14-25)
      restraintDb,
    };
  }

  /** Y: the slow changes together with multipath of the ratio K. */
  gainDb({ medianDb, percentileDb }: LongTerm, riceRatioDb: number): number {
    const slowDb = percentileDb - medianDb;
    const fastDb = interpolate(RICE_RATIOS_DB, this.fadesDb, riceRatioDb);
    const spreadDb = Math.sqrt(slowDb * slowDb + fastDb * fastDb);
    return this.timePercent < 50 ? medianDb + spreadDb : medianDb - spreadDb;
  }
}

function curveDb(curve: LongTermCurve, logDistance: number): number {
  const farDb = curve[6] + (curve[7] - curve[6]) * exp(-curve[1] * exp(curve[4] * logDistance));
  return farDb + (curve[0] * exp(curve[3] * logDistance) - farDb) * exp(-curve[2] * exp(curve[5] * logDistance));
}
