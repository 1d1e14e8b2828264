import { computed, effect, signal } from "@preact/signals";
import type { Feature, MultiPolygon, Position } from "geojson";

import { crossesLevel } from "../lib/field.js";
import { levelText } from "../lib/format.js";
import { lossKey } from "../lib/loss-key.js";
import { scaleOf, STALE_COLOUR, ZONE_COLOUR } from "../lib/scales.js";
import { pixelDeg } from "../state/map-scale.js";
import { pinned } from "../state/pin.js";
import { study } from "../state/study.js";
import { layer, moving, opacity } from "../state/view.js";
import { drawnZones, result, type Result, run, stale } from "../state/zones.js";
import type { FieldLayer } from "./field-layer.js";
import { labelImage } from "./images.js";
import { feature, keepSource, pointFeature, setFeatures, whenStyled } from "./sources.js";
import type { SteadyMap } from "./steady-map.js";

const LABELLED_RINGS = 3;

/** Contours over terrain are too ragged to carry text along them, so labels stand at points of the longest rings. */
function contourLabels({ zones, fields }: Result): Feature[] {
  return zones.features.flatMap(({ properties, geometry }, order) => {
    const { kind, thresholdDb } = properties;
    if ((kind !== "exclusion" && kind !== "contour") || thresholdDb === undefined) return [];
    const image = labelImage(`${levelText(thresholdDb)} dB`, kind === "exclusion" ? ZONE_COLOUR : "#2d3b4b");
    const polygons = geometry.type === "Polygon" ? [geometry.coordinates] : (geometry as MultiPolygon).coordinates;
    const rings = polygons.map(([outer]) => outer).sort((a, b) => b.length - a.length);
    // Where a ring only follows the edge of what was computed, I/N is not at its level.
    const atLevel = ([x, y]: Position): boolean => crossesLevel(fields["i-over-n"], [x, y], thresholdDb);
    const placeOn = (ring: Position[], share: number): Position[] => {
      const from = Math.floor(((share + 0.17 * order) % 1) * ring.length);
      const place = [...ring.slice(from), ...ring.slice(0, from)].find(atLevel);
      return place ? [place] : [];
    };
    return rings
      .slice(0, LABELLED_RINGS)
      .filter((ring) => ring.length > rings[0].length / 3)
      .flatMap((ring, rank) => (rank === 0 ? [0, 0.5] : [0]).flatMap((share) => placeOn(ring, share)))
      .map((place) => pointFeature("label", place, { image }));
  });
}

/** The card says "stale" at once. The map waits this long to turn grey, so that quick edits do not make it flash. */
const GREY_AFTER_MS = 400;

const overdue = signal(false);
/** Whether the zone on the map is drawn in grey. */
const greyed = computed(
  () => stale.value && (overdue.value || moving.value || run.value.state !== "running" || movesLosses.value),
);
const movesLosses = computed(() => result.value !== undefined && lossKey(result.value.of) !== lossKey(study.value));

export function keepResultLayers(map: SteadyMap, fieldLayer: FieldLayer): void {
  effect(() => {
    overdue.value = false;
    const timer = stale.value ? setTimeout(() => (overdue.value = true), GREY_AFTER_MS) : undefined;
    return () => clearTimeout(timer);
  });
  // At zoom 0 the world is 512 of the page's pixels wide.
  map.on("moveend", () => (pixelDeg.value = 360 / (512 * 2 ** map.getZoom() * devicePixelRatio)));
  const zones = computed(() => result.value?.zones);
  whenStyled(() => {
    // The layers need only `kind`. Other properties, such as the caveats, would be copied into every tile.
    const bare = zones.value?.features.map(({ properties, geometry }) => feature(properties.kind, geometry));
    setFeatures(map, "zones", bare ? [...bare, ...contourLabels(result.peek()!)] : []);
    if (bare) map.holdUntilLoaded("zones");
  });
  map.on("render", () => {
    if (map.getSource("zones") && map.isSourceLoaded("zones")) drawnZones.value = zones.peek();
  });
  keepSource(map, "pinned", () => (pinned.value ? [feature("pinned", pinned.value.geometry)] : []));
  whenStyled(() => {
    const field = result.value?.fields[layer.value];
    const scale = scaleOf(layer.value, result.value?.summary.thresholdDb ?? 0);
    fieldLayer.show(field && { field, scale, grey: greyed.value, opacity: opacity.value * (greyed.value ? 0.6 : 1) });
  });
  whenStyled(() => {
    for (const id of ["exclusion", "radar-zones", "worst-case"]) {
      map.setPaintProperty(id, "line-color", greyed.value ? STALE_COLOUR : ZONE_COLOUR);
    }
    map.setPaintProperty("contour-labels", "icon-opacity", greyed.value ? 0 : 1);
  });
}
