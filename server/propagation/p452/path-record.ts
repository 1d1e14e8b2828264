import { Climate } from "./climate.js";
import type { Conditions } from "./conditions.js";
import type { SmoothSpan } from "./spherical-earth.js";

/** The terms that depend on a path's length alone. */
export class LengthTerms {
  readonly spreadingDb: number;
  /** Fk, eq. (59): near 1 on short paths. */
  readonly shortPathWeight: number;
  /** d^3.1 and d^1.13, of eqs. (55a) and (53a). */
  readonly ductGeometryPower: number;
  readonly ductTimePower: number;

  constructor(distanceKm: number) {
    this.spreadingDb = 20 * Math.log10(distanceKm);
    this.shortPathWeight = 0.5 - 0.5 * Math.tanh((1.5 * (distanceKm - 20)) / 20);
    this.ductGeometryPower = distanceKm ** 3.1;
    this.ductTimePower = distanceKm ** 1.13;
  }
}

/** One end of a path. */
export class Terminal {
  /** hts or hrs: the antenna above sea level. */
  altitudeM: number = NaN;
  /** The ground under the antenna. */
  groundM: number = NaN;
  /** θt or θr: toward the horizon, or in line of sight toward the other antenna. */
  elevationMrad: number = NaN;
  /** dlt or dlr. */
  horizonKm: number = NaN;
  /** hst or hsr: the least-squares surface at this end. */
  fittedM: number = NaN;
  /** dct or dcr: over land to the coast, along the path. */
  coastKm: number = NaN;

  /** The fitted surface for the ducting model, which is never above the ground. */
  get ductSurfaceM(): number {
    return Math.min(this.fittedM, this.groundM);
  }
}

/** All that P.452 takes from a profile. */
export class PathRecord implements SmoothSpan {
  distanceKm: number = NaN;
  /** ω. */
  seaFraction: number = NaN;
  readonly climate: Climate;
  readonly tx: Terminal = new Terminal();
  readonly rx: Terminal = new Terminal();
  lineOfSight: boolean = false;
  /** dlt + dlr. */
  horizonsKm: number = NaN;
  /** Stim − Str on the bare ground, seen from the transmitter, in m/km. */
  slopeExcess: number = NaN;
  /** hm: the greatest height of the terrain over the smooth surface, between the two horizons. */
  roughnessM: number = NaN;
  /** The antennas above the smooth surface of the diffraction model: hts − hstd and hrs − hsrd. */
  txClearanceM: number = NaN;
  rxClearanceM: number = NaN;
  /** The Bullington ν of the real and of the smooth profile, on the median and on the anomalous Earth. */
  readonly terrainNu: number[] = [NaN, NaN];
  readonly smoothNu: number[] = [NaN, NaN];

  constructor(
    conditions: Conditions,
    readonly lengthTerms: LengthTerms,
  ) {
    this.climate = new Climate(conditions);
  }

  /** Takes the sums v1 and v2 of Attachment 2, measured from the end `near`. */
  fitSurface(near: Terminal, far: Terminal, v1: number, v2: number): void {
    const perKm2 = 1 / (this.distanceKm * this.distanceKm);
    near.fittedM = (2 * v1 * this.distanceKm - v2) * perKm2;
    far.fittedM = (v2 - v1 * this.distanceKm) * perKm2;
  }

  /** Lowers the fitted surface by hobs, the highest obstacle, which the two ends share in the ratio αt : αr. */
  setClearances(obstacleM: number, txShare: number): void {
    const { tx, rx } = this;
    this.txClearanceM = tx.altitudeM - Math.min(tx.groundM, tx.fittedM - obstacleM * txShare);
    this.rxClearanceM = rx.altitudeM - Math.min(rx.groundM, rx.fittedM - obstacleM * (1 - txShare));
  }
}

/** Indices of the two Earths in `terrainNu` and `smoothNu`. */
export const MEDIAN = 0;
export const ANOMALOUS = 1;
