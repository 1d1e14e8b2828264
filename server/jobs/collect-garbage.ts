import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const EVERY_MS = 2000;

let collect: (() => void) | undefined;
let collectedAt = performance.now();

/**
 * Shared memory is freed only when every thread has collected its handles to it. V8 does not count it as a reason to
 * collect, so a thread with a small heap would hold the terrain and losses of study after study.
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
