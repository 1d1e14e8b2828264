import type { CutSamples } from "./antenna.js";

/** How many samples lie at or before an angle. */
export function samplesUpTo(samples: CutSamples, angleDeg: number): number {
  let low = 0;
  let high = samples.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (samples[middle][0] <= angleDeg) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The level at an angle from −180° to 180°: linear in decibels between samples, and round the back. */
export function levelAt(samples: CutSamples, angleDeg: number): number {
  const count = samplesUpTo(samples, angleDeg);
  const before = samples[count === 0 ? samples.length - 1 : count - 1];
  const after = samples[count === samples.length ? 0 : count];
  const fromDeg = before[0] - (count === 0 ? 360 : 0);
  const toDeg = after[0] + (count === samples.length ? 360 : 0);
  return angleDeg === fromDeg
    ? before[1]
    : before[1] + ((after[1] - before[1]) * (angleDeg - fromDeg)) / (toDeg - fromDeg);
}
