import { CLEAR_NU, Setting, setting } from "../settings";
import { greater, Ground } from "./ground";
import { Hull } from "./hull";

/** The Bullington construction on an Earth of one radius. P.452-18 eqs. (14) to (20). */
export class Earth {
  bare: Hull;
  /** The hull with clutter. It stops short of the far antenna, because the points near an antenna have no clutter. */
  covered: Hull;
  /** After `sight`: the sight line's slope, and the far antenna's steepest slope back to the bare ground. */
  sightSlope: f64 = 0;
  farSlope: f64 = 0;
  dropPerStep2: f64;
  /** ν² = nuScale × the path's steps × the two horizons' slopes over the sight line. */
  nuScale: f64;

  constructor(
    public radiusKm: f64,
    ground: Ground,
    cover: Ground,
    capacity: i32,
  ) {
    const stepKm = setting(Setting.stepKm);
    const dropPerStep2 = (500 * stepKm * stepKm) / radiusKm;
    this.dropPerStep2 = dropPerStep2;
    this.nuScale = 0.002 / (setting(Setting.wavelengthM) * stepKm);
    this.bare = new Hull(ground, dropPerStep2, capacity);
    this.covered = new Hull(cover, dropPerStep2, capacity);
  }

  /** ν to an antenna at `u` steps; extend the hulls first. Exact only if above `CLEAR_NU`. `perStep` is 1/u. */
  sight(u: f64, perStep: f64, altitudeM: f64, cluttered: bool): f64 {
    const bare = this.bare;
    const y = bare.lowered(u, altitudeM);
    const sightSlope = (this.sightSlope = y * perStep);
    let farSlope = (this.farSlope = bare.lookBack(u, y));
    let nearSlope = bare.nearSlope;
    if (cluttered) {
      nearSlope = greater(nearSlope, this.covered.nearSlope);
      farSlope = greater(farSlope, this.covered.lookBack(u, y));
    }
    const scale = this.nuScale * u;
    const nuSquared = greater(0, scale * (nearSlope - sightSlope) * (farSlope + sightSlope));
    if (nearSlope > sightSlope) return sqrt(nuSquared);
    // In line of sight the same product bounds ν² from below, which settles most points without a search.
    if (nuSquared >= CLEAR_NU * CLEAR_NU) return CLEAR_NU;
    const limit = (CLEAR_NU * CLEAR_NU + 1e-5) / scale;
    let least = bare.tightestClearance(u, sightSlope, limit);
    if (cluttered) least = this.covered.tightestClearance(u, sightSlope, least);
    return -sqrt(least * scale);
  }
}
