import { readFile } from "node:fs/promises";
import type { ReviewJson } from "../../../analysis/review/review-types.js";
import type { ZonesSummary } from "../../../export/summary.js";
import { counted } from "../../../study/figures.js";
import type { Comparison, ResultLayer } from "../answers.js";
import { comparisonOf } from "../kept/comparison.js";
import { keptFolder, type KeptRecord, summaryIn } from "../kept/record.js";
import { writeBoundaryFiles, writeResult } from "../kept/write-result.js";
import { type Content, contentOf, type JobRequest, jsonContent } from "../protocol.js";
import { noLayers, noSuchFile, resultGone } from "../refusal.js";
import { type FileQuery, type HeldResult, layerBytes, type Prepared } from "../results.js";
import type { Context } from "../thread-state.js";
import { jsonIn, studyFrom } from "./input.js";
import { checkCells, mapSize, pathsSize } from "./job-size.js";
import { pathsNamedBy } from "./named-paths.js";

async function prepareReview({ body }: JobRequest, context: Context): Promise<Prepared> {
  const { reviewRequest, reviewResult } = await import("./review.js");
  const { study, list, details } = await reviewRequest(body, context);
  return {
    study,
    inputs: { ...(jsonIn(body) as object), study, sites: list.sites, layout: undefined, crs: undefined },
    size: pathsSize(study, list.sites.length),
    work: () => reviewResult(study, list, details, context),
    about: ({ verdict, sites, radars }: ReviewJson) => ({
      verdict,
      outline: `${counted(sites.length, "site")} against ${counted(radars.length, "radar")}`,
    }),
  };
}

async function prepareZones({ kind, body, draft, depth = {} }: JobRequest, context: Context): Promise<Prepared> {
  const study = await studyFrom(jsonIn(body), context);
  if (!draft) checkCells(study, context.threadState.settings.limits.cells);
  const { auditResult, zonesResult } = await import("./zones.js");
  return {
    study,
    inputs: study,
    size: mapSize(study) + pathsSize(study, kind === "audit" ? (depth.places ?? 10_000) : 0),
    work: () => (kind === "audit" ? auditResult(study, depth, context) : zonesResult(study, draft, context)),
    about: (summary: ZonesSummary & { zone?: ZonesSummary }) => {
      const { areaKm2, maxRangeKm, complete } = summary.zone ?? summary;
      return { outline: `${areaKm2} km², out to ${maxRangeKm} km${complete ? "" : ", not complete"}` };
    },
  };
}

const PREPARE = {
  zones: prepareZones,
  audit: prepareZones,
  review: prepareReview,
  separation: async (request: JobRequest, context: Context): Promise<Prepared> =>
    (await import("./separation.js")).prepareSeparation(request, context),
  simulation: async (request: JobRequest, context: Context): Promise<Prepared> =>
    (await import("./simulation.js")).prepareSimulation(request, context),
};

/** Refuses bad input before it is queued. */
export async function admit(request: JobRequest, context: Context): Promise<{ name: string; size: number }> {
  const { study, size } = await PREPARE[request.kind](request, context);
  return { name: study.name, size };
}

interface Computing extends JobRequest {
  id: string;
  answer: boolean;
  /** The folder to write the result to. */
  keepIn?: string;
}

async function compare(id: string, summary: Content, { threadState }: Context): Promise<Comparison> {
  const kept = await readFile(summaryIn(keptFolder(threadState.settings.dataDir, id)), "utf8");
  return comparisonOf(id, JSON.parse(kept) as object, JSON.parse(new TextDecoder().decode(summary.bytes)) as object);
}

export async function compute(
  { id, answer, keepIn, ...request }: Computing,
  context: Context,
): Promise<{ summary: Content; content?: Content; record?: KeptRecord; comparison?: Comparison }> {
  const { kind, body, depth, rerunOf } = request;
  const prepared = await PREPARE[kind](request, context);
  const made = await prepared.work();
  context.options.signal.throwIfAborted();
  const { study, inputs } = prepared;
  const mediaType = "application/json";
  const result: HeldResult = {
    ...{ ...made, kind, depth },
    bytes: made.bytes + body.length,
    about: prepared.about(made.summary as never),
    paths: pathsNamedBy(study),
    files: new Map(made.files)
      .set("request.json", { mediaType, make: () => JSON.stringify(jsonIn(body)) })
      .set("inputs.json", { mediaType, make: () => JSON.stringify(inputs) }),
  };
  const record = keepIn === undefined ? undefined : await writeResult(keepIn, id, result, context);
  context.threadState.results.set(id, result);
  const summary = jsonContent(result.summary);
  return {
    summary,
    content: answer ? jsonContent({ id, ...result.answer() }) : undefined,
    record,
    comparison: rerunOf === undefined ? undefined : await compare(rerunOf, summary, context),
  };
}

function held(id: string, { threadState }: Context): HeldResult {
  const result = threadState.results.get(id);
  if (result === undefined) throw resultGone();
  return result;
}

export async function keep(
  { id, folder }: { id: string; folder: string },
  context: Context,
): Promise<{ record: KeptRecord }> {
  return { record: await writeResult(folder, id, held(id, context), context) };
}

export function keepBoundary(
  { id, corners, folder }: { id: string; corners: number; folder: string },
  context: Context,
): Promise<number> {
  return writeBoundaryFiles(folder, id, corners, held(id, context), context);
}

export async function resultFile(
  { id, name, query }: { id: string; name: string; query: FileQuery },
  context: Context,
): Promise<Content> {
  const { files, title } = held(id, context);
  const file = files.get(name);
  if (file === undefined) throw noSuchFile(name, [...files.keys()]);
  return { ...contentOf(file.mediaType, await file.make(query)), title };
}

export function resultLayer({ id, name }: { id: string; name: ResultLayer }, context: Context): Content {
  const { layers } = held(id, context);
  if (layers === undefined) throw noLayers();
  return { mediaType: "application/octet-stream", bytes: layerBytes(layers[name]()) };
}

export function resultPicture(
  { id, name, every }: { id: string; name: ResultLayer | "outlines"; every: number },
  context: Context,
): Content {
  const result = held(id, context);
  if (result.picture === undefined) throw noLayers();
  return result.picture(name, every);
}
