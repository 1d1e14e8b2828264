import { bullingtonLossDb } from "../bullington.js";
import { log10 } from "../fast-math.js";
import { EFFECTIVE_RADIUS_KM, TRUE_RADIUS_KM } from "./atmosphere.js";
import { HIGHEST_M, LONGEST_KM, LOWEST_M } from "./medium.js";

const DEGREES_PER_RAD = 180 / Math.PI;
const DROP_PER_KM2 = 500 / EFFECTIVE_RADIUS_KM;

/** Terminals closer than 1 m are taken to be that far apart. */
export const SHORTEST_SLANT_KM = 0.001;

/** Two values of ν that differ by less than this differ only by rounding. */
const SAME_NU = 1e-6;

export class AirEnd {
  flies: boolean = false;
  /** Above sea level. */
  altitudeM: number = NaN;
  /** Where P.528's smooth Earth lies: at sea level, or on the ground under this end if that is lower. */
  floorM: number = NaN;
  /** The height above `floorM`. */
  heightM: number = NaN;
  /** Δh: the true height minus P.528's effective height. */
  reductionM: number = NaN;
  /** How far refraction lifts the ray over the straight line. */
  bendRad: number = NaN;
  /** The altitude from which the terrain term draws its straight ray. */
  sightAltitudeM: number = NaN;
  elevationDeg: number = NaN;

  /** Sets this end's heights. It is raised to at least `LOWEST_M` above `floorM`, or above the ground if it flies. */
  place(altitudeM: number, groundM: number): void {
    this.floorM = groundM < 0 ? groundM : 0;
    const leastM = (this.flies ? groundM : this.floorM) + LOWEST_M;
    this.altitudeM = altitudeM > leastM ? altitudeM : leastM;
    const heightM = this.altitudeM - this.floorM;
    this.heightM = heightM < LOWEST_M ? LOWEST_M : heightM < HIGHEST_M ? heightM : HIGHEST_M;
  }

  /**
   * Sets `sightAltitudeM`. Thin air bends a ray less than the effective Earth assumes, so an aircraft counts as lower,
   * by Δh at the horizon. Only its height over the path's summit is reduced, so that no ridge below it can hide it.
   */
  lower(share: number, summitM: number): void {
    const clearM = this.altitudeM - (summitM > this.floorM ? summitM : this.floorM);
    this.sightAltitudeM = this.altitudeM;
    if (this.flies && clearM > 0) this.sightAltitudeM -= (share * this.reductionM * clearM) / this.heightM;
  }
}

/** What an air path adds to P.528: true angles and terrain. `airPath` and `AirSweep` share this class. */
export class AirGeometry {
  readonly radar: AirEnd = new AirEnd();
  readonly tx: AirEnd = new AirEnd();
  distanceKm: number = NaN;
  /** d_ML: the sum of the two ends' horizon distances over the smooth Earth. */
  horizonsKm: number = NaN;
  /** How far each end's terrain horizon is over the sight line, in m/km. */
  radarSlopeExcess: number = NaN;
  txSlopeExcess: number = NaN;

  /** 20 log of the straight distance in km. */
  spreadingDb(): number {
    const riseKm = (this.tx.altitudeM - this.radar.altitudeM) / 1000;
    const squared = this.distanceKm * this.distanceKm + riseKm * riseKm;
    return 10 * log10(Math.max(squared, SHORTEST_SLANT_KM * SHORTEST_SLANT_KM));
  }

  /** Sets the elevations over the smooth Earth. Beyond the horizon they keep the values that they have at it. */
  aim(): void {
    const { radar, tx } = this;
    const arcRad = Math.min(this.distanceKm, this.horizonsKm) / TRUE_RADIUS_KM;
    const squared = arcRad * arcRad;
    const txRadiusKm = TRUE_RADIUS_KM + tx.altitudeM / 1000;
    // The sine and cosine by their series, as the arc is under 0.18.
    const runKm = txRadiusKm * arcRad * (1 - squared * (1 / 6 - squared / 120));
    const riseKm = (tx.altitudeM - radar.altitudeM) / 1000 - txRadiusKm * squared * (1 / 2 - squared / 24);
    const chordRad = angleRad(riseKm, runKm);
    radar.elevationDeg = (chordRad + radar.bendRad) * DEGREES_PER_RAD;
    tx.elevationDeg = (tx.bendRad - chordRad - arcRad) * DEGREES_PER_RAD;
  }

  drawSightLine(summitM: number): void {
    const share = this.distanceKm < this.horizonsKm ? this.distanceKm / this.horizonsKm : 1;
    this.radar.lower(share * share, summitM);
    this.tx.lower(share * share, summitM);
  }

  /** After `aim`: where terrain blocks the path, raises each end's elevation to its terrain horizon. */
  aimOverTerrain(): void {
    const { radar, tx, distanceKm } = this;
    if (this.radarSlopeExcess <= 0) return;
    const riseM = tx.sightAltitudeM - radar.sightAltitudeM;
    const slope = riseM / distanceKm;
    const curve = DROP_PER_KM2 * distanceKm;
    const aimedKm = Math.min(distanceKm, this.horizonsKm);
    const aimedSlope = riseM / aimedKm;
    const aimedCurve = DROP_PER_KM2 * aimedKm;
    radar.elevationDeg += degreesOver(slope - curve + this.radarSlopeExcess, aimedSlope - aimedCurve);
    tx.elevationDeg += degreesOver(-slope - curve + this.txSlopeExcess, -aimedSlope - aimedCurve);
  }

  /** The Bullington loss of the terrain, less that of the smooth Earth, which P.528 has counted. */
  diffractionLossDb(terrainNu: number, smoothNu: number): number {
    if (terrainNu - smoothNu < SAME_NU) return 0;
    return bullingtonLossDb(terrainNu, this.distanceKm) - bullingtonLossDb(smoothNu, this.distanceKm);
  }

  /**
   * The distance beyond the horizon at which a smooth path has the same scatter angle as this path. Troposcatter passes
   * over a ridge, so that smooth path's loss over free space is the upper limit for this path's.
   */
  equivalentGapKm(): number {
    const gapKm = (EFFECTIVE_RADIUS_KM / 1000) * (this.radarSlopeExcess + this.txSlopeExcess);
    return Math.min(LONGEST_KM, Math.max(0, gapKm, this.distanceKm - this.horizonsKm));
  }
}

/** The angle by which one slope in m/km is steeper than another, or 0. */
function degreesOver(slope: number, base: number): number {
  return slope > base ? DEGREES_PER_RAD * angleRad(1e-3 * (slope - base), 1 + 1e-6 * slope * base) : 0;
}

/** atan2, by a faster series for gentle slopes, which are the usual case. */
function angleRad(rise: number, run: number): number {
  if (!(Math.abs(rise) < 0.15 * run)) return Math.atan2(rise, run);
  const slope = rise / run;
  const squared = slope * slope;
  return slope * (1 - squared * (1 / 3 - squared * (1 / 5 - squared * (1 / 7))));
}
