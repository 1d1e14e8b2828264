import path from "node:path";
import { decodeText } from "./decode-text.js";
import { loadStudy } from "./load-study.js";
import { parseJson } from "./parse-json.js";
import { readSmallFile } from "./read-file.js";
import type { Study } from "./schema.js";

/** Reads and checks a study. The paths that remain in it are relative to `baseDir`. */
export async function readStudyFile(file: string): Promise<{ study: Study; baseDir: string }> {
  const bytes = await readSmallFile(file, file, "`radarzone init` writes a study to start from");
  const baseDir = path.dirname(path.resolve(file));
  return { study: await loadStudy(parseJson(decodeText(bytes, file), file), { baseDir }), baseDir };
}
