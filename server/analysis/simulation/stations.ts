// The stations of one snapshot, as rows of numbers.
import { exp, ln } from "../../propagation/fast-math.js";
import { scatterCouplingDb } from "../../propagation/p452/losses.js";

/** The fields of a station. Those that `Place` has too mean the same. */
export const Station = {
  /** I/N as ratios, for a radar gain of 0 dBi. Until the path is applied, they are its two losses in dB. */
  steady: 0,
  scatter: 1,
  /** From `Emitter.draw`: I/N as a ratio before the path, and the mean gain of the sectors that are on. */
  emission: 2,
  txGain: 3,
  /** Its I/N through the floor of the radar's pattern, which is all that most stations meet. */
  atFloor: 4,
  azimuthDeg: 5,
  elevationDeg: 6,
  distanceKm: 7,
  cell: 8,
  network: 9,
  txElevationDeg: 10,
  backAzimuthDeg: 11,
  pathKm: 12,
  onLand: 13,
  txGainDbi: 14,
} as const;
export const STATION_LENGTH = 15;

export const NEPERS_PER_DB = Math.LN10 / 10;

/** The I/N of the station that starts at `at`, through a gain of the radar. P.452-18 eq. (64), as powers. */
export function powerOf(stations: Float64Array, at: number, rxGain: number): number {
  const steady = stations[at + Station.steady];
  if (stations[at + Station.scatter] === 0) return rxGain * steady;
  const couplingDb = scatterCouplingDb(ln(rxGain * stations[at + Station.txGain]) / NEPERS_PER_DB);
  const scatter = stations[at + Station.scatter] * exp(-NEPERS_PER_DB * couplingDb);
  return rxGain * Math.sqrt(steady * steady + scatter * scatter);
}
