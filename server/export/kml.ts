import type { Geometry, Position } from "geojson";
import { EFFECTS } from "../../terrain/caveat.js";
import { PRODUCT } from "../analysis/scene/product.js";
import type { Zones } from "../analysis/zones/zones.js";
import { altitudeSpanM, type Radar, routeAltitudesM } from "../radio/stations.js";
import { rangeFigure } from "../study/figures.js";
import { collectionOf } from "./feature-json.js";
import { areaFigure, exact } from "./report/figures.js";
import { alongGeodesics } from "./report/map/radar-lines.js";
import { type Content, Markup, markup } from "./report/markup.js";
import { timeText } from "./report/parts/assumptions.js";
import { caveatList, EFFECT_HEADINGS } from "./report/parts/caveats.js";
import * as words from "./report/parts/station-text.js";
import { auditText, extentStamp, type Stamp, STAMP_TEXTS, stampsOf } from "./report/parts/zone-text.js";
import { COLOURS } from "./report/style.js";
import { type FeatureProperties, whereabouts, type ZoneFeature, zoneFeatures } from "./zones-geojson.js";

type Kind = FeatureProperties["kind"];

const LOOKS: Record<Kind | "truncated", { colour: string; width: number; fillOpacity: number }> = {
  exclusion: { colour: COLOURS.zone, width: 1.5, fillOpacity: 0.5 },
  truncated: { colour: "#ff0000", width: 4, fillOpacity: 0.4 },
  contour: { colour: "#56b4e9", width: 1.5, fillOpacity: 0.15 },
  "radar-zone": { colour: COLOURS.zone, width: 1.5, fillOpacity: 0.3 },
  "worst-case": { colour: COLOURS.caution, width: 1.5, fillOpacity: 0.2 },
  "terrain-gap": { colour: "#cc79a7", width: 0, fillOpacity: 0.45 },
  boundary: { colour: COLOURS.pass, width: 3, fillOpacity: 0.08 },
  "clipped-boundary": { colour: COLOURS.pass, width: 1.5, fillOpacity: 0.2 },
  radar: { colour: "#ffffff", width: 3, fillOpacity: 0 },
};

/** These kinds would hide the exclusion zone, so they start switched off. */
const HIDDEN: Kind[] = ["contour", "radar-zone", "clipped-boundary"];

/** The KML type of each attribute. The names are the same as in zones.geojson. */
const FIELDS = {
  kind: "string",
  radar: "string",
  system: "int",
  thresholdDb: "double",
  areaKm2: "double",
  maxRangeKm: "double",
  truncated: "bool",
  complete: "bool",
  transmitter: "string",
  warnings: "string",
  attributions: "string",
};

const prefixOf = (stamps: Stamp[]): string => stamps.map((stamp) => `${stamp}: `).join("");

