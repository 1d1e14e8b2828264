// The JSON of the HTTP API, as types only. See docs/api.md.

import type { ReviewJson } from "../analysis/review/review-types.js";
import type { SimulationJson } from "../analysis/simulation/simulation-types.js";
import type { Separation } from "../analysis/zones/separation.js";
import type { AuditReport } from "../export/audit-report.js";
import type { ZonesSummary } from "../export/summary.js";
import type { ZonesGeoJson } from "../export/zones-geojson.js";
import type { ApiError, KeptResult } from "../jobs/engine/answers.js";
import type { Limits } from "../jobs/engine/limits.js";
import type { StudyInput } from "../study/schema.js";
import type { CaseDetails } from "../study/sites/case-details.js";
import type { Layout } from "../study/sites/layouts/layout.js";
import type { SiteInput } from "../study/sites/site.js";

export type { Basemap } from "../../terrain/basemap.js";
export type { Caveat } from "../../terrain/caveat.js";
export type { DemDescription, TerrainDescription } from "../../terrain/describe.js";
export type { Progress } from "../analysis/scene/run-options.js";
export type { BudgetLine } from "../export/budget-lines.js";
export type {
  CheckAnswer, // POST /api/check
  Comparison,
  FileKind,
  JobEntry, // GET /api/jobs gives a list of them
  JobKind,
  JobProgress,
  JobState,
  JobStatus, // GET and DELETE /api/jobs/:id, and each of its events
  KeptList, // GET /api/results
  KeptResult, // PUT /api/results/:id
  PathAnswer, // POST /api/path
  ResultLayer,
  SitesAnswer, // POST /api/sites
  TerrainEntry, // PUT /api/terrain/:name; GET /api/terrain gives a list of them
  TerrainInfo, // POST /api/terrain/info
} from "../jobs/engine/answers.js";
export type { SystemDescription } from "../radio/table-1/systems.js";
export type { StudyFault } from "../study/fault.js";
export type { SiteFault } from "../study/sites/site-faults.js";
export type { ApiError, AuditReport, Limits, ReviewJson, Separation, SimulationJson, ZonesGeoJson, ZonesSummary };

/** Every response with a status of 400 or more. */
export interface ErrorAnswer {
  error: ApiError;
}

/** GET /api/health */
export interface Health {
  status: "ok";
  /** Counts all jobs but drafts. */
  jobs: { running: number; queued: number };
}

/** GET /api/ready */
export interface Readiness {
  ready: boolean;
  /** Why it is not ready. */
  faults: string[];
  /** What needs attention, though the server is still ready. */
  notes: string[];
  /** If workers trace the rays: whether Redis answers, the live workers, and their threads in all. */
  redis?: { reachable: boolean; workers: number; threads: number };
}

/** GET /api/settings */
export interface Settings {
  version: string;
  tokenRequired: boolean;
  mapStyleUrl: string;
  limits: Limits;
}

/** GET /api/examples gives a list of them. */
export interface Example {
  id: string;
  name: string;
  study: StudyInput;
}

/** POST /api/zones */
export interface ZonesAnswer {
  id: string;
  summary: ZonesSummary;
  geojson: ZonesGeoJson;
}

/** POST /api/audit */
export interface AuditAnswer extends AuditReport {
  id: string;
}

/** POST /api/separation */
export interface SeparationAnswer extends Separation {
  id: string;
}

/** The body of POST /api/review and /api/jobs/review. */
export interface ReviewRequest extends CaseDetails {
  study: StudyInput;
  /** The sites, or the name of a site file in the data folder. */
  sites: SiteInput[] | string;
  /** How to read that file. */
  layout?: Layout | string;
  crs?: string;
}

/** POST /api/review */
export interface ReviewAnswer extends ReviewJson {
  id: string;
}

/** POST /api/simulation */
export interface SimulationAnswer extends SimulationJson {
  id: string;
}

/** Each POST under /api/jobs/ */
export interface JobAccepted {
  id: string;
}

/** GET /api/terrain/height */
export interface HeightAnswer {
  heightM: number | null;
}

/** POST /api/studies and PUT /api/studies/:id. GET /api/studies gives a list of them, the latest first. */
export interface SavedStudy {
  id: string;
  name: string;
  /** ISO 8601. */
  modified: string;
  /** As in the ETag header, quotes included: what If-Match must be to change or delete it. */
  etag: string;
}

/** GET /api/studies/:id/versions and /api/deleted-studies give lists of them. */
export interface StudyVersion extends SavedStudy {
  /** From 1, the earliest. */
  version: number;
}

/** GET /api/terrain/:name/uses */
export interface FileUses {
  studies: SavedStudy[];
  results: KeptResult[];
}
