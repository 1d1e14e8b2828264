import { readdir, readFile, rm, stat } from "node:fs/promises";
import path from "node:path";
import { LRUCache } from "lru-cache";
import { describeTerrain, type TerrainDescription } from "../../../../terrain/describe.js";
import { looksLikeDem } from "../../../../terrain/formats/open-raster.js";
import { checkOverlaps } from "../../../../terrain/ground/overlaps.js";
import { InputError } from "../../../../terrain/input-error.js";
import {
  layersOf,
  openTerrain,
  terrainExtents,
  type TerrainSource,
  terrainStamp,
} from "../../../../terrain/open-terrain.js";
import { readRefractivityMap } from "../../../../terrain/refractivity.js";
import { isDownloaded } from "../../../study/downloaded.js";
import type { FileKind, TerrainEntry, TerrainInfo } from "../answers.js";
import { confined, crsFileOf, ifAbsent, stagedName } from "../data-folder.js";
import { type Content, jsonContent } from "../protocol.js";
import type { Context } from "../thread-state.js";
import { jsonIn } from "./input.js";
import { distrustOpenTerrain, openLocally, sourcesFrom } from "./open-sources.js";

// Cached, because describing a file means reading its cells.
const descriptions = new LRUCache<string, TerrainDescription>({
  maxSize: 50_000,
  sizeCalculation: ({ files }) => 1 + files.length,
});

async function described(sources: TerrainSource[], context: Context): Promise<TerrainDescription> {
  const terrain = await openLocally(sources, context);
  try {
    const stamp = terrainStamp(terrain);
    const description = descriptions.get(stamp) ?? (await describeTerrain(terrain));
    descriptions.set(stamp, description);
    return description;
  } finally {
    await terrain.close();
  }
}

export async function terrainInfo({ body }: { body: Uint8Array }, context: Context): Promise<Content> {
  const sources = sourcesFrom((jsonIn(body) as { sources?: unknown } | null)?.sources);
  const files = sources.filter((source) => !isDownloaded(source));
  const description = await described(files, context);
  const terrain = await openLocally(sources, context);
  await terrain.close();
  return jsonContent({ ...description, extents: terrainExtents(terrain) } satisfies TerrainInfo);
}

function sourceOf(kind: FileKind, name: string, crs: string | undefined): TerrainSource {
  return crs === undefined ? `${kind}/${name}` : { path: `${kind}/${name}`, crs };
}

/** Drops the caveats of a land cover file: they are about heights, and such a file has none. */
function suitedTo(kind: FileKind, description: TerrainDescription): TerrainDescription {
  if (kind === "terrain") return description;
  return { ...description, files: description.files.map((file) => ({ ...file, caveats: [], warnings: [] })) };
}

const bytesIn = ({ files }: TerrainDescription): number => files.reduce((sum, { bytes }) => sum + bytes, 0);

/** Whether a file is the ΔN map or the N0 map. Their ranges do not overlap, so one value is enough to tell. */
async function refractivityKey(file: string, name: string): Promise<TerrainEntry["key"]> {
  const quantity = (await readRefractivityMap(file, { name }))([0, 0]) < 200 ? "deltaN" : "n0";
  await readRefractivityMap(file, { name, quantity });
  return `${quantity}Map`;
}

async function entryOf(kind: FileKind, name: string, context: Context): Promise<TerrainEntry[]> {
  const { resolvePath } = context.options;
  const entry: TerrainEntry = { name, kind, source: sourceOf(kind, name, undefined), bytes: 0 };
  try {
    const file = resolvePath(`${kind}/${name}`);
    const found = await stat(file).catch(() => undefined);
    if (found === undefined || !(kind === "refractivity" || found.isDirectory() || looksLikeDem(name))) return [];
    entry.bytes = found.size;
    if (kind === "refractivity") return [{ ...entry, key: await refractivityKey(file, name) }];
    const crs = await readFile(resolvePath(crsFileOf(kind, name)), "utf8").catch(ifAbsent(undefined));
    entry.source = sourceOf(kind, name, crs?.trim());
    const description = suitedTo(kind, await described([entry.source], context));
    return [{ ...entry, bytes: found.isDirectory() ? bytesIn(description) : found.size, description }];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [{ ...entry, fault: error.message }];
  }
}

export async function listFiles({ kind }: { kind: FileKind }, context: Context): Promise<Content> {
  const names = await readdir(context.options.resolvePath(kind)).catch(ifAbsent([]));
  const entries: TerrainEntry[] = [];
  for (const name of names.filter((one) => !one.startsWith(".")).sort()) {
    context.options.signal.throwIfAborted();
    entries.push(...(await entryOf(kind, name, context)));
  }
  return jsonContent(entries);
}

/** Refuses, before the upload is read, a name that `listFiles` would not recognise as a raster's. */
export function checkFileName({ kind, name }: { kind: FileKind; name: string }): void {
  if (kind === "refractivity" || looksLikeDem(name)) return;
  throw new InputError(
    `${name} is not named as a GeoTIFF (.tif), an SRTM tile (such as N44E005.hgt, .hgt.gz or .hgt.zip), a DTED file (.dt0 to .dt2), another DEM (.asc, .bil, .flt, .img, .xyz, .vrt, .gpkg, .dem) or a zip; send a side file together with its DEM, and convert any other format with gdal_translate`,
  );
}

interface Upload {
  kind: FileKind;
  name: string;
  crs?: string;
  /** The temporary file or folder that holds the upload. */
  file: string;
}

/** Reads an upload through, as if it already had its name. */
async function describeUpload({ kind, name, crs, file }: Upload, { options }: Context): Promise<TerrainDescription> {
  const resolvePath = (asked: string): string => {
    if (asked === name) return file;
    if (asked.startsWith(name + path.sep)) return confined(file, asked.slice(name.length + 1));
    return options.resolvePath(path.win32.isAbsolute(asked) ? asked : path.join(kind, asked));
  };
  // What is converted for this check is thrown away, so that a refused upload leaves nothing in the cache.
  const cacheDir = stagedName(path.dirname(file));
  try {
    // The prefix keeps a set that is called "sample" from being taken for the built-in terrain.
    const source = { path: name === "sample" || isDownloaded(name) ? `./${name}` : name, crs };
    const terrain = await openTerrain([source], {
      resolvePath: (asked) => resolvePath(path.normalize(asked)),
      cacheDir,
      signal: options.signal,
    });
    try {
      const [layer] = layersOf(terrain);
      const classes = (await layer.rasters()).find((raster) => raster.paletted);
      if (kind === "terrain" && classes)
        throw classes.file.refusal("holds colours or classes, not heights; if it is land cover, upload it as that");
      if (kind === "terrain") await checkOverlaps([layer], () => true);
      return await describeTerrain(terrain);
    } finally {
      await terrain.close();
    }
  } finally {
    await rm(cacheDir, { recursive: true, force: true });
  }
}

export async function checkUpload(upload: Upload, context: Context): Promise<TerrainEntry> {
  const { kind, name, crs, file } = upload;
  const found = await stat(file);
  const entry = { name, kind, source: sourceOf(kind, name, crs), bytes: found.size };
  if (kind === "refractivity") return { ...entry, key: await refractivityKey(file, name) };
  const checked = await describeUpload(upload, context);
  distrustOpenTerrain();
  const files = checked.files.map((one) => ({ ...one, path: `${kind}/${one.path}` }));
  const bytes = found.isDirectory() ? bytesIn(checked) : found.size;
  return { ...entry, bytes, description: suitedTo(kind, { ...checked, files }) };
}
