import type { Verdict } from "../../server/analysis/review/review-types.js";
import {
  INK,
  OPEN_COLOUR,
  PIN_COLOUR,
  STALE_COLOUR,
  VERDICT_COLOURS,
  VERDICT_WORDS,
  ZONE_COLOUR,
} from "../lib/scales.js";
import { marksOf } from "../lib/zone-marks.js";
import { BOUNDARY_COLOUR } from "../notice/boundary-layers.js";
import { shownBoundary } from "../notice/boundary.js";
import { ownOverlays } from "../state/own-overlays.js";
import { pinned } from "../state/pin.js";
import { radarReview, reviewStale, sites } from "../state/review.js";
import { overlays } from "../state/view.js";
import { result, stale } from "../state/zones.js";

export interface MapKey {
  label: string;
  colour: string;
  style: "solid" | "dashed" | "dotted" | "hatched" | "ring" | "unjudged" | Verdict;
}

/** The marks on the map that need naming, for the legend on the page and in its picture. */
export function mapKeys(): MapKey[] {
  const summary = result.value?.summary;
  if (summary === undefined) return [];
  const colour = stale.value ? STALE_COLOUR : ZONE_COLOUR;
  const scans = summary.radars.some(({ worstCase }) => worstCase);
  const parts = [summary.radars.length > 1 && "Each radar", scans && "Worst pointing"].filter(Boolean).join(", ");
  const verdicts = new Set(reviewStale.value ? [] : radarReview.value?.sites.map(({ verdict }) => verdict));
  const keys: (MapKey | false | undefined)[] = [
    overlays.zone.value && { label: "Zone", colour, style: "solid" },
    overlays.zone.value && parts !== "" && { label: parts, colour, style: "dashed" },
    shownBoundary.value && {
      label: "Boundary",
      colour: BOUNDARY_COLOUR,
      style: shownBoundary.value.properties.standing === "complete" ? "solid" : "dashed",
    },
    pinned.value && {
      label: ["Pinned", ...marksOf(pinned.value, false).map(({ label }) => label.toLowerCase())].join(", "),
      colour: PIN_COLOUR,
      style: "dashed",
    },
    summary.radars.some(({ envelope, complete }) => !envelope && !complete) && {
      label: "Not complete",
      colour: OPEN_COLOUR,
      style: "dashed",
    },
    overlays.terrain.value &&
      summary.radars.some(({ envelope, complete }) => !envelope && complete) && {
        label: "Radius",
        colour: "#566270",
        style: "dotted",
      },
    overlays.sectors.value &&
      summary.study.radars.some(({ position }) => position) && { label: "Scan", colour: INK, style: "solid" },
    overlays.terrain.value && summary.terrain.files.length > 0 && { label: "DEM", colour: "#566270", style: "dashed" },
    overlays.terrain.value &&
      summary.terrain.missingLand.length > 0 && { label: "No heights", colour: "#566270", style: "hatched" },
    ...ownOverlays.value.map(({ name, colour, shown }) => shown && { label: name, colour, style: "solid" as const }),
    verdicts.size === 0 &&
      sites.value.length > 0 && { label: "Site, not judged", colour: STALE_COLOUR, style: "unjudged" },
    ...(Object.keys(VERDICT_WORDS) as Verdict[]).map(
      (style) =>
        verdicts.has(style) && { label: `${VERDICT_WORDS[style]} alone`, colour: VERDICT_COLOURS[style], style },
    ),
    verdicts.size > 0 &&
      radarReview.value?.remedies && { label: "Remove to pass", colour: VERDICT_COLOURS.fail, style: "ring" },
  ];
  return keys.filter((key) => typeof key === "object");
}
