import { exp } from "../../propagation/fast-math.js";

export function ratioOf(levelDb: number): number {
  return exp(levelDb * (Math.LN10 / 10));
}

export function decibelsOf(ratio: number): number {
  return 10 * Math.log10(ratio);
}
