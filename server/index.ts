// The library. Whatever is exported here is kept in every later release.

import path from "node:path";
import type { LonLat } from "../terrain/geodesy.js";
import { computePaths, type PathReport } from "./analysis/path/paths.js";
import type { Grid } from "./analysis/raster/grid.js";
import type { ReviewJson } from "./analysis/review/review-types.js";
import type { RunOptions } from "./analysis/scene/run-options.js";
import { computeZones } from "./analysis/zones/zones.js";
import { type AuditDepth, type AuditReport, auditReportOf, DEEP_AUDIT_PLACES } from "./export/audit-report.js";
import { type ListReport, listReportOf } from "./export/list-report.js";
import { summaryOf, type ZonesSummary } from "./export/summary.js";
import { writeFolder } from "./export/write-folder.js";
import { type Extras, filesToWrite, ZONE_FILES } from "./export/zone-files.js";
import { geoJsonOf, type ZonesGeoJson } from "./export/zones-geojson.js";
import { threadRunner } from "./jobs/thread-runner.js";
import { loadStudy } from "./study/load-study.js";
import type { Study, StudyInput } from "./study/schema.js";
import type { Layout } from "./study/sites/layouts/layout.js";
import type { SiteInput } from "./study/sites/site.js";

export type { Caveat } from "../terrain/caveat.js";
export { InputError } from "../terrain/input-error.js";
export { openTerrain, type Terrain } from "../terrain/open-terrain.js";
export type { PathBudget } from "./analysis/path/budget.js";
export type { Progress } from "./analysis/scene/run-options.js";
export { p452, type P452Link, type P452Profile, type P452Result } from "./propagation/p452/p452.js";
export { p528 } from "./propagation/p528/p528.js";
export { readStudyFile } from "./study/read-study.js";
export { type SiteFault, SiteListError } from "./study/sites/site-faults.js";
export type {
  AuditReport,
  Layout,
  ListReport,
  LonLat,
  PathReport,
  ReviewJson,
  RunOptions,
  SiteInput,
  Study,
  StudyInput,
  ZonesGeoJson,
  ZonesSummary,
};

export interface ZonesResult {
  /** As `zones.geojson` and `summary.json`. */
  readonly geojson: ZonesGeoJson;
  summary: ZonesSummary;
  /** I/N in dB, in rows from the north; `summary.raster.noData` where there is none. */
  iOverN: { grid: Grid; values: Float32Array };
  /** Writes the files that `radarzone zones` writes. */
  write(folder: string, extras?: Extras): Promise<void>;
}

/** A study's exclusion zone. Bad input rejects with an `InputError`. */
export async function runZones(
  study: StudyInput | Study,
  options: RunOptions & { threads?: number } = {},
): Promise<ZonesResult> {
  const { baseDir, signal, onProgress } = options;
  const loaded = await loadStudy(study, { baseDir });
  const runner = threadRunner(options.threads, { callerHelps: true });
  const zones = await computeZones(loaded, { baseDir, signal, onProgress, runner }).finally(() => runner.close());
  let geojson: ZonesGeoJson | undefined;
  return {
    get geojson() {
      return (geojson ??= geoJsonOf(zones));
    },
    summary: await summaryOf(zones),
    iOverN: zones.iOverN,
    write: (folder, extras) =>
      writeFolder(
        folder,
        Object.fromEntries(filesToWrite(zones, extras).map((name) => [name, () => ZONE_FILES[name].make(zones)])),
      ),
  };
}

/** A study's zone against places traced on their own profiles, as `radarzone audit --json` gives it. */
export async function runAudit(
  study: StudyInput | Study,
  options: RunOptions & AuditDepth & { threads?: number } = {},
): Promise<AuditReport> {
  const { baseDir, signal, onProgress, places = DEEP_AUDIT_PLACES, seed } = options;
  const loaded = await loadStudy(study, { baseDir });
  const runner = threadRunner(options.threads, { callerHelps: true });
  const audit = { places, seed };
  const zones = await computeZones(loaded, { baseDir, signal, onProgress, runner, audit }).finally(() =>
    runner.close(),
  );
  return auditReportOf(zones, await summaryOf(zones));
}

/** The link budget from one place to each radar, as `radarzone path --json` gives it. */
export async function runPath(
  study: StudyInput | Study,
  at: LonLat,
  options: RunOptions & { profile?: boolean } = {},
): Promise<PathReport> {
  const { baseDir, signal, onProgress, profile } = options;
  return computePaths(await loadStudy(study, { baseDir }), at, { baseDir, signal, onProgress, profile });
}

export interface ReviewResult {
  /** As `radarzone review --json` gives it. */
  json: ReviewJson;
  /** Writes the files that `radarzone review --out` writes. */
  write(folder: string): Promise<void>;
}

/** How to read a site list whose columns or coordinates are not recognised unaided. */
export interface ListOptions {
  /** A built-in layout's name, a layout file's name, or a layout. */
  layout?: string | Layout;
  crs?: string;
}

/** How a file, folder or zip of sites is read, as `radarzone sites --json` gives it. Faulty rows are in `faults`. */
export async function runSites(
  list: string,
  options: ListOptions & Pick<RunOptions, "baseDir" | "signal"> & { study?: StudyInput | Study } = {},
): Promise<ListReport> {
  const { baseDir = ".", layout, crs, signal } = options;
  const { inspectSiteFile } = await import("./study/sites/site-list.js");
  const study = options.study && (await loadStudy(options.study, { baseDir }));
  const resolvePath = (name: string): string => path.resolve(baseDir, name);
  return listReportOf(await inspectSiteFile(list, { layout, crs, study, signal, resolvePath }));
}

/** Judges some sites, or those in a file, singly and summed. A bad list rejects with a `SiteListError`. */
export async function runReview(
  study: StudyInput | Study,
  sites: readonly SiteInput[] | string,
  options: RunOptions & ListOptions = {},
): Promise<ReviewResult> {
  const { baseDir = ".", signal, onProgress, layout, crs } = options;
  const [{ computeReview }, { inlineSites, readSiteFile }] = await Promise.all([
    import("./analysis/review/review.js"),
    import("./study/sites/site-list.js"),
  ]);
  const loaded = await loadStudy(study, { baseDir });
  const request = { layout, crs, signal, study: loaded, resolvePath: (name: string) => path.resolve(baseDir, name) };
  const list =
    typeof sites === "string" ? await readSiteFile(path.resolve(baseDir, sites), baseDir, request) : inlineSites(sites);
  const review = await computeReview(loaded, list, { baseDir, signal, onProgress });
  return {
    json: review.json,
    write: async (folder) => (await import("./export/review-files.js")).writeReview(folder, review),
  };
}
