// Changes to a site that follow from a decision on it. The page uses these too, so nothing here loads a schema.
import { rounded } from "../../../terrain/numbers.js";
import type { SiteInput } from "./site.js";

/** The values that an application was judged with, whether they were its own or the study's. */
interface Judged {
  powerDbm: number;
  frequencyGhz: number;
  bandwidthMhz: number;
  heightM?: number;
}

/** The changes that take a site from one power to another. An EIRP moves with the power, so the gain stays. */
export function powerChanges(site: SiteInput, fromDbm: number, toDbm: number): Partial<SiteInput> {
  if (site.eirpDbm === undefined) return { powerDbm: toDbm };
  const moved = (levelDbm: number): number => rounded(levelDbm + toDbm - fromDbm, 9);
  return { eirpDbm: moved(site.eirpDbm), ...(site.powerDbm !== undefined && { powerDbm: moved(site.powerDbm) }) };
}

/**
 * An application as an existing site, at the power granted. Its frequency, bandwidth and height are written into it,
 * so that a later change of the study's transmitter does not change what was licensed.
 */
export function grantedSite(site: SiteInput, judged: Judged, grantedDbm: number, conditions: string): SiteInput {
  const { powerDbm, frequencyGhz, bandwidthMhz, heightM } = judged;
  return {
    ...site,
    status: "existing",
    frequencyGhz,
    bandwidthMhz,
    ...(heightM !== undefined && { heightM }),
    ...powerChanges(site, powerDbm, grantedDbm),
    conditions,
  };
}

/** Ranges of frequency in words: the widest `most` of them, in rising order. */
export function rangesText(rangesGhz: readonly (readonly [number, number])[], most: number): string {
  const widest = new Set(rangesGhz.toSorted(([a, b], [c, d]) => d - c - (b - a)).slice(0, most));
  const texts = rangesGhz
    .filter((range) => widest.has(range))
    .map(([low, high]) => (low === high ? String(low) : `${low.toFixed(3)}–${high.toFixed(3)}`));
  const more = rangesGhz.length - texts.length;
  return `${texts.join(", ")} GHz${more > 0 ? ` and ${more} narrower ${more > 1 ? "ranges" : "range"}` : ""}`;
}

export const DECISION_WORDS = {
  grant: "Grant",
  "grant-with-conditions": "Grant with conditions",
  "case-by-case": "Case by case",
  refuse: "Refuse",
} as const;

/** The id of an application's own page within the report. `index` is its place in the review's `applications`. */
export const applicationAnchor = (index: number): string => `application-${index + 1}`;
