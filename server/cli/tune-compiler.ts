import { setFlagsFromString } from "node:v8";

/**
 * By default V8 spends a quarter of a short run on optimising code that is about to finish. These settings make it wait
 * longer, and do less. They change no result. They were measured on Node 20, and later releases lack one of them.
 */
export function tuneCompilerForShortRuns(): void {
  if (!process.versions.node.startsWith("20.")) return;
  setFlagsFromString("--interrupt-budget=300000 --no-turbo-loop-peeling --max-inlined-bytecode-size-cumulative=300");
}
