import { stated } from "../../../../terrain/caveat.js";
import { InputError } from "../../../../terrain/input-error.js";
import { rounded } from "../../../../terrain/numbers.js";
import { linkTerms } from "../../../radio/link-budget.js";
import { decodeText } from "../../../study/decode-text.js";
import { NOT_LOADED, shown, type StudyFault } from "../../../study/fault.js";
import type { GeometryKind } from "../../../study/geometry/geometry.js";
import { loadStudy, parseAntennaFile, parseGeometryFile } from "../../../study/load-study.js";
import { parseJson } from "../../../study/parse-json.js";
import { studyFaults } from "../../../study/parse-study.js";
import type { Study } from "../../../study/schema.js";
import { studyCaveats } from "../../../study/study-caveats.js";
import type { CheckAnswer } from "../answers.js";
import { type Content, jsonContent } from "../protocol.js";
import { Refusal } from "../refusal.js";
import type { Context } from "../thread-state.js";
import { checkCells } from "./job-size.js";

/** Read as the command line reads a file, so that both accept and refuse the same text. */
export function jsonIn(body: Uint8Array): unknown {
  const name = "The request's body";
  return parseJson(decodeText(body, name), name);
}

function faultOf({ message, field = "" }: InputError): StudyFault {
  return { field, message: field === "" ? message : message.slice(field.length + 2) };
}

/** Loads a study. If the study is refused, the error lists every fault that can be found, not only the first. */
export async function studyFrom(input: unknown, { options }: Context): Promise<Study> {
  try {
    return await loadStudy(input, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const others = studyFaults(input).filter((fault) => fault.message !== NOT_LOADED);
    const first = faultOf(error);
    // `studyFaults` reads no files, so it can report false faults. Its list is used only if it has this field too.
    const faults = others.some((fault) => fault.field === first.field) ? others : [first];
    throw new Refusal({ message: error.message, field: error.field, faults });
  }
}

export async function check({ body }: { body: Uint8Array }, context: Context): Promise<Content> {
  let study: Study;
  try {
    study = await studyFrom(jsonIn(body), context);
    checkCells(study, context.threadState.settings.limits.cells);
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof InputError)) throw error;
    const faults = error instanceof Refusal ? (error.told.faults as StudyFault[]) : [faultOf(error)];
    return jsonContent({ faults, ...stated([]) } satisfies CheckAnswer);
  }
  const radars = study.radars.map((radar) => {
    const { noiseDbm, fdrDb } = linkTerms(radar, study.transmitter);
    const thresholdDbm = noiseDbm + study.criterionDb;
    return { noiseDbm: rounded(noiseDbm, 3), thresholdDbm: rounded(thresholdDbm, 3), fdrDb: rounded(fdrDb, 3) };
  });
  return jsonContent({ faults: [], study, ...stated(studyCaveats(study)), radars } satisfies CheckAnswer);
}

/** The name of a study to be saved, which may have any fault so long as it is a JSON object. */
export function nameOf({ body }: { body: Uint8Array }): string {
  const study = jsonIn(body);
  if (typeof study !== "object" || study === null || Array.isArray(study))
    throw new InputError(`A study is an object in braces, not ${shown(study)}`);
  const { name } = study as { name?: unknown };
  return typeof name === "string" && name.trim() !== "" ? name.slice(0, 500) : "Untitled study";
}

interface FileToParse {
  body: Uint8Array;
  name: string;
  kind: GeometryKind | "antenna";
  gainDbi?: number;
}

export async function parseFile({ body, name, kind, gainDbi }: FileToParse): Promise<Content> {
  return jsonContent(
    kind === "antenna" ? parseAntennaFile(body, name, gainDbi) : await parseGeometryFile(body, name, kind),
  );
}
