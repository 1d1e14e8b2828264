import express, { type Express, type RequestHandler } from "express";
import type { Logger } from "pino";
import { InputError } from "../../terrain/input-error.js";
import { refusal } from "../jobs/engine/refusal.js";
import { compressAnswers } from "./compress.js";
import { errorHandler } from "./errors.js";
import { checkToken, localOnly } from "./guards.js";
import { commonHeaders } from "./headers.js";
import { pageFiles } from "./page.js";
import { basePathOf, belowBasePath } from "./public-url.js";
import type { Route, Service } from "./route.js";
import { ROUTES } from "./routes/index.js";

/** A query may hold a radar's position, so only the path is logged. */
function requestLog(log: Logger): RequestHandler {
  return ({ method, path }, response, next) => {
    const began = performance.now();
    response.on("close", () => {
      const status = response.headersSent ? response.statusCode : undefined;
      const routine = (method === "GET" || path.endsWith("/api/check")) && (status ?? 0) < 400;
      log[routine ? "debug" : "info"]({ method, path, status, ms: Math.round(performance.now() - began) }, "request");
    });
    next();
  };
}

function handlersOf(route: Route, service: Service): RequestHandler[] {
  const { token, limits } = service.settings;
  const admit: RequestHandler = (request, _, next) => {
    if (!route.open) checkToken(request, token);
    next();
  };
  const handle: RequestHandler = async (request, response) => {
    const read = route.parameters?.safeParse({ ...request.query, ...request.params });
    if (read?.error) throw new InputError(read.error.issues[0].message, String(read.error.issues[0].path[0]));
    const hangUp = new AbortController();
    response.on("close", () => hangUp.abort());
    if (request.socket.destroyed) return;
    const body = (request.body as Buffer | undefined) ?? new Uint8Array();
    await route.handle({ ...service, parameters: read?.data, body, signal: hangUp.signal, request, response });
  };
  if (route.body === undefined || route.body === "stream" || route.body === "files") return [admit, handle];
  return [admit, express.raw({ type: () => true, limit: limits.bodyBytes }), handle];
}

export function createApp(service: Service, log: Logger, onLoopback: boolean): Express {
  const app = express().disable("x-powered-by").disable("etag");
  app.use(requestLog(log), commonHeaders, compressAnswers);
  if (onLoopback) app.use(localOnly(service.settings.publicUrl));
  app.use(belowBasePath(basePathOf(service.settings)));
  for (const route of ROUTES) app[route.method](route.path, ...handlersOf(route, service));
  for (const [path, routes] of groupedByPath(ROUTES)) {
    const allowed = routes.map(({ method }) => method.toUpperCase()).join(", ");
    app.all(path, (request, response) => {
      response.set("Allow", allowed);
      throw refusal("method-not-allowed", `This route takes ${allowed}, not ${request.method}`);
    });
  }
  app.use(pageFiles(service.settings.mapStyleUrl), () => {
    throw refusal("not-found", "There is no such route; /api/openapi.json lists them");
  });
  return app.use(errorHandler(service.settings.limits, log));
}

function groupedByPath(routes: Route[]): Map<string, Route[]> {
  return new Map(routes.map(({ path }) => [path, routes.filter((other) => other.path === path)]));
}
