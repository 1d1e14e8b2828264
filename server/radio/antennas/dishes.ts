import type { DishAntenna } from "./antenna.js";
import type { RoundPattern } from "./pattern.js";

const LIGHT_METRES_PER_NS = 0.299792458;
const BACK_LOBE_FROM_DEG = 48;

/** D/λ, from the diameter or else from the gain (F.699-8). */
export function diameterInWavelengths(antenna: DishAntenna, frequencyGhz: number): number {
  if (antenna.diameterM === undefined) return 10 ** ((antenna.gainDbi - 7.7) / 20);
  return (antenna.diameterM * frequencyGhz) / LIGHT_METRES_PER_NS;
}

/** The usual gain of a dish of this size (F.699-8). */
export function usualDishGainDbi(diameterM: number, frequencyGhz: number): number {
  return 7.7 + 20 * Math.log10((diameterM * frequencyGhz) / LIGHT_METRES_PER_NS);
}

/** G1 of F.699 and F.1245. */
export function firstSideLobeDbi(wavelengths: number): number {
  return 2 + 15 * Math.log10(wavelengths);
}

/** The parts that the three patterns share: a parabola, a plateau, a law in 25 log φ, and a back lobe. */
interface Envelope {
  plateauDbi: number;
  plateauEndDeg: number;
  lawAt1DegDbi: number;
  backDbi: number;
}

function f699(size: number): Envelope {
  const plateauDbi = firstSideLobeDbi(size);
  if (size > 100) return { plateauDbi, plateauEndDeg: 15.85 * size ** -0.6, lawAt1DegDbi: 32, backDbi: -10 };
  const sizeDb = 10 * Math.log10(size);
  return { plateauDbi, plateauEndDeg: 100 / size, lawAt1DegDbi: 52 - sizeDb, backDbi: 10 - sizeDb };
}

function f1245(size: number): Envelope {
  const plateauDbi = firstSideLobeDbi(size);
  if (size > 100) return { plateauDbi, plateauEndDeg: 12.02 * size ** -0.6, lawAt1DegDbi: 29, backDbi: -13 };
  const sizeDb = 5 * Math.log10(size);
  return { plateauDbi, plateauEndDeg: 0, lawAt1DegDbi: 39 - sizeDb, backDbi: -3 - sizeDb };
}

/** S.465-6 has no main lobe; the parabola and plateau inside its first angle are ours. */
function s465(size: number): Envelope {
  const plateauEndDeg = size >= 100 ? 15.85 * size ** -0.6 : size >= 50 ? 100 / size : Math.max(2, 114 * size ** -1.09);
  return { plateauDbi: 32 - 25 * Math.log10(plateauEndDeg), plateauEndDeg, lawAt1DegDbi: 32, backDbi: -10 };
}

const ENVELOPES = { f699, f1245, s465 };

export function dishPattern(antenna: DishAntenna, frequencyGhz: number): RoundPattern {
  const peakDbi = antenna.gainDbi;
  const size = diameterInWavelengths(antenna, frequencyGhz);
  const { plateauDbi, plateauEndDeg, lawAt1DegDbi, backDbi } = ENVELOPES[antenna.pattern](size);
  const mainLobeEndDeg = (20 / size) * Math.sqrt(Math.max(0, peakDbi - plateauDbi));
  return {
    shape: "round",
    peakDbi,
    gainDbi: (offAxisDeg) => {
      if (offAxisDeg <= mainLobeEndDeg) return peakDbi - 0.0025 * (size * offAxisDeg) ** 2;
      if (offAxisDeg < plateauEndDeg) return Math.min(peakDbi, plateauDbi);
      return offAxisDeg < BACK_LOBE_FROM_DEG ? lawAt1DegDbi - 25 * Math.log10(offAxisDeg) : backDbi;
    },
  };
}
