import type { ZonesSummary } from "../../server/export/summary.js";
import { counted } from "./format.js";

export interface Caveat {
  kind: "stale" | "draft" | "truncated";
  label: string;
  text: string;
}

/** With existing sites, a zone is that of one more transmitter, though I/N and the contours are of it alone. */
export function existingSitesText({ radars }: ZonesSummary): string | undefined {
  const loads = radars.flatMap(({ existingSites }) => existingSites ?? []);
  if (loads.length === 0) return undefined;
  if (loads.some(({ limitBroken }) => limitBroken)) return "The existing sites already break the limit.";
  return `For one more, beside ${counted(Math.max(...loads.map(({ count }) => count)), "existing site")}.`;
}

/** What must be said wherever a zone or its area is shown. */
export function caveatsOf(zone: { truncated: boolean; draft?: boolean }, stale: boolean): Caveat[] {
  const all: [boolean | undefined, Caveat][] = [
    [stale, { kind: "stale", label: "Stale", text: "The study has changed since this zone was computed." }],
    [zone.draft, { kind: "draft", label: "Draft", text: "A quick look on coarse cells." }],
    [zone.truncated, { kind: "truncated", label: "Truncated", text: "The zone goes on beyond what was computed." }],
  ];
  return all.flatMap(([holds, caveat]) => (holds ? [caveat] : []));
}
