import type { Runner } from "../../analysis/raster/runner.js";
import type { EngineOptions } from "../../analysis/scene/run-options.js";
import { StudyCache } from "../../analysis/scene/study-cache.js";
import type { JobProgress } from "./answers.js";
import type { ThreadData } from "./protocol.js";
import { Results } from "./results.js";
import { runnerFor } from "./runner-for.js";

/** What one of the engine's threads keeps between calls: its cache, its results and its runner. */
export class ThreadState {
  readonly cache: StudyCache;
  readonly results: Results;
  private opened: Promise<Runner> | undefined;

  constructor(readonly settings: ThreadData) {
    const { role, limits } = settings;
    const share = role === "studies" ? 1 : 1 / 4;
    this.cache = new StudyCache(Math.ceil(share * limits.cacheBytes));
    this.results = new Results(limits.results, Math.ceil(share * limits.resultBytes));
  }

  runner(): Promise<Runner> {
    this.opened ??= runnerFor(this.settings).catch((error: unknown) => {
      this.opened = undefined;
      throw error;
    });
    return this.opened;
  }

  async close(): Promise<void> {
    await (await this.opened)?.close();
  }
}

/** What an operation is given beside its input. */
export interface Context {
  threadState: ThreadState;
  /** The options for the analysis. `resolvePath` keeps a study inside the data folder. */
  options: Required<Pick<EngineOptions, "baseDir" | "resolvePath" | "signal">> & {
    onProgress: (progress: JobProgress) => void;
  };
}
