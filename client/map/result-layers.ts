import { computed, signal } from "@preact/signals";
import type { Feature, MultiPolygon } from "geojson";
import type { MapLibreMap } from "maplibre-gl";
import type { ZonesGeoJson } from "../../server/export/zones-geojson.js";
import { levelText } from "../lib/format.js";
import { scaleOf, STALE_COLOUR, ZONE_COLOUR } from "../lib/scales.js";
import { pinned } from "../state/pin.js";
import { layer, opacity } from "../state/view.js";
import { result, stale } from "../state/zones.js";
import type { FieldLayer } from "./field-layer.js";
import { labelImage } from "./images.js";
import { feature, keepSource, pointFeature, whenStyled } from "./sources.js";

/** The zones that are on the screen, which lag the result by a frame or two. */
export const drawnZones = signal<ZonesGeoJson | undefined>(undefined);

const LABELLED_RINGS = 3;

/** Contours over terrain are too ragged to carry text along them, so labels stand at points of the longest rings. */
function contourLabels({ features }: ZonesGeoJson): Feature[] {
  return features.flatMap(({ properties, geometry }, order) => {
    if (properties.kind !== "exclusion" && properties.kind !== "contour") return [];
    const image = labelImage(
      `${levelText(properties.thresholdDb)} dB`,
      properties.kind === "exclusion" ? ZONE_COLOUR : "#2d3b4b",
    );
    const polygons = geometry.type === "Polygon" ? [geometry.coordinates] : (geometry as MultiPolygon).coordinates;
    const rings = polygons.map(([outer]) => outer).sort((a, b) => b.length - a.length);
    return rings
      .slice(0, LABELLED_RINGS)
      .filter((ring) => ring.length > rings[0].length / 3)
      .flatMap((ring, rank) =>
        (rank === 0 ? [0, 0.5] : [0]).map((share) =>
          pointFeature("label", ring[Math.floor(((share + 0.17 * order) % 1) * ring.length)], { image }),
        ),
      );
  });
}

export function keepResultLayers(map: MapLibreMap, fieldLayer: FieldLayer): void {
  const zones = computed(() => result.value?.zones);
  keepSource(map, "zones", () => {
    if (zones.value === undefined) return [];
    // Only the kind is drawn by; the warnings would be copied into every tile.
    const bare = zones.value.features.map(({ properties, geometry }) => feature(properties.kind, geometry));
    return [...bare, ...contourLabels(zones.value)];
  });
  map.on("render", () => {
    if (map.getSource("zones") && map.isSourceLoaded("zones")) drawnZones.value = zones.peek();
  });
  keepSource(map, "pinned", () => (pinned.value ? [feature("pinned", pinned.value.geometry)] : []));
  whenStyled(() => {
    const field = result.value?.fields[layer.value];
    const scale = scaleOf(layer.value, result.value?.summary.thresholdDb ?? 0);
    fieldLayer.show(field && { field, scale, grey: stale.value, opacity: opacity.value * (stale.value ? 0.6 : 1) });
  });
  whenStyled(() => {
    for (const id of ["exclusion", "radar-zones", "worst-case"]) {
      map.setPaintProperty(id, "line-color", stale.value ? STALE_COLOUR : ZONE_COLOUR);
    }
    map.setPaintProperty("contour-labels", "icon-opacity", stale.value ? 0 : 1);
  });
}
