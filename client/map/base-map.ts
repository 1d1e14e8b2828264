// What lies under the raster: coasts and hillshade from our own server or, on request, a street map.
import { computed } from "@preact/signals";
import { addProtocol, type MapLibreMap, type StyleSpecification } from "maplibre-gl";
import type { Basemap } from "../../terrain/basemap.js";
import { call, callJson } from "../api/http.js";
import { notify } from "../state/notices.js";
import { settings } from "../state/server.js";
import { downloads, sourcesJson, terrainInfo, usesCopernicus } from "../state/terrain.js";
import { overlays, streetMap } from "../state/view.js";
import { clipLayers } from "./clip-layers.js";
import { collection, setFeatures, styleCount, whenStyled } from "./sources.js";

const FINE_COASTS_FROM_ZOOM = 5;
const LAND = "#f3f2ed";

export function offlineStyle(): StyleSpecification {
  const source = { type: "geojson", data: collection([]) } as const;
  return {
    version: 8,
    transition: { duration: 0 },
    sources: { land: source, borders: source },
    layers: [
      { id: "sea", type: "background", paint: { "background-color": "#dde6ec" } },
      { id: "land", type: "fill", source: "land", paint: { "fill-color": LAND, "fill-outline-color": "#93a5b3" } },
      { id: "borders", type: "line", source: "borders", paint: { "line-color": "#9a93a6", "line-dasharray": [4, 2] } },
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
    void downloads.value;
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

/** Loads coarse coasts for the whole world or, when zoomed in, fine coasts for a box around the view. */
function keepCoasts(map: MapLibreMap): void {
  whenStyled(() => {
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
      const bounds = box.map((edge, index) => (index % 2 === 0 ? edge - turns : edge)).join();
      request.abort();
      const { signal } = (request = new AbortController());
      callJson<Basemap>("basemap", { query: fine ? { detail: "fine", bounds } : { detail: "coarse" }, signal }).then(
        ({ land, borders }) => {
          setFeatures(map, "land", [land]);
          setFeatures(map, "borders", [borders]);
        },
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
  let showsStreets = false;
  const show = (style: StyleSpecification, streets: boolean): void => {
    showsStreets = streets;
    styleCount.value = 0;
    map.setStyle(style, { diff: false });
  };
  streetMap.subscribe((wanted) => {
    if (!wanted) return void (showsStreets && show(offlineStyle(), false));
    const address = settings.peek()!.mapStyleUrl;
    fetch(address)
      .then((response) => response.json() as Promise<StyleSpecification>)
      .then((style) => {
        if (style.version !== 8 || !Array.isArray(style.layers)) throw new Error("Not a MapLibre style");
        // The raster layer works only on a flat Mercator map, so the style's globe or 3D terrain is switched off.
        if (streetMap.peek()) show({ ...style, projection: { type: "mercator" }, terrain: undefined }, true);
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
