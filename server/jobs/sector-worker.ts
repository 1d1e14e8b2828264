import { move, transferableSymbol, valueSymbol } from "piscina";
import type { TerrainWindow } from "../../terrain/window.js";
import { computeSector, type LossReuse } from "../analysis/raster/sector.js";
import type { SectorTask } from "../analysis/raster/sector-task.js";
import { collectGarbageNowAndThen } from "./collect-garbage.js";
import { computeTask, type TaskMessage } from "./works.js";

interface SectorMessage {
  task: SectorTask;
  window: TerrainWindow;
  reuse: LossReuse;
}

export type PoolMessage = (SectorMessage | TaskMessage) & {
  /** Shared with the caller, who sets it to 1 when the run is cancelled. */
  cancelled?: Int32Array;
};

/** A thread's entry point. The patches are handed back without being copied. */
export default function work(message: PoolMessage): unknown {
  if (message.cancelled !== undefined && Atomics.load(message.cancelled, 0) === 1) return undefined;
  collectGarbageNowAndThen();
  if ("work" in message) return computeTask(message);
  const result = computeSector(message.task, message.window, message.reuse);
  const buffers = result.patches.map(({ buffer }) => buffer);
  return move({ [transferableSymbol]: buffers, [valueSymbol]: result });
}
