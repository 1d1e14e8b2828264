import { mkdir, readFile, rm } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { InputError } from "../../../../terrain/input-error.js";
import type { ResultLayer } from "../answers.js";
import { contentOf } from "../protocol.js";
import { type HeldResult, layerBytes } from "../results.js";
import { syncFolder, writeNew } from "../staging.js";
import type { Context } from "../thread-state.js";
import { fileIn, keptFolder, type KeptRecord, layerIn, overQuota, recordIn, recordText, summaryIn } from "./record.js";

/** Writes all of a result's files, so that they read the same whatever a later release would make of its figures. */
export async function writeResult(
  folder: string,
  id: string,
  result: HeldResult,
  { threadState, options }: Context,
): Promise<KeptRecord> {
  const { keptBytes } = threadState.settings.limits;
  let bytes = 0;
  const write = async (file: string, content: Uint8Array): Promise<void> => {
    options.signal.throwIfAborted();
    if ((bytes += content.length) > keptBytes) throw overQuota(keptBytes);
    await writeNew(file, content);
  };
  await rm(folder, { recursive: true, force: true });
  await mkdir(fileIn(folder, ""), { recursive: true });

  const mediaTypes: KeptRecord["mediaTypes"] = {};
  for (const [index, [name, file]] of [...result.files].entries()) {
    options.onProgress({ stage: "saving", fraction: index / result.files.size, subject: name });
    try {
      await write(fileIn(folder, name), contentOf(file.mediaType, await file.make({})).bytes);
      mediaTypes[name] = file.mediaType;
    } catch (error) {
      // Some results cannot have some files, and refuse them when they are asked for too.
      if (!(error instanceof InputError)) throw error;
    }
  }
  for (const [name, values] of Object.entries(result.layers ?? {}))
    await write(layerIn(folder, name as ResultLayer), await promisify(gzip)(layerBytes(values()), { level: 1 }));
  await write(summaryIn(folder), Buffer.from(JSON.stringify(result.summary)));

  const { kind, title: name, about, paths, depth } = result;
  const record: KeptRecord = {
    id,
    kind,
    name,
    kept: new Date().toISOString(),
    bytes,
    ...about,
    mediaTypes,
    paths,
    depth,
  };
  await writeNew(recordIn(folder), recordText(record));
  await syncFolder(fileIn(folder, ""));
  await syncFolder(folder);
  options.signal.throwIfAborted();
  return record;
}

/** Writes those of a kept zone's files that a boundary of `corners` changes, and gives their size. */
export async function writeBoundaryFiles(
  folder: string,
  id: string,
  corners: number,
  { files }: HeldResult,
  { threadState, options }: Context,
): Promise<number> {
  const kept = keptFolder(threadState.settings.dataDir, id);
  await mkdir(folder, { recursive: true });
  let size = 0;
  for (const [name, file] of files) {
    options.signal.throwIfAborted();
    const { bytes } = contentOf(file.mediaType, await file.make({ corners }));
    if ((await readFile(fileIn(kept, name)).catch(() => undefined))?.equals(bytes)) continue;
    await writeNew(path.join(folder, name), bytes);
    size += bytes.length;
  }
  await syncFolder(folder);
  return size;
}
