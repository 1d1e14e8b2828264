import type { LonLat } from "../../../../terrain/geodesy.js";
import { computePaths } from "../../../analysis/path/paths.js";
import { budgetLines } from "../../../export/budget-lines.js";
import type { PathAnswer } from "../answers.js";
import { type Content, jsonContent } from "../protocol.js";
import type { Context } from "../thread-state.js";
import { jsonIn, studyFrom } from "./input.js";

export async function path(
  { body, at, profile, timeShare }: { body: Uint8Array; at: LonLat; profile: boolean; timeShare: boolean },
  context: Context,
): Promise<Content> {
  const study = await studyFrom(jsonIn(body), context);
  const options = { ...context.options, cache: context.threadState.cache };
  let report = await computePaths(study, at, { ...options, profile });
  if (timeShare)
    report = await (await import("../../../analysis/simulation/time-share.js")).withTimeShares(study, report, options);
  const paths = report.paths.map((budget) => (profile ? { ...budget, lines: budgetLines(budget) } : budget));
  return jsonContent({ ...report, paths } satisfies PathAnswer);
}
