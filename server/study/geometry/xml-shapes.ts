import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import { InputError } from "../../../terrain/input-error.js";
import { placeIn } from "../decode-text.js";
import { shown } from "../fault.js";
import { exportedRadar } from "./own-export.js";
import type { Line, Shapes } from "./shapes.js";
import { timeS } from "./times.js";

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** The lines and polygons of GPX or KML. The parser expands no entity of a DTD and fetches nothing. */
export function xmlShapes(text: string): Shapes {
  try {
    // Some exporters put an empty line before the declaration.
    const root = parseXml(text.trimStart(), { ignoreUndefinedEntities: true }).root!;
    if (localName(root) === "gpx") return gpxShapes(root);
    if (["kml", "Document", "Folder", "Placemark"].includes(localName(root))) return kmlShapes(root);
    throw new InputError(`this XML is neither GPX nor KML: it starts with ${shown(root.name)}`);
  } catch (error) {
    if (error instanceof RangeError) throw new InputError("its elements are nested too deeply");
    if (!(error instanceof XmlError)) throw error;
    const line = placeIn(text, text.search(/\S/)).line + error.line - 1;
    throw new InputError(
      `line ${line} is not well-formed XML (${error.message.split(" (line")[0].slice(0, 80)}); export the file again`,
    );
  }
}

function localName(element: XmlElement): string {
  return element.name.slice(element.name.indexOf(":") + 1);
}

function children(parent: XmlElement, name?: string): XmlElement[] {
  return parent.children.filter(
    (child): child is XmlElement => child instanceof XmlElement && (name === undefined || localName(child) === name),
  );
}

/** The outermost elements with one of these names. */
function find(element: XmlElement, ...names: string[]): XmlElement[] {
  return names.includes(localName(element)) ? [element] : children(element).flatMap((child) => find(child, ...names));
}

function textOf(parent: XmlElement, name: string): string | undefined {
  return children(parent, name).at(0)?.text.trim() || undefined;
}

function decimal(text: string | undefined, what: string): number {
  if (text !== undefined && DECIMAL.test(text.trim())) return Number(text);
  throw new InputError(
    text === undefined ? `${what} is missing` : `${what} is ${shown(text)}; write it as a number with a decimal point`,
  );
}

/** One line from the segments of a track. They are joined, since a log breaks only where the receiver lost its fix. */
function lineOf(segments: { points: number[][]; times: (string | undefined)[] }[], recorded: boolean): Line {
  let count = 0;
  return {
    points: segments.flatMap(({ points }) => points),
    recorded,
    // The times of a planned route are those at which its points were made.
    timesS: recorded ? segments.flatMap(({ points, times }) => points.map((_, at) => timeS(times[at]))) : undefined,
    breaks: new Set(segments.map(({ points }) => (count += points.length))),
  };
}

function gpxShapes(root: XmlElement): Shapes {
  const lines = find(root, "trk", "rte").map((line) => {
    let number = 0;
    const pointOf = (element: XmlElement): number[] => {
      number++;
      const read = (text: string | undefined, name: string): number => decimal(text, `"${name}" of point ${number}`);
      const place = [read(element.attributes.lon, "lon"), read(element.attributes.lat, "lat")];
      const elevation = textOf(element, "ele");
      return elevation === undefined ? place : [...place, read(elevation, "ele")];
    };
    // Some programs leave out the segments.
    const parts = children(line, "trkpt").length + children(line, "rtept").length > 0 ? [line] : children(line);
    const segments = parts
      .map((part) => find(part, "trkpt", "rtept"))
      .map((elements) => ({ points: elements.map(pointOf), times: elements.map((one) => textOf(one, "time")) }));
    return lineOf(segments, localName(line) === "trk");
  });
  return { lines, polygons: [] };
}

function kmlShapes(root: XmlElement): Shapes {
  const shapes: Shapes = { lines: [], polygons: [] };
  for (const placemark of find(root, "Placemark")) {
    const data = find(placemark, "Data", "SimpleData");
    const property = (name: string): string | undefined => {
      const datum = data.find(({ attributes }) => attributes.name?.toLowerCase() === name);
      return datum && (textOf(datum, "value") ?? datum.text);
    };
    const [zone, radar] = [property("zone") ?? textOf(placemark, "name"), exportedRadar(property)];
    for (const shape of find(placemark, "Polygon", "LineString", "LinearRing", "MultiTrack", "Track")) {
      if (localName(shape) === "Polygon") {
        const boundaries = [...children(shape, "outerBoundaryIs"), ...children(shape, "innerBoundaryIs")];
        const rings = boundaries.flatMap((boundary) => find(boundary, "LinearRing")).map(kmlPoints);
        shapes.polygons.push({ rings, zone, radar });
      } else {
        const segments = (localName(shape) === "MultiTrack" ? children(shape, "Track") : [shape]).map((part) => {
          // In every other mode KML ignores the third number, or counts it from the ground.
          const absolute = (textOf(part, "altitudeMode") ?? textOf(shape, "altitudeMode")) === "absolute";
          const points = kmlPoints(part).map((point) => (absolute ? point : point.slice(0, 2)));
          const times = children(part, "when").map(({ text }) => text);
          return { points, times: times.length === points.length ? times : [] };
        });
        shapes.lines.push({ ...lineOf(segments, localName(shape).endsWith("Track")), radar });
      }
    }
  }
  return shapes;
}

function kmlPoints(shape: XmlElement): number[][] {
  const listed = textOf(shape, "coordinates")?.replace(/\s+/g, " ").replace(/ ?, ?/g, ",").split(" ");
  const tuples =
    listed?.map((tuple) => tuple.split(",")) ??
    children(shape, "coord")
      .map(({ text }) => text.trim())
      .filter(Boolean)
      .map((text) => text.split(/\s+/));
  return tuples.map((tuple, index) => {
    if (tuple.length < 2 || tuple.length > 3) {
      throw new InputError(
        `point ${index + 1} is ${shown(tuple.join(","))}; write longitude,latitude or longitude,latitude,altitude, with decimal points`,
      );
    }
    return tuple.map((text) => decimal(text, `a coordinate of point ${index + 1}`));
  });
}
