// What lies under the raster: coasts and hillshade from our own server or, on request, a street map.
import { computed } from "@preact/signals";
import { addProtocol, type LayerSpecification, type MapLibreMap, type StyleSpecification } from "maplibre-gl";
import type { Basemap } from "../../terrain/basemap.js";
import { call, callJson } from "../api/http.js";
import { coastLines } from "../lib/coasts.js";
import { notify } from "../state/notices.js";
import { reconnections, settings } from "../state/server.js";
import { downloads, sourcesJson, terrainInfo, usesCopernicus } from "../state/terrain.js";
import { overlays, streetMap } from "../state/view.js";
import { clipLayers } from "./clip-layers.js";
import { collection, feature, setFeatures, styleCount, whenStyled } from "./sources.js";

const FINE_COASTS_FROM_ZOOM = 5;
const LAND = "#f3f2ed";

/** The sea is drawn with the land and from its source, so a place that has not loaded never looks like sea. */
export function offlineStyle(): StyleSpecification {
  const fill = (id: string, colour: string): LayerSpecification => ({
    id,
    type: "fill",
    source: "land",
    filter: ["==", ["get", "kind"], id],
    paint: { "fill-color": colour, "fill-antialias": false },
  });
  return {
    version: 8,
    transition: { duration: 0 },
    sources: { land: { type: "geojson", data: collection([]) } },
    layers: [
      { id: "unloaded", type: "background", paint: { "background-color": LAND } },
      fill("sea", "#d3e1ec"),
      fill("land", LAND),
    ],
  };
}

/** Zero metres, in Terrarium's encoding. */
function flatTile(): ImageBitmap {
  const canvas = new OffscreenCanvas(256, 256);
  Object.assign(canvas.getContext("2d", { willReadFrequently: true })!, { fillStyle: "#800000" }).fillRect(
    0,
    0,
    256,
    256,
  );
  return canvas.transferToImageBitmap();
}

// A custom protocol, so that the token is sent with our relief tiles and never with another server's.
addProtocol("relief", async ({ url }, { signal }) => {
  const [tile, query] = url.slice("relief://".length).split("?");
  const sources = new URLSearchParams(query).get("sources")!;
  const response = await call(`terrain/relief/${tile}.png`, { query: { sources }, signal });
  return { data: response.status === 204 ? flatTile() : await response.arrayBuffer() };
});

function keepRelief(map: MapLibreMap): void {
  // Outside a DEM the tiles are at 0 m, which would be shaded as a cliff, so the relief is clipped to the DEMs.
  const extent = computed(() => (usesCopernicus.value ? undefined : (terrainInfo.value.bounds ?? undefined)));
  extent.subscribe(() => map.triggerRepaint());
  whenStyled(() => {
    if (!map.getLayer("clip-end"))
      for (const layer of clipLayers(map, () => extent.peek())) map.addLayer(layer, "field");
    void [downloads.value, reconnections.value];
    const tiles = [`relief://{z}/{x}/{y}?sources=${encodeURIComponent(sourcesJson.value)}`];
    // Not `setTiles`, which keeps a tile of the old terrain if that is still loading.
    if (map.getSource("relief")) map.removeLayer("relief").removeSource("relief");
    if (overlays.relief.value && sourcesJson.value !== "[]") {
      map.addSource("relief", { type: "raster-dem", tiles, encoding: "terrarium", tileSize: 256, maxzoom: 13 });
      const paint = {
        "hillshade-exaggeration": 0.6,
        "hillshade-shadow-color": "#3d4853",
        "hillshade-highlight-color": "#ffffff",
        "hillshade-accent-color": "#6b7580",
      };
      map.addLayer({ id: "relief", type: "hillshade", source: "relief", paint }, "clip-end");
    }
  });
}

function showCoasts(map: MapLibreMap, { land, borders }: Basemap, box: number[]): void {
  const [west, south, east, north] = box;
  const corners = [west, east, east, west, west].map((x, index) => [x, index === 2 || index === 3 ? north : south]);
  setFeatures(map, "land", [
    feature("sea", { type: "Polygon", coordinates: [corners] }),
    feature("land", land.geometry),
  ]);
  setFeatures(map, "coasts", [
    feature("coast", { type: "MultiLineString", coordinates: coastLines(land.geometry, box) }),
    feature("border", borders.geometry),
  ]);
}

/** Loads coarse coasts for the whole world or, when zoomed in, fine coasts for a box around the view. */
function keepCoasts(map: MapLibreMap): void {
  whenStyled(() => {
    void reconnections.value;
    if (streetMap.peek()) return undefined;
    let held: number[] | "world" | undefined;
    let request = new AbortController();
    const update = (): void => {
      const [west, south, east, north] = map.getBounds().toArray().flat();
      const fine = map.getZoom() >= FINE_COASTS_FROM_ZOOM;
      const covered = Array.isArray(held) && held[0] <= west && held[1] <= south && held[2] >= east && held[3] >= north;
      if (fine ? covered : held === "world") return;
      const margin = Math.max(3, (east - west) / 2);
      const box = [west - margin, Math.max(-90, south - margin), east + margin, Math.min(90, north + margin)].map(
        Math.round,
      );
      held = fine ? box : "world";
      const turns = 360 * Math.round((west + east) / 720);
      const asked = fine ? box.map((edge, index) => (index % 2 === 0 ? edge - turns : edge)) : [-180, -90, 180, 90];
      const query = fine ? { detail: "fine", bounds: asked.join() } : { detail: "coarse" };
      request.abort();
      const { signal } = (request = new AbortController());
      callJson<Basemap>("basemap", { query, signal }).then(
        (basemap) => showCoasts(map, basemap, asked),
        () => signal.aborted || (held = undefined),
      );
    };
    update();
    const listener = map.on("moveend", update);
    return () => {
      listener.unsubscribe();
      request.abort();
    };
  });
}

function keepStyle(map: MapLibreMap): void {
  /** The street map's style, while that is shown. */
  let streets: StyleSpecification | undefined;
  let lost = false;
  const show = (style: StyleSpecification | undefined): void => {
    streets = style;
    styleCount.value = 0;
    if (!lost) map.setStyle(style ?? offlineStyle(), { diff: false });
  };
  // MapLibre's own recovery drops custom layers and keeps the rest. A fresh style has every layer added again, in order.
  map.on("webglcontextlost", () => {
    lost = true;
    styleCount.value = 0;
  });
  map.on("webglcontextrestored", () => {
    lost = false;
    show(streets);
  });
  streetMap.subscribe((wanted) => {
    if (!wanted) return void (streets && show(undefined));
    const address = settings.peek()!.mapStyleUrl;
    fetch(address)
      .then((response) => response.json() as Promise<StyleSpecification>)
      .then((style) => {
        if (style.version !== 8 || !Array.isArray(style.layers)) throw new Error("Not a MapLibre style");
        // The raster layer works only on a flat Mercator map, so the style's globe or 3D terrain is switched off.
        if (streetMap.peek()) show({ ...style, projection: { type: "mercator" }, terrain: undefined });
      })
      .catch(() => {
        streetMap.value = false;
        notify("error", `The street map could not be loaded from ${address}. Its address is set with --map-style.`);
      });
  });
}

export function keepBaseMap(map: MapLibreMap): void {
  keepStyle(map);
  keepCoasts(map);
  keepRelief(map);
}
