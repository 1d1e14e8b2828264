import type { StudyCache } from "./study-cache.js";

export interface Progress {
  stage: "terrain" | "download" | "radius" | "rays" | "contours" | "audit";
  /** Of this stage, from 0 to 1. */
  fraction: number;
  /** The radar or the file being worked on. */
  subject?: string;
}

export interface RunOptions {
  /** What the study's paths are relative to; the working folder by default. */
  baseDir?: string;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** Further options, for the service and the command line. */
export interface EngineOptions extends RunOptions {
  /** Turns a path as written into the one to open, or throws an `InputError` to refuse it. */
  resolvePath?: (name: string) => string;
  /** Where downloaded terrain is kept. */
  cacheDir?: string;
  cache?: StudyCache;
}
