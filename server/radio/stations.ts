import type { Caveat } from "../../terrain/caveat.js";
import type { LonLat } from "../../terrain/geodesy.js";
import type { Antenna } from "./antennas/antenna.js";

export type SystemNumber = 1 | 2 | 3 | 4 | 5 | 6;

/** A cell of Table 1: one value, one for each mode, or a range. */
export type Figure = number | number[] | { min?: number; max: number };

/** The rows of Table 1 that describe a radar but do not enter its I/N. */
export interface RadarDescription {
  function?: string;
  platform?: string;
  modulation?: string;
  peakPowerW?: number;
  pulseWidthUs?: Figure;
  riseTimeNs?: Figure;
  fallTimeNs?: Figure;
  pulseRatePps?: Figure;
  maxDutyCycle?: number;
  outputDevice?: string;
  beamShape?: string;
  antennaType?: string;
  polarisation?: string;
  horizontalScanRate?: string;
  horizontalScanType?: string;
  verticalScanRate?: string;
  verticalScanType?: string;
  firstSideLobe?: { gainDbi: number; angleDeg?: number };
  /** The first IF, or the wide mode. It enters I/N only with `wideIfMode`. */
  wideIfBandwidthMhz?: number;
  minimumSignalDbm?: number;
  chirpBandwidthMhz?: Figure;
  emissionBandwidth3DbMhz?: Figure;
  emissionBandwidth20DbMhz?: Figure;
}

export interface ScanLimits {
  /** The whole width, so 80 for ±40°. */
  sectorDeg: number;
  minElevationDeg: number;
  maxElevationDeg: number;
  /** Whether the beam is steered by phase, and so widens away from the middle of its scan. */
  electronic?: boolean;
}

export type Pointing =
  | { mode: "worst" }
  | { mode: "fixed"; azimuthDeg: number; elevationDeg: number }
  /** The gain exceeded for this share of the scan. */
  | { mode: "scan"; percent: number };

/** Where the middle of a radar's sector points as it follows a route, taken from the first point to the last. */
export const FACINGS = ["ahead", "astern", "both-ways", "any"] as const;
export type Facing = (typeof FACINGS)[number];

/** At least two distinct places. Read its altitudes with `routeAltitudesM`: a third coordinate may be unused. */
export type Route = {
  type: "LineString";
  coordinates: number[][];
  /** What was left out, joined or thinned when its file was read. */
  importCaveats?: Caveat[];
};

/** Closed rings of [longitude, latitude], the outer one first. */
export type OperatingArea = { type: "Polygon"; coordinates: number[][][]; importCaveats?: Caveat[] };

/** The IF filter's skirt, outside its 3 dB bandwidth. */
export interface Selectivity {
  slopeDbPerDecade: number;
  maxRejectionDb: number;
}

export interface Radar extends RadarDescription {
  name: string;
  system?: SystemNumber;
  /** Exactly one of `position`, `route` and `operatingArea` is present. */
  position?: LonLat;
  route?: Route;
  operatingArea?: OperatingArea;
  /**
   * At most one of `heightM`, `altitudeM` and `altitudeRangeM` is present, and it wins over a route's third
   * coordinates. With none, the radar flies a route that has an altitude at every point.
   */
  heightM?: number;
  altitudeM?: number;
  /** An operating area's band, [low, high]. */
  altitudeRangeM?: [number, number];
  /** Between a moving radar's sampled positions. */
  spacingKm?: number;
  /** If absent, `facing` sets the heading on a route. Without a route the radar may face any way. */
  headingDeg?: number;
  /** Default "ahead". Without a route, or with `headingDeg` or a fixed beam, only "any" is allowed, and is ignored. */
  facing?: Facing;
  /** The power at the front end that overloads it. */
  overloadThresholdDbm?: number;
  frequencyGhz?: number;
  tuningRangeGhz: [number, number];
  /** Whether it picks channels at random over its tuning range. */
  hopping?: boolean;
  ifBandwidthMhz: number;
  /** Whether the radar has a second mode, with the IF `wideIfBandwidthMhz`. The worse mode then counts. */
  wideIfMode?: boolean;
  noiseFigureDb: number;
  selectivity: Selectivity;
  feederLossDb: number;
  antenna: Antenna;
  scan: ScanLimits;
  pointing: Pointing;
}

/** Power density at an offset either side of the carrier, relative to that in band. */
export interface MaskPoint {
  offsetMhz: number;
  levelDb: number;
}

export interface Transmitter {
  /** Set if the transmitter is itself a radar of Table 1. */
  system?: SystemNumber;
  frequencyGhz: number;
  /** At peak, if pulsed. */
  powerDbm: number;
  bandwidthMhz: number;
  /** Exactly one of `heightM` and `altitudeM` is present. */
  heightM?: number;
  altitudeM?: number;
  /** Only with `heightM`. */
  clutter?: { model: "p2108"; locationPercent: number };
  /** A pulsed transmitter has both a width and a rate. */
  pulseWidthUs?: number;
  pulseRatePps?: number;
  /** Absent or 0 for a pulse without a chirp. */
  chirpBandwidthMhz?: number;
  polarisation: "vertical" | "horizontal";
  antenna: Antenna;
  azimuthDeg?: number;
  /** In place of `azimuthDeg`: the beam is kept at least this far from the radar, in azimuth. */
  offAxisDeg?: number;
  elevationDeg?: number;
  feederLossDb: number;
  polarisationLossDb: number;
  emissionMask?: MaskPoint[];
}

/** Whether a radar or a transmitter is airborne. */
export function flies(station: Pick<Radar | Transmitter, "heightM">): boolean {
  return station.heightM === undefined;
}

/** The altitude at each point of a flying radar's route; undefined on the surface, or without a route. */
export function routeAltitudesM(radar: Radar): number[] | undefined {
  return flies(radar) ? radar.route?.coordinates.map((point) => radar.altitudeM ?? point[2]) : undefined;
}

/** The lowest and the highest altitude at which a radar flies; undefined on the surface. */
export function altitudeSpanM(radar: Radar): [number, number] | undefined {
  if (!flies(radar)) return undefined;
  const altitudesM = radar.altitudeRangeM ?? routeAltitudesM(radar) ?? [radar.altitudeM!];
  return [Math.min(...altitudesM), Math.max(...altitudesM)];
}
