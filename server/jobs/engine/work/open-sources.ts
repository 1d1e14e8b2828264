import { LRUCache } from "lru-cache";
import { InputError } from "../../../../terrain/input-error.js";
import { openTerrain, type Terrain, type TerrainSource, terrainStamp } from "../../../../terrain/open-terrain.js";
import { fieldName } from "../../../study/fault.js";
import { terrainSchema } from "../../../study/terrain-schema.js";
import type { Context } from "../thread-state.js";

/** How long open terrain is used without checking its files for changes. A map asks for its tiles in bursts. */
const TRUSTED_MS = 1000;

const open = new LRUCache<string, { terrain: Promise<Terrain>; at: number }>({ max: 8 });

export function sourcesFrom(given: unknown): TerrainSource[] {
  if (given === undefined) throw new InputError('is missing; give a list, such as ["sample"]', "sources");
  const { data, error } = terrainSchema.shape.sources.safeParse(given);
  if (data !== undefined) return data;
  throw new InputError(error.issues[0].message, fieldName(["sources", ...error.issues[0].path]));
}

/** Opens sources for one piece of work, which reads only what is on this machine. */
export function openLocally(sources: TerrainSource[], { options }: Context): Promise<Terrain> {
  return openTerrain(sources, { baseDir: options.baseDir, resolvePath: options.resolvePath });
}

/** Terrain that stays open, with its decoded blocks, until one of its files changes. */
export function sharedTerrain(sources: TerrainSource[], context: Context): Promise<Terrain> {
  const key = JSON.stringify(sources);
  const known = open.get(key);
  if (known !== undefined && performance.now() - known.at < TRUSTED_MS) return known.terrain;
  const terrain = openLocally(sources, context).then(async (fresh) => {
    const old = await known?.terrain.catch(() => undefined);
    const same = old !== undefined && terrainStamp(old) === terrainStamp(fresh);
    await (same ? fresh : old)?.close();
    return same ? old : fresh;
  });
  open.set(key, { terrain, at: performance.now() });
  terrain.catch(() => open.delete(key));
  return terrain;
}

/** Makes the next `sharedTerrain` call check its files again. Call it when a file is added or replaced. */
export function distrustOpenTerrain(): void {
  for (const known of open.values()) known.at = -Infinity;
}
