import { createWriteStream, existsSync } from "node:fs";
import { mkdir, rename, rm } from "node:fs/promises";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { type CacheOptions, keptFolder } from "../cache-folder.js";
import { DemFile } from "./dem-file.js";
import { listZip, type ZipEntry } from "./zip.js";

// Heights seldom pack to less than a twentieth. A small zip has more room, for a tile that is all sea.
const MOST_RATIO = 100;
const [LEAST_ROOM_BYTES, MOST_BYTES] = [256e6, 16e9];
const MOST_FILES = 50_000;

export const entriesOf = (zip: DemFile): ZipEntry[] =>
  listZip((position, length) => zip.read(position, length), zip.bytes, zip.name);

/** Unpacks a zip into the cache, once, and returns the folder. A zip within it becomes a folder of the same name. */
export function unpacked(outer: DemFile, options: CacheOptions): Promise<string> {
  const mostBytes = Math.min(MOST_BYTES, Math.max(LEAST_ROOM_BYTES, MOST_RATIO * outer.bytes));
  let [bytes, files] = [0, 0];
  const unpackInto = async (folder: string, zip: DemFile): Promise<void> => {
    const entries = entriesOf(zip);
    bytes += entries.reduce((sum, entry) => sum + entry.bytes, 0);
    files += entries.length;
    if (bytes > mostBytes || files > MOST_FILES) {
      const limit = bytes > mostBytes ? `${Math.round(mostBytes / 1e6)} MB` : `${MOST_FILES} files`;
      throw outer.refusal(
        `unpacks to more than ${limit}, which is the limit for this zip; unpack it and name the folder`,
      );
    }
    const names = new Set(entries.map(({ name }) => name));
    for (const entry of entries) {
      const file = path.join(folder, entry.name);
      const folders = [...entry.name.matchAll(/\//g)].map(({ index }) => entry.name.slice(0, index));
      if (existsSync(file) || folders.some((name) => names.has(name)))
        throw zip.damaged(`it holds ${entry.name} twice`);
      await mkdir(path.dirname(file), { recursive: true });
      await pipeline(entry.pieces(), createWriteStream(file, { flush: true }), { signal: options.signal });
      if (!/\.zip$/i.test(entry.name)) continue;
      if (zip !== outer) throw outer.refusal("holds zips within zips within it; unpack it and name the folder");
      // No entry can have this name, since hidden files are left out.
      const inner = path.join(folder, ".inner");
      await rename(file, inner);
      await unpackInto(file, new DemFile(inner, `${zip.name}/${entry.name}`));
      await rm(inner);
    }
  };
  return keptFolder("unpacked", outer.stamp, options, (folder) => unpackInto(folder, outer));
}
