import path from "node:path";
import type { Application } from "../analysis/review/applications/application.js";
import type { ReviewJson } from "../analysis/review/review-types.js";
import type { RunOptions } from "../analysis/scene/run-options.js";
import { type ListReport, listReportOf } from "../export/list-report.js";
import { lazyRunner } from "../jobs/lazy-runner.js";
import { threadRunner } from "../jobs/thread-runner.js";
import { loadStudy } from "../study/load-study.js";
import type { Study, StudyInput } from "../study/schema.js";
import { type CaseDetails, caseDetailsOf } from "../study/sites/case-details.js";
import type { Layout } from "../study/sites/layouts/layout.js";
import type { SiteInput } from "../study/sites/site.js";

export { type SiteFault, SiteListError } from "../study/sites/site-faults.js";
export type { Application, CaseDetails, Layout, ListReport, ReviewJson, SiteInput };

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
  const { inspectSiteFile } = await import("../study/sites/site-list.js");
  const study = options.study && (await loadStudy(options.study, { baseDir }));
  const resolvePath = (name: string): string => path.resolve(baseDir, name);
  return listReportOf(await inspectSiteFile(list, { layout, crs, study, signal, resolvePath }));
}

/** Judges some sites, or those in a file, singly and summed. A bad list rejects with a `SiteListError`. */
export async function runReview(
  study: StudyInput | Study,
  sites: readonly SiteInput[] | string,
  options: RunOptions & ListOptions & CaseDetails & { threads?: number } = {},
): Promise<ReviewResult> {
  const { baseDir = ".", signal, onProgress, layout, crs, threads } = options;
  const details = caseDetailsOf(options);
  const [{ computeReview }, { inlineSites, readSiteFile }] = await Promise.all([
    import("../analysis/review/review.js"),
    import("../study/sites/site-list.js"),
  ]);
  const loaded = await loadStudy(study, { baseDir });
  const request = {
    layout,
    crs,
    signal,
    onProgress,
    study: loaded,
    resolvePath: (name: string) => path.resolve(baseDir, name),
  };
  const list =
    typeof sites === "string" ? await readSiteFile(path.resolve(baseDir, sites), baseDir, request) : inlineSites(sites);
  const { open: openRunner, close } = lazyRunner(() => Promise.resolve(threadRunner(threads, { callerHelps: true })));
  if (threads !== undefined) await openRunner();
  const review = await computeReview(loaded, list, { baseDir, signal, onProgress, openRunner }, details).finally(close);
  return {
    json: review.json,
    write: async (folder) => (await import("../export/review-files.js")).writeReview(folder, review),
  };
}
