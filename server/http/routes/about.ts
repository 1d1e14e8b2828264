import { PRODUCT } from "../../analysis/scene/product.js";
import { describeSystems } from "../../radio/table-1/systems.js";
import type { Health, Settings } from "../api-types.js";
import { builtInExamples } from "../examples.js";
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
    handle: ({ response, engine }) =>
      response.json({ status: "ok", jobs: engine.lane("studies").load } satisfies Health),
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
