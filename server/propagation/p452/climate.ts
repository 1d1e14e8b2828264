import { exp, ln, log10 } from "../fast-math.js";
import type { Conditions } from "./conditions.js";

/** How often a path's air is anomalous, and what that means for the time percentage asked for. P.452-18 section 3.2. */
export class Climate {
  /** τ: near 0 at sea and on the coast, near 1 far inland. */
  inlandness: number = NaN;
  /** log β0, β0 being the percentage of the time with lapse rates over 100 N/km. */
  logAnomalousPercent: number = NaN;
  /** p, as a share of an average year. */
  annualPercent: number = NaN;
  logAnnualPercent: number = NaN;
  /** Fi, eq. (41a): 0 for p = 50 %, and 1 for p at or under β0. */
  anomalousWeight: number = NaN;
  /** The time term of eq. (45). */
  scatterEnhancementDb: number = NaN;
  private logMu1: number = NaN;
  private longestLandKm: number = NaN;
  private longestInlandKm: number = NaN;
  private annualDeviate: number = NaN;

  constructor(private readonly conditions: Conditions) {
    this.setAnnualPercent(conditions.timePercent);
  }

  /** Takes dtm and dlm, the longest unbroken stretches of land and of inland. */
  setStretches(longestLandKm: number, longestInlandKm: number): void {
    if (longestInlandKm !== this.longestInlandKm) {
      this.inlandness = longestInlandKm > 0 ? 1 - exp(-4.12e-4 * exp(2.41 * ln(longestInlandKm))) : 0; // (3a)
    } else if (longestLandKm === this.longestLandKm) return;
    this.longestLandKm = longestLandKm;
    this.longestInlandKm = longestInlandKm;
    const coastTerm = exp((-Math.LN10 * longestLandKm) / (16 - 6.6 * this.inlandness));
    const inlandTerm = exp(-5 * Math.LN10 * (0.496 + 0.354 * this.inlandness));
    this.logMu1 = Math.min(0, 0.2 * log10(coastTerm + inlandTerm)); // (3)
  }

  /** Takes the latitude of the path's centre and ω. Call `setStretches` first. */
  setPlace(latitudeDeg: number, seaFraction: number): void {
    const latitude = Math.abs(latitudeDeg);
    this.logAnomalousPercent =
      latitude <= 70
        ? 1.67 - 0.015 * latitude + this.logMu1 * (0.065 + 0.0176 * latitude) // (2), (4)
        : Math.log10(4.17) + 1.3 * this.logMu1;
    if (this.conditions.timeBasis === "worst-month") {
      this.setAnnualPercent(annualPercentOf(this.conditions.timePercent, latitude, seaFraction));
    }
    this.anomalousWeight =
      this.logAnnualPercent > this.logAnomalousPercent
        ? this.annualDeviate / normalDeviate(this.logAnomalousPercent) // (41a)
        : 1;
  }

  private setAnnualPercent(percent: number): void {
    this.annualPercent = percent;
    this.logAnnualPercent = log10(percent);
    this.annualDeviate = normalDeviate(this.logAnnualPercent);
    this.scatterEnhancementDb = percent < 50 ? 10.1 * exp(0.7 * ln(log10(50 / percent))) : 0;
  }
}

/**
 * The annual percentage that matches a percentage of the worst month, by eq. (1). The result is capped at
 * `worstMonthPercent`, because near 50 % the formula would make the worst month milder than the year.
 */
export function annualPercentOf(worstMonthPercent: number, latitudeDeg: number, seaFraction: number): number {
  const swing = Math.abs(Math.cos((latitudeDeg * Math.PI) / 90)) ** 0.7;
  const latitudeFactor = Math.sqrt(Math.abs(latitudeDeg) <= 45 ? 1.1 + swing : 1.1 - swing); // (1a)
  const logPercent =
    (log10(worstMonthPercent * latitudeFactor) - 0.186 * seaFraction - 0.444) / (0.816 + 0.078 * seaFraction);
  return Math.min(worstMonthPercent, Math.max(exp(Math.LN10 * logPercent), worstMonthPercent / 12));
}

/** I(x), the inverse normal distribution, from the logarithm of a percentage. Attachment 3. */
function normalDeviate(logPercent: number): number {
  const t = Math.sqrt(-2 * Math.LN10 * Math.max(logPercent - 2, -6));
  return (2.515516698 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308))) - t;
}
