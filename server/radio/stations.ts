import type { LonLat } from "../../terrain/geodesy.js";
import type { Antenna } from "./antenna.js";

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
  /** The first IF, or the wide mode. */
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
}

export type Pointing = { mode: "worst" } | { mode: "fixed"; azimuthDeg: number; elevationDeg: number };

/** The IF filter's skirt, outside its 3 dB bandwidth. */
export interface Selectivity {
  slopeDbPerDecade: number;
  maxRejectionDb: number;
}

export interface Radar extends RadarDescription {
  name: string;
  system?: SystemNumber;
  position: LonLat;
  /** Exactly one of `heightM` and `altitudeM` is present. */
  heightM?: number;
  altitudeM?: number;
  headingDeg?: number;
  frequencyGhz?: number;
  tuningRangeGhz: [number, number];
  ifBandwidthMhz: number;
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
  frequencyGhz: number;
  powerDbm: number;
  bandwidthMhz: number;
  heightM: number;
  polarisation: "vertical" | "horizontal";
  antenna: Antenna;
  azimuthDeg?: number;
  elevationDeg?: number;
  feederLossDb: number;
  polarisationLossDb: number;
  emissionMask?: MaskPoint[];
}
