import { type Caveat, caveat } from "../../terrain/caveat.js";
import { surfaceModelByName } from "../../terrain/formats/surface-model.js";
import type { TerrainSource } from "../../terrain/source.js";
import type { Study } from "./schema.js";

const HARM = "A row of trees then shields like a ridge, and interference can be tens of dB higher than stated.";

/** P.452-18 §3.2.1 takes bare ground, with clutter as heights of its own. `ground` is the terrain that was read. */
export function surfaceModelCaveats({ terrain }: Study, ground: { surfaceModel: boolean }): Caveat[] {
  if (ground.surfaceModel) {
    const message = `The terrain is a surface model: trees and roofs are in its heights. ${HARM} Where a result depends on such shielding, use bare-earth terrain with land cover.`;
    return [caveat("surface-model", "may-understate", message, "terrain.sources")];
  }
  const index = terrain.sources.findIndex(isOfUnknownKind);
  if (index < 0) return [];
  const message = `The terrain is taken as bare ground, but its files do not say so, and trees and roofs may be in its heights. ${HARM} Set "Has trees and roofs" for each source.`;
  return [caveat("surface-model-unknown", "may-understate", message, `terrain.sources[${index}].surfaceModel`)];
}

function isOfUnknownKind(source: TerrainSource): boolean {
  const { path, surfaceModel } = typeof source === "string" ? { path: source, surfaceModel: undefined } : source;
  return path !== "sample" && (surfaceModel ?? surfaceModelByName(path)) === undefined;
}
