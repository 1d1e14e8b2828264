import { CLEAR_NU, CLUTTER_FREE_KM } from "./bullington.js";
import { Skyline } from "./skyline.js";

/** An evenly spaced profile from a radar outward, in buffers that are refilled for each ray. */
export interface RayProfile {
  heightsM: Float64Array;
  zones: Uint8Array;
  clutterM?: Float64Array;
  /** Added to the height of an antenna that stands at each point. */
  liftsM?: Float64Array;
}

/** The altitude at which an antenna stands on a point of a profile. */
export function footM({ heightsM, liftsM }: RayProfile, index: number): number {
  return liftsM === undefined ? heightsM[index] : heightsM[index] + liftsM[index];
}

export interface RaySpacing {
  stepKm: number;
  /** The most points that a ray will have. */
  capacity: number;
}

/** The Bullington ν from point 0 to each point of a ray in turn, on one Earth. P.452-18 eqs. (14) to (20). */
export class BullingtonSweep {
  /** The ground without its clutter. */
  readonly bare: Skyline;
  /** ν after `reach`. Exact if above `CLEAR_NU`; otherwise some value at or under `CLEAR_NU`. */
  nu: number = NaN;
  /** After `reach`: how far each antenna's horizon is over the sight line, in m/km. */
  nearSlopeExcess: number = NaN;
  farSlopeExcess: number = NaN;
  private readonly covered: Skyline;
  private readonly coveredM: Float64Array;
  /** How many points beside each antenna go without clutter. */
  private readonly clutterFreePoints: number;
  private readonly stepKm: number;
  private hasClutter: boolean = false;
  private nearAltitudeM: number = NaN;

  constructor(
    { stepKm, capacity }: RaySpacing,
    earthRadiusKm: number,
    private readonly wavelengthM: number,
  ) {
    this.stepKm = stepKm;
    this.bare = new Skyline(stepKm, capacity, earthRadiusKm);
    this.covered = new Skyline(stepKm, capacity, earthRadiusKm);
    this.coveredM = new Float64Array(capacity);
    this.clutterFreePoints = Math.ceil(CLUTTER_FREE_KM / stepKm) - 1;
  }

  start({ heightsM, clutterM }: RayProfile, nearAltitudeM: number): void {
    this.nearAltitudeM = nearAltitudeM;
    this.bare.start(heightsM, nearAltitudeM);
    this.hasClutter = clutterM !== undefined;
    if (clutterM === undefined) return;
    for (let i = 0; i < heightsM.length; i++) {
      this.coveredM[i] = i > this.clutterFreePoints ? heightsM[i] + clutterM[i] : heightsM[i];
    }
    this.covered.start(this.coveredM, nearAltitudeM);
  }

  /**
   * True only if the points up to `lastIndex` are too far under the sight line to `index` to add loss. False proves
   * nothing. Later points are not read, so a long stretch of sea after `lastIndex` takes no time.
   */
  passesOver(lastIndex: number, index: number, nearAltitudeM: number, farAltitudeM: number): boolean {
    if (lastIndex >= index - (this.hasClutter ? this.clutterFreePoints : 0)) return false;
    const skyline = this.hasClutter ? this.covered : this.bare;
    skyline.extendTo(lastIndex);
    const distanceKm = index * this.stepKm;
    const sightSlope = (farAltitudeM - nearAltitudeM) / distanceKm - skyline.dropPerKm2 * distanceKm;
    const clearanceM = nearAltitudeM - skyline.summitOver(sightSlope);
    // ν as at mid-path, where the Fresnel zone is widest.
    return clearanceM > 0 && 0.008 * clearanceM * clearanceM > CLEAR_NU * CLEAR_NU * this.wavelengthM * distanceKm;
  }

  /** Moves the near antenna up or down, before `reach` to the same point. */
  moveNearAntenna(index: number, altitudeM: number): void {
    this.nearAltitudeM = altitudeM;
    this.bare.extendTo(index - 1);
    this.bare.lookAhead(altitudeM);
    if (!this.hasClutter || index - 1 <= this.clutterFreePoints) return;
    this.covered.extendTo(index - 1 - this.clutterFreePoints);
    this.covered.lookAhead(altitudeM);
  }

