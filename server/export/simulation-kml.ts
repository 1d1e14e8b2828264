import type { Geometry, Position } from "geojson";
import type { SimulationJson } from "../analysis/simulation/simulation-types.js";
import { collectionOf, type ShapeFeature } from "./feature-json.js";
import { type Content, type Markup, markup } from "./report/markup.js";

export type SimulationFeature = ShapeFeature<{ kind: string; radar: string } & Record<string, unknown>>;

const NAMES: Record<string, string> = { exclusion: "Zone", boundary: "Boundary", radar: "Radar" };

const pointsOf = (points: Position[]): Markup =>
  markup`<coordinates>${points.map(([lon, lat]) => `${lon},${lat}`).join(" ")}</coordinates>`;
const lineOf = (points: Position[]): Markup =>
  markup`<LineString><tessellate>1</tessellate>${pointsOf(points)}</LineString>`;

function polygonOf([outer, ...holes]: Position[][]): Markup {
  const inner = holes.map(
    (ring) => markup`<innerBoundaryIs><LinearRing>${pointsOf(ring)}</LinearRing></innerBoundaryIs>`,
  );
  return markup`<Polygon><tessellate>1</tessellate><outerBoundaryIs><LinearRing>${pointsOf(outer)}</LinearRing></outerBoundaryIs>${inner}</Polygon>\n`;
}

function partsOf(geometry: Geometry): Content {
  if (geometry.type === "Point") return markup`<Point>${pointsOf([geometry.coordinates])}</Point>`;
  if (geometry.type === "LineString") return lineOf(geometry.coordinates);
  if (geometry.type === "Polygon" || geometry.type === "MultiLineString") return geometry.coordinates.map(lineOf);
  return geometry.type === "MultiPolygon" && geometry.coordinates.map(polygonOf);
}

/** The features of a simulation's zones.geojson, for Google Earth. */
export function simulationKml(
  { name, shareOf, warnings }: SimulationJson,
  features: SimulationFeature[],
  overlays?: Markup,
): string {
  const placemarks = collectionOf(features).features.map(({ properties: { kind, radar, standing }, geometry }) => {
    const texts = typeof standing === "string" ? [standing, shareOf, ...warnings] : [];
    // A pop-up is HTML inside XML, so its text is escaped twice.
    const balloon = markup`${texts.map((text) => markup`<p>${text}</p>`)}`;
    return markup`<Placemark><name>${NAMES[kind]}: ${radar}${texts.length > 0 && ` (${texts[0]})`}</name><Snippet maxLines="0"/>
      <description>${balloon.source}</description><styleUrl>#${kind}</styleUrl><MultiGeometry>${partsOf(geometry)}</MultiGeometry></Placemark>\n`;
  });
  // KML writes a colour as opacity, blue, green, red.
  const styleOf = (id: string, line: string, fill: string): Markup =>
    markup`<Style id="${id}"><LineStyle><color>${line}</color><width>2</width></LineStyle><PolyStyle><color>${fill}</color></PolyStyle></Style>\n`;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
    <kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>${name}</name>
    ${[styleOf("exclusion", "ff005ed5", "80005ed5"), styleOf("boundary", "ff739e00", "14739e00"), styleOf("radar", "ffffffff", "00ffffff")]}
    ${placemarks}${overlays}</Document></kml>\n`.source;
}
