import { RADIANS_PER_DEGREE, type Track } from "../../../terrain/geodesy.js";
import { scatterCouplingDb, totalLossDb } from "../../propagation/p452/losses.js";
import type { GainAlong } from "../../radio/gain.js";
import { dipDeg, type Stance } from "../stances/stance.js";
import { azimuthSpreadsDeg, type Fan, sampleCount } from "./fan.js";
import { LOSS, RADAR_ELEVATION, SAMPLE_SIZE, SCATTER, SIGHT, TX_ELEVATION } from "./ray-losses.js";

/** Troposcatter this much weaker than the rest adds under a millionth of a decibel. */
const NEGLIGIBLE_SCATTER_DB = 35;

/** What a lower path's stronger multipath may add, for an aircraft that sinks by its whole altitude. */
const SINKING_ALLOWANCE_DB = 3;

/** The highest gain over the directions that one sample stands for: halfway to its neighbours on the ray. */
function gainAround(gain: GainAlong, azimuthDeg: number, spreadDeg: number, lowDeg: number, highDeg: number): number {
  return gain(azimuthDeg, (lowDeg + highDeg) / 2, spreadDeg, (highDeg - lowDeg) / 2);
}

/** Adds the antennas to a ray's losses. The arrays hold the last ray's samples, from index 0. */
export class RayCoupling {
  /** Gt + Gr − L. */
  readonly coupling: Float32Array;
  /** Gr − L: the same for each decibel of EIRP toward the radar. */
  readonly reception: Float32Array;
  readonly sight: Float32Array;
  /** The point of the track in the middle of each sample of the fan. */
  readonly middles: Float64Array;
  private readonly spreadsDeg: Float64Array;

  /** `txGain` is a number where the transmitter's gain is the same on every path. */
  constructor(
    private readonly fan: Fan,
    private readonly stance: Stance,
    private readonly radarGain: GainAlong,
    private readonly txGain: GainAlong | number,
  ) {
    const samples = sampleCount(fan, fan.points);
    this.coupling = new Float32Array(samples);
    this.reception = new Float32Array(samples);
    this.sight = new Float32Array(samples);
    this.spreadsDeg = azimuthSpreadsDeg(fan);
    this.middles = Float64Array.from({ length: samples }, (_, sample) =>
      sample === 0 ? 0 : ((sample - 1) * fan.stride + 1 + Math.min(sample * fan.stride, fan.points - 1)) / 2,
    );
  }

  /** Takes `count` samples, from the fan's sample `first`, at `offset` in `losses`. */
  compute(track: Track, azimuthDeg: number, first: number, count: number, losses: Float32Array, offset: number): void {
    const { radarGain, txGain, spreadsDeg, coupling, reception, sight } = this;
    const { sinkM, levelM } = this.stance;
    let radarDbi = NaN;
    let lastLowDeg = NaN;
    let lastHighDeg = NaN;
    let lastSpreadDeg = NaN;
    for (let k = 0, at = offset; k < count; k++, at += SAMPLE_SIZE) {
      const before = k > 0 ? at - SAMPLE_SIZE : at;
      const after = k < count - 1 ? at + SAMPLE_SIZE : at;
      const spreadDeg = spreadsDeg[first + k];
      let sunkDeg = 0;
      let nearerDb = 0;
      if (sinkM > 0) {
        const elevationDeg = losses[at + TX_ELEVATION];
        sunkDeg = dipDeg(elevationDeg, this.middles[first + k] * this.fan.stepKm, sinkM);
        nearerDb = shorteningDb(elevationDeg, sunkDeg) + (SINKING_ALLOWANCE_DB * sinkM) / Math.max(sinkM, levelM);
      }

      const lowDeg = lowest(losses, before, at, after, RADAR_ELEVATION);
      const highDeg = highest(losses, before, at, after, RADAR_ELEVATION) + sunkDeg;
      // Behind the radar's horizon its angles do not change, and that is most of a ray.
      if (lowDeg !== lastLowDeg || highDeg !== lastHighDeg || spreadDeg !== lastSpreadDeg) {
        radarDbi = gainAround(radarGain, azimuthDeg, spreadDeg, lowDeg, highDeg);
        lastLowDeg = lowDeg;
        lastHighDeg = highDeg;
        lastSpreadDeg = spreadDeg;
      }
      const txDbi =
        typeof txGain === "number"
          ? txGain
          : gainAround(
              txGain,
              track.backAzimuthsDeg[Math.floor(this.middles[first + k])],
              spreadDeg,
              lowest(losses, before, at, after, TX_ELEVATION) - sunkDeg,
              highest(losses, before, at, after, TX_ELEVATION),
            );

      let lossDb = losses[at + LOSS];
      const scatterDb = losses[at + SCATTER];
      if (scatterDb < lossDb + NEGLIGIBLE_SCATTER_DB) {
        lossDb = totalLossDb(lossDb, scatterDb + scatterCouplingDb(radarDbi + txDbi));
      }
      const receptionDb = radarDbi - lossDb + nearerDb;
      // A NaN would lose every comparison, and leave a hole that reads as safe ground.
      if (!Number.isFinite(receptionDb + txDbi)) throw new Error(`no finite loss on the ray at ${azimuthDeg}°`);
      reception[k] = receptionDb;
      coupling[k] = receptionDb + txDbi;
      sight[k] = losses[at + SIGHT];
    }
  }
}

function lowest(losses: Float32Array, before: number, at: number, after: number, field: number): number {
  const here = losses[at + field];
  const neighbour = losses[before + field] < losses[after + field] ? losses[before + field] : losses[after + field];
  return neighbour < here ? (here + neighbour) / 2 : here;
}

function highest(losses: Float32Array, before: number, at: number, after: number, field: number): number {
  const here = losses[at + field];
  const neighbour = losses[before + field] > losses[after + field] ? losses[before + field] : losses[after + field];
  return neighbour > here ? (here + neighbour) / 2 : here;
}

/** What free space gives back as a slant path flattens over the same ground distance. */
function shorteningDb(elevationDeg: number, sunkDeg: number): number {
  if (elevationDeg <= 0) return 0;
  const flattestDeg = Math.max(0, elevationDeg - sunkDeg);
  return 20 * Math.log10(Math.cos(flattestDeg * RADIANS_PER_DEGREE) / Math.cos(elevationDeg * RADIANS_PER_DEGREE));
}
