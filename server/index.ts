// The library. Whatever is exported here, or by a file in library/, is kept in every later release.

export type { Caveat } from "../terrain/caveat.js";
export type { LonLat } from "../terrain/geodesy.js";
export { InputError } from "../terrain/input-error.js";
export { openTerrain, type Terrain } from "../terrain/open-terrain.js";
export type { PathBudget } from "./analysis/path/budget.js";
export type { Progress, RunOptions } from "./analysis/scene/run-options.js";
export * from "./library/new-study.js";
export * from "./library/review.js";
export * from "./library/simulate.js";
export * from "./library/zones.js";
export { p452, type P452Link, type P452Profile, type P452Result } from "./propagation/p452/p452.js";
export { p528 } from "./propagation/p528/p528.js";
export { readStudyFile } from "./study/read-study.js";
export type { Study, StudyInput } from "./study/schema.js";
