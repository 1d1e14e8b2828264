export type Decision = "grant" | "grant-with-conditions" | "case-by-case" | "refuse";

/** The decision on one site applied for, against all radars, the existing sites and the applications before it. */
export interface Application {
  /** As in the review's `sites`. */
  name: string;
  /** `grant-with-conditions` means at no more than `allowedPowerDbm`. */
  decision: Decision;
  /** The highest power into the antenna that keeps every sum within its limit. Null if none is offered. */
  allowedPowerDbm: number | null;
  /** The ranges of centre frequency, each [lowest, highest], in which it would pass with all else as applied for. */
  freeRangesGhz: [number, number][];
  /** The decision's grounds, as a sentence or two. */
  reason: string;
  /** The power at which the applications after it count it: the lower of `powerDbm` and `allowedPowerDbm`. */
  grantedPowerDbm: number | null;
  /** The power into the antenna, as applied for. */
  powerDbm: number;
  /** The centre frequency, as applied for. */
  frequencyGhz: number;
  /** The bandwidth, as applied for. */
  bandwidthMhz: number;
  /** The antenna's height above the ground, as applied for. Absent for an aircraft. */
  heightM?: number;
  /** The name of the radar that limits its power. */
  radar?: string;
  /** The least turn of its antenna with which it would pass at the power applied for. */
  turn?: {
    /** The new azimuth. */
    azimuthDeg: number;
    /** Clockwise is positive. For a site without an azimuth, it is counted from the direction of `radar`. */
    turnDeg: number;
  };
  /** The least lowering of its antenna with which it would pass at the power applied for. */
  lowering?: {
    /** The new height above the ground. */
    heightM: number;
    /** How much lower that is. */
    loweringM: number;
  };
  /**
   * False far down a long list. The decision and any cut in power are as exact, but no turn or lowering is sought, and
   * the free ranges and any power to spare may be smaller than they could be.
   */
  thorough: boolean;
}
