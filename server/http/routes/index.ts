import { openApiOf } from "../openapi.js";
import { type Route, route } from "../route.js";
import { SCHEMAS } from "../schemas.js";
import { ABOUT_ROUTES } from "./about.js";
import { COMPUTE_ROUTES } from "./compute.js";
import { JOB_ROUTES } from "./jobs.js";
import { PICTURE_ROUTES } from "./pictures.js";
import { PLACE_ROUTES } from "./places.js";
import { RESULT_ROUTES } from "./results.js";
import { STUDY_ROUTES } from "./studies.js";
import { TERRAIN_ROUTES } from "./terrain.js";

export const ROUTES: Route[] = [
  route({
    method: "get",
    path: "/api/openapi.json",
    operationId: "getOpenApi",
    summary: "This document",
    answers: { 200: ["OpenAPI 3.1", SCHEMAS.AnyObject] },
    handle: ({ response, settings }) => response.json(openApiOf(ROUTES, settings)),
  }),
  ...ABOUT_ROUTES,
  ...COMPUTE_ROUTES,
  ...JOB_ROUTES,
  ...RESULT_ROUTES,
  ...PICTURE_ROUTES,
  ...TERRAIN_ROUTES,
  ...PLACE_ROUTES,
  ...STUDY_ROUTES,
];
