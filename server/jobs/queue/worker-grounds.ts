import path from "node:path";
import { LRUCache } from "lru-cache";
import { InputError } from "../../../terrain/input-error.js";
import type { TerrainWindow } from "../../../terrain/window.js";
import { Surroundings } from "../../analysis/scene/surroundings.js";
import { shown } from "../../study/fault.js";
import { confined } from "../engine/data-folder.js";
import { checkGround, checkRelease, type GroundManifest } from "./ground-manifest.js";
import { parseExactJson, sha256 } from "./protocol.js";

/** Enough for two servers with two studies each. */
const WINDOWS_KEPT = 4;
const IDLE_MS = 10 * 60_000;

/** A worker's terrain windows, each one proved the same as its sender's. */
export class WorkerGrounds {
  private readonly windows = new LRUCache<string, Promise<TerrainWindow | undefined>>({
    max: WINDOWS_KEPT,
    ttl: IDLE_MS,
    ttlAutopurge: true,
    updateAgeOnGet: true,
  });

  constructor(
    private readonly dataDir: string,
    private readonly onLoaded: (manifest: GroundManifest) => void,
  ) {}

  /** Undefined if the manifest is gone from Redis, or damaged. */
  windowFor(id: string, fetchManifest: () => Promise<string | null>): Promise<TerrainWindow | undefined> {
    const known = this.windows.get(id);
    if (known !== undefined) return known;
    const loading = fetchManifest().then((text) =>
      text !== null && sha256(text) === id ? this.load(parseExactJson(text)) : undefined,
    );
    this.windows.set(id, loading);
    // A failure is not cached, so that the next job sees a file that has been corrected.
    void loading.catch(() => undefined).then((window) => window ?? this.windows.delete(id));
    return loading;
  }

  private async load(manifest: GroundManifest): Promise<TerrainWindow> {
    checkRelease(manifest);
    const { terrain, reaches } = manifest.recipe;
    const options = { baseDir: this.dataDir, resolvePath: (name: string) => this.locate(name) };
    const surroundings = await Surroundings.open(terrain, options);
    try {
      const ground = await surroundings.load(reaches);
      await checkGround(manifest, ground);
      this.onLoaded(manifest);
      return ground.window;
    } finally {
      await surroundings.close();
    }
  }

  /** An absolute path is accepted if it leads into the data folder, as on a mount that all the machines share. */
  private locate(name: string): string {
    try {
      return confined(this.dataDir, path.isAbsolute(name) ? path.relative(this.dataDir, name) : name);
    } catch {
      throw new InputError(`${shown(name)} is outside its data folder; keep terrain under the study's folder`);
    }
  }
}
