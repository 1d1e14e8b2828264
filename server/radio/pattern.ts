/** An antenna's pattern, ready to evaluate. Its `shape` is its symmetry, which decides how it is steered. */
export type Pattern = UniformPattern | RoundPattern | RingPattern | TwoPlanePattern;

export interface UniformPattern {
  shape: "uniform";
  peakDbi: number;
}

/** The same all round the beam's axis. */
export interface RoundPattern {
  shape: "round";
  peakDbi: number;
  gainDbi: (offAxisDeg: number) => number;
}

/** The same at every azimuth. */
export interface RingPattern {
  shape: "ring";
  peakDbi: number;
  gainDbi: (offBeamElevationDeg: number) => number;
}

export interface TwoPlanePattern {
  shape: "two-plane";
  peakDbi: number;
  azimuthBeamwidthDeg: number;
  floorDbi: number;
  /** Farther off axis than this, in any plane, the gain is the floor. */
  floorBeyondDeg: number;
  /**
   * The gain at angles in the beam's own frame (`acrossDeg` is 0 to 180), or the highest lobe within the two
   * reaches outward from there.
   */
  gainDbi: (acrossDeg: number, upDeg: number, tiltDeg: number, acrossReachDeg: number, upReachDeg: number) => number;
}