/** The features of zones.geojson, for Google Earth. One layer, with the exclusion zone first; it links to nothing. */
export function kmlOf(zones: Zones, features: ZoneFeature[] = zoneFeatures(zones), overlay?: Markup): string {
  const { study, exclusion } = zones;
  const radars = new Map(study.radars.map((radar) => [radar.name, radar]));
  const placemarks = collectionOf(features).features.map(({ properties, geometry }) => {
    const { kind } = properties;
    const radar = kind === "radar" ? radars.get(properties.radar) : undefined;
    // The audit and draft stamps go only on the whole study's exclusion zone and its boundary.
    const stamps = "truncated" in properties ? stampsOf(properties, "standing" in properties ? zones : {}) : [];
    const name = `${prefixOf(stamps)}${nameOf(properties)}`;
    const isTooSmall = kind === "exclusion" && stamps.some((stamp) => stamp !== "DRAFT");
    const balloon = markup`<h3>${name}</h3>${stamps.map((stamp) => markup`<p><b>${stamp}: ${STAMP_TEXTS[stamp]}</b></p>`)}${radar ? radarText(radar) : zoneText(properties, zones)}`;
    // A balloon (Google Earth's pop-up) is HTML inside XML, so its text is escaped twice.
    return markup`<Placemark><name>${name}</name><visibility>${HIDDEN.includes(kind) ? 0 : 1}</visibility><Snippet maxLines="0"/>
      <description>${balloon.source}</description>
      <styleUrl>#${isTooSmall ? "truncated" : kind}</styleUrl>
      <ExtendedData><SchemaData schemaUrl="#figures">${attributes(properties)}</SchemaData></ExtendedData>
      ${radar ? radarShape(radar) : shapeOf(geometry)}</Placemark>\n`;
  });
  return markup`<?xml version="1.0" encoding="UTF-8"?>
    <kml xmlns="http://www.opengis.net/kml/2.2"><Document>
    <name>${prefixOf(stampsOf(exclusion, zones))}${study.name}</name><open>1</open>
    ${Object.entries(LOOKS).map(([id, look]) => styleOf(id, look))}
    <Schema name="figures" id="figures">${Object.entries(FIELDS).map(([name, type]) => markup`<SimpleField name="${name}" type="${type}"/>`)}</Schema>
    ${placemarks}${overlay}</Document></kml>
  `.source;
}

/** The balloon's template leaves out $[name], because Google Earth would read a user's name as HTML. */
function styleOf(id: string, { colour, width, fillOpacity }: (typeof LOOKS)[Kind]): Markup {
  const abgr = (opacity: number): string =>
    Buffer.from([...Buffer.from(colour.slice(1), "hex"), Math.round(255 * opacity)].reverse()).toString("hex");
  return markup`<Style id="${id}"><LineStyle><color>${abgr(1)}</color><width>${width}</width></LineStyle>
    <PolyStyle><color>${abgr(fillOpacity)}</color><outline>${width > 0 ? 1 : 0}</outline></PolyStyle>
    <BalloonStyle><text>$[description]</text></BalloonStyle></Style>\n`;
}

function nameOf(properties: FeatureProperties): string {
  switch (properties.kind) {
    case "exclusion":
      return `Exclusion zone, I/N over ${exact(properties.thresholdDb)} dB`;
    case "contour":
      return `Contour, I/N over ${exact(properties.thresholdDb)} dB`;
    case "radar-zone":
      return `Zone of ${properties.radar}`;
    case "worst-case":
      return `Zone of ${properties.radar} at its worst pointing`;
    case "terrain-gap":
      return `Land without heights near ${properties.radar}`;
    case "boundary":
      return `Boundary of ${properties.corners} corners`;
    case "clipped-boundary":
      return "Boundary, clipped as the zone is";
    case "radar":
      return properties.radar;
  }
}

function zoneText(properties: FeatureProperties, { study, caveats, audit }: Zones): Content {
  if (properties.kind === "radar") return false;
  const range = "maxRangeKm" in properties ? `, out to ${rangeFigure(properties.maxRangeKm)} km` : "";
  const isSure = "complete" in properties && properties.complete && !audit?.fallsShort && !study.clip;
  const least = "truncated" in properties && extentStamp(properties) ? "At least " : "";
  const size = markup`<p>${properties.areaKm2 === 0 ? (isSure ? "Empty" : "None on the map") : `${least}${areaFigure(properties.areaKm2)} km²${range}`}.</p>`;
  if (properties.kind === "boundary")
    return markup`${size}<p>It holds the exclusion zone for a transmitter of ${properties.transmitter}.</p>`;
  if (properties.kind !== "exclusion") return size;
  const { attributions, thresholdDb } = properties;
  const lists = EFFECTS.map((effect) => {
    const list = caveatList(caveats, effect, study);
    return list && markup`<p><b>${EFFECT_HEADINGS[effect]}</b></p>${list}`;
  });
  return markup`<p>${study.name}</p>${size}
    <p>Inside it, a transmitter of ${words.transmitterText(study.transmitter)} would push a radar over I/N = ${exact(thresholdDb)} dB for more than ${timeText(study)}.</p>
    ${audit && markup`<p>${auditText(audit)}</p>`}${lists}
    <p><small>${[`${PRODUCT.name} ${PRODUCT.version}, ITU-R M.1730-2`, ...attributions].join(". ")}</small></p>`;
}

