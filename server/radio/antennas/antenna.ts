import type { Caveat } from "../../../terrain/caveat.js";

export const PATTERN_NAMES = [
  "isotropic",
  "m1851",
  "f699",
  "f1245",
  "s465",
  "f1336-omni",
  "f1336-sector",
  "m2101",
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

/** The IMT array of M.2101. The transmitter's azimuth and elevation are those of its panel. */
export interface ArrayAntenna {
  pattern: "m2101";
  /** The whole array's, at its peak. */
  gainDbi: number;
  /** One element's gain, 3 dB widths and front-to-back ratio. */
  elementGainDbi: number;
  azimuthBeamwidthDeg: number;
  elevationBeamwidthDeg: number;
  frontToBackDb: number;
  /** These count sub-arrays, and the spacings are between sub-arrays. */
  rows: number;
  columns: number;
  rowSpacingWavelengths: number;
  columnSpacingWavelengths: number;
  /** The elements of one sub-array, one above another, with a fixed electrical tilt. */
  subArrayRows: number;
  subArraySpacingWavelengths: number;
  subArrayDowntiltDeg: number;
  /** Where the beam may point: to either side of the panel's azimuth, and from the true horizon. */
  maxSteerDeg: number;
  minBeamElevationDeg: number;
  maxBeamElevationDeg: number;
  /** How a simulation spreads the users that the beam is steered to. */
  cell: "macro" | "micro";
  cellRadiusM: number;
  nearestUserM: number;
  /** Outside the station's channel: the pattern with no beam, and how much of the beam remains, from 0 to 1. */
  leakagePattern: "sub-array" | "element";
  leakageCorrelation: number;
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

export type Antenna =
  IsotropicAntenna | M1851Antenna | DishAntenna | OmniAntenna | SectorAntenna | ArrayAntenna | FileAntenna;
