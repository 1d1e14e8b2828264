import { Column, get4, put4 } from "../columns";
import { Setting, setting } from "../settings";
import {
  add,
  choose,
  div,
  exp,
  horner,
  least,
  line,
  ln,
  log10,
  most,
  mul,
  all,
  over,
  root,
  sin,
  sub,
  times,
} from "./lanes";

export const LOG_50: f64 = 1.6989700043360187;

function areSame(some: v128, others: v128): bool {
  return !v128.any_true(v128.xor(some, others));
}

/** β0 and τ, for the paths up to `end`. P.452-18 eqs. (2) to (4). Over the sea the longest stretches stay the same. */
export function findAnomalousTimes(end: usize): void {
  let landKm = all(-1);
  let inlandKm = all(-1);
  let inlandness = all(0);
  let logMu1 = all(0);
  for (let at: usize = 0; at < end; at += 16) {
    if (!areSame(inlandKm, get4(Column.longestInlandKm, at)) || !areSame(landKm, get4(Column.longestLandKm, at))) {
      landKm = get4(Column.longestLandKm, at);
      inlandKm = get4(Column.longestInlandKm, at);
      inlandness = sub(all(1), exp(times(-4.12e-4, exp(times(2.41, ln(inlandKm)))))); // (3a)
      const coastTerm = exp(div(times(-Math.LN10, landKm), line(16, -6.6, inlandness)));
      const inlandTerm = exp(times(-5 * Math.LN10, line(0.496, 0.354, inlandness)));
      logMu1 = least(all(0), times(0.2, log10(add(coastTerm, inlandTerm)))); // (3)
    }
    const latitude = f32x4.abs(get4(Column.latitudeDeg, at));
    const temperate = add(line(1.67, -0.015, latitude), mul(logMu1, line(0.065, 0.0176, latitude))); // (2), (4)
    put4(Column.inlandness, at, inlandness);
    put4(Column.logAnomalousPercent, at, choose(over(latitude, 70), line(0.620136055, 1.3, logMu1), temperate));
  }
}

/** The annual percentage p, and what follows from it: Fi of eq. (41a), and the last term of eq. (45). */
export function findAnnualTimes(end: usize, timePercent: f64): void {
  const logPercent = Math.log10(timePercent);
  const isWorstMonth = setting(Setting.isWorstMonth) > 0;
  let logAnnual = all(logPercent);
  let deviate = all(0);
  let enhancementDb = all(0);
  for (let at: usize = 0; at < end; at += 16) {
    if (isWorstMonth) logAnnual = annualOfWorstMonth(at, logPercent);
    if (isWorstMonth || at === 0) {
      deviate = normalDeviate(logAnnual);
      enhancementDb = times(10.1, exp(times(0.7, ln(most(all(0), sub(all(LOG_50), logAnnual))))));
    }
    const logAnomalous = get4(Column.logAnomalousPercent, at);
    const weight = div(deviate, normalDeviate(logAnomalous));
    put4(Column.logAnnualPercent, at, logAnnual);
    put4(Column.anomalousWeight, at, choose(f32x4.gt(logAnnual, logAnomalous), weight, all(1)));
    put4(Column.scatterEnhancementDb, at, enhancementDb);
  }
}

/** Eq. (1), in logarithms. */
function annualOfWorstMonth(at: usize, logPercent: f64): v128 {
  const seaFraction = get4(Column.seaFraction, at);
  const cosine = sin(times(Math.PI / 90, sub(all(45), f32x4.abs(get4(Column.latitudeDeg, at)))));
  const swing = exp(times(0.7, ln(f32x4.abs(cosine))));
  const logFactor = times(0.5, log10(add(all(1.1), choose(over(cosine, 0), swing, f32x4.neg(swing))))); // (1a)
  const logAnnual = div(add(logFactor, line(logPercent - 0.444, -0.186, seaFraction)), line(0.816, 0.078, seaFraction));
  // From a twelfth of the worst month's percentage to the whole of it.
  return least(all(logPercent), most(logAnnual, all(logPercent - 1.079181246)));
}

/** I(x) of Attachment 3, from the logarithm of a percentage. */
function normalDeviate(logPercent: v128): v128 {
  const t = root(times(-2 * Math.LN10, most(sub(logPercent, all(2)), all(-6))));
  const above = horner(2.515516698, t, line(0.802853, 0.010328, t));
  return sub(div(above, horner(1, t, horner(1.432788, t, line(0.189269, 0.001308, t)))), t);
}
