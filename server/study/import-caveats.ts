import { type Caveat, EFFECTS } from "../../terrain/caveat.js";
import { choice, list, section, text } from "./fields.js";

/**
 * What was assumed or changed when a route, an area or a pattern was read from its file. A stored study holds the
 * result but not the file, so these caveats are kept beside the result, and every later run repeats them.
 */
export const importCaveatsSchema = list(section({ code: text(), effect: choice(EFFECTS), message: text() }), "caveats")
  .max(50, { error: "may have at most 50 caveats" })
  .describe("What was assumed or changed when the file was read");

/** The key `importCaveats`, or no key if there is nothing to say. */
export function importCaveatsKey(caveats: Caveat[] = []): { importCaveats?: Caveat[] } {
  return caveats.length > 0 ? { importCaveats: caveats } : {};
}

/** The caveats that a value was imported with, as those of its key in the study. */
export function importCaveatsOf(value: { importCaveats?: Caveat[] } | undefined, field: string): Caveat[] {
  return (value?.importCaveats ?? []).map((one) => ({ ...one, field }));
}

/** Such a caveat matters only to a radar that flies along a route. */
export function concernsAltitudes({ code }: Caveat): boolean {
  return code.startsWith("route-altitudes-");
}
