import { levelText } from "../lib/format.js";
import { PIN_COLOUR, STALE_COLOUR, ZONE_COLOUR } from "../lib/scales.js";
import { pinned } from "../state/pin.js";
import { overlays } from "../state/view.js";
import { result, stale } from "../state/zones.js";

export interface LineKey {
  label: string;
  colour: string;
  style: "solid" | "dashed" | "dotted";
}

/** The lines on the map that need naming, for the legend on the page and in its picture. */
export function lineKeys(): LineKey[] {
  const summary = result.value?.summary;
  if (summary === undefined) return [];
  const colour = stale.value ? STALE_COLOUR : ZONE_COLOUR;
  const scans = summary.radars.some(({ worstCase }) => worstCase);
  const parts = [summary.radars.length > 1 && "Each radar", scans && "Worst pointing"].filter(Boolean).join(", ");
  const keys: (LineKey | false | undefined)[] = [
    overlays.zone.value && { label: `Zone, ${levelText(summary.thresholdDb)} dB`, colour, style: "solid" },
    overlays.zone.value && parts !== "" && { label: parts, colour, style: "dashed" },
    pinned.value && {
      label: pinned.value.truncated ? "Pinned, truncated" : "Pinned",
      colour: PIN_COLOUR,
      style: "dashed",
    },
    overlays.terrain.value &&
      summary.radars.some(({ envelope }) => !envelope) && {
        label: "Radius computed",
        colour: "#566270",
        style: "dotted",
      },
  ];
  return keys.filter((key) => typeof key === "object");
}
