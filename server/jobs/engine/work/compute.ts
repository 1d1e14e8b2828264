import { endianness } from "node:os";
import { shown } from "../../../study/fault.js";
import type { ResultLayer } from "../answers.js";
import { type Content, contentOf, type JobRequest, jsonContent } from "../protocol.js";
import { refusal, resultGone } from "../refusal.js";
import type { Result } from "../results.js";
import type { Context } from "../thread-state.js";
import { jsonIn, studyFrom } from "./input.js";

/** Reads and checks a job's request, and gives the work that remains. */
async function prepare(
  { kind, body, draft, depth = {} }: JobRequest,
  context: Context,
): Promise<() => Promise<Result>> {
  if (kind === "review") {
    const { reviewRequest, reviewResult } = await import("./review.js");
    const { study, list } = await reviewRequest(body, context);
    return () => reviewResult(study, list, context);
  }
  const study = await studyFrom(jsonIn(body), context);
  const { auditResult, zonesResult } = await import("./zones.js");
  return () => (kind === "audit" ? auditResult(study, depth, context) : zonesResult(study, draft, context));
}

/** Refuses bad input before it is queued. */
export async function admit(request: JobRequest, context: Context): Promise<void> {
  await prepare(request, context);
}

export async function compute(
  { id, answer, ...request }: JobRequest & { id: string; answer: boolean },
  context: Context,
): Promise<{ summary: Content; content?: Content }> {
  const work = await prepare(request, context);
  const result = await work();
  context.options.signal.throwIfAborted();
  context.threadState.results.set(id, result);
  return {
    summary: jsonContent(result.summary),
    content: answer ? jsonContent({ id, ...result.answer() }) : undefined,
  };
}

function kept(id: string, { threadState }: Context): Result {
  const result = threadState.results.get(id);
  if (result === undefined) throw resultGone();
  return result;
}

export async function resultFile({ id, name }: { id: string; name: string }, context: Context): Promise<Content> {
  const { files, title } = kept(id, context);
  const file = files.get(name);
  if (file === undefined)
    throw refusal("not-found", `This result has no file ${shown(name)}; it has ${[...files.keys()].join(", ")}`);
  return { ...contentOf(file.mediaType, await file.make()), title };
}

export function resultLayer({ id, name }: { id: string; name: ResultLayer }, context: Context): Content {
  const { layers } = kept(id, context);
  if (layers === undefined) throw refusal("not-found", "A review has no layers");
  const { buffer, byteOffset, byteLength } = layers[name]();
  const content = contentOf("application/octet-stream", [new Uint8Array(buffer, byteOffset, byteLength)]);
  if (endianness() === "BE") Buffer.from(content.bytes.buffer).swap32();
  return content;
}
