import * as z from "zod";
import { choice } from "../../study/fields.js";
import { wholeNumber } from "../parameters.js";
import { type Route, route, send } from "../route.js";

export const PICTURE_ROUTES: Route[] = [
  route({
    method: "get",
    path: "/api/results/:id/pictures/:name",
    operationId: "getResultPicture",
    summary: "A zone's raster or outlines, with no more detail than a screen can show; not for measuring",
    parameters: z.object({
      id: z.string(),
      name: choice(["i-over-n", "max-eirp", "sight", "outlines"]),
      every: wholeNumber.pipe(z.number().min(1, "must be 1 or more")).describe("How many cells make one pixel's side"),
    }),
    answers: { 200: ["GeoJSON for the outlines, and 16-bit differences for a raster", "*/*"] },
    handle: async ({ engine, jobs, parameters, signal, response }) =>
      send(response, await engine.run(jobs.laneToResult(parameters.id), "resultPicture", parameters, { signal })),
  }),
];
