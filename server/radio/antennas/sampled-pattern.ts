import type { CutSamples, FileAntenna } from "./antenna.js";
import { folded, halfPowerWidthDeg, highestLevel, levelAt, peakAngleDeg } from "./cut-samples.js";
import type { TwoPlanePattern } from "./pattern.js";
import { wholeCuts } from "./whole-cuts.js";

/** Two cuts, each with its peak at 0 dB, and the beam that they describe. */
interface Cuts {
  /** Folded to 0–180°, because makers disagree on which way the angles run. */
  across: CutSamples;
  up: CutSamples;
  /** The built-in tilt. */
  peakUpDeg: number;
  acrossWidthDeg: number;
  upWidthDeg: number;
}

/**
 * A 3D pattern from a file's two cuts, by our own rule. The sum of the cuts suits a panel, but is tens of decibels too
 * low on a dish's diagonals. So the gain is the higher of that sum and a blend of the two cuts, each read at the same
 * number of beamwidths from the peak. The blend is exact for a round beam.
 */
export function sampledPattern(antenna: FileAntenna): TwoPlanePattern {
  const { gainDbi } = antenna;
  const { horizontal, vertical: up } = wholeCuts(antenna);
  const across = folded(horizontal, 0);
  const peakAcrossDeg = peakAngleDeg(across, 180);
  const peakUpDeg = peakAngleDeg(up, 90);
  const acrossWidthDeg = halfPowerWidthDeg(across, peakAcrossDeg);
  const upWidthDeg = halfPowerWidthDeg(folded(up, peakUpDeg), 0);
  const cuts = { across, up, peakUpDeg, acrossWidthDeg, upWidthDeg };

  const highestDbi = (minAcrossDeg: number, maxAcrossDeg: number, minUpDeg: number, maxUpDeg: number): number => {
    let levelDb = highestAcross(across, minAcrossDeg, maxAcrossDeg) + highestLevel(up, minUpDeg, maxUpDeg);
    if (minAcrossDeg <= 90) {
      levelDb = Math.max(levelDb, blendDb(cuts, false, minAcrossDeg, Math.min(90, maxAcrossDeg), minUpDeg, maxUpDeg));
    }
    if (maxAcrossDeg > 90) {
      levelDb = Math.max(
        levelDb,
        blendDb(cuts, true, 180 - maxAcrossDeg, Math.min(90, 180 - minAcrossDeg), minUpDeg, maxUpDeg),
      );
    }
    return gainDbi + levelDb;
  };
  const beam = {
    shape: "two-plane",
    peakDbi: gainDbi,
    azimuthBeamwidthDeg: acrossWidthDeg,
    elevationBeamwidthDeg: upWidthDeg,
    floorDbi: -Infinity,
    floorBeyondDeg: 180,
  } as const;
  const envelopeDb = envelope(cuts);
  return {
    ...beam,
    smooth: false,
    gainDbi: (acrossDeg, upDeg) => highestDbi(acrossDeg, acrossDeg, upDeg, upDeg),
    sampled: {
      peakAcrossDeg,
      highestDbi,
      envelope: { ...beam, smooth: true, gainDbi: (acrossDeg, upDeg) => gainDbi + envelopeDb(acrossDeg, upDeg) },
    },
  };
}

/** Stays just under 180°, which would wrap to −180°, where a folded cut has no sample. */
function highestAcross(across: CutSamples, fromDeg: number, toDeg: number): number {
  return highestLevel(across, Math.min(fromDeg, 180 - 1e-9), Math.min(toDeg, 180 - 1e-9));
}

/** The highest blend over ranges of angles. If `behind`, the across angles are measured from the back. */
function blendDb(
  cuts: Cuts,
  behind: boolean,
  minAcrossDeg: number,
  maxAcrossDeg: number,
  minUpDeg: number,
  maxUpDeg: number,
): number {
  const { across, up, peakUpDeg, acrossWidthDeg, upWidthDeg } = cuts;
  const nearAcross = minAcrossDeg / acrossWidthDeg;
  const farAcross = maxAcrossDeg / acrossWidthDeg;
  let highestDb = -Infinity;
  // Below the peak, then above it; distances are in beamwidths.
  for (let side = -1; side <= 1; side += 2) {
    const farUp = (side * ((side < 0 ? minUpDeg : maxUpDeg) - peakUpDeg)) / upWidthDeg;
    if (farUp < 0) continue;
    const nearUp = Math.max(0, (side * ((side < 0 ? maxUpDeg : minUpDeg) - peakUpDeg)) / upWidthDeg);
    const near = Math.sqrt(nearAcross ** 2 + nearUp ** 2);
    const far = Math.sqrt(farAcross ** 2 + farUp ** 2);

    const fromAcrossDeg = Math.min(90, near * acrossWidthDeg);
    const toAcrossDeg = Math.min(90, far * acrossWidthDeg);
    const acrossDb = behind
      ? highestAcross(across, 180 - toAcrossDeg, 180 - fromAcrossDeg)
      : highestAcross(across, fromAcrossDeg, toAcrossDeg);
    const lowDeg = Math.max(-90, Math.min(90, peakUpDeg + side * (side < 0 ? far : near) * upWidthDeg));
    const highDeg = Math.max(-90, Math.min(90, peakUpDeg + side * (side < 0 ? near : far) * upWidthDeg));
    const upDb = behind ? highestLevel(up, 180 - highDeg, 180 - lowDeg) : highestLevel(up, lowDeg, highDeg);

    // Uses the weight in the ranges that most favours the higher cut. In its own plane a cut has all the weight.
    const favoured = acrossDb > upDb ? farAcross : farUp;
    const other = acrossDb > upDb ? nearUp : nearAcross;
    const otherWeight = other === 0 ? 0 : other ** 2 / (other ** 2 + favoured ** 2);
    highestDb = Math.max(highestDb, Math.max(acrossDb, upDb) - otherWeight * Math.abs(acrossDb - upDb));
  }
  return highestDb;
}

/** Each level raised to the highest at or beyond it. */
function neverRising(cut: CutSamples): CutSamples {
  let highestDb = -Infinity;
  return cut
    .toReversed()
    .map(([angleDeg, levelDb]): [number, number] => [angleDeg, (highestDb = Math.max(highestDb, levelDb))])
    .reverse();
}

function envelope(cuts: Cuts): (acrossDeg: number, upDeg: number) => number {
  const { acrossWidthDeg, upWidthDeg } = cuts;
  const tiltDeg = Math.abs(cuts.peakUpDeg);
  const across = neverRising(cuts.across);
  const up = neverRising(folded(cuts.up, cuts.peakUpDeg));
  return (acrossDeg, upDeg) => {
    const asideDeg = Math.min(90, acrossDeg);
    const offPeakDeg = Math.max(0, Math.abs(upDeg) - tiltDeg);
    const beamwidths = Math.sqrt((asideDeg / acrossWidthDeg) ** 2 + (offPeakDeg / upWidthDeg) ** 2);
    return Math.max(
      levelAt(across, asideDeg) + levelAt(up, offPeakDeg),
      levelAt(across, Math.min(90, beamwidths * acrossWidthDeg)),
      levelAt(up, Math.min(90 - tiltDeg, beamwidths * upWidthDeg)),
    );
  };
}
