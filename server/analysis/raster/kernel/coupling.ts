import { doubleAt, greater, intAt, lesser } from "../../../propagation/p452/kernel/geometry/ground";
import * as Lanes from "../../../propagation/p452/kernel/losses/lanes";

/** Troposcatter this much weaker than the rest adds under a millionth of a decibel. */
const NEGLIGIBLE_SCATTER_DB: f64 = 35;

/** In a ray's first samples the loss rises so fast that a beam between two samples takes the nearer one's loss. */
const NEAR_SAMPLES: i32 = 16;

function floatAt(array: usize, index: i32): f64 {
  return <f64>load<f32>(array + 4 * index);
}

/** Whether sample `k` and the next are adjacent and both in sight, so that a beam may fall between them. */
function isJoined(samples: usize, sight: usize, k: i32): bool {
  return intAt(samples, k + 1) === intAt(samples, k) + 1 && floatAt(sight, k) + floatAt(sight, k + 1) === 2;
}

/**
 * The directions that each sample stands for: halfway to a joined neighbour, and `below` and `above` farther, if those
 * are not 0. For each span it writes its first sample to `starts`, and to `spans` its middle elevation and its spreads in
 * azimuth and in elevation. With `merges`, a run of samples that have the same span gets one. Returns their count.
 */
export function findSpans(
  samples: usize,
  count: i32,
  elevationsDeg: usize,
  sight: usize,
  spreadsDeg: usize,
  belowDeg: usize,
  aboveDeg: usize,
  merges: bool,
  starts: usize,
  spans: usize,
): i32 {
  let found = 0;
  let lastLowDeg: f64 = NaN;
  let lastHighDeg: f64 = NaN;
  let lastSpreadDeg: f64 = NaN;
  for (let k = 0; k < count; k++) {
    const sample = intAt(samples, k);
    const hereDeg = floatAt(elevationsDeg, k);
    let lowDeg = hereDeg;
    let highDeg = hereDeg;
    if (intAt(sight, k) !== 0) {
      const nextDeg = k + 1 < count && isJoined(samples, sight, k) ? floatAt(elevationsDeg, k + 1) : hereDeg;
      const priorDeg = k > 0 && isJoined(samples, sight, k - 1) ? floatAt(elevationsDeg, k - 1) : hereDeg;
      const wholeDeg = sample < NEAR_SAMPLES ? nextDeg : hereDeg;
      lowDeg = lesser((hereDeg + lesser(hereDeg, lesser(priorDeg, nextDeg))) * 0.5, wholeDeg);
      highDeg = greater((hereDeg + greater(hereDeg, greater(priorDeg, nextDeg))) * 0.5, wholeDeg);
    }
    if (belowDeg !== 0) {
      lowDeg -= doubleAt(belowDeg, k);
      highDeg += doubleAt(aboveDeg, k);
    }
    const spreadDeg = doubleAt(spreadsDeg, sample);
    if (merges && lowDeg === lastLowDeg && highDeg === lastHighDeg && spreadDeg === lastSpreadDeg) continue;
    store<i32>(starts + 4 * found, k);
    const span = spans + 24 * found++;
    store<f64>(span, (lowDeg + highDeg) * 0.5);
    store<f64>(span, (lastSpreadDeg = spreadDeg), 8);
    store<f64>(span, ((lastHighDeg = highDeg) - (lastLowDeg = lowDeg)) * 0.5, 16);
  }
  store<i32>(starts + 4 * found, count);
  return found;
}

/** Gives each span's value to all its samples. */
export function spread(starts: usize, spans: i32, values: usize, out: usize): void {
  for (let span = 0; span < spans; span++) {
    const value = v128.load32_splat(values + 4 * span);
    for (let k = intAt(starts, span), end = intAt(starts, span + 1); k < end; k += 4) v128.store(out + 4 * k, value);
  }
}

/** Writes Gr − L and Gt + Gr − L. Returns whether all of them are finite. */
export function combine(
  count: i32,
  lossesDb: usize,
  scattersDb: usize,
  radarDbi: usize,
  txDbi: usize,
  nearerDb: usize,
  rxCoupling: usize,
  coupling: usize,
): bool {
  let faults = i32x4.splat(0);
  for (let at = 0; at < 4 * count; at += 16) {
    let lossDb = v128.load(lossesDb + at);
    const radar = v128.load(radarDbi + at);
    const tx = v128.load(txDbi + at);
    const uncoupledDb = v128.load(scattersDb + at);
    const isNegligible = f32x4.gt(uncoupledDb, f32x4.add(lossDb, Lanes.all(NEGLIGIBLE_SCATTER_DB)));
    if (!i32x4.all_true(isNegligible)) {
      const couplingDb = Lanes.times(0.051, Lanes.exp(Lanes.times(0.055, f32x4.add(radar, tx)))); // P.452-18 (45b)
      const scatterDb = f32x4.add(uncoupledDb, couplingDb);
      const gapDb = f32x4.abs(f32x4.sub(lossDb, scatterDb));
      const sum = f32x4.add(Lanes.all(1), Lanes.exp(Lanes.times(-0.2 * Math.LN10, gapDb)));
      const totalDb = f32x4.sub(f32x4.min(lossDb, scatterDb), Lanes.times(5, Lanes.log10(sum))); // (64)
      lossDb = Lanes.choose(isNegligible, lossDb, totalDb);
    }
    const rxDb = f32x4.add(f32x4.sub(radar, lossDb), v128.load(nearerDb + at));
    const bothDb = f32x4.add(rxDb, tx);
    v128.store(rxCoupling + at, rxDb);
    v128.store(coupling + at, bothDb);
    const isSample = i32x4.gt_s(i32x4.splat(4 * count - at), i32x4(0, 4, 8, 12));
    faults = v128.or(faults, v128.andnot(isSample, f32x4.lt(f32x4.abs(bothDb), Lanes.all(Infinity))));
  }
  return !v128.any_true(faults);
}

export function add(count: i32, some: usize, others: usize, sums: usize): void {
  for (let at = 0; at < 4 * count; at += 16)
    v128.store(sums + at, f32x4.add(v128.load(some + at), v128.load(others + at)));
}
