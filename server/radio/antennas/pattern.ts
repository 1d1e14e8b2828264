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
  /** Takes the angle that `offConeDeg` gives. */
  gainDbi: (offBeamElevationDeg: number) => number;
}

export interface TwoPlanePattern {
  shape: "two-plane";
  peakDbi: number;
  azimuthBeamwidthDeg: number;
  elevationBeamwidthDeg: number;
  /** True if the pattern has no lobe or null much narrower than its beam, so that it can be tabulated. */
  smooth: boolean;
  /** Only for a pattern from a file, which may peak off its boresight and may rise again away from it. */
  sampled?: {
    /** How far to one side its peak lies. */
    peakAcrossDeg: number;
    /** The highest gain over ranges of the two angles in the beam's frame. */
    highestDbi: (minAcrossDeg: number, maxAcrossDeg: number, minUpDeg: number, maxUpDeg: number) => number;
    /** A pattern that is never lower than this one and never rises away from the boresight. For steered beams. */
    envelope: TwoPlanePattern;
  };
  floorDbi: number;
  /** Farther off axis than this, in any plane, the gain is the floor. */
  floorBeyondDeg: number;
  /**
   * The gain at angles in the beam's own frame (`acrossDeg` is 0 to 180). With reaches over 0, the highest lobe up to
   * that many degrees farther from the beam.
   */
  gainDbi: (acrossDeg: number, upDeg: number, tiltDeg: number, acrossReachDeg: number, upReachDeg: number) => number;
}
