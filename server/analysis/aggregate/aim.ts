import { RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import type { Beam, Pointing } from "./beam.js";
import type { Signal } from "./signals.js";

/** A beam at one pointing, for the powers of many signals. One object is reused through `turnTo`. */
export class Aim implements Pointing {
  azimuthDeg: number = NaN;
  elevationDeg: number = NaN;
  private east: number = NaN;
  private north: number = NaN;
  private flat: number = NaN;
  private steep: number = NaN;

  constructor(private readonly beam: Beam) {}

  turnTo(azimuthDeg: number, elevationDeg: number): this {
    if (azimuthDeg !== this.azimuthDeg) {
      this.azimuthDeg = azimuthDeg;
      this.east = Math.sin(azimuthDeg * RADIANS_PER_DEGREE);
      this.north = Math.cos(azimuthDeg * RADIANS_PER_DEGREE);
    }
    if (elevationDeg !== this.elevationDeg) {
      this.elevationDeg = elevationDeg;
      this.flat = Math.cos(elevationDeg * RADIANS_PER_DEGREE);
      this.steep = Math.sin(elevationDeg * RADIANS_PER_DEGREE);
    }
    return this;
  }

  /** Whether a signal is within the angles that its `limitReach` set. */
  reaches(signal: Signal): boolean {
    const level = signal.east * this.east + signal.north * this.north;
    if (Math.abs(signal.rise * this.flat - level * this.steep) > signal.upSine + 1e-9) return false;
    const aside = Math.abs(signal.east * this.north - signal.north * this.east);
    return (
      signal.acrossTangent === Infinity ||
      aside <= signal.acrossTangent * (level * this.flat + signal.rise * this.steep)
    );
  }

  /** The tilt, at this azimuth, that lays the beam's horizontal plane through a signal. It may be beyond ±90°. */
  ridgeDeg(signal: Signal): number {
    return Math.atan2(signal.rise, signal.east * this.east + signal.north * this.north) / RADIANS_PER_DEGREE;
  }

  /** A signal's power over that through the far side lobes. */
  nearPower(signal: Signal): number {
    const { beam } = this;
    if (beam.table !== undefined && signal.sideDeg + signal.upDeg === 0) {
      // The geometry of `beamGainDbi`, with the sines and cosines computed in advance.
      const level = signal.east * this.east + signal.north * this.north;
      const aside = Math.abs(signal.east * this.north - signal.north * this.east);
      const above = Math.abs(signal.rise * this.flat - level * this.steep);
      const gain = beam.table.gain(aside / (level * this.flat + signal.rise * this.steep), above);
      if (gain >= 0) return Math.max(0, signal.powerWith(gain) - signal.far);
    }
    const gainDbi = beam.gainDbi(this, signal.azimuthDeg, signal.elevationDeg, signal.sideDeg, signal.upDeg);
    return Math.max(0, signal.power(gainDbi) - signal.far);
  }
}
