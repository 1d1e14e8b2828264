import { rayCurvaturePerKm, TRUE_RADIUS_KM } from "./atmosphere.js";

const STEPS = 24;
const TOLERANCE_RAD = 1e-6;

/**
 * The angle between the refracted ray and the straight line, at each end of a line-of-sight path. P.528's own take-off
 * angles can be 2° wrong, which is too much for a narrow beam. Solved by shooting, with the secant method.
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

/** Traces one ray over a flattened Earth, where a straight line curves up and refraction bends the ray down. */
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
