import { readdir } from "node:fs/promises";
import path from "node:path";
import { EXAMPLES_FOLDER, exampleStudy } from "../export/examples.js";
import { parseStudy, studyFaults } from "../study/parse-study.js";
import type { StudyInput } from "../study/schema.js";
import type { Example } from "./api-types.js";

/** Whether a study needs no file or download. `studyFaults` reports a route or a pattern that names a file. */
function standsAlone(input: unknown): input is StudyInput {
  if (studyFaults(input).length > 0) return false;
  const { terrain, propagation } = parseStudy(input);
  const otherFile = terrain.landCover ?? propagation.deltaNMap ?? propagation.n0Map;
  return otherFile === undefined && terrain.sources.every((source) => source === "sample");
}

async function readExamples(): Promise<Example[]> {
  const ids = (await readdir(EXAMPLES_FOLDER))
    .filter((file) => file.endsWith(".json"))
    .map((file) => path.parse(file).name);
  const examples: Example[] = [];
  for (const id of new Set(["land", ...ids.sort()])) {
    const study: unknown = await exampleStudy(id);
    if (standsAlone(study)) examples.push({ id, name: study.name ?? id, study });
  }
  return examples;
}

let examples: Promise<Example[]> | undefined;

/** The examples that need no file and no download, the land one first. */
export function builtInExamples(): Promise<Example[]> {
  return (examples ??= readExamples());
}
