import { setImmediate } from "node:timers/promises";
import type { StudyCache } from "./study-cache.js";

export interface Progress {
  stage:
    | "terrain"
    | "download"
    | "radius"
    | "rays"
    | "contours"
    | "audit"
    | "sites"
    | "sum"
    | "remedies"
    | "applications"
    | "snapshots";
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

const TURN_MS = 25;

/** For a long loop to await at each step. Now and then it reports progress, and lets a cancellation arrive. */
export function turnTaker({ onProgress, signal }: RunOptions): (progress: Progress) => Promise<void> {
  let turnStart = -Infinity;
  return async (progress) => {
    if (performance.now() - turnStart <= TURN_MS) return;
    onProgress?.(progress);
    await setImmediate();
    turnStart = performance.now();
    signal?.throwIfAborted();
  };
}
