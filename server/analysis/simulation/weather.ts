// Each path's loss is computed at a few percentages of the time, and a snapshot's weather is read between them.
import { ln } from "../../propagation/fast-math.js";

/** P.452 ends at 50 %. The loss is held at its median beyond that, which is on the radar's side. */
export const GROUND_PERCENTS: readonly number[] = [
  0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 2, 3, 5, 7, 10, 15, 20, 30, 40, 50,
];
/** P.528 runs from 1 to 99 %. Its loss can step by over a decibel at 10 %, where its formula changes. */
export const AIR_PERCENTS: readonly number[] = [1, 2, 3, 5, 7, 9.99, 10, 20, 35, 50, 65, 80, 90, 95, 99];
/** A low flier's loss needs both models. */
export const LOW_FLIER_PERCENTS: readonly number[] = [1, 2, 3, 5, 7, 9.99, 10, 15, 20, 30, 40, 50];

/** Decibels are nearly straight against this: the logarithm of the nearer tail. */
const stretched = (percent: number): number => (percent <= 50 ? ln(percent) : 2 * ln(50) - ln(100 - percent));

/** Makes a function from a percentage to its fractional index in `percents`, held within them. */
export function weatherIndex(percents: readonly number[]): (percent: number) => number {
  const nodes = percents.map(stretched);
  const last = percents.length - 1;
  return (percent) => {
    if (percent >= percents[last]) return last;
    if (percent <= percents[0]) return 0;
    let below = last - 1;
    while (percents[below] > percent) below--;
    return below + (stretched(percent) - nodes[below]) / (nodes[below + 1] - nodes[below]);
  };
}
