import { compassDeg, RADIANS_PER_DEGREE, wrapDeg } from "../../../terrain/geodesy.js";
import { clamp, firstIndexWhere } from "../../../terrain/numbers.js";
import { beamGainDbi, beamwidthsDeg } from "../../radio/antennas/antenna-pattern.js";
import type { GainAlong } from "../../radio/antennas/gain.js";
import { steerable } from "../../radio/antennas/highest-gain.js";
import type { Pattern } from "../../radio/antennas/pattern.js";
import { radarPattern } from "../../radio/pointing/radar-gain.js";
import { steeredGain } from "../../radio/pointing/steered-gain.js";
import type { Radar } from "../../radio/stations.js";
import type { RadarState } from "../motion/radar-state.js";
import { ApertureTable } from "./aperture-table.js";

export interface Pointing {
  azimuthDeg: number;
  elevationDeg: number;
}

/** The pointings that a beam can take. Azimuths run on past 360°. */
export interface Sweep {
  fromDeg: number;
  spanDeg: number;
  lowDeg: number;
  highDeg: number;
}

export function sweepOf({ pointing, scan, headingDeg }: Radar, course?: RadarState["course"]): Sweep {
  if (pointing.mode === "fixed") {
    const { azimuthDeg, elevationDeg } = pointing;
    return { fromDeg: compassDeg(azimuthDeg), spanDeg: 0, lowDeg: elevationDeg, highDeg: elevationDeg };
  }
  const facing = headingDeg === undefined ? (course ?? { headingDeg: 0, turnDeg: 180 }) : { headingDeg, turnDeg: 0 };
  const spanDeg = Math.min(360, scan.sectorDeg + 2 * facing.turnDeg);
  const fromDeg = spanDeg === 360 ? 0 : compassDeg(facing.headingDeg - spanDeg / 2);
  return { fromDeg, spanDeg, lowDeg: scan.minElevationDeg, highDeg: scan.maxElevationDeg };
}

/** The pointing within a sweep that is nearest to a direction in each axis. */
export function nearestPointing(sweep: Sweep, azimuthDeg: number, elevationDeg: number): Pointing {
  const halfDeg = sweep.spanDeg / 2;
  const middleDeg = sweep.fromDeg + halfDeg;
  return {
    azimuthDeg: middleDeg + clamp(wrapDeg(azimuthDeg - middleDeg), -halfDeg, halfDeg),
    elevationDeg: clamp(elevationDeg, sweep.lowDeg, sweep.highDeg),
  };
}

/** The highest gain at or beyond each of some angles off the axis, in one plane. */
interface Envelope {
  anglesDeg: number[];
  gainsDbi: number[];
}

/** A radar's pattern, and its reach: the angle off the axis within which a signal can still matter. */
export class Beam {
  readonly pattern: Pattern;
  /** In azimuth and elevation: the 3 dB widths, or less for a pattern with finer detail. */
  readonly grainDeg: [number, number];
  /** The gain that stands for every direction beyond a signal's reach. */
  readonly farDbi: number;
  /** For a pattern that can have one. */
  readonly table?: ApertureTable;
  /** The highest gain toward a direction, at any tilt, with the beam at azimuth 0. */
  readonly atAnyTilt: GainAlong;
  private readonly steepestSine: number;
  private readonly envelopes?: [Envelope, Envelope];

