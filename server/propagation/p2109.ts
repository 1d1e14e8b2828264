import { exp, log10 } from "./fast-math.js";
import { normalDeviate } from "./normal-deviate.js";

/** P.2109-1's Table 1. */
const BUILDINGS = {
  traditional: { r: 12.64, s: 3.72, t: 0.96, u: 9.6, v: 2, w: 9.1, x: -3, y: 4.5, z: -2 },
  efficient: { r: 28.19, s: -3, t: 8.48, u: 13.5, v: 3.8, w: 27.8, x: -2.9, y: 9.4, z: -2.1 },
};

const NEPERS_PER_DB = Math.LN10 / 10;

/** ITU-R P.2109-1: the building entry loss not exceeded with a probability, for a path's elevation at the wall. */
export function entryLoss(
  frequencyGhz: number,
  building: keyof typeof BUILDINGS,
): (probability: number, elevationDeg: number) => number {
  const { r, s, t, u, v, w, x, y, z } = BUILDINGS[building];
  const g = Math.log10(frequencyGhz);
  return (probability, elevationDeg) => {
    const deviate = -normalDeviate(probability);
    const aDb = r + s * g + t * g * g + 0.212 * Math.abs(elevationDeg) + deviate * (u + v * g);
    const bDb = w + x * g + deviate * (y + z * g);
    return 10 * log10(exp(NEPERS_PER_DB * aDb) + exp(NEPERS_PER_DB * bDb) + 10 ** -0.3);
  };
}