  /** Moves the far antenna out to the point `index`, which is 2 or more and never less than before. */
  reach(index: number, farAltitudeM: number): void {
    const { bare, covered, nearAltitudeM } = this;
    bare.extendTo(index - 1);
    bare.lookBack(index, farAltitudeM);
    let { nearSlope, farSlope } = bare;

    // Points near the far antenna have no clutter, so `covered` stops short of it. The higher of the two hulls counts.
    const cluttered = this.hasClutter && index - 1 > this.clutterFreePoints;
    if (cluttered) {
      covered.extendTo(index - 1 - this.clutterFreePoints);
      covered.lookBack(index, farAltitudeM);
      nearSlope = Math.max(nearSlope, covered.nearSlope);
      farSlope = Math.max(farSlope, covered.farSlope);
    }

    const distanceKm = index * this.stepKm;
    const sightSlope = (farAltitudeM - nearAltitudeM) / distanceKm - bare.dropPerKm2 * distanceKm;
    const scale = (0.002 * distanceKm) / this.wavelengthM;
    this.nearSlopeExcess = nearSlope - sightSlope;
    this.farSlopeExcess = farSlope + sightSlope;
    const nuSquared = Math.max(0, scale * (nearSlope - sightSlope) * (farSlope + sightSlope));
    if (nearSlope > sightSlope) this.nu = Math.sqrt(nuSquared);
    // In line of sight the same product bounds ν² from below, which settles most points without a search.
    else if (nuSquared >= CLEAR_NU * CLEAR_NU) this.nu = CLEAR_NU;
    else {
      const toNuSquared = scale / (this.stepKm * this.stepKm);
      let least = bare.tightestClearance(
        index,
        nearAltitudeM,
        farAltitudeM,
        (CLEAR_NU * CLEAR_NU + 1e-9) / toNuSquared,
      );
      if (cluttered) least = covered.tightestClearance(index, nearAltitudeM, farAltitudeM, least);
      this.nu = -Math.sqrt(least * toNuSquared);
    }
  }
}

/** The Bullington ν of a level profile at an even step, without visiting its points. */
export class LevelBullington {
  private readonly dropPerStep2: number;
  private readonly nuSquaredScale: number;

  constructor(stepKm: number, earthRadiusKm: number, wavelengthM: number) {
    this.dropPerStep2 = (500 * stepKm * stepKm) / earthRadiusKm;
    this.nuSquaredScale = 0.002 / (wavelengthM * stepKm);
  }

  /** For antennas `steps` apart. Exact if above `CLEAR_NU`; otherwise some value at or under `CLEAR_NU`. */
  nu(steps: number, nearM: number, farM: number): number {
    const level = this.dropPerStep2 * steps;
    const sightSlope = (farM - nearM) / steps;
    const nearExcess = level + this.horizonSlope(steps, nearM) - sightSlope;
    const farExcess = level + this.horizonSlope(steps, farM) + sightSlope;
    const nuSquared = Math.max(0, this.nuSquaredScale * steps * nearExcess * farExcess);
    if (nearExcess > 0) return Math.sqrt(nuSquared);
    return nuSquared >= CLEAR_NU * CLEAR_NU ? CLEAR_NU : this.grazingNu(steps, nearM, farM);
  }

  /** The horizon is at one of the two points beside the tangent to the sphere. */
  private horizonSlope(steps: number, heightM: number): number {
    const drop = this.dropPerStep2;
    const below = Math.max(1, Math.floor(Math.sqrt(heightM / drop)));
    const i = Math.min(heightM > drop * below * (below + 1) ? below + 1 : below, steps - 1);
    return -heightM / i - drop * i;
  }

  /** Along a level profile ν has one maximum, which bisection on the sign of its slope finds. */
  private grazingNu(steps: number, nearM: number, farM: number): number {
    const drop = this.dropPerStep2;
    const tilt = (farM - nearM) / steps - drop * steps;
    let low = 1;
    for (let high = steps - 1; low < high;) {
      const i = (low + high) >> 1;
      const hereM = nearM + i * (tilt + drop * i);
      const nextM = nearM + (i + 1) * (tilt + drop * (i + 1));
      if (nextM * nextM * i * (steps - i) < hereM * hereM * (i + 1) * (steps - i - 1)) low = i + 1;
      else high = i;
    }
    return -(nearM + low * (tilt + drop * low)) * Math.sqrt((this.nuSquaredScale * steps) / (low * (steps - low)));
  }
}