  constructor(radar: Radar) {
    const { spanDeg, lowDeg, highDeg } = sweepOf(radar);
    const steered = spanDeg > 0 || lowDeg < highDeg;
    const pattern = (this.pattern = steered ? steerable(radarPattern(radar)) : radarPattern(radar));
    const detail = pattern.shape === "two-plane" && !pattern.smooth ? 3 : 1;
    const [acrossDeg, upDeg] = beamwidthsDeg(pattern).map((widthDeg) => Math.min(20, widthDeg / detail));
    this.grainDeg = [acrossDeg, upDeg];
    this.steepestSine = Math.sin(Math.max(-lowDeg, highDeg) * RADIANS_PER_DEGREE);
    this.atAnyTilt = steeredGain(pattern, 0, { sectorDeg: 0, minElevationDeg: lowDeg, maxElevationDeg: highDeg });
    if (radar.antenna.pattern === "m1851" && pattern.shape === "two-plane" && pattern.smooth)
      this.table = new ApertureTable(pattern);
    const tilted = radar.antenna.pattern === "m1851" && radar.antenna.cosecantSquaredEndDeg !== undefined;
    if (!steered || pattern.shape === "uniform" || pattern.shape === "ring") {
      this.farDbi = pattern.shape === "uniform" ? pattern.peakDbi : -Infinity;
      return;
    }
    const gain = (across: number, up: number): number =>
      pattern.shape === "round" ? pattern.gainDbi(Math.max(across, up)) : pattern.gainDbi(across, up, lowDeg, 180, 180);
    this.envelopes = [
      envelopeOf(acrossDeg, 180, gain),
      envelopeOf(upDeg, 90, (up, across) => (tilted ? pattern.peakDbi : gain(2 * across, up))),
    ];
    this.farDbi = Math.min(...this.envelopes.map(({ gainsDbi }) => gainsDbi.at(-1)!));
  }

  /** The angle off the axis, across (plane 0) or up (plane 1), beyond which the gain is at most `gainDbi`. */
  reachDeg(plane: 0 | 1, gainDbi: number): number {
    if (this.envelopes === undefined) return 180;
    const { anglesDeg, gainsDbi } = this.envelopes[plane];
    return anglesDeg[firstIndexWhere(0, gainsDbi.length, (i) => gainsDbi[i] <= gainDbi)] ?? 180;
  }

  /** How far in azimuth the beam may turn from a path, at any tilt, and keep it within `acrossDeg` and `upDeg`. */
  turnReachDeg(acrossDeg: number, upDeg: number, elevationDeg: number): number {
    if (acrossDeg >= 90) return 180;
    const [across, up, elevation] = [acrossDeg, Math.min(90, upDeg), elevationDeg].map((d) => d * RADIANS_PER_DEGREE);
    // A steep beam can also meet a steep path by facing away from it.
    const fromBehind = Math.abs(Math.sin(elevation)) * this.steepestSine > Math.cos(across) * Math.cos(up);
    const sine = Math.sin(across) / Math.cos(elevation);
    return fromBehind || !(sine >= 0 && sine < 1) ? 180 : Math.asin(sine) / RADIANS_PER_DEGREE;
  }

  /** The gain toward the part of a patch of directions that is nearest to the beam. */
  gainDbi(at: Pointing, azimuthDeg: number, elevationDeg: number, sideDeg: number, upDeg: number): number {
    const turnDeg = Math.max(0, Math.abs(wrapDeg(azimuthDeg - at.azimuthDeg)) - sideDeg);
    let nearestDeg = at.elevationDeg;
    if (upDeg > 0 && this.pattern.shape !== "ring") {
      const rise = Math.tan(at.elevationDeg * RADIANS_PER_DEGREE) * Math.cos(turnDeg * RADIANS_PER_DEGREE);
      nearestDeg = Math.atan(rise) / RADIANS_PER_DEGREE;
    }
    const pathDeg = clamp(nearestDeg, elevationDeg - upDeg, elevationDeg + upDeg);
    return beamGainDbi(this.pattern, 0, at.elevationDeg, turnDeg, pathDeg);
  }
}

function envelopeOf(grainDeg: number, endDeg: number, gain: (angleDeg: number, otherDeg: number) => number): Envelope {
  const anglesDeg = [0];
  for (let angleDeg = grainDeg / 8; angleDeg < endDeg; angleDeg *= 1.05) anglesDeg.push(angleDeg);
  anglesDeg.push(endDeg);
  const gainsDbi = anglesDeg.map((angleDeg) => Math.max(...[0, 5, 20, 45, 90].map((other) => gain(angleDeg, other))));
  for (let i = gainsDbi.length - 2; i >= 0; i--) gainsDbi[i] = Math.max(gainsDbi[i], gainsDbi[i + 1]);
  return { anglesDeg, gainsDbi };
}
