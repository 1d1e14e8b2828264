import { doubleAt, greater, lesser } from "../../../propagation/p452/kernel/geometry/ground";

const SEA: u8 = 3;

/**
 * Writes to `indices` one point for each sample from `first` on. It ranks points by the diffraction parameter ν at the
 * radar's horizon; of those in clear view, the nearest wins. `liftsM` and `clutterM` may be 0. So may `zones`, unless a
 * point at sea is to win. The transmitter is `mastM` over the ground, and no lower than `floorM`.
 */
export function findLeastHidden(
  heightsM: usize,
  liftsM: usize,
  clutterM: usize,
  zones: usize,
  points: i32,
  stride: i32,
  first: i32,
  clutterFreePoints: i32,
  radarM: f64,
  mastM: f64,
  floorM: f64,
  dropPerStep2: f64,
  clearest: f64,
  indices: usize,
): void {
  let horizonSlope: f64 = -Infinity;
  let horizon: f64 = 0;
  let u: f64 = 1;
  for (let sample = 1, i = 1; i < points; sample++) {
    let best: f64 = -Infinity;
    for (const end = min(sample * stride, points - 1); i <= end; i++, u++) {
      const baseM = radarM + dropPerStep2 * u * u;
      const groundM = doubleAt(heightsM, i);
      if (sample >= first) {
        const txM = greater(floorM, (liftsM === 0 ? groundM : groundM + doubleAt(liftsM, i)) + mastM);
        const overM = txM - baseM - horizonSlope * u;
        let score = horizon === 0 ? clearest : lesser(clearest, (overM * abs(overM) * horizon) / (u * (u - horizon)));
        if (zones !== 0 && load<u8>(zones + i) === SEA) score = Infinity;
        if (score > best) {
          best = score;
          store<i32>(indices + 4 * sample, i);
        }
      }
      const topM = groundM + (clutterM !== 0 && i > clutterFreePoints ? doubleAt(clutterM, i) : 0) - baseM;
      if (topM > horizonSlope * u) {
        horizonSlope = topM / u;
        horizon = u;
      }
    }
  }
}
