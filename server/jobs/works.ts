import type { Received, SharedData, Work } from "../analysis/scene/tasks.js";

/** Every kind of work that another thread or machine may be given. Each is loaded when it is first needed. */
const WORKS: Record<string, () => Promise<Work<never, never, unknown>>> = {
  "trace-contour": async () => (await import("../analysis/contours/contour.js")).TRACE_CONTOUR,
  "trace-sites": async () => (await import("../analysis/sites/tracing-work.js")).tracingWork,
  "simulation-places": async () => (await import("../analysis/simulation/trace-work.js")).TRACE_PLACES,
  "simulation-snapshots": async () => (await import("../analysis/simulation/snapshot-task.js")).DRAW_SNAPSHOTS,
};

/** A task as it crosses to another thread. */
export interface TaskMessage {
  work: string;
  task: unknown;
  shared: Received<SharedData>;
}

export async function computeTask({ work, task, shared }: TaskMessage): Promise<unknown> {
  if (!Object.hasOwn(WORKS, work)) throw new Error(`There is no work named "${work}"`);
  return (await WORKS[work]()).compute(task as never, shared as never);
}
