import type { FeatureCollection, Geometry, MultiPolygon } from "geojson";
import { InputError } from "../../../terrain/input-error.js";
import type { ZoneOverrides } from "../../../terrain/source.js";
import type { OperatingArea, Route } from "../../radio/stations.js";
import { NOT_LOADED, type Report, shown } from "../fault.js";
import { concernsAltitudes, importCaveatsKey } from "../import-caveats.js";
import { distanceM } from "./fixes.js";
import { geoJsonShapes } from "./geojson-shapes.js";
import { ofOneRadar } from "./own-export.js";
import { routeAsWritten, routeFromFile } from "./route.js";
import { caveatsOf, checkedRings, type Shapes, validPoints } from "./shapes.js";
import { tracksOf } from "./tracks.js";

export interface Geometries {
  route: Route;
  operatingArea: OperatingArea;
  zones: ZoneOverrides;
  clip: MultiPolygon;
  /** Only for drawing on the map; no study has this key. */
  overlay: FeatureCollection;
}

export type GeometryKind = keyof Geometries;

const ZONES = ["sea", "coastal", "inland"] as const;

/**
 * The geometry for the study's key `kind`, from the shapes in a file or in the study itself. Its `InputError`s name no
 * file or key.
 */
export function geometryFrom<Kind extends GeometryKind>(
  shapes: Shapes,
  kind: Kind,
  source: "file" | "study",
  radarName?: string,
): Geometries[Kind] {
  const readers: { [Key in GeometryKind]: () => Geometries[Key] } = {
    route: () => (source === "file" ? routeFromFile : routeAsWritten)(ofOneRadar(shapes, radarName)),
    operatingArea: () => operatingArea(ofOneRadar(shapes, radarName)),
    zones: () => zones(shapes),
    clip: () => clip(shapes),
    overlay: () => overlay(shapes),
  };
  return readers[kind]();
}

/** The geometry written in the study under the key `kind`; undefined if there is a fault. */
export function inlineGeometry<Kind extends GeometryKind>(
  given: unknown,
  kind: Kind,
  report: Report,
): Geometries[Kind] | undefined {
  try {
    if (typeof given === "string") throw new InputError(NOT_LOADED);
    return geometryFrom(geoJsonShapes(given), kind, "study");
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    report(kind, error.message);
    return undefined;
  }
}

function operatingArea({ lines, polygons }: Shapes): OperatingArea {
  if (polygons.length > 1)
    throw new InputError(`it holds ${polygons.length} polygons; keep one, or give each to a radar of its own`);
  if (polygons.length === 1)
    return {
      type: "Polygon",
      coordinates: checkedRings(polygons[0].rings, "the polygon"),
      ...importCaveatsKey(caveatsOf(polygons)),
    };
  // GPX has no polygons, so an area is drawn as a line that closes. Across 180° we export each ring as a line.
  const rings = tracksOf(lines).map(({ fixes }) => fixes);
  const isOneArea = rings.length === 1 || (rings.length > 1 && lines[0].radar !== undefined);
  if (!isOneArea || rings.some((ring) => distanceM(ring[0], ring.at(-1)!) > 1e-6)) {
    throw new InputError("it holds no polygon, nor one line that ends where it starts; an open line goes under route");
  }
  const points = rings.map((ring) => ring.map(({ point }) => point));
  const caveats = caveatsOf(lines).filter((one) => !concernsAltitudes(one));
  return { type: "Polygon", coordinates: checkedRings(points, "the line"), ...importCaveatsKey(caveats) };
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

function clip({ polygons }: Shapes): MultiPolygon {
  if (polygons.length === 0) throw new InputError('it holds no polygon; give one or more, or "land"');
  // A national border has far more corners than a radar's area may have.
  const coordinates = polygons.map(({ rings }, index) => checkedRings(rings, `polygon ${index + 1}`, Infinity));
  return { type: "MultiPolygon", coordinates };
}

function overlay({ lines, polygons }: Shapes): FeatureCollection {
  if (lines.length + polygons.length === 0) throw new InputError("it holds no line and no polygon");
  const geometries: Geometry[] = [
    ...(polygons.length > 0 ? [clip({ lines, polygons })] : []),
    ...lines.map(({ points }, index): Geometry => ({
      type: "LineString",
      coordinates: validPoints(points, `line ${index + 1}`),
    })),
  ];
  return {
    type: "FeatureCollection",
    features: geometries.map((geometry) => ({ type: "Feature", properties: {}, geometry })),
  };
}
