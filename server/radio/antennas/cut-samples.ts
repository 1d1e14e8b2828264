import { wrapDeg } from "../../../terrain/geodesy.js";
import { firstIndexWhere } from "../../../terrain/numbers.js";
import type { CutSamples } from "./antenna.js";

/** How many samples lie at or before an angle. */
function samplesUpTo(samples: CutSamples, angleDeg: number): number {
  return firstIndexWhere(0, samples.length, (i) => samples[i][0] > angleDeg);
}

/** The level at an angle from −180° to 180°. It is linear in decibels between samples, and wraps at ±180°. */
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

/** The highest level between two angles, which may run past ±180°. */
export function highestLevel(samples: CutSamples, fromDeg: number, toDeg: number): number {
  const startDeg = wrapDeg(fromDeg);
  if (toDeg === fromDeg) return levelAt(samples, startDeg);
  const endDeg = startDeg + (toDeg - fromDeg);
  let highestDb = Math.max(levelAt(samples, startDeg), levelAt(samples, wrapDeg(endDeg)));
  for (let i = samplesUpTo(samples, startDeg); i < 2 * samples.length; i++) {
    const sample = samples[i % samples.length];
    if (sample[0] + (i < samples.length ? 0 : 360) >= endDeg) break;
    highestDb = Math.max(highestDb, sample[1]);
  }
  return highestDb;
}

/** Folds a cut about `centreDeg`: at each offset from 0° to 180°, the higher level of the two sides. */
export function folded(samples: CutSamples, centreDeg: number): CutSamples {
  const offsetsDeg = new Set([0, 180, ...samples.map(([angleDeg]) => Math.abs(wrapDeg(angleDeg - centreDeg)))]);
  return [...offsetsDeg]
    .sort((one, other) => one - other)
    .map((offsetDeg) => [
      offsetDeg,
      Math.max(levelAt(samples, wrapDeg(centreDeg + offsetDeg)), levelAt(samples, wrapDeg(centreDeg - offsetDeg))),
    ]);
}

/** The angle of the highest sample within `limitDeg` of the boresight; in a tie, the one nearest the boresight. */
export function peakAngleDeg(samples: CutSamples, limitDeg: number): number {
  let [peakDeg, peakDb] = [0, levelAt(samples, 0)];
  for (const [angleDeg, levelDb] of samples) {
    const higher = levelDb > peakDb || (levelDb === peakDb && Math.abs(angleDeg) < Math.abs(peakDeg));
    if (higher && Math.abs(angleDeg) <= limitDeg) [peakDeg, peakDb] = [angleDeg, levelDb];
  }
  return peakDeg;
}

/** The 3 dB width of a folded cut: twice the first angle past `peakDeg` that is 3 dB down; 360 if there is none. */
export function halfPowerWidthDeg(cut: CutSamples, peakDeg: number): number {
  const halfPowerDb = levelAt(cut, peakDeg) - 3;
  const index = cut.findIndex(([angleDeg, levelDb]) => angleDeg > peakDeg && levelDb <= halfPowerDb);
  if (index < 0) return 360;
  const [[fromDeg, fromDb], [toDeg, toDb]] = [cut[index - 1], cut[index]];
  return 2 * (fromDeg + ((toDeg - fromDeg) * (halfPowerDb - fromDb)) / (toDb - fromDb));
}
