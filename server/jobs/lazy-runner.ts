import type { TaskRunner } from "../analysis/scene/tasks.js";

/** A runner that is opened only if it is asked for, so that a short job does not wait for threads or for Redis. */
export function lazyRunner<Opened extends TaskRunner & { close(): Promise<void> }>(
  open: () => Promise<Opened>,
): { open: () => Promise<Opened>; close: () => Promise<void> } {
  let opened: Promise<Opened> | undefined;
  return {
    open: () => (opened ??= open()),
    close: async () => (await opened?.catch(() => undefined))?.close(),
  };
}
