import { readFile } from "node:fs/promises";
import { about } from "../../terrain/caveat.js";
import { encodingCaveats, encodingOf } from "../study/decode-text.js";
import { readStudyFile } from "../study/read-study.js";
import { printCaveats } from "./terminal.js";

/** `readStudyFile`, with a word to the user if the file's code page had to be guessed. */
export async function openStudy(file: string): ReturnType<typeof readStudyFile> {
  const opened = await readStudyFile(file);
  printCaveats(about(file, encodingCaveats(encodingOf(await readFile(file)), "study-encoding")));
  return opened;
}
