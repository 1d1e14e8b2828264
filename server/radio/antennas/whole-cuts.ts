import type { CutSamples, FileAntenna } from "./antenna.js";
import { folded, halfPowerWidthDeg, levelAt, peakAngleDeg } from "./cut-samples.js";

/** A beam wider than this is not taken for a dish's. */
export const WIDEST_DISH_BEAM_DEG: number = 15;
/** The two widths of a round beam are within this ratio of each other. */
export const ROUND_BEAM_RATIO: number = 1.25;

export interface WholeCuts {
  horizontal: CutSamples;
  vertical: CutSamples;
  /** Whether the beam is round, so that the vertical cut is mirrored if need be, and continued by the horizontal one. */
  isRound: boolean;
}

/**
 * A file's cuts, each from its own peak, with the angles that makers leave out filled in. Interpolation alone would
 * carry the level at a short cut's edge all the way round, and so lift the back lobe by tens of decibels.
 */
export function wholeCuts(antenna: Pick<FileAntenna, "horizontal" | "vertical">): WholeCuts {
  const horizontal = bothSides(fromPeak(antenna.horizontal));
  const vertical = fromPeak(antenna.vertical);
  if (vertical.some(([angleDeg]) => Math.abs(angleDeg) > 90)) return { horizontal, vertical, isRound: false };

  const front = bothSides(vertical);
  if (isRound(horizontal, front)) {
    const [lowDeg, highDeg] = [front[0][0], front.at(-1)![0]];
    const around = symmetric(horizontal);
    return {
      horizontal,
      vertical: [
        ...around.filter(([angleDeg]) => angleDeg < lowDeg),
        ...front,
        ...around.filter(([angleDeg]) => angleDeg > highDeg),
      ],
      isRound: true,
    };
  }
  // For any other shape only the level straight behind is known, since both cuts pass through that direction.
  const behindDb = levelAt(horizontal, -180);
  if (behindDb >= levelAt(vertical, -180)) return { horizontal, vertical, isRound: false };
  const inner = vertical.filter(([angleDeg]) => Math.abs(angleDeg) < 90);
  return {
    horizontal,
    vertical: [[-180, behindDb], [-90, levelAt(vertical, -90)], ...inner, [90, levelAt(vertical, 90)]],
    isRound: false,
  };
}

/** A cut with the higher of its two sides on both. */
export function symmetric(cut: CutSamples): CutSamples {
  return mirrored(folded(cut, 0));
}

/** A symmetric cut is often given for one side only, from 0° outward. */
export function bothSides(cut: CutSamples): CutSamples {
  const sides = new Set(cut.map(([angleDeg]) => Math.sign(angleDeg % 180)));
  if (sides.has(1) === sides.has(-1) || !cut.some(([angleDeg]) => angleDeg === 0)) return cut;
  const offsetsDeg = new Map(cut.map(([angleDeg, levelDb]) => [Math.abs(angleDeg), levelDb]));
  return mirrored([...offsetsDeg].sort(([one], [other]) => one - other));
}

/** The 3 dB width about the boresight. */
export function beamwidthDeg(cut: CutSamples): number {
  return halfPowerWidthDeg(folded(cut, 0), 0);
}

function mirrored(half: CutSamples): CutSamples {
  const left = half.slice(1).map(([angleDeg, levelDb]): [number, number] => [-angleDeg, levelDb]);
  return [...left.reverse(), ...half.filter(([angleDeg]) => angleDeg < 180)];
}

/** Shifts a cut to peak at 0 dB. Otherwise a tilted panel's horizontal cut would count the tilt's loss twice. */
function fromPeak(samples: CutSamples): CutSamples {
  const peakDb = Math.max(...samples.map(([, levelDb]) => levelDb));
  return samples.map(([angleDeg, levelDb]) => [angleDeg, levelDb - peakDb]);
}

function isRound(horizontal: CutSamples, vertical: CutSamples): boolean {
  const [narrowDeg, wideDeg] = [horizontal, vertical].map(beamwidthDeg).sort((one, other) => one - other);
  const isTilted = Math.abs(peakAngleDeg(vertical, 90)) > narrowDeg / 2;
  return !isTilted && wideDeg <= Math.min(WIDEST_DISH_BEAM_DEG, ROUND_BEAM_RATIO * narrowDeg);
}
