import type { Caveat } from "../../../terrain/caveat.js";

export const PATTERN_NAMES = [
  "isotropic",
  "m1851",
  "f699",
  "f1245",
  "s465",
  "f1336-omni",
  "f1336-sector",
  "file",
] as const;
export type PatternName = (typeof PATTERN_NAMES)[number];

/** The exponent of M.1851's aperture field cosⁿ(πx/2). */
export type Taper = 0 | 1 | 2 | 3 | 4;

export interface IsotropicAntenna {
  pattern: "isotropic";
  gainDbi: number;
}

export interface M1851Antenna {
  pattern: "m1851";
  gainDbi: number;
  azimuthBeamwidthDeg: number;
  elevationBeamwidthDeg: number;
  n: Taper;
  mask: "peak" | "average" | "theoretical";
  /** Relative to the peak, so negative. */
  floorDb: number;
  /** The elevation at which cosecant-squared cover ends; negative for cover that reaches down. */
  cosecantSquaredEndDeg?: number;
}

export interface DishAntenna {
  pattern: "f699" | "f1245" | "s465";
  gainDbi: number;
  /** If absent, the size is estimated from the gain. */
  diameterM?: number;
}

export interface OmniAntenna {
  pattern: "f1336-omni";
  gainDbi: number;
  mask: "peak" | "average";
}

export interface SectorAntenna {
  pattern: "f1336-sector";
  gainDbi: number;
  azimuthBeamwidthDeg: number;
  elevationBeamwidthDeg: number;
  mask: "peak" | "average";
}

/** [angle in degrees, level in dB from the peak], by rising angle from −180 to 180. */
export type CutSamples = [number, number][];

/** A maker's pattern, as two cuts through the boresight. */
export interface FileAntenna {
  pattern: "file";
  name?: string;
  gainDbi: number;
  horizontal: CutSamples;
  /** Up is positive. */
  vertical: CutSamples;
  /** The lowest and the highest frequency that the pattern is for. They are equal if the file names only one. */
  bandGhz?: [number, number];
  /** What was assumed when the file was read. */
  importCaveats?: Caveat[];
}

export type Antenna = IsotropicAntenna | M1851Antenna | DishAntenna | OmniAntenna | SectorAntenna | FileAntenna;
