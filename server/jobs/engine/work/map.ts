import { LRUCache } from "lru-cache";
import { basemap } from "../../../../terrain/basemap.js";
import type { Bounds, LonLat } from "../../../../terrain/geodesy.js";
import { sampleAt } from "../../../../terrain/mosaic/sample.js";
import { layersOf, terrainStamp } from "../../../../terrain/open-terrain.js";
import { reliefTile } from "../../../../terrain/relief.js";
import { isDownloaded } from "../../../study/downloaded.js";
import { type Content, contentOf, jsonContent } from "../protocol.js";
import type { Context } from "../thread-state.js";
import { sharedTerrain, sourcesFrom } from "./open-sources.js";

const drawn = new LRUCache<string, Uint8Array>({ maxSize: 48e6, sizeCalculation: ({ length }) => length + 200 });

export async function relief(
  { sources: given, z, x, y }: { sources: unknown; z: number; x: number; y: number },
  context: Context,
): Promise<Content | undefined> {
  const sources = sourcesFrom(given);
  const terrain = await sharedTerrain(sources, context);
  const key = `${terrainStamp(terrain)}/${z}/${x}/${y}`;
  const png = drawn.get(key) ?? (await reliefTile(terrain, z, x, y));
  // Copernicus relief is not cached: a study may download more terrain at any time without changing `key`.
  if (png !== undefined && !sources.some(isDownloaded)) drawn.set(key, png);
  return png && contentOf("image/png", [png]);
}

/** Downloads nothing, so that a third party cannot learn where the user's pointer has been on the map. */
export async function height({ sources, at }: { sources: unknown; at: LonLat }, context: Context): Promise<Content> {
  const layers = layersOf(await sharedTerrain(sourcesFrom(sources), context)).map((layer) => layer.offline ?? layer);
  const heightM = await sampleAt(layers, at[0], at[1]);
  return jsonContent({ heightM: Number.isNaN(heightM) ? null : heightM });
}

export async function coasts({ detail, bounds }: { detail: "coarse" | "fine"; bounds?: Bounds }): Promise<Content> {
  const key = JSON.stringify([detail, bounds]);
  const bytes = drawn.get(key) ?? jsonContent(await basemap(detail, bounds)).bytes;
  drawn.set(key, bytes);
  return contentOf("application/json", [bytes]);
}

export async function warmMap(_: undefined, context: Context): Promise<void> {
  await sharedTerrain(["sample"], context);
  await coasts({ detail: "coarse" });
}
