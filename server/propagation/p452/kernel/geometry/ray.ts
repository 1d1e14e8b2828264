import { Column, put, putCount } from "../columns";
import { CLEAR_NU, Setting, setting, WIDE_CLEARANCE } from "../settings";
import { Earth } from "./earth";
import { doubleAt, greater, Ground, lesser, setDouble } from "./ground";
import { Hull } from "./hull";
import { RunningSums } from "./running-sums";
import { isClear, recordObstruction } from "./smooth-earth";

/** A tolerance, so that rounding does not decide the result when a value is exactly at a limit. */
const ROUNDING: f64 = 1e-9;

/** Walks out from the receiver, and records for each place of the transmitter what P.452 takes from the profile. */
export class Ray {
  ground: Ground;
  /** The caller writes the clutter's heights here, and `start` adds the ground's heights to them. */
  cover: Ground;
  zones: usize;
  /** Added to the transmitter's height at each point. */
  liftsM: usize;
  latitudesDeg: usize;
  private sums: RunningSums;
  private median: Earth;
  private anomalous: Earth;
  private flat: Hull;
  /** How many points beside each antenna go without clutter; without clutter, all of them. */
  private bareMargin: i32 = 0;
  private stepsPerKm: f64 = 1 / setting(Setting.stepKm);
  private rxAltitudeM: f64 = 0;

  constructor(capacity: i32) {
    const ground = new Ground(capacity);
    const cover = new Ground(capacity);
    const zones = heap.alloc(capacity + 16); // read 16 at a time
    this.ground = ground;
    this.cover = cover;
    this.zones = zones;
    this.liftsM = heap.alloc(8 * capacity);
    this.latitudesDeg = heap.alloc(8 * capacity);
    this.sums = new RunningSums(ground.heightsM, zones);
    this.median = new Earth(setting(Setting.medianRadiusKm), ground, cover, capacity);
    this.anomalous = new Earth(setting(Setting.anomalousRadiusKm), ground, cover, capacity);
    this.flat = new Hull(ground, 0, capacity);
  }

  start(points: i32, rxHeightM: f64, hasClutter: bool): void {
    const altitudeM = (this.rxAltitudeM = doubleAt(this.ground.heightsM, 0) + rxHeightM);
    this.bareMargin = hasClutter ? <i32>setting(Setting.clutterFreePoints) : points;
    for (let i = 0; hasClutter && i < points; i++) {
      const clutterM = i > this.bareMargin ? doubleAt(this.cover.heightsM, i) : 0;
      setDouble(this.cover.heightsM, i, doubleAt(this.ground.heightsM, i) + clutterM);
    }
    this.sums.start(points);
    this.ground.start();
    this.cover.start();
    this.median.bare.start(altitudeM);
    this.median.covered.start(altitudeM);
    this.anomalous.bare.start(altitudeM);
    this.anomalous.covered.start(altitudeM);
    this.flat.start(altitudeM);
  }

  /** Records the path to the point `index` (2 or more, rising from call to call). Returns true in line of sight. */
  record(index: i32, at: usize): bool {
    const sums = this.sums;
    const u = <f64>index;
    const perStep = 1 / u;
    const txGroundM = doubleAt(this.ground.heightsM, index);
    const txAltitudeM = txGroundM + setting(Setting.txHeightM) + doubleAt(this.liftsM, index);
    sums.walkTo(index);
    put(Column.riseM, at, txAltitudeM - this.rxAltitudeM);
    putCount(Column.distanceKm, at, 2 * index);
    putCount(Column.seaFraction, at, sums.sea);
    putCount(Column.longestLandKm, at, sums.longestLand);
    putCount(Column.longestInlandKm, at, sums.longestInland);
    put(
      Column.latitudeDeg,
      at,
      (doubleAt(this.latitudesDeg, index >> 1) + doubleAt(this.latitudesDeg, (index + 1) >> 1)) / 2,
    );

    this.recordTerrainNu(index, at, perStep, txAltitudeM);
    const rxFittedM = (2 * sums.v1 * u - sums.v2) * perStep * perStep;
    const txFittedM = (sums.v2 - sums.v1 * u) * perStep * perStep;
    this.recordSmoothEarth(at, u, perStep, txGroundM, txAltitudeM, txFittedM, rxFittedM);
    return this.recordHorizons(
      index,
      at,
      perStep,
      txAltitudeM,
      lesser(txGroundM, txFittedM),
      lesser(doubleAt(this.ground.heightsM, 0), rxFittedM),
    );
  }

  private recordTerrainNu(index: i32, at: usize, perStep: f64, txAltitudeM: f64): void {
    const median = this.median;
    const anomalous = this.anomalous;
    const cluttered = index - 1 > this.bareMargin;
    median.bare.extendTo(index - 1);
    if (cluttered) median.covered.extendTo(index - 1 - this.bareMargin);
    let nu = median.sight(index, perStep, txAltitudeM, cluttered);
    put(Column.terrainNu, at, nu);
    // A path that is clear on the smaller Earth is clear on the larger one too.
    if (nu > CLEAR_NU || anomalous.radiusKm < median.radiusKm) {
      this.catchUp(anomalous.bare, median.bare);
      if (cluttered) this.catchUp(anomalous.covered, median.covered);
      nu = anomalous.sight(index, perStep, txAltitudeM, cluttered);
    }
    put(Column.terrainNu + 1, at, nu);
  }

