import { InputError } from "../../../terrain/input-error.js";
import type { ZoneOverrides } from "../../../terrain/source.js";
import type { OperatingArea, Route } from "../../radio/stations.js";
import { NOT_LOADED, type Report, shown } from "../fault.js";
import { geoJsonShapes } from "./geojson-shapes.js";
import { checkedPoints, checkedRings, samePlace, type Shapes } from "./shapes.js";

export interface Geometries {
  route: Route;
  operatingArea: OperatingArea;
  zones: ZoneOverrides;
}

export type GeometryKind = keyof Geometries;

const ZONES = ["sea", "coastal", "inland"] as const;

/** The geometry for the study's key `kind`, from a file's shapes. Its `InputError`s name no file or key. */
export function geometryFrom<Kind extends GeometryKind>(shapes: Shapes, kind: Kind): Geometries[Kind] {
  const readers: { [Key in GeometryKind]: (shapes: Shapes) => Geometries[Key] } = { route, operatingArea, zones };
  return readers[kind](shapes);
}

/** The geometry written in the study under the key `kind`; undefined if there is a fault. */
export function inlineGeometry<Kind extends GeometryKind>(
  given: unknown,
  kind: Kind,
  report: Report,
): Geometries[Kind] | undefined {
  try {
    if (typeof given === "string") throw new InputError(NOT_LOADED);
    return geometryFrom(geoJsonShapes(given), kind);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    report(kind, error.message);
    return undefined;
  }
}

/** Several lines make one route only if each starts where the one before ends, so no leg is invented or dropped. */
function route({ lines, polygons }: Shapes): Route {
  if (lines.length === 0) {
    throw new InputError(
      `it holds no line; ${polygons.length > 0 ? "a polygon goes under operatingArea" : "join its points into a path or a track"}`,
    );
  }
  const parts = lines
    .map((line, index) => checkedPoints(line, lines.length > 1 ? `line ${index + 1}` : "the line"))
    .filter((part) => part.length > 0);
  const apart = parts.findIndex((part, index) => index > 0 && !samePlace(part[0], parts[index - 1].at(-1)!));
  if (apart > 0) {
    throw new InputError(
      `it holds ${parts.length} lines, and line ${apart + 1} does not start where line ${apart} ends; keep one, or give each to a radar of its own`,
    );
  }
  const coordinates = checkedPoints(parts.flat(), "the line");
  if (coordinates.every((point) => samePlace(point, coordinates[0]))) {
    throw new InputError("the line needs at least two different places; for one place give position");
  }
  return { type: "LineString", coordinates };
}

function operatingArea({ lines, polygons }: Shapes): OperatingArea {
  if (polygons.length > 1)
    throw new InputError(`it holds ${polygons.length} polygons; keep one, or give each to a radar of its own`);
  if (polygons.length === 1) return { type: "Polygon", coordinates: checkedRings(polygons[0].rings, "the polygon") };
  // GPX has no polygons, so an area is drawn as a line that closes.
  const outline = lines.length === 1 ? checkedPoints(lines[0], "the line") : [];
  if (outline.length === 0 || !samePlace(outline[0], outline[outline.length - 1])) {
    throw new InputError("it holds no polygon, nor one line that ends where it starts; an open line goes under route");
  }
  return { type: "Polygon", coordinates: checkedRings([outline], "the line") };
}

function zones({ lines, polygons }: Shapes): ZoneOverrides {
  if (lines.length > 0) throw new InputError("it holds a line; zones are polygons");
  return {
    type: "FeatureCollection",
    features: polygons.map(({ rings, zone: given }, index) => {
      const what = `polygon ${index + 1}`;
      const zone = ZONES.find((name) => typeof given === "string" && given.trim().toLowerCase() === name);
      if (zone === undefined) {
        throw new InputError(
          `${what} needs the property "zone", one of "sea", "coastal", "inland"${given === undefined ? "" : `, not ${shown(given)}`}`,
        );
      }
      return {
        type: "Feature",
        properties: { zone },
        geometry: { type: "Polygon", coordinates: checkedRings(rings, what) },
      };
    }),
  };
}
