import { mkdir, writeFile } from "node:fs/promises";
import path from "node:path";
import { InputError } from "../../terrain/input-error.js";
import { starterStudyText } from "../export/examples.js";
import { checkWritable } from "../export/write-folder.js";

/** `radarzone init [FILE]`. It never writes over a file. */
export async function initCommand(file: string): Promise<void> {
  await checkWritable(path.dirname(file));
  await mkdir(path.dirname(file), { recursive: true });
  await writeFile(file, await starterStudyText(), { flag: "wx" }).catch((error: NodeJS.ErrnoException) => {
    throw error.code === "EEXIST"
      ? new InputError(`${file} exists already; give another name, or remove it first`)
      : error;
  });
  console.log(`Wrote ${file}. Run it with: radarzone zones ${/\s/.test(file) ? `"${file}"` : file} --out results`);
}
