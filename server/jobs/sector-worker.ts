import { move, transferableSymbol, valueSymbol } from "piscina";
import type { TerrainWindow } from "../../terrain/window.js";
import { computeSector, type LossReuse } from "../analysis/raster/sector.js";
import type { SectorTask } from "../analysis/raster/sector-task.js";
import { collectGarbageNowAndThen } from "./collect-garbage.js";

export interface SectorMessage {
  task: SectorTask;
  window: TerrainWindow;
  reuse: LossReuse;
}

/** A thread's entry point. The patches are handed back without being copied. */
export default function work({ task, window, reuse }: SectorMessage): unknown {
  collectGarbageNowAndThen();
  const result = computeSector(task, window, reuse);
  const buffers = result.patches.map(({ buffer }) => buffer);
  return move({ [transferableSymbol]: buffers, [valueSymbol]: result });
}
