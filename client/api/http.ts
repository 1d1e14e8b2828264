import { signal } from "@preact/signals";
import type { ApiError as Failure } from "../../server/http/api-types.js";
import { keptSignal } from "../lib/storage.js";

export type { Failure };

export class ApiError extends Error {
  constructor(
    readonly failure: Failure,
    readonly status: number = 0,
  ) {
    super(failure.message);
  }
}

export function failureOf(error: unknown): Failure {
  return error instanceof ApiError
    ? error.failure
    : { message: error instanceof Error ? error.message : String(error) };
}

export const token = keptSignal<string>("token", "");
export const tokenRefused = signal(false);

export interface Call {
  method?: string;
  query?: Record<string, string | undefined>;
  json?: unknown;
  body?: Blob | FormData | string;
  headers?: Record<string, string>;
  signal?: AbortSignal;
}

/** Relative to the page, so that it works under a proxy's prefix. */
export function apiUrl(route: string, query: Call["query"] = {}): string {
  const url = new URL(`api/${route}`, document.baseURI);
  for (const [name, value] of Object.entries(query)) if (value !== undefined) url.searchParams.set(name, value);
  return url.href;
}

/** Every API request goes through here. It is the only place that sends the token. */
export async function call(
  route: string,
  { method, query, json, body, headers, signal }: Call = {},
): Promise<Response> {
  const content = json === undefined ? body : JSON.stringify(json);
  const type = typeof content === "string" ? "application/json" : "application/octet-stream";
  const response = await fetch(apiUrl(route, query), {
    method: method ?? (content === undefined ? "GET" : "POST"),
    headers: {
      // For a form the browser writes the type, which names the boundary between its parts.
      ...(content !== undefined && !(content instanceof FormData) && { "Content-Type": type }),
      ...(token.peek() !== "" && { Authorization: `Bearer ${token.peek()}` }),
      ...headers,
    },
    body: content,
    signal,
  }).catch((error: unknown) => {
    if (signal?.aborted) throw error;
    throw new ApiError({ message: "The server does not answer. Check that radarzone is running." });
  });
  if (response.ok) return response;
  if (response.status === 401) tokenRefused.value = true;
  const reply = (await response.json().catch(() => ({}))) as { error?: Failure };
  throw new ApiError(
    reply.error ?? { message: `The server answered with status ${response.status}.` },
    response.status,
  );
}

export async function callJson<Reply>(route: string, options?: Call): Promise<Reply> {
  return (await (await call(route, options)).json()) as Reply;
}

/** Whether the server no longer holds a result. */
export function isGone(error: unknown): boolean {
  return error instanceof ApiError && [404, 410].includes(error.status);
}
