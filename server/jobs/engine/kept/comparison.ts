import type { Provenance } from "../../../analysis/scene/provenance.js";
import { fieldName } from "../../../study/fault.js";
import type { Comparison, Difference } from "../answers.js";

/** The inputs, and what a result says about itself. They are not findings. */
const NOT_FINDINGS = [
  "study",
  "sites",
  "product",
  "terrain",
  "models",
  "assumptions",
  "raster",
  "fromStudy",
  "leftOut",
];
/** These describe the reading of the input files, which is not repeated, or are worded freely. */
const WORDING = ["caveats", "warnings"];
const OUTCOMES = ["verdict", "decision", "complete", "truncated", "fallsShort"];
/** Figures are stated to 0.01 or finer, and a last digit may round the other way. */
const TOLERANCE = 0.011;
const MOST_LISTED = 50;

type Json = Record<string, unknown>;

const isNested = (value: unknown): value is Json => typeof value === "object" && value !== null;

function briefly(value: unknown): Difference["was"] {
  if (!isNested(value)) return (value ?? null) as Difference["was"];
  return Array.isArray(value) ? `a list of ${value.length}` : "present";
}

function* differencesOf(was: unknown, now: unknown, at: (string | number)[], subject?: string): Generator<Difference> {
  if (isNested(was) && isNested(now) && was.length === now.length) {
    // Keys that only the new result has were added by a later release, and contradict nothing.
    for (const [key, value] of Object.entries(was)) {
      if (WORDING.includes(key) || (at.length === 0 && NOT_FINDINGS.includes(key))) continue;
      const name = typeof was.name === "string" ? was.name : subject;
      yield* differencesOf(value, now[key], [...at, Array.isArray(was) ? Number(key) : key], name);
    }
    return;
  }
  if (typeof was === "string" && !OUTCOMES.includes(String(at.at(-1))) && typeof at.at(-1) !== "number") return;
  const same = typeof was === "number" && typeof now === "number" ? Math.abs(was - now) <= TOLERANCE : was === now;
  if (!same) yield { field: fieldName(at), subject, was: briefly(was), now: briefly(now) };
}

/** Outcomes come first, and then the terms on which applications were granted. */
function rankOf({ field }: Difference): number {
  if (OUTCOMES.includes(field.split(".").at(-1)!)) return 0;
  return field.startsWith("applications") ? 1 : 2;
}

/** Compares the summaries of two runs on the same inputs, both as parsed from JSON. */
export function comparisonOf(of: string, was: Partial<Provenance>, now: Partial<Provenance>): Comparison {
  const all = [...differencesOf(was, now, [])];
  const hashes = new Map(now.terrain?.files.map(({ path, sha256 }) => [path, sha256]));
  const oldHashes = new Map(was.terrain?.files.map(({ path, sha256 }) => [path, sha256]));
  const paths = [...new Set([...oldHashes.keys(), ...hashes.keys()])];
  return {
    of,
    holds: all.length === 0,
    differenceCount: all.length,
    differences: all.toSorted((a, b) => rankOf(a) - rankOf(b)).slice(0, MOST_LISTED),
    changedTerrain: paths.filter((path) => hashes.get(path) !== oldHashes.get(path)),
    keptVersion: was.product?.version,
  };
}