function radarText(radar: Radar): Markup {
  return markup`<p>${words.systemText(radar)}: ${words.whereaboutsText(radar)}, ${words.radarHeightText(radar)}.</p>
    <p>${exact(radar.antenna.gainDbi, 2)} dBi, IF ${words.ifText(radar)}, noise figure ${exact(radar.noiseFigureDb)} dB. Pointing: ${words.pointingText(radar.pointing)}.</p>`;
}

function attributes(properties: FeatureProperties): Content {
  return Object.entries(properties).map(
    ([name, value]) =>
      name in FIELDS &&
      markup`<SimpleData name="${name}">${Array.isArray(value) ? value.join("\n") : String(typeof value === "boolean" ? Number(value) : value)}</SimpleData>`,
  );
}

/** An aircraft's position or route is drawn at its altitude; all else lies on the ground. */
function radarShape(radar: Radar): Markup {
  const { position, route } = radar;
  const flying = markup`<altitudeMode>absolute</altitudeMode>`;
  if (position !== undefined) {
    const altitudeM = altitudeSpanM(radar)?.[1];
    if (altitudeM === undefined) return shapeOf(whereabouts(radar));
    return markup`<Point><extrude>1</extrude>${flying}${coordinatesOf([[...position, altitudeM]])}</Point>`;
  }
  if (route === undefined) return shapeOf(whereabouts(radar));
  const altitudesM = routeAltitudesM(radar);
  const points = route.coordinates.map(([lon, lat], index) =>
    altitudesM ? [lon, lat, altitudesM[index]] : [lon, lat],
  );
  const line = whereabouts({ ...radar, route: { ...route, coordinates: alongGeodesics(points) } });
  return shapeOf(line, altitudesM && flying);
}

function coordinatesOf(positions: Position[]): Markup {
  // Avoids exponent notation, which some KML readers refuse.
  const decimal = (value: number): string =>
    Math.abs(value) < 1e-6 ? value.toFixed(7) : String(Math.round(value * 1e7) / 1e7);
  return new Markup(
    `<coordinates>${positions.map((position) => position.map(decimal).join(",")).join(" ")}</coordinates>`,
  );
}

function shapeOf(geometry: Geometry, lineMode = markup`<tessellate>1</tessellate>`): Markup {
  const line = (positions: Position[]): Markup =>
    markup`<LineString>${lineMode}${coordinatesOf(positions)}</LineString>`;
  const ring = (positions: Position[]): Markup => markup`<LinearRing>${coordinatesOf(positions)}</LinearRing>`;
  const polygon = ([outer, ...holes]: Position[][]): Markup =>
    markup`<Polygon><tessellate>1</tessellate><outerBoundaryIs>${ring(outer)}</outerBoundaryIs>${holes.map((hole) => markup`<innerBoundaryIs>${ring(hole)}</innerBoundaryIs>`)}</Polygon>\n`;
  const several = (parts: Markup[]): Markup =>
    markup`${parts.length > 0 && markup`<MultiGeometry>${parts}</MultiGeometry>`}`;
  switch (geometry.type) {
    case "Point":
      return markup`<Point>${coordinatesOf([geometry.coordinates])}</Point>`;
    case "LineString":
      return line(geometry.coordinates);
    case "MultiLineString":
      return several(geometry.coordinates.map(line));
    case "Polygon":
      return polygon(geometry.coordinates);
    case "MultiPolygon":
      return several(geometry.coordinates.map(polygon));
    default:
      throw new Error(`No KML for a ${geometry.type}`);
  }
}
