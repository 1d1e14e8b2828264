import { Column, put } from "../columns";
import { CLEAR_NU, Setting, setting } from "../settings";
import { Earth } from "./earth";
import { greater } from "./ground";

/** The ν² of the clearance that eq. (26) requires, rounded up. */
const REQUIRED_NU_SQUARED: f64 = 0.61;

/** Whether the sight line between two heights surely has its required clearance over the smooth Earth. */
export function isClear(earth: Earth, u: f64, perStep: f64, nearM: f64, farM: f64): bool {
  const drop = earth.dropPerStep2;
  const tilt = (farM - nearM) * perStep;
  const nearExcess = drop * u - 2 * sqrt(nearM * drop) - tilt;
  const farExcess = drop * u - 2 * sqrt(farM * drop) + tilt;
  return nearExcess < 0 && earth.nuScale * u * nearExcess * farExcess > REQUIRED_NU_SQUARED;
}

/** Records, for both Earths at once, how far the smooth Earth obstructs the path, and its Bullington ν if it does. */
export function recordObstruction(
  median: Earth,
  anomalous: Earth,
  at: usize,
  u: f64,
  perStep: f64,
  nearM: f64,
  farM: f64,
): void {
  const horizons = sqrt(nearM) + sqrt(farM);
  const drops = f64x2.replace_lane(f64x2.splat(median.dropPerStep2), 1, anomalous.dropPerStep2);
  const steps = f64x2.splat(u);
  const bulges = f64x2.mul(drops, steps);
  const tilt = f64x2.splat((farM - nearM) * perStep);
  const nearExcess = f64x2.sub(f64x2.sub(bulges, horizonDips(drops, steps, nearM)), tilt);
  const farExcess = f64x2.add(f64x2.sub(bulges, horizonDips(drops, steps, farM)), tilt);
  const nuSquared = f64x2.mul(f64x2.mul(f64x2.splat(median.nuScale * u), nearExcess), farExcess);
  const nus = f64x2.sqrt(f64x2.pmax(f64x2.splat(0), nuSquared));
  const areBeyond = i64x2.bitmask(f64x2.ge(f64x2.mul(bulges, steps), f64x2.splat(horizons * horizons)));
  const areHidden = i64x2.bitmask(f64x2.gt(nearExcess, f64x2.splat(0)));
  put(Column.obstruction, at, 1);
  put(Column.obstruction + 1, at, 1);
  put(Column.smoothNu, at, f64x2.extract_lane(nus, 0));
  put(Column.smoothNu + 1, at, f64x2.extract_lane(nus, 1));
  if ((areBeyond & areHidden) === 3) return;
  for (let number = 0; number < 2; number++) {
    const earth = number === 0 ? median : anomalous;
    const obstruction = (areBeyond >> number) & 1 ? 1 : obstructionOf(earth, u, perStep, nearM, farM);
    put(Column.obstruction + number, at, obstruction);
    if (obstruction === 0 || (areHidden >> number) & 1) continue;
    const leastNu = number === 0 ? f64x2.extract_lane(nus, 0) : f64x2.extract_lane(nus, 1);
    put(Column.smoothNu + number, at, -leastNu <= CLEAR_NU ? CLEAR_NU : nuInSight(earth, u, perStep, nearM, farM));
  }
}

/** The weight of the first-term loss within the horizon: 1 − hse/hreq. Eqs. (23) to (28). */
function obstructionOf(earth: Earth, u: f64, perStep: f64, nearM: f64, farM: f64): f64 {
  const drop = earth.dropPerStep2;
  if (isClear(earth, u, perStep, nearM, farM)) return 0;

  const c = (nearM - farM) / (nearM + farM);
  const m = (drop * u * u) / (2 * (nearM + farM));
  const scale = sqrt((m + 1) / (3 * m));
  const b = 2 * scale * Math.cos((Math.PI + Math.acos((1.5 * c) / (scale * (m + 1)))) / 3);
  const near = (u * (1 + b)) / 2;
  const far = u - near;
  const clearanceM = ((nearM - drop * near * near) * far + (farM - drop * far * far) * near) * perStep;
  const requiredM = 17.456 * sqrt(near * far * perStep * setting(Setting.stepKm) * setting(Setting.wavelengthM));
  return greater(0, 1 - clearanceM / requiredM);
}

/** The Bullington ν of a level profile in line of sight. It has one maximum, so bisection on its rise finds it. */
function nuInSight(earth: Earth, u: f64, perStep: f64, nearM: f64, farM: f64): f64 {
  const drop = earth.dropPerStep2;
  const slope = (farM - nearM) * perStep - drop * u;
  let low: f64 = 1;
  for (let high = u - 1; low < high;) {
    const i = floor((low + high) / 2);
    const hereM = nearM + i * (slope + drop * i);
    const nextM = nearM + (i + 1) * (slope + drop * (i + 1));
    if (nextM * nextM * i * (u - i) < hereM * hereM * (i + 1) * (u - i - 1)) low = i + 1;
    else high = i;
  }
  return -(nearM + low * (slope + drop * low)) * sqrt((earth.nuScale * u) / (low * (u - low)));
}

/** The slope down to the horizon, which is at one of the two points beside the tangent to the sphere. */
function horizonDips(drops: v128, steps: v128, heightM: f64): v128 {
  const one = f64x2.splat(1);
  const heightsM = f64x2.splat(heightM);
  const below = f64x2.pmax(one, f64x2.floor(f64x2.sqrt(f64x2.div(heightsM, drops))));
  const isNext = f64x2.gt(heightsM, f64x2.mul(f64x2.mul(drops, below), f64x2.add(below, one)));
  const horizons = f64x2.pmin(f64x2.add(below, v128.and(isNext, one)), f64x2.sub(steps, one));
  return f64x2.add(f64x2.div(heightsM, horizons), f64x2.mul(drops, horizons));
}
