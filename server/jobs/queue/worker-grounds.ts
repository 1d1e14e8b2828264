import path from "node:path";
import { InputError } from "../../../terrain/input-error.js";
import type { TerrainWindow } from "../../../terrain/window.js";
import { Surroundings } from "../../analysis/scene/surroundings.js";
import { shown } from "../../study/fault.js";
import { confined } from "../engine/data-folder.js";
import { checkGround, type GroundManifest } from "./ground-manifest.js";

/** Builds a sender's terrain window from this worker's files, and proves that it is the same. */
export async function windowFrom(manifest: GroundManifest, dataDir: string): Promise<TerrainWindow> {
  const { terrain, reaches } = manifest.recipe;
  const options = { baseDir: dataDir, resolvePath: (name: string) => locate(dataDir, name) };
  const surroundings = await Surroundings.open(terrain, options);
  try {
    const ground = await surroundings.load(reaches);
    await checkGround(manifest, ground);
    return ground.window;
  } finally {
    await surroundings.close();
  }
}

/** An absolute path is accepted if it leads into the data folder, as on a mount that all the machines share. */
function locate(dataDir: string, name: string): string {
  try {
    return confined(dataDir, path.isAbsolute(name) ? path.relative(dataDir, name) : name);
  } catch {
    throw new InputError(`${shown(name)} is outside its data folder; keep terrain under the study's folder`);
  }
}
