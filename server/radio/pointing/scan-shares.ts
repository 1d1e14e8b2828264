import { RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import { clamp } from "../../../terrain/numbers.js";
import { beamGainDbi, beamwidthsDeg } from "../antennas/antenna-pattern.js";
import type { Pattern } from "../antennas/pattern.js";
import type { ScanLimits } from "../stations.js";

const LEVEL_DB = 0.1;
const DEEPEST_DB = 100;

/** 0, then offsets whose steps start at a share of the beamwidth and grow with the offset, to `endDeg`. */
function wideningSteps(beamwidthDeg: number, share: number, growth: number, endDeg: number): number[] {
  const offsetsDeg = [0];
  for (let offsetDeg = 0; offsetDeg < endDeg; offsetsDeg.push(offsetDeg)) {
    offsetDeg = Math.min(endDeg, offsetDeg + Math.min(5, Math.max(share * beamwidthDeg, growth * offsetDeg)));
  }
  return offsetsDeg;
}

/**
 * The distribution of the gain toward one elevation, over a scan that dwells evenly on every azimuth and elevation in
 * its limits. The beam's directions are cut into cells, small near the path and along the beam's horizontal plane. In
 * each cell the gain is taken as uniformly distributed over a range.
 */
export class ScanShares {
  private readonly pattern: Pattern;
  private readonly limits: ScanLimits;
  private readonly levels: number;
  /** The sampled turns: azimuths between beam and path, from 0° to 180°. */
  private readonly turnsDeg: number[];
  private readonly tiltOffsetsDeg: number[];
  /** For each turn and gain level: how many degrees, from 0° to that turn, have a gain over the level. */
  private readonly overDeg: Float64Array;

  constructor(pattern: Pattern, limits: ScanLimits) {
    this.pattern = pattern;
    this.limits = limits;
    const depthDb = pattern.shape === "two-plane" ? pattern.peakDbi - pattern.floorDbi : DEEPEST_DB;
    this.levels = Math.floor(Math.min(DEEPEST_DB, depthDb) / LEVEL_DB + 1e-6) + 1;
    const [azimuthWidthDeg, elevationWidthDeg] = beamwidthsDeg(pattern);
    const spanDeg = limits.maxElevationDeg - limits.minElevationDeg;
    this.turnsDeg =
      spanDeg > 0 ? wideningSteps(azimuthWidthDeg, 0.06, 0.06, 180) : wideningSteps(azimuthWidthDeg, 0.02, 0.02, 180);
    const offsetsDeg = wideningSteps(elevationWidthDeg, 0.1, 0.12, spanDeg);
    this.tiltOffsetsDeg =
      spanDeg > 0
        ? [
            ...offsetsDeg
              .slice(1)
              .reverse()
              .map((offsetDeg) => -offsetDeg),
            ...offsetsDeg,
          ]
        : [0, 0];
    this.overDeg = new Float64Array(this.turnsDeg.length * this.levels);
  }

  /** Computes the distribution for a path at this elevation. Call it before `gainDbi`. */
  lookAt(elevationDeg: number): void {
    const { turnsDeg, levels, overDeg, limits } = this;
    const spanDeg = limits.maxElevationDeg - limits.minElevationDeg;
    // A cell's cumulative share is a ramp over the levels, so only the ramp's two bends are stored, and summed later.
    const bends = new Float64Array(levels + 1);
    let before = this.column(0, elevationDeg);
    for (let turn = 1; turn < turnsDeg.length; turn++) {
      const after = this.column(turn, elevationDeg);
      bends.fill(0);
      for (let i = 1; i < after.tiltsDeg.length; i++) {
        const heightDeg = (before.tiltsDeg[i] - before.tiltsDeg[i - 1] + after.tiltsDeg[i] - after.tiltsDeg[i - 1]) / 2;
        const weightDeg = (turnsDeg[turn] - turnsDeg[turn - 1]) * (spanDeg > 0 ? heightDeg / spanDeg : 1);
        if (weightDeg === 0) continue;
        const rising = after.depths[i] - before.depths[i - 1];
        const falling = after.depths[i - 1] - before.depths[i];
        const middle = (before.depths[i - 1] + before.depths[i] + after.depths[i - 1] + after.depths[i]) / 4;
        // Half the width of the uniform distribution that has the same variance as a plane through the corners.
        const half = Math.sqrt((rising * rising + falling * falling) / 8);
        const first = clamp(Math.floor(middle - half + 1e-6), 0, levels - 1);
        const end = clamp(Math.floor(middle + half + 1e-6), first + 1, levels);
        bends[first] += weightDeg / (end - first);
        bends[end] -= weightDeg / (end - first);
      }
      for (let level = 0, density = 0, sum = 0; level < levels; level++) {
        sum += density += bends[level];
        overDeg[turn * levels + level] = overDeg[(turn - 1) * levels + level] + sum;
      }
      before = after;
    }
  }

  /** The tilts sampled at one turn, and how many levels under the peak each one's gain is. */
  private column(turn: number, elevationDeg: number): { tiltsDeg: number[]; depths: number[] } {
    const { pattern, turnsDeg, tiltOffsetsDeg } = this;
    const { minElevationDeg, maxElevationDeg } = this.limits;
    const turnDeg = turnsDeg[turn];
    const stepDeg = turn === 0 ? 0 : turnDeg - turnsDeg[turn - 1];
    const elevation = elevationDeg * RADIANS_PER_DEGREE;
    // The tilt that lays the beam's horizontal plane through the path.
    const ridgeDeg = Math.atan(Math.tan(elevation) / Math.cos(turnDeg * RADIANS_PER_DEGREE)) / RADIANS_PER_DEGREE;
    const centreDeg = clamp(pattern.shape === "ring" ? elevationDeg : ridgeDeg, minElevationDeg, maxElevationDeg);
    const tiltsDeg: number[] = [];
    const depths: number[] = [];
    for (let i = 0; i < tiltOffsetsDeg.length; i++) {
      const tiltDeg = clamp(centreDeg + tiltOffsetsDeg[i], minElevationDeg, maxElevationDeg);
      tiltsDeg.push(tiltDeg);
      if (i > 0 && tiltDeg === tiltsDeg[i - 1]) depths.push(depths[i - 1]);
      else {
        const reachDeg = Math.max(stepDeg, i === 0 ? 0 : tiltDeg - tiltsDeg[i - 1]);
        const gainDbi = beamGainDbi(pattern, 0, tiltDeg, turnDeg, elevationDeg, reachDeg);
        depths.push(Math.min(this.levels - 1, (pattern.peakDbi - gainDbi) / LEVEL_DB));
      }
    }
    return { tiltsDeg, depths };
  }

  /** The gain exceeded for this share (0 to 1) of the scan, on a path that is `turnDeg` from the sector's centre. */
  gainDbi(turnDeg: number, share: number): number {
    // A beam that does not turn gets a tiny sector, so that shares of the sector are defined.
    const halfDeg = Math.max(1e-4, this.limits.sectorDeg / 2);
    const from = this.place(Math.abs(turnDeg - halfDeg));
    const wraps = turnDeg + halfDeg > 180;
    const to = this.place(wraps ? 360 - turnDeg - halfDeg : turnDeg + halfDeg);
    let low = 0;
    let high = this.levels - 1;
    while (low < high) {
      const level = (low + high) >> 1;
      const upToEnd = wraps
        ? 2 * this.over(this.turnsDeg.length - 1, level) - this.over(to, level)
        : this.over(to, level);
      const inSectorDeg = upToEnd - Math.sign(turnDeg - halfDeg) * this.over(from, level);
      if (inSectorDeg >= share * 2 * halfDeg) high = level;
      else low = level + 1;
    }
    return this.pattern.peakDbi - low * LEVEL_DB;
  }

  /** A turn's fractional index among the turns. */
  private place(turnDeg: number): number {
    const { turnsDeg } = this;
    let low = 0;
    for (let high = turnsDeg.length - 1; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (turnsDeg[middle] <= turnDeg) low = middle;
      else high = middle;
    }
    return low + (turnDeg - turnsDeg[low]) / (turnsDeg[low + 1] - turnsDeg[low]);
  }

  private over(place: number, level: number): number {
    const turn = Math.min(place | 0, this.turnsDeg.length - 2);
    const before = this.overDeg[turn * this.levels + level];
    return before + (place - turn) * (this.overDeg[(turn + 1) * this.levels + level] - before);
  }
}
