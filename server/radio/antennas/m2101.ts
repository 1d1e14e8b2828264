// The IMT array of ITU-R M.2101, with vertical sub-arrays. Gains here are ratios, since the array has true nulls.
import { RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import { clamp } from "../../../terrain/numbers.js";
import type { ArrayAntenna } from "./antenna.js";

/** A unit vector in the panel's frame: out of its face, along its rows, and up its columns. */
export type PanelDirection = [x: number, y: number, z: number];

/** `turnDeg` is the azimuth from the panel's own, and `panelElevationDeg` is negative for a panel tilted down. */
export function inPanelFrame(turnDeg: number, elevationDeg: number, panelElevationDeg: number): PanelDirection {
  const [turn, elevation, tilt] = [turnDeg, elevationDeg, -panelElevationDeg].map((deg) => deg * RADIANS_PER_DEGREE);
  const level = Math.cos(elevation) * Math.cos(turn);
  return [
    level * Math.cos(tilt) - Math.sin(elevation) * Math.sin(tilt),
    Math.cos(elevation) * Math.sin(turn),
    Math.sin(elevation) * Math.cos(tilt) + level * Math.sin(tilt),
  ];
}

/** The gain of a line of `count` radiators, each `cycles` out of phase with the last: M.2101's sum in closed form. */
export function lineFactor(count: number, cycles: number): number {
  const sine = Math.sin(Math.PI * cycles);
  return Math.abs(sine) < 1e-9 ? count : Math.sin(count * Math.PI * cycles) ** 2 / (count * sine * sine);
}

export function elementGain(antenna: ArrayAntenna, acrossDeg: number, upDeg: number): number {
  const { elementGainDbi, azimuthBeamwidthDeg, elevationBeamwidthDeg, frontToBackDb } = antenna;
  const downDb = 12 * (acrossDeg / azimuthBeamwidthDeg) ** 2 + 12 * (upDeg / elevationBeamwidthDeg) ** 2;
  return 10 ** ((elementGainDbi - Math.min(downDb, frontToBackDb)) / 10);
}

/** The phase from one element of a sub-array to the next, toward a direction with this `z`. */
export function subArrayCycles({ subArraySpacingWavelengths, subArrayDowntiltDeg }: ArrayAntenna, z: number): number {
  return subArraySpacingWavelengths * (z + Math.sin(subArrayDowntiltDeg * RADIANS_PER_DEGREE));
}

/** The three factors of the gain along a path. */
export interface ArrayFactors {
  element: number;
  subArray: number;
  array: number;
}

export function arrayFactors(antenna: ArrayAntenna, [x, y, z]: PanelDirection, beam: PanelDirection): ArrayFactors {
  const upDeg = Math.asin(clamp(z, -1, 1)) / RADIANS_PER_DEGREE;
  return {
    element: elementGain(antenna, Math.atan2(y, x) / RADIANS_PER_DEGREE, upDeg),
    subArray: lineFactor(antenna.subArrayRows, subArrayCycles(antenna, z)),
    array:
      lineFactor(antenna.rows, antenna.rowSpacingWavelengths * (z - beam[2])) *
      lineFactor(antenna.columns, antenna.columnSpacingWavelengths * (y - beam[1])),
  };
}

/** The gain for power outside the station's own channel, which the array forms into a beam only in part. */
export function leakageGain(antenna: ArrayAntenna, element: number, subArray: number, array: number): number {
  const { leakagePattern, leakageCorrelation } = antenna;
  const unsteered = leakagePattern === "element" ? 1 : subArray;
  return element * ((1 - leakageCorrelation) * unsteered + leakageCorrelation * subArray * array);
}

/** What the array adds to one element's gain at its peak. */
export function arraySizeDb(size: Pick<ArrayAntenna, "rows" | "columns" | "subArrayRows">): number {
  return 10 * Math.log10(size.rows * size.columns * size.subArrayRows);
}
