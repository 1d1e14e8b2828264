import { createHash, randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import path from "node:path";
import { InputError } from "./input-error.js";
import type { TerrainOptions } from "./source.js";

/** Raise this when what is kept changes in form or meaning, or when gdal3.js brings a new GDAL. */
const EDITION = 1;

export type CacheOptions = Pick<TerrainOptions, "cacheDir" | "signal">;

export function cacheFolder({ cacheDir }: CacheOptions): string {
  const { RADARZONE_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  return cacheDir ?? (RADARZONE_CACHE_DIR || path.join(XDG_CACHE_HOME || path.join(homedir(), ".cache"), "radarzone"));
}

function placeOf(kind: string, key: unknown, options: CacheOptions): string {
  const hash = createHash("sha256").update(JSON.stringify([EDITION, key]));
  return path.resolve(cacheFolder(options), kind, hash.digest("hex").slice(0, 32));
}

/** The cache's folder for `key`. `fill` writes it once, under another name, so that no reader finds it half done. */
export async function keptFolder(
  kind: "converted" | "unpacked",
  key: unknown,
  options: CacheOptions,
  fill: (folder: string) => Promise<void>,
): Promise<string> {
  const folder = placeOf(kind, key, options);
  if (existsSync(folder)) return folder;
  const draft = `${folder}.${randomUUID()}.part`;
  try {
    await mkdir(draft, { recursive: true });
    await fill(draft);
    await rename(draft, folder);
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (syscall === undefined) throw error;
    // If another process was first, its folder serves as well.
    if (!existsSync(folder))
      throw new InputError(`The cache ${cacheFolder(options)} cannot be written (${code}); set RADARZONE_CACHE_DIR`);
  } finally {
    await rm(draft, { recursive: true, force: true }).catch(() => undefined);
  }
  return folder;
}

/** What PROJ answered to the question `key`. If the cache cannot be written, PROJ is asked each time. */
export async function keptAnswer<T>(key: unknown, options: CacheOptions, ask: () => Promise<T>): Promise<T> {
  const file = `${placeOf("crs", key, options)}.json`;
  try {
    return JSON.parse(await readFile(file, "utf8")) as T;
  } catch {
    const answer = await ask();
    const draft = `${file}.${randomUUID()}.part`;
    await mkdir(path.dirname(file), { recursive: true })
      .then(() => writeFile(draft, JSON.stringify(answer)))
      .then(() => rename(draft, file))
      .catch(() => undefined);
    return answer;
  }
}
