import type { AuditDepth } from "../../export/audit-report.js";
import type { ApiError, JobKind, JobProgress } from "./answers.js";
import type { Limits } from "./limits.js";

export interface EngineSettings {
  /** Absolute. */
  dataDir: string;
  threads: number;
  /** The Redis URL, if workers trace the studies' rays. It may hold a password. */
  redis?: string;
  limits: Limits;
}

/** The threads: full studies; small ones, while that thread is held; drafts, paths and checks; map tiles and files. */
export type Role = "studies" | "express" | "quick" | "background";

export interface ThreadData extends EngineSettings {
  role: Role;
}

export type ToThread = { call: number; operation: string; input: unknown } | { call: number; cancel: true };

export type FromThread =
  | { call: number; progress: JobProgress }
  | { call: number; output: unknown }
  | { call: number; refused: ApiError; trace?: string };

export interface CallOptions {
  signal?: AbortSignal;
  onProgress?: (progress: JobProgress) => void;
}

/** A response's body. Its buffer is transferred between threads, not copied, so nothing else may share the buffer. */
export interface Content {
  mediaType: string;
  bytes: Uint8Array<ArrayBuffer>;
  /** The study's name, for a file that may be downloaded. */
  title?: string;
  /** Whether that file is a draft's. */
  draft?: boolean;
}

export function contentOf(mediaType: string, content: string | Uint8Array[]): Content {
  if (typeof content === "string") return { mediaType, bytes: new TextEncoder().encode(content) };
  const bytes = new Uint8Array(content.reduce((sum, piece) => sum + piece.length, 0));
  let offset = 0;
  for (const piece of content) {
    bytes.set(piece, offset);
    offset += piece.length;
  }
  return { mediaType, bytes };
}

export function jsonContent(value: unknown): Content {
  return contentOf("application/json", JSON.stringify(value));
}

export interface JobRequest {
  kind: JobKind;
  body: Uint8Array;
  draft: boolean;
  /** For an audit. */
  depth?: AuditDepth;
  /** The id of the kept result to compare with. */
  rerunOf?: string;
}
