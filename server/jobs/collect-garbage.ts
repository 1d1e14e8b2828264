import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const EVERY_MS = 2000;

let collect: (() => void) | undefined;
let collectedAt = performance.now();

/**
 * Shared memory is freed only when every thread has garbage-collected its handles to it. V8 ignores shared memory in
 * deciding when to collect, so a thread with a small heap would keep the terrain and losses of every past study.
 */
export function collectGarbageNowAndThen(): void {
  if (performance.now() - collectedAt < EVERY_MS) return;
  if (collect === undefined) {
    setFlagsFromString("--expose-gc");
    collect = runInNewContext("gc") as () => void;
  }
  collect();
  collectedAt = performance.now();
}
