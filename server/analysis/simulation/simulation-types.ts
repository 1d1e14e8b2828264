import type { Caveat } from "../../../terrain/caveat.js";
import type { Study } from "../../study/schema.js";
import type { SimulationSettings } from "../../study/simulation-schema.js";
import type { Outline } from "../contours/outline.js";
import type { Grid, Raster } from "../raster/grid.js";
import type { Provenance } from "../scene/provenance.js";
import type { Progress } from "../scene/run-options.js";
import type { Ground } from "../scene/surroundings.js";

/** It passes or fails only if the whole interval of the share over the limit does. */
export type SimulationVerdict = "pass" | "fail" | "undecided";

/** Intervals are for 95 % confidence, and cover only the error from the finite number of snapshots. */
export interface ShareOverLimit {
  verdict: SimulationVerdict;
  overLimitPercent: number;
  overLimitIntervalPercent: [number, number];
}

/** A level is null where no station was sending, and so is an end of an interval that the snapshots are too few to give. */
export interface Levels extends ShareOverLimit {
  /** Of the mean power. */
  meanIOverNDb: number | null;
  /** The level exceeded for `exceedPercent` of the snapshots. */
  iOverNDb: number | null;
  iOverNIntervalDb: [number | null, number | null];
  distribution: { exceedPercent: number; iOverNDb: number | null; intervalDb: [number | null, number | null] }[];
}

export interface TerrainZone {
  /** The zone is the cells of the map of sources that are at least this strong; null if it is empty. */
  thresholdDb: number | null;
  areaKm2: number;
  /** With the study's `clip`: its area before that. The figures below are for the whole zone. */
  wholeAreaKm2?: number;
  /** The ground on which sites could stand that the zone takes, and that a circle of the same protection takes. */
  clearedKm2: number;
  circleClearedKm2: number;
  /** With the zone cleared: on new places, new positions of the radar and new snapshots. */
  check: ShareOverLimit;
}

/** What one radar's snapshots show. */
export interface Findings extends Levels {
  name: string;
  /** With the beam held where it suffers most. */
  worstAzimuth: Levels & { azimuthDeg: number; elevationDeg: number };
  /** Clearing all stations within this distance of the radar, its route or its area meets `exceedPercent`. */
  protectionDistanceKm: number;
  protectionDistanceIntervalKm: [number, number | null];
  /** The share over the limit that is left when each distance is cleared. */
  byDistance: { distanceKm: number; overLimitPercent: number; overLimitIntervalPercent: [number, number] }[];
}

/** From the snapshots that have been drawn so far. */
export interface PartialFindings extends Findings {
  snapshots: number;
}

/** A radar's steps, in their order. Only a study with a deployment has a map, and only a zone has a check. */
export type SimulationStep = "paths" | "map" | "search" | "snapshots" | "check-paths" | "check";

export interface SimulationProgress extends Progress {
  step?: SimulationStep;
  partial?: PartialFindings;
}

export interface RadarSimulation extends Findings {
  /** With a deployment: its mean number of sites, and the ground that they can stand on. */
  deployment?: { meanSites: number; areaKm2: number; sharePercent: number; outerTenthPercent?: number };
  /** With a deployment: the cells of its map of sources. */
  raster?: Grid & { cellM: number; noData: number };
  /** With a deployment; null if clearing its ground cannot protect the radar. */
  zone?: TerrainZone | null;
  /** The listed sites, and each one's share of the mean power. */
  sites: { name: string; sharePercent: number }[];
}

export interface SimulationJson extends Provenance {
  name: string;
  /** The gravest of the radars'. */
  verdict: SimulationVerdict;
  criterionDb: number;
  simulation: SimulationSettings;
  /** What every percentage is a share of, as a sentence. */
  shareOf: string;
  radars: RadarSimulation[];
  caveats: Caveat[];
  warnings: string[];
  study: Study;
}

/** What one radar's files are made of, besides its figures. */
export interface RadarMaps {
  ground: Ground;
  sources?: Raster;
  zone?: Outline;
}

export interface Simulation {
  json: SimulationJson;
  maps: RadarMaps[];
}
