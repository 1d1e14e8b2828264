import type { LonLat } from "../../terrain/geodesy.js";
import { checkCorners } from "../analysis/boundary/corners.js";
import { computePaths, type PathReport } from "../analysis/path/paths.js";
import type { Grid } from "../analysis/raster/grid.js";
import type { RunOptions } from "../analysis/scene/run-options.js";
import { computeSeparation, type Separation } from "../analysis/zones/separation.js";
import { computeZones } from "../analysis/zones/zones.js";
import { type AuditDepth, type AuditReport, auditReportOf, DEEP_AUDIT_PLACES } from "../export/audit-report.js";
import type { BoundaryFigures } from "../export/boundary.js";
import { collectionOf } from "../export/feature-json.js";
import { separationFiles } from "../export/separation-files.js";
import { summaryOf, type ZonesSummary } from "../export/summary.js";
import { writeFolder } from "../export/write-folder.js";
import { type Extras, filesToWrite } from "../export/zone-files.js";
import { boundaryFeatures, geoJsonOf, type ZonesGeoJson } from "../export/zones-geojson.js";
import { threadRunner } from "../jobs/thread-runner.js";
import { loadStudy } from "../study/load-study.js";
import type { Study, StudyInput } from "../study/schema.js";
import type { SeparationAxes } from "../study/separation-rows.js";

export type { AuditReport, BoundaryFigures, PathReport, Separation, SeparationAxes, ZonesGeoJson, ZonesSummary };

export interface ZonesResult {
  /** As `zones.geojson` and `summary.json`. */
  readonly geojson: ZonesGeoJson;
  summary: ZonesSummary;
  /** I/N in dB, in rows from the north; `summary.raster.noData` where there is none. */
  iOverN: { grid: Grid; values: Float32Array };
  /** Polygons that hold the zone, with at most this many corners in all: their figures, and `boundary.geojson`. */
  boundary(corners: number): Promise<BoundaryFigures & { geojson: ZonesGeoJson }>;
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
    async boundary(corners) {
      checkCorners(corners);
      const boundary = await (await import("../export/boundary.js")).boundaryFor(zones, corners);
      return { ...boundary.figures, geojson: collectionOf(boundaryFeatures(zones, boundary)) };
    },
    write: async (folder, extras) => writeFolder(folder, filesToWrite(zones, extras)),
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

export interface SeparationResult extends Separation {
  /** Writes the files that `radarzone separation --out` writes. */
  write(folder: string): Promise<void>;
}

/** The zone's range and area for each combination of some values, as `radarzone separation --json` gives them. */
export async function runSeparation(
  study: StudyInput | Study,
  axes: SeparationAxes,
  options: RunOptions & { threads?: number } = {},
): Promise<SeparationResult> {
  const { baseDir, signal, onProgress } = options;
  const loaded = await loadStudy(study, { baseDir });
  const runner = threadRunner(options.threads, { callerHelps: true });
  const table = await computeSeparation(loaded, axes, { baseDir, signal, onProgress, runner }).finally(() =>
    runner.close(),
  );
  return { ...table, write: (folder) => writeFolder(folder, separationFiles(table)) };
}

/** The link budget from one place to each radar, as `radarzone path --json` gives it. */
export async function runPath(
  study: StudyInput | Study,
  at: LonLat,
  options: RunOptions & { profile?: boolean; timeShare?: boolean } = {},
): Promise<PathReport> {
  const { baseDir, signal, onProgress, profile } = options;
  const loaded = await loadStudy(study, { baseDir });
  const report = await computePaths(loaded, at, { baseDir, signal, onProgress, profile });
  if (!options.timeShare) return report;
  const { withTimeShares } = await import("../analysis/simulation/time-share.js");
  return withTimeShares(loaded, report, { baseDir, signal, onProgress });
}
