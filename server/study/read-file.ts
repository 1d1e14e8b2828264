import { readFile, stat } from "node:fs/promises";
import { InputError } from "../../terrain/input-error.js";
import { LARGEST_FILE_BYTES } from "./decode-text.js";

const REASONS: Record<string, string> = {
  ENOTDIR: "there is no such file",
  EISDIR: "this is a folder; name a file",
  EACCES: "you have no permission to read it",
};

/** A small file's bytes. Messages call it `name`, and give `advice` if it is absent. */
export async function readSmallFile(file: string, name: string, advice: string): Promise<Uint8Array> {
  try {
    const stats = await stat(file);
    if (stats.size > LARGEST_FILE_BYTES)
      throw new InputError(`${name} is over ${LARGEST_FILE_BYTES / 1e6} MB; is it the right file?`);
    return await readFile(file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code = "" } = error as NodeJS.ErrnoException;
    throw new InputError(
      `${name}: ${code === "ENOENT" ? `there is no such file; ${advice}` : (REASONS[code] ?? `it cannot be read (${code})`)}`,
    );
  }
}
