// The library. Whatever is exported here is kept in every later release.

export type { Caveat } from "../terrain/caveat.js";
export type { LonLat } from "../terrain/geodesy.js";
export { InputError } from "../terrain/input-error.js";
export { openTerrain, type Terrain } from "../terrain/open-terrain.js";
export type { PathBudget } from "./analysis/path/budget.js";
export type { Progress, RunOptions } from "./analysis/scene/run-options.js";
export { runReview, runSites, SiteListError } from "./library/review.js";
export type { Application, CaseDetails, Layout, ListOptions, ListReport } from "./library/review.js";
export type { ReviewJson, ReviewResult, SiteFault, SiteInput } from "./library/review.js";
export { runSimulation, type SimulationJson, type SimulationResult } from "./library/simulate.js";
export { runAudit, runPath, runSeparation, runZones } from "./library/zones.js";
export type { AuditReport, BoundaryFigures, PathReport, Separation, SeparationAxes } from "./library/zones.js";
export type { SeparationResult, ZonesGeoJson, ZonesResult, ZonesSummary } from "./library/zones.js";
export { p452, type P452Link, type P452Profile, type P452Result } from "./propagation/p452/p452.js";
export { p528 } from "./propagation/p528/p528.js";
export { readStudyFile } from "./study/read-study.js";
export type { Study, StudyInput } from "./study/schema.js";
export { newStudy, type NewStudy, type NewStudyOptions } from "./study/templates.js";
