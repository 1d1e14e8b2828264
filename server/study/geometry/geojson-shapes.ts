import type { Caveat } from "../../../terrain/caveat.js";
import { InputError } from "../../../terrain/input-error.js";
import { shown } from "../fault.js";
import { importCaveatsSchema } from "../import-caveats.js";
import { exportedRadar } from "./own-export.js";
import type { Shapes } from "./shapes.js";

/** WGS 84, and the two frames within about 2 m of it in which GIS programs often export. */
const DEGREES_ON_WGS84 = /(CRS:?84h?|\b(4326|4979|4269|4258))$/i;
const DEEPEST_COLLECTION = 8;

type Members = Record<string, unknown>;

function members(value: unknown): Members {
  return typeof value === "object" && value !== null ? (value as Members) : {};
}

function listIn(object: Members, key: string): unknown[] {
  const list = object[key];
  if (Array.isArray(list)) return list;
  throw new InputError(`a ${String(object.type)} needs a list of "${key}"`);
}

/** The lines and polygons of a geometry, a Feature or a collection. Points, such as waypoints, are ignored. */
export function geoJsonShapes(geoJson: unknown): Shapes {
  const shapes: Shapes = { lines: [], polygons: [] };
  const gather = (value: unknown, labels: { zone?: unknown; radar?: string }, depth: number): void => {
    const object = members(value);
    if (depth > DEEPEST_COLLECTION) throw new InputError("its collections are nested too deeply");
    checkCrs(object.crs);
    switch (object.type) {
      case "FeatureCollection":
      case "GeometryCollection":
        for (const part of listIn(object, object.type === "FeatureCollection" ? "features" : "geometries"))
          gather(part, labels, depth + 1);
        return;
      case "Feature": {
        const properties = Object.entries(members(object.properties));
        const property = (name: string): unknown => properties.find(([key]) => key.toLowerCase() === name)?.[1];
        if (object.geometry !== null)
          gather(object.geometry, { zone: property("zone"), radar: exportedRadar(property) }, depth + 1);
        return;
      }
      case "LineString":
        return void shapes.lines.push({
          points: object.coordinates,
          radar: labels.radar,
          caveats: importCaveatsIn(object),
        });
      case "MultiLineString":
        return listIn(object, "coordinates").forEach((points) => shapes.lines.push({ points, radar: labels.radar }));
      case "Polygon":
        return void shapes.polygons.push({ rings: object.coordinates, ...labels, caveats: importCaveatsIn(object) });
      case "MultiPolygon":
        return listIn(object, "coordinates").forEach((rings) => shapes.polygons.push({ rings, ...labels }));
      case "Point":
      case "MultiPoint":
        return;
      default:
        throw new InputError(
          `this is not GeoJSON: ${object.type === undefined ? 'a "type" is missing' : `${shown(object.type)} is none of its types`}; they are LineString, Polygon, Feature, FeatureCollection and the like`,
        );
    }
  };
  gather(geoJson, {}, 0);
  return shapes;
}

function importCaveatsIn({ importCaveats = [] }: Members): Caveat[] {
  const { data } = importCaveatsSchema.safeParse(importCaveats);
  if (data !== undefined) return data;
  throw new InputError('its "importCaveats" must be a list of caveats, each with a code, an effect and a message');
}

function checkCrs(crs: unknown): void {
  if (crs === undefined || crs === null) return;
  const { name, code } = members(members(crs).properties);
  const label = typeof crs === "string" ? crs : (name ?? code);
  if ((typeof label === "string" || typeof label === "number") && DEGREES_ON_WGS84.test(String(label))) return;
  throw new InputError(`its coordinates are in ${shown(label ?? crs)}; export it in WGS 84 (EPSG:4326)`);
}
