import type { RunOptions } from "../scene/run-options.js";
import type { Tables } from "./snapshot.js";
import { emptyResults, type SnapshotResults, type SnapshotTask } from "./snapshot-task.js";
import { runInOrder, type TaskRunner } from "./tasks.js";

/** About a tenth of a second of work. A task's size must not depend on the threads, since sums of floats depend on it. */
const STATIONS_PER_TASK = 400_000;
const MOST_SNAPSHOTS_PER_TASK = 5000;

/** Draws snapshots from number 0, in tasks, and joins their results. */
export async function drawAll(
  { runner, signal, onProgress }: RunOptions & { runner?: TaskRunner },
  request: Omit<SnapshotTask, "kind" | "first">,
  tables: Tables,
  sourcesDb?: Float32Array,
): Promise<SnapshotResults> {
  const { job, count } = request;
  const stations = job.networks.length + job.sitesPerKm2 * tables.places[0].areaKm2 * job.networks[0].sectors;
  const size = Math.min(MOST_SNAPSHOTS_PER_TASK, Math.ceil(STATIONS_PER_TASK / stations));
  const tasks = Array.from({ length: Math.ceil(count / size) }, (_, part): SnapshotTask => ({
    ...request,
    kind: "snapshots",
    first: part * size,
    count: Math.min(size, count - part * size),
  }));
  const all = emptyResults(count, job.networks.length);
  await runInOrder({ runner, signal }, tasks, { tables, sourcesDb }, (results, part) => {
    for (const key of ["sums", "heldSums", "distancesKm", "strengthsDb"] as const)
      all[key].set(results[key], part * size);
    results.byNetwork.forEach((sum, network) => (all.byNetwork[network] += sum));
    all.outerSum += results.outerSum;
    all.sites += results.sites;
    all.strongest.push(...results.strongest);
    onProgress?.({ stage: "snapshots", fraction: (part + 1) / tasks.length, subject: job.radar.name });
  });
  return all;
}
