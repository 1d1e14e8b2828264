import path from "node:path";
import type { RunOptions } from "../analysis/scene/run-options.js";
import type { SimulationJson } from "../analysis/simulation/simulation-types.js";
import type { SimulationExtras } from "../export/simulation-files.js";
import { loadStudy } from "../study/load-study.js";
import type { Study, StudyInput } from "../study/schema.js";
import type { SiteInput } from "../study/sites/site.js";
import type { ListOptions } from "./review.js";

export type { SimulationJson };

export interface SimulationResult {
  /** As `radarzone simulate --json` gives it. */
  json: SimulationJson;
  /** Writes the files that `radarzone simulate --out` writes. */
  write(folder: string, extras?: SimulationExtras): Promise<void>;
}

/** A statistical study of the study's deployment, of `sites` (a list, or a file's name), or of both. */
export async function runSimulation(
  study: StudyInput | Study,
  options: RunOptions & ListOptions & { sites?: readonly SiteInput[] | string; threads?: number } = {},
): Promise<SimulationResult> {
  const { baseDir = ".", signal, onProgress, layout, crs, sites } = options;
  const [{ computeSimulation }, { threadRunner }, { inlineSites, readSiteFile }] = await Promise.all([
    import("../analysis/simulation/simulation.js"),
    import("../jobs/thread-runner.js"),
    import("../study/sites/site-list.js"),
  ]);
  const loaded = await loadStudy(study, { baseDir });
  const request = { layout, crs, signal, study: loaded, resolvePath: (name: string) => path.resolve(baseDir, name) };
  const list =
    typeof sites === "string"
      ? await readSiteFile(path.resolve(baseDir, sites), baseDir, request)
      : sites && inlineSites(sites);
  const runner = threadRunner(options.threads);
  const simulation = await computeSimulation(loaded, list, { baseDir, signal, onProgress, runner }).finally(() =>
    runner.close(),
  );
  return {
    json: simulation.json,
    write: async (folder, extras) =>
      void (await (await import("../export/simulation-files.js")).writeSimulation(folder, simulation, extras)),
  };
}
