import { RADIANS_PER_DEGREE, wrapDeg } from "../../../terrain/geodesy.js";
import { exp } from "../../propagation/fast-math.js";
import { beamGainDbi } from "../../radio/antennas/antenna-pattern.js";
import type { Pattern } from "../../radio/antennas/pattern.js";
import { radarPattern } from "../../radio/pointing/radar-gain.js";
import { WIDEST_STEERING_DEG } from "../../radio/pointing/scan-gain.js";
import type { Radar } from "../../radio/stations.js";
import { Beam, nearestPointing, type Pointing, sweepOf } from "../aggregate/beam.js";
import type { RadarState } from "../motion/radar-state.js";
import { turnsWithRoute } from "../motion/state-gain.js";
import type { Stream } from "./random.js";
import { NEPERS_PER_DB, powerOf, Station, STATION_LENGTH } from "./stations.js";

/** For paths no steeper than this, the turn alone can show that the gain is the pattern's floor. */
export const SHALLOW_DEG = 20;

/** Where the middle of the radar's sector points in one snapshot; undefined if that may be any way. */
export function drawHeadingDeg(radar: Radar, { course }: RadarState, stream: Stream): number | undefined {
  const backward = stream.chance(50);
  if (course === undefined || !turnsWithRoute(radar)) return radar.headingDeg;
  return course.headingDeg + (radar.facing === "both-ways" && backward ? 180 : 0);
}

/** A radar's beam at one moment of its scan. */
export class ScanningBeam {
  readonly pattern: Pattern;
  /** Whether most paths get the floor's gain, and so cost little. */
  readonly isQuick: boolean;
  /** That gain, as a ratio; NaN if there is none. */
  readonly floor: number = NaN;
  private azimuthDeg: number = 0;
  private elevationDeg: number = 0;
  /** A phased array's lobes widen as 1/cos of the steering angle. These are the cosines. */
  private acrossScale: number = 1;
  private upScale: number = 1;
  private readonly floorTurnDeg: number = 180;

  constructor(private readonly radar: Radar) {
    const beam = new Beam(radar);
    this.pattern = radar.pointing.mode === "fixed" ? radarPattern(radar) : beam.pattern;
    const { pattern } = this;
    if (
      radar.antenna.pattern === "m1851" &&
      pattern.shape === "two-plane" &&
      pattern.smooth &&
      beam.farDbi === pattern.floorDbi
    ) {
      const [acrossDeg, upDeg] = [beam.reachDeg(0, beam.farDbi), beam.reachDeg(1, beam.farDbi)];
      this.floorTurnDeg = beam.turnReachDeg(acrossDeg, upDeg, SHALLOW_DEG);
      this.floor = exp(NEPERS_PER_DB * pattern.floorDbi);
    }
    if (pattern.shape === "uniform") [this.floorTurnDeg, this.floor] = [0, exp(NEPERS_PER_DB * pattern.peakDbi)];
    this.isQuick = this.floorTurnDeg < 45;
  }

  /** Points the beam at random: evenly over the azimuths and the elevations of its scan. */
  draw(headingDeg: number | undefined, stream: Stream): void {
    const { pointing, scan } = this.radar;
    const [anyWayDeg, across, up] = [360 * stream.next(), stream.next(), stream.next()];
    if (pointing.mode === "fixed") return this.point(pointing, 0);
    const offDeg = (across - 0.5) * scan.sectorDeg;
    const elevationDeg = scan.minElevationDeg + up * (scan.maxElevationDeg - scan.minElevationDeg);
    this.point({ azimuthDeg: (headingDeg ?? anyWayDeg) + offDeg, elevationDeg }, offDeg);
  }

  /** Points the beam as near to `wanted` as its scan allows. */
  hold(headingDeg: number | undefined, wanted: Pointing): void {
    const course = headingDeg === undefined ? undefined : { alongKm: 0, headingDeg, turnDeg: 0, astern: false };
    const at = nearestPointing(sweepOf(this.radar, course), wanted.azimuthDeg, wanted.elevationDeg);
    this.point(at, headingDeg === undefined ? 0 : wrapDeg(at.azimuthDeg - headingDeg));
  }

  private point({ azimuthDeg, elevationDeg }: Pointing, offCentreDeg: number): void {
    const { pointing, scan } = this.radar;
    const widens = scan.electronic === true && pointing.mode !== "fixed";
    const scaleAt = (offDeg: number): number =>
      widens ? Math.cos(Math.min(WIDEST_STEERING_DEG, Math.abs(offDeg)) * RADIANS_PER_DEGREE) : 1;
    this.azimuthDeg = azimuthDeg;
    this.elevationDeg = elevationDeg;
    this.acrossScale = scaleAt(offCentreDeg);
    this.upScale = scaleAt(elevationDeg - (scan.minElevationDeg + scan.maxElevationDeg) / 2);
  }

  /** The arc of azimuth outside which every shallow path gets the floor's gain; undefined if there is none. */
  arcDeg(): [number, number] | undefined {
    if (!this.isQuick || Math.abs(this.elevationDeg) > SHALLOW_DEG) return undefined;
    const halfDeg = this.floorTurnDeg / this.acrossScale;
    return [this.azimuthDeg - halfDeg, this.azimuthDeg + halfDeg];
  }

  /** Writes the I/N of each of the first `count` stations through the beam as it now points, and returns their sum. */
  receive(stations: Float64Array, count: number, powers: Float64Array): number {
    const { azimuthDeg, elevationDeg, acrossScale, upScale, floorTurnDeg } = this;
    let sum = 0;
    for (let i = 0, at = 0; i < count; i++, at += STATION_LENGTH) {
      const turnDeg = Math.abs(wrapDeg(stations[at + Station.azimuthDeg] - azimuthDeg)) * acrossScale;
      const pathDeg = elevationDeg + (stations[at + Station.elevationDeg] - elevationDeg) * upScale;
      if (turnDeg > floorTurnDeg && Math.abs(pathDeg) <= SHALLOW_DEG) powers[i] = stations[at + Station.atFloor];
      else {
        const gainDbi = beamGainDbi(this.pattern, 0, elevationDeg, turnDeg, pathDeg);
        powers[i] = powerOf(stations, at, exp(NEPERS_PER_DB * gainDbi));
      }
      sum += powers[i];
    }
    if (Number.isNaN(sum)) throw new Error("a snapshot's sum is not a number");
    return sum;
  }
}
