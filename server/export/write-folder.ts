import { access, constants, mkdir, mkdtemp, open, rename, rm, stat, type FileHandle } from "node:fs/promises";
import path from "node:path";
import { InputError } from "../../terrain/input-error.js";

/** Text, or bytes in pieces. */
export type FileContent = string | Uint8Array[];

type Makers = Record<string, () => FileContent | Promise<FileContent>>;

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

/** Writes all files to a temporary folder, then moves them in, so that a failure leaves no mix of old and new. */
export async function writeFolder(folder: string, files: Makers): Promise<void> {
  await checkWritable(folder);
  let staging: string | undefined;
  try {
    for (const name of Object.keys(files)) {
      const existing = await stat(path.join(folder, name)).catch(() => undefined);
      if (existing?.isDirectory())
        throw new InputError(`${path.join(folder, name)}: a folder is in the way of this file`);
    }
    await mkdir(folder, { recursive: true });
    staging = await mkdtemp(path.join(folder, ".radarzone-"));
    await writeEach(staging, files);
    for (const name of Object.keys(files)) await rename(path.join(staging, name), path.join(folder, name));
  } catch (error) {
    throw unwritable(folder, error);
  } finally {
    if (staging !== undefined) await rm(staging, { recursive: true, force: true });
  }
}
