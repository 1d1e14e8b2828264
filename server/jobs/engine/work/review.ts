import { InputError } from "../../../../terrain/input-error.js";
import { computeReview } from "../../../analysis/review/review.js";
import { listReportOf } from "../../../export/list-report.js";
import { REVIEW_FILES } from "../../../export/review-files.js";
import { shown } from "../../../study/fault.js";
import { parseJson } from "../../../study/parse-json.js";
import type { Study } from "../../../study/schema.js";
import { CASE_KEYS, type CaseDetails, caseDetailsOf } from "../../../study/sites/case-details.js";
import {
  checked,
  inlineSites,
  inspectSiteBytes,
  inspectSiteFile,
  type ListRequest,
  type SiteList,
} from "../../../study/sites/site-list.js";
import type { SitesAnswer } from "../answers.js";
import { type Content, jsonContent } from "../protocol.js";
import { filesOf, heldBytes, type Result } from "../results.js";
import type { Context } from "../thread-state.js";
import { jsonIn, studyFrom } from "./input.js";

function checkCount(sites: number, radars: number, { threadState }: Context): void {
  const { limits } = threadState.settings;
  if (sites > limits.sites)
    throw new InputError(
      `there are ${sites}, and the limit is ${limits.sites}; review them on the command line`,
      "sites",
    );
  if (sites * radars > limits.siteRadarPairs) {
    throw new InputError(
      `${sites} sites and ${radars} radars make over ${limits.siteRadarPairs} pairs; review fewer radars at a time`,
      "sites",
    );
  }
}

interface SitesRequest {
  body: Uint8Array;
  name: string;
  /** A built-in layout's name, a file in the data folder, or a layout as JSON. */
  layout?: string;
  crs?: string;
  preview?: boolean;
}

export async function parseSites(
  { body, name, layout, crs, preview }: SitesRequest,
  context: Context,
): Promise<Content> {
  const { resolvePath, signal } = context.options;
  const given = layout?.startsWith("{") ? (parseJson(layout, "The layout") as object) : layout;
  const list = await inspectSiteBytes(body, name, { layout: given, crs, resolvePath, signal });
  checkCount(list.sites.length, 0, context);
  return jsonContent(listReportOf(preview ? list : checked(list)) satisfies SitesAnswer);
}

export async function reviewRequest(
  body: Uint8Array,
  context: Context,
): Promise<{ study: Study; list: SiteList; details: CaseDetails }> {
  const { study: given, sites, layout, crs, ...others } = (jsonIn(body) ?? {}) as Record<string, unknown>;
  const shape = 'send { "study": …, "sites": … }';
  if (given === undefined) throw new InputError(`is missing; ${shape}`, "study");
  if (sites === undefined) throw new InputError(`is missing; ${shape}`, "sites");
  const unknown = Object.keys(others).find((key) => !(CASE_KEYS as string[]).includes(key));
  if (unknown !== undefined) throw new InputError(`${shown(unknown)} is not a key of a review; ${shape}`);
  const details = caseDetailsOf(others);
  const study: Study & { sites?: unknown[] } = await studyFrom(given, context);
  if (crs !== undefined && typeof crs !== "string") throw new InputError(`must be text, not ${shown(crs)}`, "crs");
  const { resolvePath, signal, onProgress } = context.options;
  const request = { layout: layout as ListRequest["layout"], crs, study, resolvePath, signal, onProgress };
  const list = typeof sites === "string" ? checked(await inspectSiteFile(sites, request)) : inlineSites(sites);
  checkCount(list.sites.length + (study.sites?.length ?? 0), study.radars.length, context);
  return { study, list, details };
}

export async function reviewResult(
  study: Study,
  list: SiteList,
  details: CaseDetails,
  { threadState, options }: Context,
): Promise<Result> {
  const openRunner = (): ReturnType<typeof threadState.runner> => threadState.runner();
  const review = await computeReview(study, list, { ...options, cache: threadState.cache, openRunner }, details);
  return {
    title: study.name,
    bytes: heldBytes(review),
    summary: review.json,
    answer: () => review.json,
    files: filesOf(REVIEW_FILES, review),
  };
}
