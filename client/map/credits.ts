import type { MapLibreMap } from "maplibre-gl";
import { overlays, streetMap } from "../state/view.js";
import { result } from "../state/zones.js";
import { styleCount } from "./sources.js";

/** Whose data is on the map, as plain text. */
export function credits(map: MapLibreMap | undefined): string {
  const terrain = result.value?.summary.terrain.attributions ?? [];
  const own = ["Coasts: Natural Earth", ...(overlays.towns.value ? ["Towns: GeoNames, CC BY 4.0"] : [])];
  if (!streetMap.value || styleCount.value === 0 || !map) return [...terrain, ...own].join(" · ");
  const streets = Object.keys(map.getStyle().sources).flatMap((id) => map.getSource(id)?.attribution ?? []);
  const asText = (html: string): string => new DOMParser().parseFromString(html, "text/html").body.textContent;
  return [...terrain, ...new Set(streets.map(asText))].join(" · ");
}
