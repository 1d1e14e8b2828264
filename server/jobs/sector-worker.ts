import { move, transferableSymbol, valueSymbol } from "piscina";
import type { TerrainWindow } from "../../terrain/window.js";
import { computeSector, type LossReuse } from "../analysis/raster/sector.js";
import type { SectorTask } from "../analysis/raster/sector-task.js";
import { collectGarbageNowAndThen } from "./collect-garbage.js";

export interface SectorMessage {
  task: SectorTask;
  window: TerrainWindow;
  reuse: LossReuse;
  /** Shared with the caller, who sets it to 1 when the run is cancelled. */
  cancelled?: Int32Array;
}

/** A thread's entry point. The patches are handed back without being copied. */
export default function work({ task, window, reuse, cancelled }: SectorMessage): unknown {
  if (cancelled !== undefined && Atomics.load(cancelled, 0) === 1) return undefined;
  collectGarbageNowAndThen();
  const result = computeSector(task, window, reuse);
  const buffers = result.patches.map(({ buffer }) => buffer);
  return move({ [transferableSymbol]: buffers, [valueSymbol]: result });
}
