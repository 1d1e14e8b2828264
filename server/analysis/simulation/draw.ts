import type { RunOptions } from "../scene/run-options.js";
import { runInOrder, type TaskRunner } from "../scene/tasks.js";
import type { Job, Tables } from "./snapshot.js";
import { DRAW_SNAPSHOTS, emptyResults, type SnapshotResults, type SnapshotTask } from "./snapshot-task.js";

/** About a tenth of a second of work. A task's size must not depend on the threads, since sums of floats depend on it. */
const STATIONS_PER_TASK = 1_000_000;
const MOST_SNAPSHOTS_PER_TASK = 5000;

interface Drawing extends RunOptions {
  runner?: TaskRunner;
  /** Called as results come in. Only their first `count` snapshots are drawn yet. */
  onDrawn?: (results: SnapshotResults, count: number) => void;
}

/** Draws snapshots from number 0, in tasks, and joins their results. */
export async function drawAll(
  { runner, signal, onProgress, onDrawn }: Drawing,
  { job, ...request }: Omit<SnapshotTask, "first"> & { job: Job },
  tables: Tables,
  sourcesDb?: Float32Array,
): Promise<SnapshotResults> {
  const { count } = request;
  const stations = job.networks.length + job.sitesPerKm2 * tables.places[0].areaKm2 * job.networks[0].sectors;
  const size = Math.min(MOST_SNAPSHOTS_PER_TASK, Math.ceil(STATIONS_PER_TASK / stations));
  const tasks = Array.from({ length: Math.ceil(count / size) }, (_, part): SnapshotTask => ({
    ...request,
    first: part * size,
    count: Math.min(size, count - part * size),
  }));
  const all = emptyResults(count, job.networks.length);
  await runInOrder({ runner, signal }, DRAW_SNAPSHOTS, tasks, { job, tables, sourcesDb }, (results, part) => {
    for (const key of ["sums", "heldSums", "distancesKm", "strengthsDb"] as const)
      all[key].set(results[key], part * size);
    results.byNetwork.forEach((sum, network) => (all.byNetwork[network] += sum));
    all.outerSum += results.outerSum;
    all.sites += results.sites;
    all.strongest.push(...results.strongest);
    onDrawn?.(all, part * size + tasks[part].count);
    onProgress?.({ stage: "snapshots", fraction: (part + 1) / tasks.length, subject: job.radar.name });
  });
  return all;
}
