import { rayCurvaturePerKm, TRUE_RADIUS_KM } from "./atmosphere.js";

const STEPS = 24;
const TOLERANCE_RAD = 1e-6;

/**
 * How far the ray that joins two heights in line of sight leaves each of them over the straight line. P.528's own
 * take-off angles can be 2° out, which a narrow beam cannot bear. Rays are shot until one arrives, by the secant rule.
 */
export function refractionBendsRad(startKm: number, endKm: number, distanceKm: number): [number, number] {
  if (distanceKm < 0.001) return [0, 0];
  let bendRad = distanceKm / (10 * TRUE_RADIUS_KM);
  let shot = shoot(startKm, endKm, distanceKm, bendRad);
  for (let round = 0, sensitivity = 1; round < 10 && Math.abs(shot.missRad) > TOLERANCE_RAD; round++) {
    const changeRad = -shot.missRad / sensitivity;
    bendRad += changeRad;
    const next = shoot(startKm, endKm, distanceKm, bendRad);
    sensitivity = (next.missRad - shot.missRad) / changeRad;
    shot = next;
  }
  return [bendRad, shot.turnRad - bendRad];
}

/** Over an Earth rolled out flat, on which a straight line curves up and the air turns a ray down again. */
function shoot(
  startKm: number,
  endKm: number,
  distanceKm: number,
  bendRad: number,
): { missRad: number; turnRad: number } {
  const stepKm = distanceKm / STEPS;
  let slope = (endKm - startKm) / distanceKm - distanceKm / (2 * TRUE_RADIUS_KM) + bendRad;
  let heightKm = startKm;
  let turnRad = 0;
  for (let step = 0; step < STEPS; step++) {
    const middleKm = heightKm + (stepKm / 2) * (slope + stepKm / (5 * TRUE_RADIUS_KM));
    const stepTurnRad = stepKm * rayCurvaturePerKm(middleKm > 0 ? middleKm : 0);
    const slopeChange = stepKm / TRUE_RADIUS_KM - stepTurnRad;
    heightKm += stepKm * (slope + slopeChange / 2);
    slope += slopeChange;
    turnRad += stepTurnRad;
  }
  return { missRad: (heightKm - endKm) / distanceKm, turnRad };
}
