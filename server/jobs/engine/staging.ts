// Atomic writes: a file is written under a hidden name, flushed to disk, and only then given its real name.

import { link, lstat, mkdir, open, readdir, rename, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { FILE_KINDS, ifAbsent, KEPT_FOLDER, STAGED_NAME, stagedName, VERSIONS_FOLDER } from "./data-folder.js";

/** A younger file may belong to another server that is still writing it. */
const ABANDONED_MS = 3600_000;

type FileContent = Uint8Array | string | AsyncIterable<Uint8Array>;

/** Writes a new file, and flushes it to disk. */
export async function writeNew(file: string, content: FileContent): Promise<void> {
  const handle = await open(file, "wx");
  try {
    await writeFile(handle, content);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Calls `use` with the path of the staged file, which is removed afterwards unless `use` has moved it. */
export async function staged<Result>(
  folder: string,
  content: FileContent,
  use: (file: string) => Promise<Result>,
): Promise<Result> {
  await mkdir(folder, { recursive: true });
  const file = stagedName(folder);
  try {
    await writeNew(file, content);
    return await use(file);
  } finally {
    await rm(file, { force: true });
  }
}

/** Makes a rename or a removal survive a power cut, where the operating system supports that. */
export async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder, "r").catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}

export async function moveOver(file: string, destination: string): Promise<void> {
  await rename(file, destination);
  await syncFolder(path.dirname(destination));
}

/** False if the name is taken. */
export async function moveIfFree(file: string, destination: string): Promise<boolean> {
  try {
    await link(file, destination);
  } catch {
    // The name is taken, or this file system has no hard links.
    if (await lstat(destination).catch(ifAbsent(undefined))) return false;
    await rename(file, destination);
  }
  await syncFolder(path.dirname(destination));
  return true;
}

/** Takes a file or a folder out of sight at once, and then removes it. */
export async function discard(location: string): Promise<void> {
  const hidden = stagedName(path.dirname(location));
  await moveOver(location, hidden);
  await rm(hidden, { recursive: true });
}

/** Removes what a killed server left half written. */
export async function sweepLeftovers(dataDir: string): Promise<void> {
  for (const folder of ["", ...FILE_KINDS, KEPT_FOLDER, VERSIONS_FOLDER].map((name) => path.join(dataDir, name))) {
    const names = await readdir(folder).catch(ifAbsent([]));
    for (const file of names.filter((name) => STAGED_NAME.test(name)).map((name) => path.join(folder, name))) {
      const found = await lstat(file).catch(ifAbsent(undefined));
      if (found !== undefined && Date.now() - found.mtimeMs > ABANDONED_MS)
        await rm(file, { recursive: true, force: true });
    }
  }
}

/** Runs changes one after another, so that none can come between another's check and its write. */
export function oneAtATime(): <Result>(change: () => Promise<Result>) => Promise<Result> {
  let last: Promise<unknown> = Promise.resolve();
  return (change) => {
    const result = last.then(change);
    last = result.catch(() => undefined);
    return result;
  };
}
