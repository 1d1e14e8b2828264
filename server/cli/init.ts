import { mkdir, writeFile } from "node:fs/promises";
import path from "node:path";
import { InputError } from "../../terrain/input-error.js";
import { exampleStudy } from "../export/examples.js";
import { checkWritable } from "../export/write-folder.js";
import { newStudy, type NewStudyOptions } from "../study/templates.js";

/** `radarzone init [FILE]`. It never writes over a file. */
export async function initCommand(file: string, options: NewStudyOptions): Promise<void> {
  const plain = options.template === undefined && options.at === undefined;
  const { study, notes } = plain ? { study: await exampleStudy("land"), notes: [] } : newStudy(options);
  // A title that described the study would be untrue after the first edit.
  const title = { version: 1, name: "Untitled study" };
  const text = `${JSON.stringify({ ...title, ...study, ...title }, null, 2)}\n`;
  await checkWritable(path.dirname(file));
  await mkdir(path.dirname(file), { recursive: true });
  await writeFile(file, text, { flag: "wx" }).catch((error: NodeJS.ErrnoException) => {
    throw error.code === "EEXIST"
      ? new InputError(`${file} exists already; give another name, or remove it first`)
      : error;
  });
  for (const note of notes) console.log(note);
  console.log(`Wrote ${file}. Run it with: radarzone zones ${/\s/.test(file) ? `"${file}"` : file} --out results`);
}
