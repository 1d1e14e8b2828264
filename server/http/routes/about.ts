import { PRODUCT } from "../../analysis/scene/product.js";
import { describeSystems } from "../../radio/table-1/systems.js";
import type { Health, Settings } from "../api-types.js";
import { builtInExamples } from "../examples.js";
import { readinessOf } from "../readiness.js";
import { type Route, route } from "../route.js";
import { SCHEMAS } from "../schemas.js";

export const ABOUT_ROUTES: Route[] = [
  route({
    method: "get",
    path: "/api/health",
    operationId: "getHealth",
    summary: "Whether the server answers, and how busy it is",
    open: true,
    answers: { 200: ["It does", SCHEMAS.Health] },
    handle: ({ response, jobs }) => response.json({ status: "ok", jobs: jobs.load } satisfies Health),
  }),
  route({
    method: "get",
    path: "/api/ready",
    operationId: "getReadiness",
    summary: "Whether the server can do its work: its data folder, and Redis and workers if it uses them",
    open: true,
    answers: { 200: ["It can", SCHEMAS.Readiness], 503: ["It cannot", SCHEMAS.Readiness] },
    handle: async (exchange) => {
      const readiness = await readinessOf(exchange);
      exchange.response.status(readiness.ready ? 200 : 503).json(readiness);
    },
  }),
  route({
    method: "get",
    path: "/api/settings",
    operationId: "getSettings",
    summary: "The version, the limits, and what the page needs to start",
    open: true,
    answers: { 200: ["The settings", SCHEMAS.Settings] },
    handle: ({ response, settings: { token, mapStyleUrl, limits } }) =>
      response.json({
        version: PRODUCT.version,
        tokenRequired: token !== undefined,
        mapStyleUrl,
        limits,
      } satisfies Settings),
  }),
  route({
    method: "get",
    path: "/api/systems",
    operationId: "listSystems",
    summary: "The radars of Table 1, with their noise, thresholds and assumptions",
    answers: { 200: ["Systems 1 to 6", SCHEMAS.System.array()] },
    handle: ({ response }) => response.json(describeSystems()),
  }),
  route({
    method: "get",
    path: "/api/examples",
    operationId: "listExamples",
    summary: "Studies that run with no file and no download",
    answers: { 200: ["The land example first", SCHEMAS.Example.array()] },
    handle: async ({ response }) => response.json(await builtInExamples()),
  }),
];
