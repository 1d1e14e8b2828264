import type { MapLibreMap } from "maplibre-gl";
import { streetMap } from "../state/view.js";
import { result } from "../state/zones.js";
import { styleCount } from "./sources.js";

/** Whose data is on the map, as plain text. */
export function credits(map: MapLibreMap | undefined): string {
  const terrain = result.value?.summary.terrain.attributions ?? [];
  if (!streetMap.value || styleCount.value === 0 || !map) return [...terrain, "Coasts: Natural Earth"].join(" · ");
  const streets = Object.keys(map.getStyle().sources).flatMap((id) => map.getSource(id)?.attribution ?? []);
  const asText = (html: string): string => new DOMParser().parseFromString(html, "text/html").body.textContent;
  return [...terrain, ...new Set(streets.map(asText))].join(" · ");
}
