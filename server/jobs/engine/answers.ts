// The JSON that the engine's threads answer with. Clients take these types from http/api-types.ts.

import type { Caveat } from "../../../terrain/caveat.js";
import type { TerrainDescription } from "../../../terrain/describe.js";
import type { Bounds } from "../../../terrain/geodesy.js";
import type { TerrainSource } from "../../../terrain/source.js";
import type { PathReport } from "../../analysis/path/paths.js";
import type { Progress } from "../../analysis/scene/run-options.js";
import type { BudgetLine } from "../../export/budget-lines.js";
import type { ListReport } from "../../export/list-report.js";
import type { ZonesSummary } from "../../export/summary.js";
import type { StudyFault } from "../../study/fault.js";
import type { Study } from "../../study/schema.js";
import type { SiteFault } from "../../study/sites/site-faults.js";

export interface ApiError {
  /** Starts with `field`, where there is one. */
  message: string;
  field?: string;
  /** Absent for plain bad input. */
  code?: RefusalCode | "missing-terrain";
  /** All the faults, where several can be reported at once. Their messages do not repeat their fields. */
  faults?: StudyFault[] | SiteFault[];
}

export interface CheckAnswer {
  faults: StudyFault[];
  caveats: Caveat[];
  /** The caveats' messages. */
  warnings: string[];
  /** The study with its defaults filled in. Absent if it has faults. */
  study?: Study;
  radars?: { noiseDbm: number; thresholdDbm: number; fdrDb: number }[];
}

export interface PathAnswer extends PathReport {
  /** `lines` is present only if the profile was asked for. */
  paths: (PathReport["paths"][number] & { lines?: BudgetLine[] })[];
}

export type SitesAnswer = ListReport;

export type JobState = "queued" | "running" | "done" | "failed" | "cancelled";

/** A review job's summary is the review's JSON, and an audit job's is the audit's. */
export interface JobStatus<Summary = ZonesSummary> {
  id: string;
  state: JobState;
  progress?: Progress;
  summary?: Summary;
  error?: ApiError;
}

export type ResultLayer = "i-over-n" | "max-eirp" | "sight";

/** Describes the files that the sources name, but not Copernicus tiles. */
export interface TerrainInfo extends TerrainDescription {
  /** One box for each file, and the whole Earth for Copernicus. */
  extents: Bounds[];
}

export type FileKind = "terrain" | "land-cover" | "refractivity";

/** A file, or a folder of tiles, in the data folder. */
export interface TerrainEntry {
  name: string;
  kind: FileKind;
  /** What a study calls it: an item of `terrain.sources` or `terrain.landCover.sources`, or the value of `key`. */
  source: TerrainSource;
  bytes: number;
  /** For terrain and land cover. */
  description?: TerrainDescription;
  /** For a refractivity map: the key of `propagation` that it suits. */
  key?: "deltaNMap" | "n0Map";
  /** Why the file cannot be read, if it cannot. */
  fault?: string;
}

export type RefusalCode =
  | "unauthorized"
  | "forbidden"
  | "not-found"
  | "method-not-allowed"
  | "conflict"
  | "gone"
  | "changed"
  | "too-large"
  | "precondition-required"
  | "busy"
  | "internal"
  | "unavailable"
  | "storage";
