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
  readonly azimuthDeg: number = NaN;
  readonly elevationDeg: number = NaN;
  readonly sideDeg: number = NaN;
  readonly upDeg: number = NaN;
  /** The power at this site's worst pointing, and through the far side lobes. */
  readonly most: number = NaN;
  readonly far: number = NaN;
  /** A unit vector toward the site. */
  readonly east: number = NaN;
  readonly north: number = NaN;
  readonly rise: number = NaN;
  /** How far off the beam's axis the signal still matters: the tangent of the angle across, and the sine of that up. */
  acrossTangent: number = Infinity;
  upSine: number = 1;
  private readonly txGainDbi: number = NaN;
  /** Caps the gain for a moving radar: its patch of directions may offer more than the traced position has. */
  private readonly topRxGainDbi: number = NaN;
  private readonly steady: number = NaN;
  private readonly scattered: number = NaN;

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

  /** The tilts from which a beam that is turned up to `turnDeg` from it has it within `upSine`. */
  tiltsInReachDeg(turnDeg: number): [number, number] {
    // Its component in the beam's vertical plane is shortest, and steepest, at the widest turn.
    const level = Math.hypot(this.east, this.north) * Math.cos(turnDeg * RADIANS_PER_DEGREE);
    const sine = (this.upSine + 1e-8) / Math.hypot(level, this.rise);
    const ridgeDeg = Math.atan2(this.rise, level) / RADIANS_PER_DEGREE;
    const reachDeg = Math.asin(sine) / RADIANS_PER_DEGREE;
    if (!(turnDeg < 90 && Math.abs(ridgeDeg) + reachDeg < 90)) return [-Infinity, Infinity];
    return [Math.min(ridgeDeg, this.elevationDeg) - reachDeg, Math.max(ridgeDeg, this.elevationDeg) + reachDeg];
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
