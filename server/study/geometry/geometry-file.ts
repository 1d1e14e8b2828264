import { listZipBytes, unpackEntries } from "../../../terrain/formats/zip.js";
import { InputError } from "../../../terrain/input-error.js";
import { decodeText, LARGEST_FILE_BYTES } from "../decode-text.js";
import { parseJson } from "../parse-json.js";
import { rejoinedPolygons } from "./antimeridian.js";
import { geoJsonShapes } from "./geojson-shapes.js";
import { type Geometries, geometryFrom, type GeometryKind } from "./geometry.js";
import { gisFormatOf, gisShapes, type ReadSideFile, shapefileSet } from "./gis-shapes.js";
import type { Shapes } from "./shapes.js";

export interface GeometryFileOptions {
  /** Without it, a Shapefile can be read only from a zip. */
  readSideFile?: ReadSideFile;
  /** Chooses among the radars in a zones.geojson or zones.kml. */
  radarName?: string;
}

const FORMATS =
  "GeoJSON, GPX, KML or KMZ, a Shapefile, a GeoPackage, or a CSV with the headings latitude and longitude";

/** A route, an operating area or zones from a file. The content tells the format, not the name. */
export async function parseGeometryFile<Kind extends GeometryKind>(
  bytes: Uint8Array,
  fileName: string,
  kind: Kind,
  { readSideFile, radarName }: GeometryFileOptions = {},
): Promise<Geometries[Kind]> {
  const shapes = await shapesIn(bytes, fileName, readSideFile);
  return naming(fileName, async () => {
    const isArea = kind === "operatingArea" && ![...shapes.lines, ...shapes.polygons].some(({ radar }) => radar);
    const polygons = isArea ? await rejoinedPolygons(shapes.polygons) : shapes.polygons;
    return geometryFrom({ ...shapes, polygons }, kind, "file", radarName);
  });
}

async function shapesIn(bytes: Uint8Array, name: string, readSideFile?: ReadSideFile): Promise<Shapes> {
  if (bytes[0] === 0x50 && bytes[1] === 0x4b) return zipShapes(bytes, name);
  const format = gisFormatOf(bytes);
  if (format === "shp") return gisShapes(await shapefileSet({ name, bytes }, readSideFile));
  if (format === "gpkg") return gisShapes([{ name: name.replace(/(\.gpkg)?$/i, ".gpkg"), bytes }]);
  return textShapes(bytes, name);
}

/** A KMZ's document is doc.kml, or else its first KML file. Only the files that are needed are unpacked. */
async function zipShapes(bytes: Uint8Array, fileName: string): Promise<Shapes> {
  const entries = listZipBytes(bytes, fileName);
  const named = (pattern: RegExp): typeof entries => entries.filter(({ name }) => pattern.test(name));
  const document = named(/^doc\.kml$/).at(0) ?? named(/\.kml$/i).at(0);
  if (document === undefined && named(/\.(shp|gpkg)$/i).length === 0)
    throw new InputError(`${fileName} is a zip with no KML file, Shapefile or GeoPackage in it; unpack it first`);
  const needed = document === undefined ? named(/\.(shp|shx|prj|dbf|cpg|gpkg)$/i) : [document];
  const files = unpackEntries(needed, fileName, LARGEST_FILE_BYTES);
  return document === undefined ? gisShapes(files) : textShapes(files[0].bytes, fileName);
}

async function textShapes(bytes: Uint8Array, fileName: string): Promise<Shapes> {
  const text = decodeText(bytes, fileName, "lenient");
  if (text.trimStart().startsWith("<")) {
    const { xmlShapes } = await import("./xml-shapes.js");
    return naming(fileName, () => xmlShapes(text));
  }
  if (/^[{[/`]|^$/.test(text.trimStart())) {
    const geoJson = jsonIn(text, bytes, fileName);
    return naming(fileName, () => geoJsonShapes(geoJson));
  }
  const { csvShapes } = await import("./csv/csv-shapes.js");
  const shapes = await naming(fileName, () => csvShapes(text));
  if (shapes === undefined) throw new InputError(`${fileName} is not ${FORMATS}; export it as one of these`);
  return shapes;
}

function jsonIn(text: string, bytes: Uint8Array, fileName: string): unknown {
  try {
    return parseJson(text, fileName);
  } catch (error) {
    // A wrong encoding can look like broken JSON. If the encoding is wrong, this call throws that error instead.
    decodeText(bytes, fileName, "strict");
    throw error;
  }
}

/** Runs `work`, and puts the file's name before the message of an `InputError`. */
async function naming<Value>(fileName: string, work: () => Value | Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${fileName}: ${error.message}`) : error;
  }
}
