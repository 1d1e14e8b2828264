import type { Response } from "express";
import * as z from "zod";
import type { Job } from "../../jobs/engine/job.js";
import type { JobRequest } from "../../jobs/engine/protocol.js";
import type { JobAccepted } from "../api-types.js";
import { auditDepth, keeping, yesOrNo } from "../parameters.js";
import { basePathOf } from "../public-url.js";
import { type Exchange, type Route, route } from "../route.js";
import { SCHEMAS } from "../schemas.js";

/** Keeps a proxy from closing the stream of a job that waits its turn. */
const HEARTBEAT_MS = 15_000;

const jobId = z.object({ id: z.string() });

export async function accept(
  { settings, jobs, body, signal, response }: Exchange<unknown>,
  request: Omit<JobRequest, "body">,
  keep = false,
): Promise<void> {
  const { id } = (await jobs.submit({ ...request, body }, { answer: false, keep, signal })).job;
  response
    .status(202)
    .location(`${basePathOf(settings)}/api/jobs/${id}`)
    .json({ id } satisfies JobAccepted);
}

function sendStatus(job: Job, response: Response): void {
  response.type("json");
  for (const piece of job.status()) response.write(piece);
  response.end();
}

function streamEvents(job: Job, response: Response): void {
  response.writeHead(200, { "Content-Type": "text/event-stream", "X-Accel-Buffering": "no" });
  const tell = (): void => {
    // Each event is the whole state, so a slow reader loses nothing by missing one.
    if (response.writableNeedDrain && !job.finished) return;
    for (const piece of ["data: ", ...job.status(), "\n\n"]) response.write(piece);
    if (job.finished) response.end();
  };
  const unwatch = job.watch(tell);
  const heartbeat = setInterval(() => job.finished || tell(), HEARTBEAT_MS);
  response.on("close", () => (unwatch(), clearInterval(heartbeat)));
  tell();
}

export const JOB_ROUTES: Route[] = [
  route({
    method: "get",
    path: "/api/jobs",
    operationId: "listJobs",
    summary: "The jobs that run, those that wait, and the latest 50 that have ended",
    answers: { 200: ["In that order", SCHEMAS.JobEntry.array()] },
    handle: ({ jobs, response }) => response.json(jobs.list()),
  }),
  route({
    method: "post",
    path: "/api/jobs/zones",
    operationId: "startZones",
    summary: "Start drawing a study's exclusion zone, or a quick draft of it on coarser cells",
    parameters: z.object({ draft: yesOrNo }),
    body: SCHEMAS.Study,
    answers: { 202: ["The job's id, which is also its result's", SCHEMAS.JobAccepted] },
    handle: (exchange) => accept(exchange, { kind: "zones", draft: exchange.parameters.draft }),
  }),
  route({
    method: "post",
    path: "/api/jobs/audit",
    operationId: "startAudit",
    summary: "Start checking a study's zone against places traced on their own profiles (10000 by default)",
    parameters: auditDepth,
    body: SCHEMAS.Study,
    answers: { 202: ["The job's id, which is also its result's", SCHEMAS.JobAccepted] },
    handle: (exchange) => accept(exchange, { kind: "audit", draft: false, depth: exchange.parameters }),
  }),
  route({
    method: "post",
    path: "/api/jobs/separation",
    operationId: "startSeparation",
    summary: "Start making a table of separations",
    body: SCHEMAS.SeparationRequest,
    answers: { 202: ["The job's id, which is also its result's", SCHEMAS.JobAccepted] },
    handle: (exchange) => accept(exchange, { kind: "separation", draft: false }),
  }),
  route({
    method: "post",
    path: "/api/jobs/review",
    operationId: "startReview",
    summary: "Start judging a list of sites",
    parameters: keeping,
    body: SCHEMAS.ReviewRequest,
    answers: { 202: ["The job's id, which is also its result's", SCHEMAS.JobAccepted] },
    handle: (exchange) => accept(exchange, { kind: "review", draft: false }, exchange.parameters.keep),
  }),
  route({
    method: "post",
    path: "/api/jobs/simulation",
    operationId: "startSimulation",
    summary: "Start a statistical study. Its progress has partial findings as the snapshots come in",
    body: SCHEMAS.SimulationRequest,
    answers: { 202: ["The job's id, which is also its result's", SCHEMAS.JobAccepted] },
    handle: (exchange) => accept(exchange, { kind: "simulation", draft: false }),
  }),
  route({
    method: "get",
    path: "/api/jobs/:id",
    operationId: "getJob",
    summary: "A job's state",
    parameters: jobId,
    answers: { 200: ["With its progress, summary or error", SCHEMAS.Job] },
    handle: async ({ jobs, parameters, response }) => sendStatus(await jobs.get(parameters.id), response),
  }),
  route({
    method: "delete",
    path: "/api/jobs/:id",
    operationId: "cancelJob",
    summary: "Cancel a job. One that has ended stays as it is",
    parameters: jobId,
    answers: { 200: ["Its final state", SCHEMAS.Job] },
    handle: async ({ jobs, parameters, response }) => {
      const job = await jobs.get(parameters.id);
      job.update({ state: "cancelled" });
      sendStatus(job, response);
    },
  }),
  route({
    method: "get",
    path: "/api/jobs/:id/events",
    operationId: "watchJob",
    summary: "A job's state as server-sent events, until it is final",
    parameters: jobId,
    answers: { 200: ["Each event's data is a Job", "text/event-stream"] },
    handle: async ({ jobs, parameters, response }) => streamEvents(await jobs.get(parameters.id), response),
  }),
];
