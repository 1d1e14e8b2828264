import type { Cover } from "../../server/analysis/zones/cover.js";
import type { ZonesSummary } from "../../server/export/summary.js";
import { counted } from "../../server/study/figures.js";
import { areaFigure } from "./format.js";

export interface ZoneMark {
  /** Also a word in the names of exported files. */
  kind: "stale" | "falls-short" | "draft" | "truncated" | "not-complete";
  label: string;
  text: string;
}

export type MarkedZone = Pick<ZonesSummary, "truncated" | "complete" | "draft" | "audit" | "clip">;

/** With existing sites, the zone is for one transmitter added to them; I/N and the contours are for it alone. */
export function existingSitesText({ radars }: ZonesSummary): string | undefined {
  const loads = radars.flatMap(({ existingSites }) => existingSites ?? []);
  if (loads.length === 0) return undefined;
  if (loads.some(({ limitBroken }) => limitBroken)) return "The existing sites already break the limit.";
  return `For one more, beside ${counted(Math.max(...loads.map(({ count }) => count)), "existing site")}.`;
}

const CLIP_WORDS = { land: "on land", polygons: "within your polygons" };

/** Says that the figures are for a part of the zone. */
export function clipText({ clip }: MarkedZone): string | undefined {
  return clip && `Only the part ${CLIP_WORDS[clip.to]}, of ${areaFigure(clip.wholeAreaKm2)} km² in all.`;
}

const MOST_NAMES = 3;

/** Such as "Covers 12.0 km² of land (Sri Lanka), with Galle, Matara, Weligama and 2 more." */
export function coverText({ landAreaKm2, countries, towns, townCount }: Cover): string {
  if (landAreaKm2 === 0 && townCount === 0) return "Covers only sea.";
  const listed = (named: { name: string }[], count: number): string => {
    const names = named.slice(0, MOST_NAMES).map(({ name }) => name);
    return new Intl.ListFormat("en-GB").format(count > MOST_NAMES ? [...names, `${count - MOST_NAMES} more`] : names);
  };
  const land = `${areaFigure(landAreaKm2)} km² of land${countries.length > 0 ? ` (${listed(countries, countries.length)})` : ""}`;
  return `Covers ${land}${townCount > 0 ? `, with ${listed(towns, townCount)}` : ""}.`;
}

/** What must be said wherever a zone or its area is shown. */
export function marksOf({ truncated, complete, draft, audit }: MarkedZone, stale: boolean): ZoneMark[] {
  const all: [boolean | undefined, ZoneMark["kind"], label: string, text: string][] = [
    [stale, "stale", "Stale", "The study has changed since this zone was computed."],
    [audit?.fallsShort, "falls-short", "Falls short", "The audit found places over the criterion outside the zone."],
    [draft, "draft", "Draft", "A quick look on coarse cells."],
    [truncated, "truncated", "Truncated", "The zone goes on beyond what was computed."],
    [!complete && !truncated, "not-complete", "Not complete", "Places not computed may be over the criterion."],
  ];
  return all.flatMap(([holds, kind, label, text]) => (holds ? [{ kind, label, text }] : []));
}

/** The word before an area or a range that is only a lower bound. */
export function boundWord({ truncated, complete, audit }: MarkedZone): string {
  return truncated ? "over " : complete && !audit?.fallsShort ? "" : "at least ";
}

/** The text for a zone of no area. It says "no zone" only if the result is complete and passed its audit. */
export function emptyText({ complete, draft, audit, clip }: MarkedZone): string {
  if (clip && clip.wholeAreaKm2 > 0) return `No part of the zone that was computed lies ${CLIP_WORDS[clip.to]}.`;
  if (draft) return "The draft shows no place over the criterion.";
  if (audit?.fallsShort) return "The map shows no place over the criterion, but the audit found some.";
  return complete ? "No zone: no place is over the criterion." : "None in the area computed; it may lie beyond.";
}
