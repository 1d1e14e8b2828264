import type { TerrainWindow } from "../../../terrain/window.js";
import { computeSector } from "../../analysis/raster/sector.js";
import { collectGarbageNowAndThen } from "../collect-garbage.js";
import { parseExactJson } from "./protocol.js";
import { encodeReply, type ReplyLabel } from "./reply.js";

export interface ComputeMessage {
  label: ReplyLabel;
  task: string;
  window: TerrainWindow;
}

/** The entry point of a worker's thread. It parses a task, computes the sector, and returns the encoded reply. */
export default function compute({ label, task, window }: ComputeMessage): Uint8Array {
  collectGarbageNowAndThen();
  return encodeReply({ ...label, result: computeSector(parseExactJson(task), window, undefined) });
}
