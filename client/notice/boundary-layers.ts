import type { MultiPolygon } from "geojson";
import type { MapLibreMap } from "maplibre-gl";
import { collection, feature, setFeatures, whenStyled } from "../map/sources.js";
import { shownBoundary } from "./boundary.js";

export const BOUNDARY_COLOUR: string = "#0b5cad";

export function keepBoundaryLayers(map: MapLibreMap): void {
  whenStyled(() => {
    if (map.getSource("boundary") === undefined) addLayers(map);
    const geometry = shownBoundary.value?.geometry as MultiPolygon | undefined;
    const corners = geometry && feature("corners", { type: "MultiPoint", coordinates: geometry.coordinates.flat(2) });
    setFeatures(map, "boundary", geometry && corners ? [feature("boundary", geometry), corners] : []);
    // Dashed, as the radius of a zone that is not complete is.
    const isSure = shownBoundary.value?.properties.standing === "complete";
    map.setPaintProperty("boundary", "line-dasharray", isSure ? undefined : [3, 1.5]);
  });
}

function addLayers(map: MapLibreMap): void {
  const source = "boundary";
  map.addSource(source, { type: "geojson", data: collection([]) });
  for (const [id, colour, width] of [
    ["boundary-casing", "#ffffffd0", 4.5],
    ["boundary", BOUNDARY_COLOUR, 2],
  ] as const) {
    const paint = { "line-color": colour, "line-width": width };
    map.addLayer({ id, source, type: "line", filter: ["==", ["get", "kind"], "boundary"], paint }, "sectors");
  }
  const paint = { "circle-radius": 2.6, "circle-color": BOUNDARY_COLOUR };
  map.addLayer({ id: "corners", source, type: "circle", filter: ["==", ["get", "kind"], "corners"], paint }, "sectors");
}
