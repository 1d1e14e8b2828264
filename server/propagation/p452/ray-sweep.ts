import { INLAND, SEA } from "../../../terrain/surface.js";
import { BullingtonSweep, LevelBullington, type RayProfile, type RaySpacing } from "../bullington-sweep.js";
import { Skyline } from "../skyline.js";
import { ANOMALOUS_RADIUS_KM, type Medium } from "./conditions.js";
import { WIDE_CLEARANCE } from "./losses.js";
import { ANOMALOUS, LengthTerms, MEDIAN, PathRecord } from "./path-record.js";

/**
 * Fills P.452's path record for each point of a ray, walking outward from the receiver with the transmitter at the far
 * end. It gives what `analyseProfile` gives, in a time that hardly depends on the path's length.
 */
export class RaySweep {
  readonly path: PathRecord;
  private readonly stepKm: number;
  private readonly lengthTerms: LengthTerms[];
  private readonly median: BullingtonSweep;
  private readonly anomalous: BullingtonSweep;
  private readonly flat: Skyline;
  private readonly medianLevel: LevelBullington;
  private readonly anomalousLevel: LevelBullington;
  private profile!: RayProfile;
  private latitudesDeg!: Float64Array;
  private index: number = 0;
  // v1 and v2 with the step taken as 1.
  private v1: number = NaN;
  private v2: number = NaN;
  // Stretches, in half steps: a point owns the half step on either side of it.
  private seaHalves: number = 0;
  private landRun: number = 0;
  private inlandRun: number = 0;
  private longestLand: number = 0;
  private longestInland: number = 0;
  /** The land before the first sea, or −1 while there has been none. */
  private rxCoastHalves: number = -1;

  constructor(
    medium: Medium,
    spacing: RaySpacing,
    private readonly txHeightM: number,
  ) {
    const { stepKm, capacity } = spacing;
    const { medianRadiusKm, wavelengthM } = medium;
    this.stepKm = stepKm;
    this.path = new PathRecord(medium.conditions);
    this.lengthTerms = Array.from({ length: capacity }, (_, index) => new LengthTerms(index * stepKm));
    this.median = new BullingtonSweep(spacing, medianRadiusKm, wavelengthM);
    this.anomalous = new BullingtonSweep(spacing, ANOMALOUS_RADIUS_KM, wavelengthM);
    this.flat = new Skyline(stepKm, capacity, Infinity);
    this.medianLevel = new LevelBullington(stepKm, medianRadiusKm, wavelengthM);
    this.anomalousLevel = new LevelBullington(stepKm, ANOMALOUS_RADIUS_KM, wavelengthM);
  }

  /** Begins a ray whose point 0 is under the receiver. */
  start(profile: RayProfile, latitudesDeg: Float64Array, rxHeightM: number): void {
    const { rx } = this.path;
    rx.groundM = profile.heightsM[0];
    rx.altitudeM = rx.groundM + rxHeightM;
    this.profile = profile;
    this.latitudesDeg = latitudesDeg;
    this.median.start(profile, rx.altitudeM);
    this.anomalous.start(profile, rx.altitudeM);
    this.flat.start(profile.heightsM, rx.altitudeM);
    this.index = this.v1 = this.v2 = 0;
    this.seaHalves = this.landRun = this.inlandRun = this.longestLand = this.longestInland = 0;
    this.rxCoastHalves = -1;
  }

  /** Moves the transmitter out to the point `index`, which is 2 or more and greater than before. */
  reach(index: number): PathRecord {
    const { path } = this;
    this.walkTo(index);
    path.distanceKm = index * this.stepKm;
    path.lengthTerms = this.lengthTerms[index];
    path.tx.groundM = this.profile.heightsM[index];
    path.tx.altitudeM = path.tx.groundM + this.txHeightM;
    this.findClimate();
    this.fitSmoothSurface();
    this.findDiffractionParameters();
    this.findHorizons();
    return path;
  }

  private walkTo(index: number): void {
    const { heightsM, zones } = this.profile;
    for (let i = this.index + 1; i <= index; i++) {
      this.v1 += heightsM[i] + heightsM[i - 1];
      this.v2 += heightsM[i] * (3 * i - 1) + heightsM[i - 1] * (3 * i - 2);
      if (zones[i] === zones[i - 1]) this.cross(zones[i], 2);
      else {
        this.cross(zones[i - 1], 1);
        this.cross(zones[i], 1);
      }
    }
    this.index = index;
  }

