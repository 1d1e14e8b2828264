import type { ErrorRequestHandler } from "express";
import type { Logger } from "pino";
import type { ApiError } from "../jobs/engine/answers.js";
import { type Limits, megabytes } from "../jobs/engine/limits.js";
import { asRefusal, Refusal, refusal } from "../jobs/engine/refusal.js";
import type { ErrorAnswer } from "./api-types.js";

export const STATUS_OF: Record<NonNullable<ApiError["code"]>, number> = {
  "missing-terrain": 400,
  unauthorized: 401,
  forbidden: 403,
  "not-found": 404,
  "method-not-allowed": 405,
  conflict: 409,
  gone: 410,
  changed: 412,
  "too-large": 413,
  "precondition-required": 428,
  busy: 429,
  internal: 500,
  unavailable: 503,
  storage: 507,
};

const RETRY_AFTER_S = 5;

/** Express and its body parser put an HTTP status on the errors that a bad request causes. */
function refusalFor(error: unknown, limits: Limits): Refusal {
  const { status = 500, message } = error as { status?: number; message: string };
  if (status === 413)
    return refusal(
      "too-large",
      `The request is over the limit of ${megabytes(limits.bodyBytes)}; simplify or split it`,
    );
  return status < 500 ? new Refusal({ message: `The request cannot be read: ${message}` }) : asRefusal(error);
}

export function errorHandler(limits: Limits, log: Logger): ErrorRequestHandler {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- express knows an error handler by its four arguments
  return (error, request, response, _next) => {
    if (request.socket.destroyed) return;
    const { told, trace } = refusalFor(error, limits);
    if (trace !== undefined) log.error({ path: request.path, trace }, "request failed");
    if (response.headersSent) return void response.destroy();
    const status = told.code === undefined ? 400 : STATUS_OF[told.code];
    if (status === 401) response.set("WWW-Authenticate", "Bearer");
    if (status === 429 || status === 503) response.set("Retry-After", String(RETRY_AFTER_S));
    // Read and discard the rest of the body: a client that is still sending may otherwise miss the answer.
    request.resume();
    response.status(status).json({ error: told } satisfies ErrorAnswer);
  };
}
