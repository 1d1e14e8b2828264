import { compassDeg, RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import { exp, log10 } from "../../propagation/fast-math.js";
import { scatterCouplingDb } from "../../propagation/p452/losses.js";
import type { RadarState } from "../motion/radar-state.js";
import type { Beam } from "./beam.js";
import { decibelsOf, ratioOf } from "./decibels.js";

export const SIGHTING_KEYS = [
  "azimuthsDeg",
  "elevationsDeg",
  // Half-widths of the patch of directions, for a radar that moves.
  "sidesDeg",
  "upsDeg",
  "txGainsDbi",
  // With the radar pointed at its worst for that site.
  "rxGainsDbi",
  // The two losses of a `TracedPath`, each with clutter added. The first is infinite for a site out of range.
  "steadyLossesDb",
  "scatterLossesDb",
] as const;

/** Every site as the radar sees it from one position. */
export type Sightings = { radarState: RadarState; altitudeM: number } & Record<
  (typeof SIGHTING_KEYS)[number],
  Float64Array | Float32Array
>;

/** One site's power at the radar, as a ratio, for any gain of the radar. */
export class Signal {
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
  readonly sideDeg: number;
  readonly upDeg: number;
  /** The power at this site's worst pointing, and through the far side lobes. */
  readonly most: number;
  readonly far: number;
  /** A unit vector toward the site. */
  readonly east: number;
  readonly north: number;
  readonly rise: number;
  /** How far off the beam's axis the signal still matters: the tangent of the angle across, and the sine of that up. */
  acrossTangent: number = Infinity;
  upSine: number = 1;
  private readonly txGainDbi: number;
  /** Caps the gain for a moving radar: its patch of directions may offer more than the traced position has. */
  private readonly topRxGainDbi: number;
  private readonly steady: number;
  private readonly scattered: number;

  /** `levelDb` is the site's level before antenna gains and path loss. */
  constructor(
    sightings: Sightings,
    readonly site: number,
    readonly channel: number,
    levelDb: number,
    farDbi: number,
  ) {
    this.azimuthDeg = compassDeg(sightings.azimuthsDeg[site]);
    this.elevationDeg = sightings.elevationsDeg[site];
    this.sideDeg = sightings.sidesDeg[site];
    this.upDeg = sightings.upsDeg[site];
    this.txGainDbi = sightings.txGainsDbi[site];
    this.topRxGainDbi = this.sideDeg + this.upDeg > 0 ? sightings.rxGainsDbi[site] : Infinity;
    this.steady = ratioOf(levelDb + this.txGainDbi - sightings.steadyLossesDb[site]);
    const scattered = ratioOf(levelDb + this.txGainDbi - sightings.scatterLossesDb[site]);
    this.scattered = scattered < 1e-4 * this.steady ? 0 : scattered;
    this.most = this.power(sightings.rxGainsDbi[site]);
    this.far = this.power(farDbi);
    const level = Math.cos(this.elevationDeg * RADIANS_PER_DEGREE);
    this.east = level * Math.sin(this.azimuthDeg * RADIANS_PER_DEGREE);
    this.north = level * Math.cos(this.azimuthDeg * RADIANS_PER_DEGREE);
    this.rise = Math.sin(this.elevationDeg * RADIANS_PER_DEGREE);
  }

  /** P.452-18 eq. (64), as powers. */
  power(offeredDbi: number): number {
    const rxGainDbi = Math.min(offeredDbi, this.topRxGainDbi);
    const gain = exp(rxGainDbi * (Math.LN10 / 10));
    if (this.scattered === 0) return gain * this.steady;
    const coupled = this.scattered * exp(scatterCouplingDb(this.txGainDbi + rxGainDbi) * (-Math.LN10 / 10));
    return gain * Math.sqrt(this.steady * this.steady + coupled * coupled);
  }

  /** `power`, for a gain as a ratio. Only for a signal from one direction. */
  powerWith(gain: number): number {
    return this.scattered === 0 ? gain * this.steady : this.power(10 * log10(gain));
  }

  /** Sets the angles beyond which the power is within `slight` of `far`. Returns that reach in azimuth, in degrees. */
  limitReach(beam: Beam, slight: number): number {
    const faintDbi = decibelsOf(ratioOf(beam.farDbi) + slight / (this.steady + this.scattered));
    // The main lobe is always kept, for the plot against azimuth.
    const gainDbi = Math.min(faintDbi, Math.max(beam.farDbi, beam.pattern.peakDbi - 20));
    const [acrossDeg, upDeg] = [beam.reachDeg(0, gainDbi), beam.reachDeg(1, gainDbi)];
    const spreadDeg = this.sideDeg + this.upDeg;
    const upReach = Math.min(90, upDeg + spreadDeg) * RADIANS_PER_DEGREE;
    const acrossReachDeg = acrossDeg + spreadDeg / Math.cos(upReach);
    this.upSine = Math.sin(upReach);
    this.acrossTangent = acrossReachDeg < 90 ? Math.tan(acrossReachDeg * RADIANS_PER_DEGREE) : Infinity;
    return this.sideDeg + beam.turnReachDeg(acrossDeg, upDeg, Math.min(90, Math.abs(this.elevationDeg) + this.upDeg));
  }
}