  private cross(zone: number, halves: number): void {
    if (zone === SEA) {
      if (this.rxCoastHalves < 0) this.rxCoastHalves = this.landRun;
      this.seaHalves += halves;
      this.landRun = this.inlandRun = 0;
      return;
    }
    this.landRun += halves;
    this.inlandRun = zone === INLAND ? this.inlandRun + halves : 0;
    if (this.landRun > this.longestLand) this.longestLand = this.landRun;
    if (this.inlandRun > this.longestInland) this.longestInland = this.inlandRun;
  }

  private findClimate(): void {
    const { path, index, latitudesDeg } = this;
    const halfKm = this.stepKm / 2;
    const hasSea = this.rxCoastHalves >= 0;
    path.seaFraction = this.seaHalves / (2 * index);
    path.rx.coastKm = hasSea ? this.rxCoastHalves * halfKm : Infinity;
    path.tx.coastKm = hasSea ? this.landRun * halfKm : Infinity;
    path.climate.setStretches(this.longestLand * halfKm, this.longestInland * halfKm);
    path.climate.setPlace((latitudesDeg[index >> 1] + latitudesDeg[(index + 1) >> 1]) / 2, path.seaFraction);
  }

  private fitSmoothSurface(): void {
    const { path, flat, stepKm } = this;
    const { tx, rx } = path;
    path.fitSurface(rx, tx, this.v1 * stepKm, this.v2 * stepKm * stepKm);
    flat.extendTo(this.index - 1);
    const sightSlope = (tx.altitudeM - rx.altitudeM) / path.distanceKm;
    const rxSlope = flat.nearSlope - sightSlope; // αr
    if (rxSlope <= 0) return path.setClearances(0, 0);
    flat.lookBack(this.index, tx.altitudeM);
    const txSlope = Math.max(0, flat.farSlope + sightSlope); // αt
    path.setClearances(flat.summitOver(sightSlope) - rx.altitudeM, txSlope / (txSlope + rxSlope));
  }

  private findDiffractionParameters(): void {
    const { path, index } = this;
    this.median.reach(index, path.tx.altitudeM);
    this.anomalous.reach(index, path.tx.altitudeM);
    path.terrainNu[MEDIAN] = this.median.nu;
    path.terrainNu[ANOMALOUS] = this.anomalous.nu;
    path.smoothNu[MEDIAN] = this.medianLevel.nu(index, path.rxClearanceM, path.txClearanceM);
    path.smoothNu[ANOMALOUS] = this.anomalousLevel.nu(index, path.rxClearanceM, path.txClearanceM);
  }

  private findHorizons(): void {
    const { path, index, stepKm } = this;
    const { tx, rx, distanceKm } = path;
    const { bare } = this.median;
    const curve = bare.dropPerKm2 * distanceKm;
    const sightSlope = (tx.altitudeM - rx.altitudeM) / distanceKm - curve;
    const ductSlope = (tx.ductSurfaceM - rx.ductSurfaceM) / distanceKm;
    path.slopeExcess = bare.farSlope + sightSlope;
    path.lineOfSight = bare.nearSlope <= sightSlope;

    if (!path.lineOfSight) {
      rx.elevationMrad = angleMrad(bare.nearSlope);
      tx.elevationMrad = angleMrad(bare.farSlope - 2 * curve);
      rx.horizonKm = bare.nearIndex * stepKm;
      tx.horizonKm = (index - bare.farIndex) * stepKm;
      path.horizonsKm = rx.horizonKm + tx.horizonKm;
      path.roughnessM = bare.summitBetweenHorizons(ductSlope) - rx.ductSurfaceM;
      return;
    }

    rx.elevationMrad = angleMrad(sightSlope);
    tx.elevationMrad = angleMrad(-sightSlope - 2 * curve);
    path.horizonsKm = distanceKm;
    if (path.slopeExcess < WIDE_CLEARANCE) return; // only ducting reads the rest
    bare.tightestClearance(index, rx.altitudeM, tx.altitudeM, Infinity);
    rx.horizonKm = bare.worstIndex * stepKm;
    tx.horizonKm = distanceKm - rx.horizonKm;
    path.roughnessM = this.profile.heightsM[bare.worstIndex] - ductSlope * rx.horizonKm - rx.ductSurfaceM;
  }
}

/** The angle of a slope in m/km. Gentle slopes, which are nearly all, take the series. */
function angleMrad(slope: number): number {
  const squared = 1e-6 * slope * slope;
  if (squared > 0.01) return 1000 * Math.atan(slope / 1000);
  return slope * (1 - squared * (1 / 3 - squared * (1 / 5 - squared / 7)));
}
