import { RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import { clamp } from "../../../terrain/numbers.js";
import { offConeDeg } from "./f1336.js";
import type { Pattern, RingPattern, RoundPattern, TwoPlanePattern } from "./pattern.js";
import { TwoPlaneSearch } from "./two-plane-search.js";

/**
 * The highest gain in dBi over three ranges, all in degrees: the turn in azimuth between beam and path (0 to 180),
 * the path's elevation, and the beam's tilt.
 */
export type HighestGain = (
  minTurnDeg: number,
  maxTurnDeg: number,
  minElevationDeg: number,
  maxElevationDeg: number,
  minTiltDeg: number,
  maxTiltDeg: number,
) => number;

export function highestGain(pattern: Pattern): HighestGain {
  switch (pattern.shape) {
    case "uniform":
      return () => pattern.peakDbi;
    case "ring":
      return ringGain(pattern);
    case "round":
      return roundGain(pattern);
    case "two-plane":
      return pattern.sampled === undefined ? new TwoPlaneSearch(pattern).highestGain : sampledGain(pattern.sampled);
  }
}

/** The pattern to use when a beam is steered through a range: a file's envelope, or else the pattern itself. */
export function steerable(pattern: Pattern): Pattern {
  return (pattern.shape === "two-plane" && pattern.sampled?.envelope) || pattern;
}

/** Searches a box in the beam's frame that holds the ranges. The bound is tight only for narrow ranges. */
function sampledGain({ highestDbi }: NonNullable<TwoPlanePattern["sampled"]>): HighestGain {
  return (minTurn, maxTurn, minElevation, maxElevation, minTilt, maxTilt) => {
    if (minTilt === 0 && maxTilt === 0) return highestDbi(minTurn, maxTurn, minElevation, maxElevation);
    const turn = ((minTurn + maxTurn) / 2) * RADIANS_PER_DEGREE;
    const elevation = ((minElevation + maxElevation) / 2) * RADIANS_PER_DEGREE;
    const tilt = ((minTilt + maxTilt) / 2) * RADIANS_PER_DEGREE;
    const level = Math.cos(elevation) * Math.cos(turn);
    const ahead = level * Math.cos(tilt) + Math.sin(elevation) * Math.sin(tilt);
    const above = Math.sin(elevation) * Math.cos(tilt) - level * Math.sin(tilt);
    const acrossDeg = Math.atan2(Math.cos(elevation) * Math.sin(turn), ahead) / RADIANS_PER_DEGREE;
    const upDeg = Math.asin(clamp(above, -1, 1)) / RADIANS_PER_DEGREE;

    const turnReachDeg = (maxTurn - minTurn) / 2;
    const riseReachDeg = (maxElevation - minElevation + maxTilt - minTilt) / 2;
    const upReachDeg = riseReachDeg + turnReachDeg * Math.abs(Math.sin(tilt));
    const acrossReachDeg =
      (turnReachDeg + riseReachDeg) / Math.cos(Math.min(90, Math.abs(upDeg) + upReachDeg) * RADIANS_PER_DEGREE);
    return highestDbi(
      Math.max(0, acrossDeg - acrossReachDeg),
      Math.min(180, acrossDeg + acrossReachDeg),
      Math.max(-90, upDeg - upReachDeg),
      Math.min(90, upDeg + upReachDeg),
    );
  };
}

function ringGain(pattern: RingPattern): HighestGain {
  return (_minTurn, _maxTurn, minElevation, maxElevation, minTilt, maxTilt) =>
    pattern.gainDbi(Math.max(0, offConeDeg(minElevation, maxTilt), -offConeDeg(maxElevation, minTilt)));
}

function roundGain(pattern: RoundPattern): HighestGain {
  return (minTurn, _maxTurn, minElevation, maxElevation, minTilt, maxTilt) => {
    if (minTurn === 0) return pattern.gainDbi(Math.max(0, minElevation - maxTilt, minTilt - maxElevation));
    const cosTurn = Math.cos(minTurn * RADIANS_PER_DEGREE);
    // The tilts and the elevations are two arcs of meridians, which come nearest at an end of one of them.
    let cosine = nearestCosine(cosTurn, minTilt, minElevation, maxElevation);
    if (maxTilt > minTilt) {
      cosine = Math.max(
        cosine,
        nearestCosine(cosTurn, maxTilt, minElevation, maxElevation),
        nearestCosine(cosTurn, minElevation, minTilt, maxTilt),
        nearestCosine(cosTurn, maxElevation, minTilt, maxTilt),
      );
    }
    return pattern.gainDbi(Math.acos(clamp(cosine, -1, 1)) / RADIANS_PER_DEGREE);
  };
}

/** The cosine of the least angle between one direction and a range of elevations at another azimuth. */
function nearestCosine(cosTurn: number, fromDeg: number, lowDeg: number, highDeg: number): number {
  const level = Math.cos(fromDeg * RADIANS_PER_DEGREE) * cosTurn;
  const rise = Math.sin(fromDeg * RADIANS_PER_DEGREE);
  const low = lowDeg * RADIANS_PER_DEGREE;
  const high = highDeg * RADIANS_PER_DEGREE;
  const nearest = Math.atan2(rise, level);
  if (nearest >= low && nearest <= high) return Math.sqrt(level * level + rise * rise);
  return Math.max(level * Math.cos(low) + rise * Math.sin(low), level * Math.cos(high) + rise * Math.sin(high));
}
