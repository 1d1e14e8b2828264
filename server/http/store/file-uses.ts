import type { FileKind } from "../../jobs/engine/answers.js";
import { entryOf } from "../../jobs/engine/kept/kept-results.js";
import { Refusal } from "../../jobs/engine/refusal.js";
import type { FileUses } from "../api-types.js";
import type { Exchange } from "../route.js";

/** What names a file or a set: by its own path, by a folder above it, or by a file inside it. */
export async function usesOf(exchange: Exchange<{ kind: FileKind; name: string }>): Promise<FileUses> {
  const { engine, studies, kept, parameters, signal } = exchange;
  // Some file systems do not tell capitals from small letters.
  const folded = (name: string): string => `${name.normalize().toLowerCase()}/`;
  const file = folded(`${parameters.kind}/${parameters.name}`);
  const names = (paths: string[]): boolean =>
    paths.map(folded).some((one) => one === "./" || file.startsWith(one) || one.startsWith(file));

  const using = [];
  for (const study of await studies.list()) {
    try {
      const { bytes: body } = await studies.read(study.id);
      if (names(await engine.run("checks", "studyPaths", { body }, { signal }))) using.push(study);
    } catch (error) {
      // A study that is not JSON, or has just been deleted, uses nothing.
      if (!(error instanceof Refusal && [undefined, "not-found"].includes(error.told.code))) throw error;
    }
  }
  const { records } = await kept.records();
  return { studies: using, results: records.filter(({ paths }) => names(paths)).map(entryOf) };
}
