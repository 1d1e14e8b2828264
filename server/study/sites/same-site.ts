import { courseBetween } from "../../../terrain/geodesy.js";
import type { SiteInput } from "./site.js";

/** Allows for rounded coordinates. */
const SAME_PLACE_KM = 0.05;

/** The name of a row that has none. */
export const numberedName = (number: number): string => `Site ${number}`;

/**
 * Whether a list's row replaces a study's site that has the same name and frequency. A generated name such as "Site 3"
 * proves nothing, so an applied-for row with such a name never replaces an existing site.
 */
function standsFor(row: SiteInput, site: SiteInput): boolean {
  if (/^Site \d+$/.test(row.name) && row.status !== "existing" && site.status !== "applied-for") return false;
  return courseBetween(row.position, site.position).distanceKm < SAME_PLACE_KM;
}

/** Returns a function that finds the row which replaces one of a study's sites. Each row matches at most once. */
export function twinFinder<Entry>(
  rows: readonly Entry[],
  siteOf: (entry: Entry) => SiteInput,
  frequencyGhzOf: (entry: Entry) => number | undefined,
): (own: Entry) => Entry | undefined {
  const keyOf = (entry: Entry): string => `${frequencyGhzOf(entry)?.toFixed(6)} ${siteOf(entry).name}`;
  const unmatched = new Map<string, Entry[]>();
  for (const row of rows) {
    const namesakes = unmatched.get(keyOf(row)) ?? [];
    namesakes.push(row);
    unmatched.set(keyOf(row), namesakes);
  }
  return (own) => {
    const namesakes = unmatched.get(keyOf(own)) ?? [];
    const index = namesakes.findIndex((row) => standsFor(siteOf(row), siteOf(own)));
    return index < 0 ? undefined : namesakes.splice(index, 1)[0];
  };
}
