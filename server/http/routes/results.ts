import * as z from "zod";
import type { LaneName } from "../../jobs/engine/engine.js";
import type { JobBoard } from "../../jobs/engine/job-board.js";
import { refusal } from "../../jobs/engine/refusal.js";
import { choice } from "../../study/fields.js";
import { slugOf, yesOrNo } from "../parameters.js";
import { type Route, route, send } from "../route.js";

function laneToResult(jobs: JobBoard, id: string): LaneName {
  const { state, finished, filesLane } = jobs.get(id);
  if (state === "done") return filesLane;
  const why = finished ? `${state === "failed" ? "failed" : "was cancelled"}, and has no result` : `is still ${state}`;
  throw refusal("conflict", `This job ${why}; see /api/jobs/${id}`);
}

export const RESULT_ROUTES: Route[] = [
  route({
    method: "get",
    path: "/api/results/:id/:file",
    operationId: "getResultFile",
    summary: "One of a result's files, as the command line writes it",
    parameters: z.object({
      id: z.string(),
      file: z.string().describe("Such as zones.geojson, i-over-n.tif, summary.json or review.json"),
      download: yesOrNo,
    }),
    answers: { 200: ["The file", "*/*"] },
    handle: async ({ engine, jobs, parameters: { id, file, download }, signal, response }) => {
      const lane = laneToResult(jobs, id);
      const content = await engine.run(lane, "resultFile", { id, name: file }, { signal });
      // A downloaded draft has "draft" in its name, so that nobody takes it for the full result.
      if (download) response.attachment(`${slugOf(content.title!)}-${lane === "draftFiles" ? "draft-" : ""}${file}`);
      send(response, content);
    },
  }),
  route({
    method: "get",
    path: "/api/results/:id/layers/:name",
    operationId: "getResultLayer",
    summary: "A raster's bare values, on the grid of summary.raster",
    parameters: z.object({ id: z.string(), name: choice(["i-over-n", "max-eirp", "sight"]) }),
    answers: { 200: ["Little-endian Float32, in rows from the north", "application/octet-stream"] },
    handle: async ({ engine, jobs, parameters, signal, response }) =>
      send(response, await engine.run(laneToResult(jobs, parameters.id), "resultLayer", parameters, { signal })),
  }),
];
