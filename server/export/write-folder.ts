import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { access, constants, lstat, open, stat, type FileHandle } from "node:fs/promises";
import path from "node:path";
import { InputError } from "../../terrain/input-error.js";
import {
  beforeProcessEnds,
  isMidSwap,
  newFilesIn,
  removeIfEmpty,
  STAGING_PREFIX,
  swapIn,
  tidyAfterKilledRuns,
} from "./staged-files.js";

/** Text, or bytes in pieces. */
export type FileContent = string | Uint8Array[];

type Makers = Record<string, () => FileContent | Promise<FileContent>>;

const REASONS: Record<string, string> = {
  EACCES: "you have no permission to write there",
  EPERM: "you have no permission to write there, or a file is open in another program",
  EBUSY: "it is open in another program; close it there, and run again",
  ENOENT: "its drive or network share is not there, or no folder can be made in that place",
  EDQUOT: "your disk quota is used up",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  ENOTDIR: "a file is in the way; name a folder",
  EISDIR: "a folder has the name of one of the files",
};

function unwritable(folder: string, error: unknown): unknown {
  const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ""];
  return reason === undefined ? error : new InputError(`${folder}: ${reason}`);
}

/** Refuses a folder that could not be written, before the work is done and without making it. */
export async function checkWritable(folder: string): Promise<void> {
  try {
    let nearest = path.resolve(folder);
    for (;;) {
      const found = await stat(nearest).catch((error: NodeJS.ErrnoException) => {
        if (error.code !== "ENOENT") throw error;
      });
      if (found?.isDirectory()) return await access(nearest, constants.W_OK);
      if (found !== undefined) throw new InputError(`${folder}: ${REASONS.ENOTDIR}`);
      // A root that is missing, such as Z:\, is its own parent. A link may lead to a drive that is not mounted.
      if (path.dirname(nearest) === nearest || (await lstat(nearest).catch(() => undefined)))
        throw new InputError(`${folder}: ${REASONS.ENOENT}`);
      nearest = path.dirname(nearest);
    }
  } catch (error) {
    throw unwritable(folder, error);
  }
}

/** Each file goes to the disk while the next is made. */
async function writeEach(folder: string, files: Makers): Promise<void> {
  const writes: Promise<PromiseSettledResult<void>[]>[] = [];
  try {
    for (const [name, make] of Object.entries(files)) {
      const content = await make();
      const file = await open(path.join(folder, name), "w");
      writes.push(Promise.allSettled([writeAll(file, content).finally(() => file.close())]));
    }
  } finally {
    await Promise.all(writes);
  }
  for (const [write] of await Promise.all(writes)) if (write.status === "rejected") throw write.reason;
}

/** Writes in one call. `writeFile` would wait for this busy thread after every half megabyte. */
async function writeAll(file: FileHandle, content: FileContent): Promise<void> {
  const pieces = typeof content === "string" ? [Buffer.from(content)] : content;
  const { bytesWritten } = await file.writev(pieces);
  // A full disk cuts a write short without an error. Writing the rest raises the error.
  if (bytesWritten < pieces.reduce((sum, piece) => sum + piece.length, 0))
    await file.writeFile(Buffer.concat(pieces).subarray(bytesWritten));
}

/** Gives the highest folder that it had to make. Node's own recursive `mkdir` loops for ever in places such as /proc. */
function makeFolder(folder: string): string | undefined {
  if (existsSync(folder)) return undefined;
  const highest = path.dirname(folder) === folder ? undefined : makeFolder(path.dirname(folder));
  try {
    mkdirSync(folder);
  } catch (error) {
    // Another run may have just made it.
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
  return highest ?? folder;
}

/** Changes all the named files of a folder, or none. Other files in it are left alone. */
export async function writeFolder(folder: string, files: Makers): Promise<void> {
  await checkWritable(folder);
  for (const name of Object.keys(files)) {
    const existing = await stat(path.join(folder, name)).catch(() => undefined);
    if (existing?.isDirectory())
      throw new InputError(`${path.join(folder, name)}: a folder is in the way of this file`);
  }
  const whole = path.resolve(folder);
  let made: string | undefined;
  let staging: string | undefined;
  const tidy = (): void => {
    if (staging !== undefined && !isMidSwap(staging)) rmSync(staging, { recursive: true, force: true, maxRetries: 3 });
    if (made !== undefined) removeIfEmpty(whole, made);
  };
  const release = beforeProcessEnds(tidy);
  try {
    made = makeFolder(whole);
    tidyAfterKilledRuns(whole);
    staging = mkdtempSync(path.join(whole, STAGING_PREFIX));
    mkdirSync(newFilesIn(staging));
    await writeEach(newFilesIn(staging), files);
    swapIn(staging);
    made = undefined;
  } catch (error) {
    const { syscall, path: from } = error as NodeJS.ErrnoException;
    const subject = syscall === "rename" ? path.join(folder, path.basename(from!)) : folder;
    // A file that could not be read, while one was being made, is not the folder's fault.
    throw syscall === "open" && !from?.startsWith(whole) ? error : unwritable(subject, error);
  } finally {
    tidy();
    release();
  }
}
