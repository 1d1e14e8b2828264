import { readFile } from "node:fs/promises";
import path from "node:path";
import { InputError } from "../../terrain/input-error.js";
import { decodeText } from "./decode-text.js";
import { parseJson } from "./parse-json.js";
import { parseStudy } from "./parse-study.js";
import type { Study } from "./schema.js";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file; `radarzone init` writes a study to start from",
  EISDIR: "this is a folder; name the study's JSON file",
  EACCES: "you have no permission to read it",
  ERR_FS_FILE_TOO_LARGE: "it is far too large to be a study",
};

/** Reads and checks a study. The paths in it are relative to `baseDir`. */
export async function readStudyFile(file: string): Promise<{ study: Study; baseDir: string }> {
  const bytes = await readFile(file).catch((error: NodeJS.ErrnoException) => {
    throw new InputError(`${file}: ${REASONS[error.code ?? ""] ?? `it cannot be read (${error.code})`}`);
  });
  return { study: parseStudy(parseJson(decodeText(bytes, file), file)), baseDir: path.dirname(path.resolve(file)) };
}
