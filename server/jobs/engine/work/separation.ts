import { InputError } from "../../../../terrain/input-error.js";
import { computeSeparation, separationStudies } from "../../../analysis/zones/separation.js";
import { SEPARATION_FILES } from "../../../export/separation-files.js";
import { counted } from "../../../study/figures.js";
import type { SeparationAxes } from "../../../study/separation-rows.js";
import type { JobRequest } from "../protocol.js";
import { filesOf, heldBytes, type Prepared } from "../results.js";
import type { Context } from "../thread-state.js";
import { jsonIn, studyFrom } from "./input.js";
import { checkCells, mapSize } from "./job-size.js";

export async function prepareSeparation({ body }: JobRequest, context: Context): Promise<Prepared> {
  const { study: given, ...axes } = (jsonIn(body) ?? {}) as SeparationAxes & { study?: unknown };
  if (given === undefined) throw new InputError('is missing; send { "study": …, "powerDbm": [ … ] }', "study");
  const { threadState, options } = context;
  const maxCells = threadState.settings.limits.cells;
  const study = await studyFrom(given, context);
  checkCells(study, maxCells);
  const rows = separationStudies(study, axes).length;
  return {
    study,
    inputs: { study, ...axes },
    size: rows * mapSize(study),
    async work() {
      const runner = await threadState.runner();
      const table = await computeSeparation(study, axes, { ...options, cache: threadState.cache, runner, maxCells });
      const files = filesOf(SEPARATION_FILES, table);
      return { title: study.name, bytes: heldBytes(table), summary: table, answer: () => table, files };
    },
    about: () => ({ outline: `A table of ${counted(rows, "row")}` }),
  };
}
