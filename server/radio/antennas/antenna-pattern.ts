import { RADIANS_PER_DEGREE, wrapDeg } from "../../../terrain/geodesy.js";
import { clamp } from "../../../terrain/numbers.js";
import type { Antenna } from "./antenna.js";
import { dishPattern } from "./dishes.js";
import { offConeDeg, omniPattern, sectorPattern } from "./f1336.js";
import { m1851Pattern } from "./m1851.js";
import type { Pattern } from "./pattern.js";
import { sampledPattern } from "./sampled-pattern.js";

/** The frequency matters only to a dish with a diameter. */
export function antennaPattern(antenna: Antenna, frequencyGhz: number): Pattern {
  switch (antenna.pattern) {
    // An array has no one pattern, so this is only a bound: its peak gain every way. See pointing/worst-beam.ts.
    case "m2101":
    case "isotropic":
      return { shape: "uniform", peakDbi: antenna.gainDbi };
    case "m1851":
      return m1851Pattern(antenna);
    case "f699":
    case "f1245":
    case "s465":
      return dishPattern(antenna, frequencyGhz);
    case "f1336-omni":
      return omniPattern(antenna);
    case "f1336-sector":
      return sectorPattern(antenna);
    case "file":
      return sampledPattern(antenna);
  }
}

/** The 3 dB widths in azimuth and elevation; 360 where the gain never falls so far. */
export function beamwidthsDeg(pattern: Pattern): [number, number] {
  if (pattern.shape === "uniform") return [360, 360];
  if (pattern.shape === "two-plane") return [pattern.azimuthBeamwidthDeg, pattern.elevationBeamwidthDeg];
  let halfDeg = 0.001;
  while (halfDeg < 180 && pattern.gainDbi(halfDeg) > pattern.peakDbi - 3) halfDeg *= 1.01;
  const widthDeg = Math.min(360, 2 * halfDeg);
  return [pattern.shape === "ring" ? 360 : widthDeg, widthDeg];
}

/**
 * The gain in dBi toward a path's azimuth and elevation, with the beam pointed as given. With `reachDeg`, a pattern of
 * many lobes gives its highest gain up to that many degrees farther from the beam.
 */
export function beamGainDbi(
  pattern: Pattern,
  beamAzimuthDeg: number,
  beamElevationDeg: number,
  azimuthDeg: number,
  elevationDeg: number,
  reachDeg: number = 0,
): number {
  if (pattern.shape === "uniform") return pattern.peakDbi;
  // An omni's tilt is electrical: its beam is a cone, tilted alike at every azimuth.
  if (pattern.shape === "ring") return pattern.gainDbi(offConeDeg(clamp(elevationDeg, -90, 90), beamElevationDeg));

  const turn = Math.abs(wrapDeg(azimuthDeg - beamAzimuthDeg)) * RADIANS_PER_DEGREE;
  const tilt = beamElevationDeg * RADIANS_PER_DEGREE;
  const elevation = elevationDeg * RADIANS_PER_DEGREE;
  const level = Math.cos(elevation) * Math.cos(turn);
  const ahead = level * Math.cos(tilt) + Math.sin(elevation) * Math.sin(tilt);
  if (pattern.shape === "round") return pattern.gainDbi(Math.acos(clamp(ahead, -1, 1)) / RADIANS_PER_DEGREE);

  const aside = Math.cos(elevation) * Math.sin(turn);
  const above = Math.sin(elevation) * Math.cos(tilt) - level * Math.sin(tilt);
  const acrossDeg = Math.atan2(aside, ahead) / RADIANS_PER_DEGREE;
  return pattern.gainDbi(
    acrossDeg,
    Math.asin(clamp(above, -1, 1)) / RADIANS_PER_DEGREE,
    beamElevationDeg,
    reachDeg,
    reachDeg,
  );
}
