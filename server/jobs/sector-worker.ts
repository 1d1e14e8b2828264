import { move, transferableSymbol, valueSymbol } from "piscina";
import type { TerrainWindow } from "../../terrain/window.js";
import { computeSector, type Keeping } from "../analysis/raster/sector.js";
import { type SectorTask } from "../analysis/raster/sector-task.js";
import { collectGarbageNowAndThen } from "./collect-garbage.js";

export interface SectorMessage {
  task: SectorTask;
  window: TerrainWindow;
  keeping: Keeping;
}

/** A thread's entry point. The patches are handed back without being copied. */
export default function work({ task, window, keeping }: SectorMessage): unknown {
  collectGarbageNowAndThen();
  const result = computeSector(task, window, keeping);
  const buffers = result.patches.map(({ buffer }) => buffer);
  return move({ [transferableSymbol]: buffers, [valueSymbol]: result });
}
