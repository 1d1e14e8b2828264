import { Column, get4, put4 } from "../columns";
import { CLEAR_NU, Setting, setting } from "../settings";
import {
  add,
  between,
  choose,
  div,
  exp,
  given,
  horner,
  least,
  line,
  ln,
  most,
  mul,
  all,
  over,
  root,
  sub,
  times,
} from "./lanes";

const DB_PER_NEPER: f64 = 20 * Math.LOG10E;

/** The delta-Bullington loss on the median Earth (0) or the anomalous one (1). P.452-18 eq. (40). */
export function findDiffraction(at: usize, earth: i32): void {
  const distanceKm = get4(Column.distanceKm, at);
  let lossDb = bullingtonLossDb(get4(Column.terrainNu + earth, at), distanceKm);
  const obstruction = get4(Column.obstruction + earth, at);
  const obstructed = over(obstruction, 0);
  if (v128.any_true(obstructed)) {
    const sphereDb = mul(
      obstruction,
      firstTermDb(at, setting(earth === 0 ? Setting.medianRadiusKm : Setting.anomalousRadiusKm)),
    );
    const excessDb = most(all(0), sub(sphereDb, bullingtonLossDb(get4(Column.smoothNu + earth, at), distanceKm)));
    lossDb = add(lossDb, v128.and(obstructed, excessDb));
  }
  put4(Column.diffractionDb + earth, at, lossDb);
}

/** Eqs. (13) and (22). */
function bullingtonLossDb(nu: v128, distanceKm: v128): v128 {
  const costs = over(nu, CLEAR_NU);
  if (!v128.any_true(costs)) return all(0);
  const shifted = sub(nu, all(0.1));
  const edgeDb = line(6.9, DB_PER_NEPER, ln(add(root(horner(1, shifted, shifted)), shifted)));
  return v128.and(costs, add(edgeDb, mul(sub(all(1), exp(times(-1 / 6.0, edgeDb))), line(10, 0.02, distanceKm))));
}

/** Eq. (29). Within the horizon, the radius is eq. (27)'s, at which the path just grazes the Earth. */
function firstTermDb(at: usize, radiusKm: f64): v128 {
  const distanceKm = get4(Column.distanceKm, at);
  const horizons = add(root(get4(Column.txClearanceM, at)), root(get4(Column.rxClearanceM, at)));
  const ratio = div(distanceKm, horizons);
  const lnPerCubeRoot = times(-1 / 3.0, ln(least(all(radiusKm), times(500, mul(ratio, ratio)))));
  const seaFraction = get4(Column.seaFraction, at);
  const allSea = f32x4.eq(seaFraction, all(1));
  const anySea = over(seaFraction, 0);
  const landDb = i32x4.all_true(allSea) ? all(0) : overGroundDb(at, Setting.landAdmittance, lnPerCubeRoot);
  const seaDb = v128.any_true(anySea) ? overGroundDb(at, Setting.seaAdmittance, lnPerCubeRoot) : all(0);
  return choose(allSea, seaDb, choose(anySea, between(landDb, seaDb, seaFraction), landDb));
}

/** Eqs. (30) to (37). */
function overGroundDb(at: usize, ground: Setting, lnPerCubeRoot: v128): v128 {
  const perCubeRoot = exp(lnPerCubeRoot);
  const admittance = mul(given(ground), perCubeRoot); // K, (30)
  const k2 = mul(admittance, admittance);
  const beta = div(horner(1, k2, line(1.6, 0.67, k2)), horner(1, k2, line(4.5, 1.53, k2))); // (31)
  const scale = mul(beta, given(Setting.cubeRootFrequency));
  const x = mul(mul(times(21.88, scale), mul(perCubeRoot, perCubeRoot)), get4(Column.distanceKm, at)); // (32)
  const lnX = ln(x);
  const farDb = sub(line(11, DB_PER_NEPER / 2, lnX), times(17.6, x));
  const nearDb = sub(times(-DB_PER_NEPER, lnX), times(5.6488, exp(times(1.425, lnX))));
  const distanceDb = choose(f32x4.ge(x, all(1.6)), farDb, nearDb); // (34)

  const perM = mul(times(0.9575, mul(scale, scale)), perCubeRoot); // (33), (36)
  const leastGainDb = line(2, DB_PER_NEPER, ln(admittance));
  const txDb = most(leastGainDb, heightGainDb(mul(perM, get4(Column.txClearanceM, at))));
  const rxDb = most(leastGainDb, heightGainDb(mul(perM, get4(Column.rxClearanceM, at))));
  return f32x4.neg(add(distanceDb, add(txDb, rxDb))); // (37)
}

/** Eq. (35). */
function heightGainDb(z: v128): v128 {
  const high = over(z, 2);
  const excess = sub(z, all(1.1));
  const logarithm = ln(choose(high, excess, mul(z, line(1, 0.1, mul(z, z)))));
  return choose(
    high,
    sub(line(-8, 17.6, root(excess)), times(DB_PER_NEPER / 4, logarithm)),
    times(DB_PER_NEPER, logarithm),
  );
}
