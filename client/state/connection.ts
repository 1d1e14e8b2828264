// After a failure, finds out whether the server is down. When it is back, clears what that caused and tries again.
import { effect, untracked } from "@preact/signals";
import { call } from "../api/http.js";
import { dismiss, notices, notify } from "./notices.js";
import { answer } from "./path.js";
import { reconnections } from "./server.js";
import { terrainInfo } from "./terrain.js";
import { recompute, run } from "./zones.js";

const RETRY_MS = 2000;

const isUp = (): Promise<boolean> =>
  call("health").then(
    () => true,
    () => false,
  );

let watching = false;

async function watch(): Promise<void> {
  const earlier = notices.peek().slice(0, -1);
  if (await isUp()) return;
  do await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  while (!(await isUp()));
  for (const notice of notices.peek()) if (notice.kind === "error" && !earlier.includes(notice)) dismiss(notice);
  notify("info", "The server answers again. Repeat any save or export that failed.");
  reconnections.value++;
  if (run.peek().state === "failed") recompute();
}

export function keepConnection(): void {
  effect(() => {
    const failures = [
      notices.value.at(-1)?.kind === "error",
      run.value.state === "failed",
      answer.value?.failure,
      terrainInfo.value.failure,
    ];
    if (watching || !failures.some(Boolean)) return;
    watching = true;
    void untracked(watch).finally(() => (watching = false));
  });
}
