import type { MapLibreMap } from "maplibre-gl";

export function keepBoundaryLayers(map: MapLibreMap): void {
  void map;
}
