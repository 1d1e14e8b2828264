import { signal } from "@preact/signals";
import { type LngLat, type MapLibreMap, ScaleControl, setWorkerUrl } from "maplibre-gl";
import workerUrl from "maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url";
import type { LonLat } from "../../terrain/geodesy.js";
import { ApiError } from "../api/http.js";
import { pickedPlace } from "../lib/geometry.js";
import { keepNetworkLayers } from "../network/network-layers.js";
import { showsNetwork } from "../network/run.js";
import { keepBoundaryLayers } from "../notice/boundary-layers.js";
import { probe } from "../state/path.js";
import { placeRadar } from "../state/radars.js";
import { chosenSite } from "../state/review.js";
import { overlays, radarIndex, tab, tool } from "../state/view.js";
import { keepBaseMap, offlineStyle } from "./base-map.js";
import { keepCamera } from "./camera.js";
import { keepDrawing } from "./draw.js";
import { FieldLayer } from "./field-layer.js";
import { supplyImages } from "./images.js";
import { OVERLAY_LAYERS, SOURCES, SWITCHED_LAYERS } from "./layers.js";
import { keepMarkers } from "./markers.js";
import { keepPlaceLayers } from "./place-layers.js";
import { keepResultLayers } from "./result-layers.js";
import { keepSiteLayers, siteAt } from "./site-layers.js";
import { collection, styleCount, whenStyled } from "./sources.js";
import { SteadyMap } from "./steady-map.js";
import { keepStudyLayers } from "./study-layers.js";

export const theMap = signal<MapLibreMap | undefined>(undefined);
/** The place under the pointer or, for the keyboard, at the middle of the map. */
export const cursor = signal<LonLat | undefined>(undefined);

function pick(map: MapLibreMap, { lng, lat }: LngLat): void {
  const [at, site] = [pickedPlace(lng, lat), siteAt(map, map.project([lng, lat]))];
  const kind = tool.peek()?.kind;
  if (kind === undefined && site !== undefined) {
    probe.value = undefined;
    tab.value = "review";
    chosenSite.value = site;
  } else if (kind === undefined) probe.value = { at };
  else if (kind === "position") {
    placeRadar(radarIndex.peek(), "position", at);
    tool.value = undefined;
  }
}

function listen(map: MapLibreMap): void {
  const canvas = map.getCanvas();
  const middle = (): LonLat => pickedPlace(map.getCenter().lng, map.getCenter().lat);
  // The click that ends a shape arrives after the drawing tool has closed, so the tool is noted at pointerdown.
  let drawing = false;
  canvas.addEventListener("pointerdown", () => (drawing = (tool.peek()?.kind ?? "position") !== "position"));
  map.on("click", ({ lngLat, originalEvent }) => originalEvent.target === canvas && !drawing && pick(map, lngLat));
  map.on("mousemove", ({ lngLat }) => (cursor.value = pickedPlace(lngLat.lng, lngLat.lat)));
  map.on("mouseout", () => (cursor.value = undefined));
  map.on("moveend", () => canvas.matches(":focus-visible") && (cursor.value = middle()));
  canvas.addEventListener("keydown", ({ key }) => key === "Enter" && pick(map, map.getCenter()));
  // The panels already report API errors, so a tile's API error is not logged.
  map.on("error", ({ error }) => error instanceof ApiError || console.error(error));
}

/** What belongs to one transmitter's zone, and so gives way to a network's. */
const ZONE_LAYERS = [
  ...["field", "pinned", "gaps", "limit", "open-limit", "boundary", "boundary-casing", "corners"],
  ...SWITCHED_LAYERS.zone,
  ...SWITCHED_LAYERS.contours,
];

function keepVisibility(map: MapLibreMap): void {
  const switches = Object.entries(SWITCHED_LAYERS) as [keyof typeof SWITCHED_LAYERS, string[]][];
  for (const id of new Set([...ZONE_LAYERS, ...Object.values(SWITCHED_LAYERS).flat()])) {
    const isOff = (): boolean => switches.some(([name, ids]) => ids.includes(id) && !overlays[name].value);
    const isHidden = (): boolean => isOff() || (ZONE_LAYERS.includes(id) && showsNetwork.value);
    whenStyled(() => void map.setLayoutProperty(id, "visibility", isHidden() ? "none" : "visible"));
  }
}

export function createMap(container: HTMLElement): void {
  setWorkerUrl(workerUrl);
  const map = new SteadyMap({
    container,
    style: offlineStyle(),
    attributionControl: false,
    dragRotate: false,
    maxPitch: 0,
    maxZoom: 18,
    fadeDuration: 0,
    locale: { "Map.Title": "Map. Arrow keys pan, plus and minus zoom, and Enter picks the place at the middle." },
  });
  map.touchZoomRotate.disableRotation();
  map.keyboard.disableRotation();
  map.addControl(new ScaleControl({ maxWidth: 120 }), "bottom-right");
  supplyImages(map);

  const fieldLayer = new FieldLayer();
  let styles = 0;
  map.on("style.load", () => {
    map.addLayer(fieldLayer);
    for (const name of SOURCES) map.addSource(name, { type: "geojson", data: collection([]), buffer: 16 });
    for (const layer of OVERLAY_LAYERS) map.addLayer(layer);
    styleCount.value = ++styles;
  });
  keepCamera(map);
  keepBaseMap(map);
  keepPlaceLayers(map);
  keepResultLayers(map, fieldLayer);
  keepBoundaryLayers(map);
  keepNetworkLayers(map);
  keepVisibility(map);
  keepStudyLayers(map);
  keepSiteLayers(map);
  keepMarkers(map);
  keepDrawing(map);
  listen(map);
  theMap.value = map;
  // The browser tests ask the map itself what it has drawn.
  Object.assign(container, { map });
}
