import { Column, get4 } from "../columns";
import { Setting, setting } from "../settings";
import { add, div, exp, given, horner, least, line, ln, log10, most, mul, all, root, sub, times } from "./lanes";

/** Lba without A(p). P.452-18 section 4.4. */
export function steadyDuctingDb(at: usize): v128 {
  const distanceKm = get4(Column.distanceKm, at);
  const txHorizonKm = get4(Column.txHorizonKm, at);
  const rxHorizonKm = get4(Column.rxHorizonKm, at);
  const txMrad = get4(Column.txElevationMrad, at);
  const rxMrad = get4(Column.rxElevationMrad, at);
  const txExcessMrad = most(all(0), sub(txMrad, times(0.1, txHorizonKm)));
  const rxExcessMrad = most(all(0), sub(rxMrad, times(0.1, rxHorizonKm)));
  const excessMrad = add(txExcessMrad, rxExcessMrad);

  // Eqs. (47) and (48), their three logarithms taken as one.
  const shielding = mul(shieldingRatio(txExcessMrad, txHorizonKm), shieldingRatio(rxExcessMrad, rxHorizonKm));
  const edgesDb = line(setting(Setting.ductBaseDb), 20, log10(mul(get4(Column.horizonsKm, at), shielding)));
  const couplingDb = add(
    add(edgesDb, times(0.264 * setting(Setting.cubeRootFrequency), excessMrad)),
    get4(Column.seaCouplingDb, at),
  );

  const radiusKm = setting(Setting.medianRadiusKm);
  const angleMrad = add(times(1000 / radiusKm, distanceKm), add(sub(txMrad, txExcessMrad), sub(rxMrad, rxExcessMrad))); // (52)
  const angularDb = times(5e-5 * radiusKm * setting(Setting.cubeRootFrequency), angleMrad); // (51)
  return add(add(couplingDb, angularDb), mul(get4(Column.gasDbPerKm, at), distanceKm)); // (46)
}

function shieldingRatio(excessMrad: v128, horizonKm: v128): v128 {
  return line(1, 0.361, mul(excessMrad, root(mul(given(Setting.frequencyGhz), horizonKm))));
}

/** A(p) is over this, since β is at most β0, and its last term is over 0. */
export function leastTimeVariationDb(at: usize): v128 {
  const logRatio = sub(get4(Column.logAnnualPercent, at), get4(Column.logAnomalousPercent, at));
  return sub(mul(line(1.2, 0.0037, get4(Column.distanceKm, at)), logRatio), all(12));
}

/** A(p), eq. (53), worked in log β. */
export function timeVariationDb(at: usize): v128 {
  const distanceKm = get4(Column.distanceKm, at);
  const lnDistance = get4(Column.lnDistance, at);
  const ratio = div(distanceKm, add(root(get4(Column.txOverDuctM, at)), root(get4(Column.rxOverDuctM, at))));
  const reach = times(500 / setting(Setting.medianRadiusKm), mul(ratio, ratio));
  const alpha = most(all(-3.4), line(-0.6, -3.5e-9, mul(exp(times(3.1, lnDistance)), get4(Column.inlandness, at)))); // (55a)
  const logMu2 = mul(alpha, log10(most(all(1), reach))); // (55)
  const betweenHorizonsKm = least(sub(distanceKm, get4(Column.horizonsKm, at)), all(40)); // (56a)
  const roughnessM = most(all(0), sub(get4(Column.roughnessM, at), all(10)));
  const logMu3 = times(-4.6e-5 * Math.LOG10E, mul(roughnessM, line(43, 6, betweenHorizonsKm))); // (56)
  const logBeta = add(get4(Column.logAnomalousPercent, at), add(logMu2, logMu3)); // (54)

  const decay = mul(times(1e-6, horner(9.51, logBeta, line(-4.8, 0.198, logBeta))), exp(times(1.13, lnDistance)));
  const gamma = times(1.076, exp(sub(times(-1.012, ln(sub(all(2.0058), logBeta))), decay))); // (53a)
  const logRatio = sub(get4(Column.logAnnualPercent, at), logBeta);
  return add(mul(line(1.2, 0.0037, distanceKm), logRatio), line(-12, 12, exp(times(Math.LN10, mul(gamma, logRatio)))));
}
