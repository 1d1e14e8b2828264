// The JSON that the engine's threads answer with. Clients take these types from http/api-types.ts.

import type { Caveat } from "../../../terrain/caveat.js";
import type { TerrainDescription } from "../../../terrain/describe.js";
import type { Bounds } from "../../../terrain/geodesy.js";
import type { TerrainSource } from "../../../terrain/source.js";
import type { PathReport } from "../../analysis/path/paths.js";
import type { Verdict } from "../../analysis/review/review-types.js";
import type { Progress } from "../../analysis/scene/run-options.js";
import type { SimulationProgress, SimulationVerdict } from "../../analysis/simulation/simulation-types.js";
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

export type JobKind = "zones" | "review" | "audit" | "separation" | "simulation";

export interface JobProgress extends Omit<SimulationProgress, "stage"> {
  /** "saving" is the writing of a result that is to be kept. */
  stage: Progress["stage"] | "saving";
}

interface JobSoFar {
  id: string;
  state: JobState;
  /** While it is queued: 1 if it is the next to start in its queue. */
  queuePosition?: number;
  /** While it runs. */
  progress?: JobProgress;
}

export interface JobStatus<Summary = ZonesSummary> extends JobSoFar {
  /** Once it is done: the zone's summary, or the JSON of the review, audit, table or simulation. */
  summary?: Summary;
  /** Once a kept result has been run again. */
  comparison?: Comparison;
  /** If it failed. */
  error?: ApiError;
}

export interface JobEntry extends JobSoFar {
  kind: JobKind;
  /** The study's. */
  name: string;
  draft: boolean;
  /** ISO 8601. */
  submitted: string;
}

/** A result in the data folder. */
export interface KeptResult {
  /** Its job's. */
  id: string;
  kind: JobKind;
  /** The study's. */
  name: string;
  /** When it was stored, in ISO 8601. */
  kept: string;
  /** What it takes of the quota. */
  bytes: number;
  /** For a review or a simulation. */
  verdict?: Verdict | SimulationVerdict;
  /** The result in a few words. */
  outline: string;
  /** Each is at /api/results/{id}/{file}. */
  files: string[];
  /** For a zone: the values of `corners` for which its files are kept too. */
  corners?: number[];
}

export interface KeptList {
  /** The latest first. */
  results: KeptResult[];
  /** The ids of folders that cannot be read as kept results. */
  damaged: string[];
  usedBytes: number;
  /** The limit `keptBytes`. */
  quotaBytes: number;
}

export interface Difference {
  /** The key in the summary, such as radars[0].verdict. */
  field: string;
  /** The name of the radar or site that it belongs to. */
  subject?: string;
  was: string | number | boolean | null;
  /** Null if the new result lacks it. */
  now: string | number | boolean | null;
}

/** A kept result against a new run from the same inputs. */
export interface Comparison {
  /** The kept result's id. */
  of: string;
  /** True if every verdict and decision is the same, and every figure to within 0.01. */
  holds: boolean;
  differenceCount: number;
  /** Verdicts and decisions first. At most 50. */
  differences: Difference[];
  /** The terrain files that have changed, or that only one of the runs read. */
  changedTerrain: string[];
  /** The release that made the kept result. */
  keptVersion?: string;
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
