import * as z from "zod";
import type { JobRequest } from "../../jobs/engine/protocol.js";
import { refusal } from "../../jobs/engine/refusal.js";
import { choice, text } from "../../study/fields.js";
import { auditDepth, decimal, fileLabel, keeping, place, yesOrNo } from "../parameters.js";
import { type Exchange, type Route, route, send } from "../route.js";
import { SCHEMAS } from "../schemas.js";

/** Runs a job while the client waits. If the client disconnects, the job is cancelled. */
function waitingFor(
  kind: JobRequest["kind"],
  { depth, keep }: { depth?: JobRequest["depth"]; keep?: boolean } = {},
): (exchange: Exchange<unknown>) => Promise<void> {
  return async ({ jobs, body, signal, response }) => {
    const { job, done } = await jobs.submit({ kind, body, draft: false, depth }, { answer: true, keep, signal });
    signal.addEventListener("abort", () => job.update({ state: "cancelled" }));
    const content = await done;
    if (job.state !== "done") throw job.failure ?? refusal("conflict", "The job was cancelled");
    send(response, content!);
  };
}

export const COMPUTE_ROUTES: Route[] = [
  route({
    method: "post",
    path: "/api/check",
    operationId: "checkStudy",
    summary: "A study's faults, or its defaults and caveats. Terrain is not read",
    body: SCHEMAS.Study,
    answers: { 200: ["What was found, faults or none", SCHEMAS.Check] },
    handle: async ({ engine, body, signal, response }) =>
      send(response, await engine.run("checks", "check", { body }, { signal })),
  }),
  route({
    method: "post",
    path: "/api/zones",
    operationId: "computeZones",
    summary: "Draw a study's exclusion zone, and wait for it",
    body: SCHEMAS.Study,
    answers: { 200: ["The zone. Its other files are under /api/results/{id}/", SCHEMAS.Zones] },
    handle: waitingFor("zones"),
  }),
  route({
    method: "post",
    path: "/api/audit",
    operationId: "computeAudit",
    summary: "Check a study's zone against places traced on their own profiles (10000 by default), and wait for it",
    parameters: auditDepth,
    body: SCHEMAS.Study,
    answers: { 200: ["As `radarzone audit --json`. The zone's files are under /api/results/{id}/", SCHEMAS.Audit] },
    handle: (exchange) => waitingFor("audit", { depth: exchange.parameters })(exchange),
  }),
  route({
    method: "post",
    path: "/api/separation",
    operationId: "computeSeparation",
    summary: "The zone's range and area for each combination of some of the transmitter's values, and wait for them",
    body: SCHEMAS.SeparationRequest,
    answers: { 200: ["As `radarzone separation --json`. Its files are under /api/results/{id}/", SCHEMAS.Separation] },
    handle: waitingFor("separation"),
  }),
  route({
    method: "post",
    path: "/api/path",
    operationId: "computePaths",
    summary: "The link budget from one place to each radar",
    parameters: z.object({ at: place, profile: yesOrNo, timeShare: yesOrNo }),
    body: SCHEMAS.Study,
    answers: { 200: ["As `radarzone path --json`", SCHEMAS.Paths] },
    handle: async ({ engine, parameters, body, signal, response }) =>
      send(response, await engine.run("paths", "path", { ...parameters, body }, { signal })),
  }),
  route({
    method: "post",
    path: "/api/review",
    operationId: "computeReview",
    summary: "Judge a list of sites, singly and summed, and wait for the verdicts",
    parameters: keeping,
    body: SCHEMAS.ReviewRequest,
    answers: { 200: ["The review, once it is stored. Its files are under /api/results/{id}/", SCHEMAS.Review] },
    handle: (exchange) => waitingFor("review", exchange.parameters)(exchange),
  }),
  route({
    method: "post",
    path: "/api/simulation",
    operationId: "computeSimulation",
    summary: "Study a deployment, a list of sites or both statistically, and wait for the result",
    body: SCHEMAS.SimulationRequest,
    answers: { 200: ["As `radarzone simulate --json`. Its files are under /api/results/{id}/", SCHEMAS.Simulation] },
    handle: waitingFor("simulation"),
  }),
  route({
    method: "post",
    path: "/api/sites",
    operationId: "parseSites",
    summary: "Read a site list from CSV, xlsx, GeoJSON or a register's zip, and say how it was read",
    parameters: z.object({
      name: fileLabel,
      layout: text().describe("A built-in layout's name, a file in the data folder, or a layout as JSON").optional(),
      crs: text().optional(),
      preview: yesOrNo.describe("Answer with the faults, in place of refusing the list for them").optional(),
    }),
    body: "bytes",
    answers: { 200: ["The sites, as a review takes them", SCHEMAS.Sites] },
    handle: async ({ engine, parameters, body, signal, response }) =>
      send(response, await engine.run("files", "parseSites", { ...parameters, body }, { signal })),
  }),
  route({
    method: "post",
    path: "/api/parse/:kind",
    operationId: "parseFile",
    summary:
      "Read a GeoJSON, GPX, KML, KMZ, CSV, zipped Shapefile, GeoPackage, MSI or NSMA file into what goes inline in a study",
    parameters: z.object({
      kind: choice(["route", "operatingArea", "zones", "clip", "overlay", "antenna"]),
      name: fileLabel,
      gainDbi: decimal.optional(),
    }),
    body: "bytes",
    answers: { 200: ["The value for the study's key of that name", SCHEMAS.ParsedFile] },
    handle: async ({ engine, parameters, body, signal, response }) =>
      send(response, await engine.run("checks", "parseFile", { ...parameters, body }, { signal })),
  }),
];
