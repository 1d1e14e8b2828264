import type { Request, Response } from "express";
import type * as z from "zod";
import type { Engine } from "../jobs/engine/engine.js";
import type { JobBoard } from "../jobs/engine/job-board.js";
import type { KeptResults } from "../jobs/engine/kept/kept-results.js";
import type { Content } from "../jobs/engine/protocol.js";
import type { ServiceSettings } from "./settings.js";
import type { SavedStudies } from "./store/saved-studies.js";

export interface Service {
  settings: ServiceSettings;
  engine: Engine;
  jobs: JobBoard;
  kept: KeptResults;
  studies: SavedStudies;
}

export interface Exchange<Parameters> extends Service {
  parameters: Parameters;
  /** Empty unless the route has a `body` other than "stream" or "files". */
  body: Uint8Array;
  /** Aborted when the client hangs up. */
  signal: AbortSignal;
  request: Request;
  response: Response;
}

/** A description, and the JSON's schema or another media type. */
export type Answer = [description: string, content?: z.ZodType | string];

/** One entry serves the router and the OpenAPI document, so that they cannot differ. */
export interface Route<Parameters = unknown> {
  method: "get" | "post" | "put" | "delete";
  /** In express's syntax. */
  path: string;
  operationId: string;
  summary: string;
  /** Whether the route needs no token. */
  open?: true;
  /** The parameters of the path and of the query, in one object. */
  parameters?: z.ZodObject & z.ZodType<Parameters>;
  needsIfMatch?: true;
  /** JSON (which the handler gets unparsed) or a small file; or a large file or several, which it reads itself. */
  body?: z.ZodType | "bytes" | "stream" | "files";
  answers: Record<number, Answer>;
  handle(exchange: Exchange<Parameters>): unknown;
}

/** Exists only so that TypeScript infers the type of the handler's parameters. */
export function route<Parameters>(definition: Route<Parameters>): Route {
  return definition;
}

export function send(response: Response, { mediaType, bytes }: Content): void {
  response.setHeader("Content-Type", mediaType).setHeader("Content-Length", bytes.length).end(bytes);
}
