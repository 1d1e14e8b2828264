import { InputError } from "../../../../terrain/input-error.js";
import { computeSimulation } from "../../../analysis/simulation/simulation.js";
import type { SimulationJson } from "../../../analysis/simulation/simulation-types.js";
import { simulationFiles, sourcesName } from "../../../export/simulation-files.js";
import { shown } from "../../../study/fault.js";
import { counted } from "../../../study/figures.js";
import type { JobRequest } from "../protocol.js";
import { heldBytes, layerBytes, type Prepared } from "../results.js";
import type { Context } from "../thread-state.js";
import { jsonIn, studyFrom } from "./input.js";
import { reviewRequest } from "./review.js";

const SHAPE = 'send { "study": … }, with "sites" if there is a list';

export async function prepareSimulation({ body }: JobRequest, context: Context): Promise<Prepared> {
  const request = (jsonIn(body) ?? {}) as Record<string, unknown>;
  if (request.study === undefined) throw new InputError(`is missing; ${SHAPE}`, "study");
  const unknown = Object.keys(request).find((key) => !["study", "sites", "layout", "crs"].includes(key));
  if (unknown !== undefined) throw new InputError(`${shown(unknown)} is not a key of a simulation; ${SHAPE}`);
  const { study, list } =
    request.sites === undefined
      ? { study: await studyFrom(request.study, context), list: undefined }
      : await reviewRequest(body, context);
  const { threadState, options } = context;
  return {
    study,
    inputs: { study, sites: list?.sites },
    // Its time depends on the land, which is not known yet, so it never passes as a small job.
    size: Infinity,
    async work() {
      const runner = await threadState.runner();
      const simulation = await computeSimulation(study, list, { ...options, cache: threadState.cache, runner });
      const { json, maps } = simulation;
      const files = simulationFiles(simulation);
      maps.forEach(({ sources }, index) => {
        if (sources === undefined) return;
        const name = `${sourcesName(simulation, index)}.float32`;
        files.set(name, { mediaType: "application/octet-stream", make: () => [layerBytes(sources.values)] });
      });
      return { title: study.name, bytes: heldBytes(simulation), summary: json, answer: () => json, files };
    },
    about: ({ verdict, simulation, radars }: SimulationJson) => ({
      verdict,
      outline: `${counted(simulation.snapshots, "snapshot")} against ${counted(radars.length, "radar")}`,
    }),
  };
}
