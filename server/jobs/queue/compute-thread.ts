import type { TerrainWindow } from "../../../terrain/window.js";
import { computeSector } from "../../analysis/raster/sector.js";
import type { SectorTask } from "../../analysis/raster/sector-task.js";
import { collectGarbageNowAndThen } from "../collect-garbage.js";
import { computeTask } from "../works.js";
import { pack, unpack } from "./packing.js";
import type { WorkTask } from "./protocol.js";
import { encodeReply, type ReplyLabel } from "./reply.js";

export interface ComputeMessage {
  label: ReplyLabel;
  task: SectorTask | WorkTask;
  shared: { window?: TerrainWindow };
}

/** The entry point of a worker's thread. It computes a sector or another task, and returns the encoded reply. */
export default async function compute({ label, task, shared }: ComputeMessage): Promise<Uint8Array> {
  collectGarbageNowAndThen();
  if (!("work" in task)) return encodeReply({ ...label, result: computeSector(task, shared.window!, undefined) });
  const result = await computeTask({ work: task.work, task: unpack(Buffer.from(task.packed, "base64")), shared });
  return encodeReply({ ...label, packed: pack(result) });
}
