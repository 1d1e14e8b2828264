import type { Raster } from "../raster/grid.js";
import type { Ground } from "../scene/surroundings.js";
import type { Work } from "../scene/tasks.js";
import { type ListedTask, traceListed } from "./listed-task.js";
import { type ScatterTask, type TracedRows, traceScatter } from "./scatter-task.js";

/** Makes the rows of a table of places. */
export const TRACE_PLACES: Work<ListedTask | ScatterTask, { ground: Ground; distances?: Raster }, TracedRows> = {
  name: "simulation-places",
  compute: (task, { window, distances }) =>
    task.kind === "listed" ? traceListed(task, window) : traceScatter(task, window, distances),
};
