import { access, constants, mkdir, mkdtemp, rename, rm, stat, writeFile } from "node:fs/promises";
import path from "node:path";
import { InputError } from "../../terrain/input-error.js";

/** Text, or bytes in pieces. */
export type FileContent = string | Uint8Array[];

const REASONS: Record<string, string> = {
  EACCES: "you have no permission to write there",
  EPERM: "you have no permission to write there, or a file is open in another program",
  EBUSY: "a file there is open in another program",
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
      nearest = path.dirname(nearest);
    }
  } catch (error) {
    throw unwritable(folder, error);
  }
}

/** Writes all the files aside and only then moves them in, so that a failure leaves no mix of old and new. */
export async function writeFolder(
  folder: string,
  files: Record<string, () => FileContent | Promise<FileContent>>,
): Promise<void> {
  await checkWritable(folder);
  let staging: string | undefined;
  try {
    for (const name of Object.keys(files)) {
      const existing = await stat(path.join(folder, name)).catch(() => undefined);
      if (existing?.isDirectory())
        throw new InputError(`${path.join(folder, name)}: a folder is in the way of this file`);
    }
    await mkdir(folder, { recursive: true });
    const aside = (staging = await mkdtemp(path.join(folder, ".radarzone-")));
    const writes = await Promise.allSettled(
      Object.entries(files).map(async ([name, make]) => writeFile(path.join(aside, name), await make())),
    );
    for (const write of writes) if (write.status === "rejected") throw write.reason;
    for (const name of Object.keys(files)) await rename(path.join(aside, name), path.join(folder, name));
  } catch (error) {
    throw unwritable(folder, error);
  } finally {
    if (staging !== undefined) await rm(staging, { recursive: true, force: true });
  }
}
