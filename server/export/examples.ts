import { readFile } from "node:fs/promises";
import path from "node:path";
import { PACKAGE_ROOT } from "../../terrain/package-root.js";
import type { StudyInput } from "../study/schema.js";

export const EXAMPLES_FOLDER: string = path.join(PACKAGE_ROOT, "examples");

const exampleText = (id: string): Promise<string> => readFile(path.join(EXAMPLES_FOLDER, `${id}.json`), "utf8");

export async function exampleStudy(id: string): Promise<StudyInput> {
  return JSON.parse(await exampleText(id)) as StudyInput;
}

/** The example that the page opens on. */
export function starterStudyText(): Promise<string> {
  return exampleText("link");
}
