import { RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import { clamp } from "../../../terrain/numbers.js";
import type { TwoPlanePattern } from "./pattern.js";

/** A beam wider than this has no sharp peak in azimuth, so the search steps through all the turns. */
const BROAD_BEAM_DEG = 15;
const BROAD_STEP_DEG = 5;
/** A gain this near to the best so far may have a higher one beside it, so the search climbs from it. */
const WORTH_CLIMBING_DB = 6;

/**
 * Finds the highest gain of a pattern with separate horizontal and vertical cuts. A turn is the azimuth between beam
 * and path. The least turn is not always best: side lobes are strongest in the beam's two principal planes, which a
 * tilted beam sweeps across the path. So the search also climbs from the turns at which a plane crosses the path.
 */
export class TwoPlaneSearch {
  private readonly pattern: TwoPlanePattern;
  private readonly floorSine: number;
  // The ranges being searched, kept in fields so that a call allocates nothing.
  private minTurn: number = 0;
  private maxTurn: number = 0;
  private minElevation: number = 0;
  private maxElevation: number = 0;
  private minTilt: number = 0;
  private maxTilt: number = 0;

  constructor(pattern: TwoPlanePattern) {
    this.pattern = pattern;
    this.floorSine = pattern.floorBeyondDeg < 90 ? Math.sin(pattern.floorBeyondDeg * RADIANS_PER_DEGREE) : Infinity;
  }

  readonly highestGain = (
    minTurn: number,
    maxTurn: number,
    minElevation: number,
    maxElevation: number,
    minTilt: number,
    maxTilt: number,
  ): number => {
    const { pattern } = this;
    const gapDeg = Math.max(0, minElevation - maxTilt, minTilt - maxElevation);
    if (minTurn === 0 && gapDeg === 0) return pattern.peakDbi;
    if (gapDeg > pattern.floorBeyondDeg) return pattern.floorDbi;
    if (minTilt === 0 && maxTilt === 0 && minTurn <= 90) {
      // For a level beam, the angles in the beam's frame are the turn and the elevation.
      const upDeg = clamp(0, minElevation, maxElevation);
      return pattern.gainDbi(minTurn, upDeg, 0, maxTurn - minTurn, maxElevation - minElevation);
    }
    if (minTurn > pattern.floorBeyondDeg) {
      const steepest = Math.max(-minElevation, maxElevation) * RADIANS_PER_DEGREE;
      const offAxisSine = Math.cos(steepest) * Math.sin(Math.min(90, minTurn) * RADIANS_PER_DEGREE);
      if (offAxisSine > this.floorSine) return pattern.floorDbi;
    }
    this.minTurn = minTurn;
    this.maxTurn = maxTurn;
    this.minElevation = minElevation;
    this.maxElevation = maxElevation;
    this.minTilt = minTilt;
    this.maxTilt = maxTilt;
    let best = this.search();
    if (pattern.azimuthBeamwidthDeg <= BROAD_BEAM_DEG) return best;
    // A broad beam's back lobe can rise away from its horizontal plane, so the ends of the ranges are tried too.
    if (minTilt < maxTilt && maxTurn > 90) {
      for (const tiltDeg of [minTilt, maxTilt]) {
        best = Math.max(best, this.highestGain(minTurn, maxTurn, minElevation, maxElevation, tiltDeg, tiltDeg));
      }
    } else if (minElevation < maxElevation) {
      for (const endDeg of [minElevation, maxElevation]) {
        best = Math.max(best, this.highestGain(minTurn, maxTurn, endDeg, endDeg, minTilt, maxTilt));
      }
    }
    return best;
  };

  private search(): number {
    const { minTurn, maxTurn, minTilt, maxTilt, pattern } = this;
    let best = this.atTurn(minTurn);
    if (maxTurn === minTurn) return best;
    const probeDeg = pattern.azimuthBeamwidthDeg / 20;
    if (maxTurn - minTurn <= probeDeg) return Math.max(best, this.atTurn(maxTurn));

    if (this.atTurn(minTurn + probeDeg) > best) best = this.climb(minTurn, best);
    best = this.tryTurn(maxTurn, best);
    best = this.tryCrossings(minTilt, best);
    if (maxTilt > minTilt) best = this.tryCrossings(maxTilt, best);
    return pattern.azimuthBeamwidthDeg > BROAD_BEAM_DEG ? this.tryEveryTurn(best) : best;
  }

  /** Steps through the turns, and climbs from each local maximum that is within 1 dB of the best. */
  private tryEveryTurn(bestSoFar: number): number {
    const { minTurn, maxTurn } = this;
    let best = bestSoFar;
    let beforeDbi = -Infinity;
    let hereDbi = -Infinity;
    for (let turn = minTurn; turn < maxTurn; turn += BROAD_STEP_DEG) {
      const afterDbi = turn + BROAD_STEP_DEG < maxTurn ? this.atTurn(turn + BROAD_STEP_DEG) : -Infinity;
      if (hereDbi > beforeDbi && hereDbi >= afterDbi && hereDbi > best - 1)
        best = Math.max(best, this.climb(turn, hereDbi));
      beforeDbi = hereDbi;
      hereDbi = afterDbi;
    }
    return best;
  }

  /** Tries the turns at which the tilted beam's horizontal plane meets the path's lowest and highest elevation. */
  private tryCrossings(tiltDeg: number, bestSoFar: number): number {
    const slope = Math.tan(tiltDeg * RADIANS_PER_DEGREE);
    const best = this.tryCosine(Math.tan(this.minElevation * RADIANS_PER_DEGREE) / slope, bestSoFar);
    if (this.maxElevation === this.minElevation) return best;
    return this.tryCosine(Math.tan(this.maxElevation * RADIANS_PER_DEGREE) / slope, best);
  }

  private tryCosine(cosTurn: number, best: number): number {
    if (!(Math.abs(cosTurn) < 1)) return best;
    const turn = Math.acos(cosTurn) / RADIANS_PER_DEGREE;
    return turn > this.minTurn && turn < this.maxTurn ? this.tryTurn(turn, best) : best;
  }

  private tryTurn(turn: number, best: number): number {
    const gainDbi = this.atTurn(turn);
    const promising = gainDbi > this.pattern.floorDbi && gainDbi > best - WORTH_CLIMBING_DB;
    return Math.max(best, promising ? this.climb(turn, gainDbi) : gainDbi);
  }

  /** The local maximum of the gain near `startTurn`, by hill climbing. */
  private climb(startTurn: number, startDbi: number): number {
    let turn = startTurn;
    let best = startDbi;
    let step = Math.min(BROAD_STEP_DEG, this.pattern.azimuthBeamwidthDeg, this.maxTurn - this.minTurn) / 2;
    for (let halvings = 0; halvings < 6;) {
      const before = Math.max(this.minTurn, turn - step);
      const after = Math.min(this.maxTurn, turn + step);
      const beforeDbi = before < turn ? this.atTurn(before) : best;
      const afterDbi = after > turn ? this.atTurn(after) : best;
      if (Math.max(beforeDbi, afterDbi) > best + 1e-6) {
        turn = beforeDbi > afterDbi ? before : after;
        best = Math.max(beforeDbi, afterDbi);
      } else {
        step /= 2;
        halvings++;
      }
    }
    return best;
  }

  /** The highest gain at one turn, over the ranges of tilt and elevation. */
  private atTurn(turnDeg: number): number {
    const { minElevation, maxElevation, minTilt, maxTilt } = this;
    const cosTurn = Math.cos(turnDeg * RADIANS_PER_DEGREE);
    const sinTurn = Math.sin(turnDeg * RADIANS_PER_DEGREE);
    if (minTilt === maxTilt) return this.atTilt(turnDeg, cosTurn, sinTurn, minTilt);

    // The tilt that lays the beam's horizontal plane through the path; behind the beam it passes ±90°.
    const steepest = (maxElevation > -minElevation ? maxElevation : minElevation) * RADIANS_PER_DEGREE;
    const ideal = Math.atan2(Math.sin(steepest), Math.cos(steepest) * cosTurn) / RADIANS_PER_DEGREE;
    const best = this.atTilt(turnDeg, cosTurn, sinTurn, clamp(ideal, minTilt, maxTilt));
    if (ideal - minTilt <= 90 && maxTilt - ideal <= 90) return best;
    const backward = clamp(ideal - 180 * Math.sign(ideal), minTilt, maxTilt);
    return Math.max(best, this.atTilt(turnDeg, cosTurn, sinTurn, backward));
  }

  /** Takes the least of each off-beam angle over the elevations separately, so the gain can only be overestimated. */
  private atTilt(turnDeg: number, cosTurn: number, sinTurn: number, tiltDeg: number): number {
    const { minElevation, maxElevation, pattern } = this;
    const cosTilt = Math.cos(tiltDeg * RADIANS_PER_DEGREE);
    const sinTilt = Math.sin(tiltDeg * RADIANS_PER_DEGREE);
    const low = minElevation * RADIANS_PER_DEGREE;
    const high = maxElevation * RADIANS_PER_DEGREE;
    const cosLow = Math.cos(low);
    const sinLow = Math.sin(low);
    const cosHigh = high === low ? cosLow : Math.cos(high);
    const sinHigh = high === low ? sinLow : Math.sin(high);

    const aboveLow = sinLow * cosTilt - cosLow * cosTurn * sinTilt;
    const aboveHigh = sinHigh * cosTilt - cosHigh * cosTurn * sinTilt;
    const above = aboveLow * aboveHigh <= 0 ? 0 : Math.abs(aboveLow) < Math.abs(aboveHigh) ? aboveLow : aboveHigh;
    const cosEnd = tiltDeg > 0 ? cosHigh : cosLow;
    const sinEnd = tiltDeg > 0 ? sinHigh : sinLow;
    const across = Math.atan2(cosEnd * sinTurn, cosEnd * cosTurn * cosTilt + sinEnd * sinTilt);

    return pattern.gainDbi(
      across / RADIANS_PER_DEGREE,
      Math.asin(clamp(above, -1, 1)) / RADIANS_PER_DEGREE,
      tiltDeg,
      this.maxTurn - turnDeg,
      maxElevation - minElevation + this.maxTilt - this.minTilt,
    );
  }
}
