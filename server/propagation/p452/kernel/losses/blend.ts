import { Column, get4, put4 } from "../columns";
import { Setting, setting, WIDE_CLEARANCE } from "../settings";
import { LOG_50 } from "./climate";
import { leastTimeVariationDb, steadyDuctingDb, timeVariationDb } from "./ducting";
import {
  add,
  atan,
  between,
  choose,
  div,
  exp,
  given,
  line,
  ln,
  log10,
  most,
  mul,
  all,
  root,
  sub,
  times,
} from "./lanes";

export function findLengths(at: usize): void {
  const halfKm = setting(Setting.stepKm) / 2;
  const halves = f32x4.convert_i32x4_s(get4(Column.distanceKm, at));
  put4(Column.distanceKm, at, times(halfKm, halves));
  put4(Column.seaFraction, at, div(f32x4.convert_i32x4_s(get4(Column.seaFraction, at)), halves));
  put4(Column.longestLandKm, at, times(halfKm, f32x4.convert_i32x4_s(get4(Column.longestLandKm, at))));
  put4(Column.longestInlandKm, at, times(halfKm, f32x4.convert_i32x4_s(get4(Column.longestInlandKm, at))));
}

export function findElevations(at: usize): void {
  put4(Column.txElevationMrad, at, times(1000, atan(times(0.001, get4(Column.txSlope, at)))));
  put4(Column.rxElevationMrad, at, times(1000, atan(times(0.001, get4(Column.rxSlope, at)))));
  put4(Column.lnDistance, at, ln(get4(Column.distanceKm, at)));
}

/** Lbs without the antennas' coupling loss. P.452-18 eq. (45). */
export function uncoupledScatterDb(at: usize): v128 {
  const distanceKm = get4(Column.distanceKm, at);
  const horizonsMrad = add(get4(Column.txElevationMrad, at), get4(Column.rxElevationMrad, at));
  const angleMrad = add(times(1000 / setting(Setting.medianRadiusKm), distanceKm), horizonsMrad);
  const spreadDb = line(setting(Setting.scatterBaseDb), 20 * Math.LOG10E, get4(Column.lnDistance, at));
  return sub(
    add(add(spreadDb, times(0.573, angleMrad)), mul(given(Setting.scatterGasDbPerKm), distanceKm)),
    get4(Column.scatterEnhancementDb, at),
  );
}

/** Lb0p, Lbd and Lminb0p, once diffraction is known. */
export function findLineOfSight(at: usize): void {
  const distanceKm = get4(Column.distanceKm, at);
  const riseKm = times(0.001, get4(Column.riseM, at));
  const seaFraction = get4(Column.seaFraction, at);
  const slantKm = root(add(mul(distanceKm, distanceKm), mul(riseKm, riseKm))); // (8a)
  const overSea = mul(seaFraction, line(setting(Setting.gasLinear), setting(Setting.gasQuadratic), seaFraction));
  const gasDbPerKm = add(given(Setting.gasOverLandDbPerKm), overSea);
  const freeSpaceGasDb = add(line(setting(Setting.freeSpaceAt1KmDb), 20, log10(slantKm)), mul(gasDbPerKm, slantKm));

  const logAnnual = get4(Column.logAnnualPercent, at);
  const logAnomalous = get4(Column.logAnomalousPercent, at);
  const focusingDb = line(2.6, -2.6, exp(times(-0.1, get4(Column.horizonsKm, at)))); // (10)
  const lineOfSightDb = add(freeSpaceGasDb, mul(focusingDb, sub(logAnnual, all(LOG_50)))); // (11)
  const anomalousDb = add(freeSpaceGasDb, mul(focusingDb, sub(logAnomalous, all(LOG_50)))); // (12)

  const weight = get4(Column.anomalousWeight, at);
  const medianDb = get4(Column.diffractionDb, at);
  const diffractionDb = between(medianDb, get4(Column.diffractionDb + 1, at), weight); // (42)
  const overLandDb = mul(sub(all(1), seaFraction), diffractionDb);
  const commonDb = between(add(freeSpaceGasDb, medianDb), add(anomalousDb, overLandDb), weight);
  put4(Column.gasDbPerKm, at, gasDbPerKm);
  put4(Column.lineOfSightDb, at, lineOfSightDb);
  put4(Column.diffractedDb, at, add(lineOfSightDb, diffractionDb)); // (44)
  put4(Column.sightDb, at, choose(f32x4.lt(logAnnual, logAnomalous), add(lineOfSightDb, overLandDb), commonDb)); // (60)
}

/** Lbam: line of sight, diffraction and ducting. */
export function blendedDb(at: usize): v128 {
  const sightDb = get4(Column.sightDb, at);
  const slopeExcess = get4(Column.slopeExcess, at);
  const wide = f32x4.lt(slopeExcess, all(WIDE_CLEARANCE));
  if (i32x4.all_true(wide)) return sightDb;

  const diffractedDb = get4(Column.diffractedDb, at);
  const steadyDb = steadyDuctingDb(at);
  let beyondDb = diffractedDb;
  // Behind hills a duct surely has more loss than diffraction, and eq. (62) then leaves it out.
  if (!i32x4.all_true(v128.or(wide, f32x4.gt(add(steadyDb, leastTimeVariationDb(at)), diffractedDb)))) {
    const ductDb = add(steadyDb, timeVariationDb(at));
    const lineOfSightDb = get4(Column.lineOfSightDb, at);
    const softness = ln(add(all(1), exp(times(-1 / 2.5, f32x4.abs(sub(ductDb, lineOfSightDb))))));
    const enhancedDb = add(most(ductDb, lineOfSightDb), times(2.5, softness)); // (61)
    const shortWeight = div(all(1), add(all(1), exp(line(-3, 0.15, get4(Column.distanceKm, at))))); // (59), the tanh as exp
    const shortDb = between(enhancedDb, diffractedDb, shortWeight);
    beyondDb = choose(f32x4.gt(enhancedDb, diffractedDb), diffractedDb, shortDb); // (62)
  }
  const sightWeight = div(all(1), add(all(1), exp(times(16, f32x4.pmin(all(2), slopeExcess))))); // (58)
  return choose(wide, sightDb, between(beyondDb, sightDb, sightWeight)); // (63)
}
