/**
 * An antenna's gain in dBi for a path that leaves it in this direction (true azimuth, not limited to 0–360). The
 * spreads are the half-widths of a patch of directions, and the result is the highest gain over that patch, so that a
 * narrow beam never falls between rays. With both spreads 0 the result is the exact gain.
 */
export type GainAlong = (
  azimuthDeg: number,
  elevationDeg: number,
  azimuthSpreadDeg: number,
  elevationSpreadDeg: number,
) => number;