  /** `follow` needs the median Earth to be the smaller one, which is not so when ΔN is over 104. */
  private catchUp(hull: Hull, median: Hull): void {
    if (hull.dropPerStep2 <= median.dropPerStep2) hull.follow(median);
    else hull.extendTo(median.lastIndex);
  }

  private recordSmoothEarth(
    at: usize,
    u: f64,
    perStep: f64,
    txGroundM: f64,
    txAltitudeM: f64,
    txFittedM: f64,
    rxFittedM: f64,
  ): void {
    const rxGroundM = doubleAt(this.ground.heightsM, 0);
    let txM = txAltitudeM - lesser(txGroundM, txFittedM);
    let rxM = this.rxAltitudeM - lesser(rxGroundM, rxFittedM);
    put(Column.txOverDuctM, at, txM);
    put(Column.rxOverDuctM, at, rxM);
    // Obstacles only lower the smooth surface, so a path that clears the unlowered surface needs no more work.
    const rounder = this.median.radiusKm < this.anomalous.radiusKm ? this.median : this.anomalous;
    if (isClear(rounder, u, perStep, rxM, txM)) {
      put(Column.obstruction, at, 0);
      put(Column.obstruction + 1, at, 0);
      return;
    }

    const flat = this.flat;
    flat.follow(this.median.bare);
    const y = txAltitudeM - this.rxAltitudeM;
    const sightSlope = y * perStep;
    const rxSlope = flat.nearSlope - sightSlope; // αr
    if (rxSlope > 0) {
      const txSlope = greater(0, flat.lookBack(u, y) + sightSlope); // αt
      const obstacleM = flat.summitOver(sightSlope); // hobs
      const txShareM = (obstacleM * txSlope) / (txSlope + rxSlope);
      txM = txAltitudeM - lesser(txGroundM, txFittedM - txShareM);
      rxM = this.rxAltitudeM - lesser(rxGroundM, rxFittedM - (obstacleM - txShareM));
    }
    put(Column.txClearanceM, at, txM);
    put(Column.rxClearanceM, at, rxM);
    recordObstruction(this.median, this.anomalous, at, u, perStep, rxM, txM);
  }

  private recordHorizons(index: i32, at: usize, perStep: f64, txAltitudeM: f64, txDuctM: f64, rxDuctM: f64): bool {
    const median = this.median;
    const bare = median.bare;
    const u = <f64>index;
    const stepKm = setting(Setting.stepKm);
    const perKm = this.stepsPerKm;
    const sightSlope = median.sightSlope;
    const slopeExcess = (median.farSlope + sightSlope) * perKm;
    const inSight = bare.nearSlope <= sightSlope;
    put(Column.slopeExcess, at, slopeExcess);
    put(Column.rxSlope, at, (inSight ? sightSlope : bare.nearSlope) * perKm);
    put(Column.txSlope, at, ((inSight ? -sightSlope : median.farSlope) - 2 * median.dropPerStep2 * u) * perKm);
    put(Column.horizonsKm, at, u * stepKm);
    if (slopeExcess < WIDE_CLEARANCE - 1e-6) return inSight; // only ducting reads the rest

    const ductSlope = (txDuctM - rxDuctM) * perStep;
    let rxHorizonKm: f64;
    let txHorizonKm: f64;
    if (inSight) {
      bare.tightestClearance(u, sightSlope, Infinity);
      rxHorizonKm = <f64>bare.worstIndex * stepKm;
      txHorizonKm = <f64>(index - bare.worstIndex) * stepKm;
      put(
        Column.roughnessM,
        at,
        doubleAt(this.ground.heightsM, bare.worstIndex) - ductSlope * <f64>bare.worstIndex - rxDuctM,
      );
    } else {
      rxHorizonKm = <f64>bare.nearIndex * stepKm;
      txHorizonKm = (u - doubleAt(bare.steps, bare.farVertex)) * stepKm;
      put(Column.horizonsKm, at, rxHorizonKm + txHorizonKm);
      put(Column.roughnessM, at, bare.summitBetweenHorizons(ductSlope) - rxDuctM);
    }
    put(Column.rxHorizonKm, at, rxHorizonKm);
    put(Column.txHorizonKm, at, txHorizonKm);

    const sums = this.sums;
    let couplingDb: f64 = 0;
    if (2 * sums.sea >= 3 * index) {
      couplingDb =
        seaCouplingDb((<f64>sums.landRun * stepKm) / 2, txHorizonKm, txAltitudeM) +
        seaCouplingDb((<f64>sums.nearCoast * stepKm) / 2, rxHorizonKm, this.rxAltitudeM);
    }
    put(Column.seaCouplingDb, at, couplingDb);
    return inSight;
  }
}

/** Eq. (49), for a path that is at least three quarters sea. */
function seaCouplingDb(coastKm: f64, horizonKm: f64, altitudeM: f64): f64 {
  if (coastKm > lesser(horizonKm, 5) + ROUNDING) return 0;
  return (-6 * Math.exp(-0.25 * coastKm * coastKm)) / (1 + Math.exp(0.14 * (altitudeM - 50))); // 1 + tanh, as exp
}
