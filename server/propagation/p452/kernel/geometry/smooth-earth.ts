import { CLEAR_NU, Setting, setting } from "../settings";
import { Earth } from "./earth";
import { greater, lesser } from "./ground";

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

/** The weight of the first-term loss: 1 beyond the horizon, and 1 − hse/hreq within it. Eqs. (23) to (28). */
export function obstructionOf(earth: Earth, u: f64, perStep: f64, nearM: f64, farM: f64): f64 {
  const drop = earth.dropPerStep2;
  const horizons = sqrt(nearM) + sqrt(farM);
  if (drop * u * u >= horizons * horizons) return 1;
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

/** The Bullington ν of a level profile, without visiting its points. */
export function levelNu(earth: Earth, u: f64, perStep: f64, nearM: f64, farM: f64): f64 {
  const drop = earth.dropPerStep2;
  const tilt = (farM - nearM) * perStep;
  const nearExcess = drop * u + horizonSlope(drop, u, nearM) - tilt;
  const farExcess = drop * u + horizonSlope(drop, u, farM) + tilt;
  const nuSquared = greater(0, earth.nuScale * u * nearExcess * farExcess);
  if (nearExcess > 0) return sqrt(nuSquared);
  if (nuSquared >= CLEAR_NU * CLEAR_NU) return CLEAR_NU;

  // Along a level profile ν has one maximum, so bisection on its rise finds it.
  const slope = tilt - drop * u;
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

/** The horizon is at one of the two points beside the tangent to the sphere. */
function horizonSlope(drop: f64, u: f64, heightM: f64): f64 {
  const below = greater(1, floor(sqrt(heightM / drop)));
  const i = lesser(select(below + 1, below, heightM > drop * below * (below + 1)), u - 1);
  return -heightM / i - drop * i;
}
