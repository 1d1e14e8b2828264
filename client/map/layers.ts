// What is drawn over the raster, from the bottom up. Each layer takes the features of one `kind` from its source.
import type {
  ExpressionSpecification,
  LayerSpecification,
  LineLayerSpecification,
  SymbolLayerSpecification,
} from "maplibre-gl";
import { INK, OPEN_COLOUR, PIN_COLOUR, VERDICT_COLOURS, ZONE_COLOUR } from "../lib/scales.js";
import { TOWN_DOT_PIXELS } from "./images.js";

export const SOURCES = [
  "coasts",
  "extent",
  "rings",
  "zones",
  "pinned",
  "radars",
  "path",
  "sites",
  "towns",
  "own",
  "found",
] as const;
export type SourceName = (typeof SOURCES)[number];

const ofKind = (kind: string): ExpressionSpecification => ["==", ["get", "kind"], kind];

function line(
  id: string,
  source: SourceName,
  kind: string,
  paint: LineLayerSpecification["paint"],
): LayerSpecification {
  return {
    id,
    source,
    type: "line",
    filter: ofKind(kind),
    layout: { "line-join": source === "zones" ? "bevel" : "round" },
    paint,
  };
}

function stroke(colour: string, width: number, dashes?: number[]): LineLayerSpecification["paint"] {
  return { "line-color": colour, "line-width": width, ...(dashes && { "line-dasharray": dashes }) };
}

function icon(
  id: string,
  source: SourceName,
  kind: string,
  layout?: SymbolLayerSpecification["layout"],
): LayerSpecification {
  return { id, source, type: "symbol", filter: ofKind(kind), layout: { "icon-image": ["get", "image"], ...layout } };
}

function fill(id: string, source: SourceName, kind: string, colour: string): LayerSpecification {
  return { id, source, type: "fill", filter: ofKind(kind), paint: { "fill-color": colour, "fill-antialias": false } };
}

function dot(id: string, source: SourceName, radius: number, colour: string, rim: string): LayerSpecification {
  const paint = {
    "circle-radius": radius,
    "circle-color": colour,
    "circle-stroke-color": rim,
    "circle-stroke-width": 2,
  };
  return { id, source, type: "circle", filter: ofKind(id), paint };
}

export const OVERLAY_LAYERS: LayerSpecification[] = [
  // Over the raster, so that they show inside the zone too.
  line("coast-casing", "coasts", "coast", stroke("#ffffffb0", 2.6)),
  line("coast", "coasts", "coast", stroke("#3f6683", 1)),
  line("border-casing", "coasts", "border", stroke("#ffffff90", 2.6)),
  line("borders", "coasts", "border", stroke("#6b5f80", 1, [4, 2])),
  {
    id: "gaps",
    source: "zones",
    type: "fill",
    filter: ofKind("terrain-gap"),
    paint: { "fill-pattern": "gap:hatch", "fill-antialias": false },
  },
  line("extent", "extent", "extent", stroke("#566270", 1, [4, 3])),

  line("limit", "rings", "limit", stroke("#566270", 1, [1, 3])),
  // The radius of a zone that is not complete. It is a warning, so the Layers menu cannot hide it.
  line("open-limit", "rings", "open-limit", stroke(OPEN_COLOUR, 2.5, [3, 2])),
  line("rings", "rings", "ring", stroke("#17324d80", 0.8)),
  fill("sector-fill", "radars", "sector", "#17324d12"),
  fill("area-fill", "radars", "area", "#17324d18"),
  line("contours", "zones", "contour", stroke("#2d3b4b70", 0.6)),
  line("radar-zones", "zones", "radar-zone", stroke(ZONE_COLOUR, 0.8, [3, 2])),
  line("worst-case", "zones", "worst-case", stroke(ZONE_COLOUR, 1, [3, 2])),
  line("pinned", "pinned", "pinned", stroke(PIN_COLOUR, 1.5, [2.5, 1.2])),
  line("exclusion", "zones", "exclusion", {
    "line-color": ZONE_COLOUR,
    "line-width": ["interpolate", ["linear"], ["zoom"], 7, 0.8, 10, 1.4, 13, 2.2],
  }),
  line("own-casing", "own", "own", stroke("#ffffffd0", 4)),
  line("own", "own", "own", { "line-color": ["get", "colour"], "line-width": 2 }),
  line("sectors", "radars", "sector", stroke(INK, 1.2)),
  line("any-heading", "radars", "any-heading", stroke(INK, 1)),
  line("track-casing", "radars", "track", stroke("#ffffffd0", 6)),
  line("tracks", "radars", "track", stroke(INK, 3)),
  icon("directions", "radars", "direction", {
    "icon-image": "route:arrow",
    "symbol-placement": "line",
    "symbol-spacing": 110,
    "icon-allow-overlap": true,
  }),
  line("path-casing", "path", "path", stroke("#ffffffd0", 4.5)),
  line("path", "path", "path", stroke("#10151b", 1.8)),
  icon("contour-labels", "zones", "label", { "icon-padding": 22 }),
  icon("ring-labels", "rings", "label"),
  // The image starts with the town's dot.
  icon("towns", "towns", "town", {
    "icon-anchor": "left",
    "icon-offset": [-TOWN_DOT_PIXELS, 0],
    "icon-padding": 6,
    "symbol-sort-key": ["get", "rank"],
  }),
  dot("found", "found", 6, "#1769aa", "#fff"),
  dot("obstacle", "path", 4, ZONE_COLOUR, "#fff"),
  dot("radar-end", "path", 4, INK, "#fff"),
  dot("along", "path", 4, "#1769aa", "#fff"),
  dot("probe", "path", 5, "#fff", "#10151b"),
  dot("site-to-remove", "sites", 9, "#ffffff", VERDICT_COLOURS.fail),
  dot("chosen-site", "sites", 12, "#ffffff80", "#10151b"),
  icon("sites", "sites", "site", { "icon-allow-overlap": true, "symbol-sort-key": ["get", "rank"] }),
];

/** The layers that each switch of the Layers menu shows. */
export const SWITCHED_LAYERS = {
  zone: ["exclusion", "radar-zones", "worst-case"],
  contours: ["contours", "contour-labels"],
  sectors: ["sector-fill", "sectors", "any-heading"],
  rings: ["rings", "ring-labels"],
  terrain: ["gaps", "extent", "limit"],
};
