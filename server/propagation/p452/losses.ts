import { bullingtonLossDb } from "../bullington.js";
import { exp, ln, log10 } from "../fast-math.js";
import type { Medium } from "./conditions.js";
import { ductingLossDb } from "./ducting.js";
import { ANOMALOUS, MEDIAN, type PathRecord } from "./path-record.js";

const LOG_50 = Math.log10(50);

/** When Stim − Str is under this value, eq. (58) gives ducting a weight under 1e-6, so ducting is skipped. */
const WIDE_CLEARANCE = -0.87;

/** Computes a path's losses from its record. P.452-18 section 4. kernel/losses/ is tested against this class. */
export class Losses {
  /** Lbfsg: free space and gases. */
  freeSpaceGasDb: number = NaN;
  /** Lb0p and Lb0β: the same with multipath and focusing, for p % and for β0 % of the time. */
  lineOfSightDb: number = NaN;
  anomalousLineOfSightDb: number = NaN;
  /** Ld50 and Ldp, over free space. */
  medianDiffractionDb: number = NaN;
  diffractionDb: number = NaN;
  /** Lbs without the antennas' coupling loss, so that no loss here depends on where the antennas point. */
  uncoupledScatterDb: number = NaN;
  /** Lbam: line of sight, diffraction and ducting, blended. */
  blendedDb: number = NaN;

  constructor(private readonly medium: Medium) {}

  compute(path: PathRecord): this {
    this.computeLineOfSight(path);
    this.computeDiffraction(path);
    this.computeScatter(path);
    this.computeBlend(path);
    return this;
  }

  private computeLineOfSight(path: PathRecord): void {
    const { medium } = this;
    const riseKm = (path.tx.altitudeM - path.rx.altitudeM) / 1000;
    const slantKm = Math.sqrt(path.distanceKm * path.distanceKm + riseKm * riseKm); // (8a)
    this.freeSpaceGasDb = medium.freeSpaceAt1KmDb + 20 * log10(slantKm) + medium.gasDbPerKm(path.seaFraction) * slantKm;
    const focusingDb = 2.6 * (1 - exp(-0.1 * path.horizonsKm)); // (10)
    this.lineOfSightDb = this.freeSpaceGasDb + focusingDb * (path.climate.logAnnualPercent - LOG_50); // (11)
    this.anomalousLineOfSightDb = this.freeSpaceGasDb + focusingDb * (path.climate.logAnomalousPercent - LOG_50); // (12)
  }

  private computeDiffraction(path: PathRecord): void {
    const { annualPercent, anomalousWeight } = path.climate;
    const medianDb = this.deltaBullingtonDb(path, MEDIAN);
    this.medianDiffractionDb = medianDb;
    this.diffractionDb =
      annualPercent === 50
        ? medianDb
        : medianDb + anomalousWeight * (this.deltaBullingtonDb(path, ANOMALOUS) - medianDb); // (42)
  }

  /** Eq. (40). */
  private deltaBullingtonDb(path: PathRecord, earth: number): number {
    const terrainDb = bullingtonLossDb(path.terrainNu[earth], path.distanceKm);
    const sphereDb = this.medium.sphere.lossDb(path, earth);
    if (sphereDb <= 0) return terrainDb;
    return terrainDb + Math.max(0, sphereDb - bullingtonLossDb(path.smoothNu[earth], path.distanceKm));
  }

  /** Eq. (45). */
  private computeScatter(path: PathRecord): void {
    const { medium } = this;
    const angleMrad = (1000 * path.distanceKm) / medium.medianRadiusKm + path.tx.elevationMrad + path.rx.elevationMrad;
    this.uncoupledScatterDb =
      medium.scatterBaseDb +
      path.lengthTerms.spreadingDb +
      0.573 * angleMrad +
      medium.scatterGasDbPerKm * path.distanceKm -
      path.climate.scatterEnhancementDb;
  }

  private computeBlend(path: PathRecord): void {
    const { climate } = path;
    const overLandDb = (1 - path.seaFraction) * this.diffractionDb;
    const medianDb = this.freeSpaceGasDb + this.medianDiffractionDb; // (43)
    const sightDb =
      climate.logAnnualPercent < climate.logAnomalousPercent
        ? this.lineOfSightDb + overLandDb
        : medianDb + (this.anomalousLineOfSightDb + overLandDb - medianDb) * climate.anomalousWeight; // (60)
    if (path.slopeExcess < WIDE_CLEARANCE) {
      this.blendedDb = sightDb;
      return;
    }

    const diffractedDb = this.lineOfSightDb + this.diffractionDb; // (44)
    const ductDb = ductingLossDb(this.medium, path);
    const enhancedDb =
      Math.max(ductDb, this.lineOfSightDb) + 2.5 * softness(Math.abs(ductDb - this.lineOfSightDb) / 2.5); // (61)
    const beyondDb =
      enhancedDb > diffractedDb
        ? diffractedDb
        : enhancedDb + (diffractedDb - enhancedDb) * path.lengthTerms.shortPathWeight; // (62)
    const sightWeight = path.slopeExcess > 2 ? 0 : 1 / (1 + exp(16 * path.slopeExcess)); // (58), the tanh as exp
    this.blendedDb = beyondDb + (sightDb - beyondDb) * sightWeight; // (63)
  }
}

/** ln(1 + e^−x): what remains of eqs. (61) and (64) when the larger term is factored out to avoid overflow. */
function softness(x: number): number {
  return x > 16 ? 0 : ln(1 + exp(-x));
}

/** Lc of eq. (45b), from the sum of the two antennas' gains toward their horizons. */
export function scatterCouplingDb(gainSumDbi: number): number {
  return 0.051 * exp(0.055 * gainSumDbi);
}

/** Lb, eq. (64). */
export function totalLossDb(blendedDb: number, scatterDb: number): number {
  const gapDb = Math.abs(blendedDb - scatterDb);
  return Math.min(blendedDb, scatterDb) - 5 * Math.LOG10E * softness(0.2 * Math.LN10 * gapDb);
}
