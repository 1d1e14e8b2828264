import { InputError } from "../../../terrain/input-error.js";
import { decodeText, LARGEST_FILE_BYTES } from "../decode-text.js";
import { parseJson } from "../parse-json.js";
import { geoJsonShapes } from "./geojson-shapes.js";
import { type Geometries, geometryFrom, type GeometryKind } from "./geometry.js";
import type { Shapes } from "./shapes.js";

/** A route, an operating area or zones from GeoJSON, GPX, KML or KMZ. The content tells the format, not the name. */
export async function parseGeometryFile<Kind extends GeometryKind>(
  bytes: Uint8Array,
  fileName: string,
  kind: Kind,
): Promise<Geometries[Kind]> {
  const zipped = bytes[0] === 0x50 && bytes[1] === 0x4b;
  const content = zipped ? await kmlInside(bytes, fileName) : bytes;
  const text = decodeText(content, fileName, "lenient");
  let read: () => Shapes;
  if (text.trimStart().startsWith("<")) {
    const { xmlShapes } = await import("./xml-shapes.js");
    read = () => xmlShapes(text);
  } else if (/^[{[/`]|^$/.test(text.trimStart())) {
    const geoJson = jsonIn(text, content, fileName);
    read = () => geoJsonShapes(geoJson);
  } else throw new InputError(`${fileName} is not GeoJSON, GPX, KML or KMZ; export it as one of these`);
  try {
    return geometryFrom(read(), kind);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${fileName}: ${error.message}`) : error;
  }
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

/** A KMZ's document is doc.kml, or else its first KML file. */
async function kmlInside(bytes: Uint8Array, fileName: string): Promise<Uint8Array> {
  const { unzipSync } = await import("fflate");
  const entries: { name: string; originalSize: number }[] = [];
  try {
    unzipSync(bytes, { filter: (entry) => entries.push(entry) < 0 });
    const documents = entries.filter(({ name }) => /\.kml$/i.test(name) && !name.startsWith("__MACOSX"));
    const main = documents.find(({ name }) => name === "doc.kml") ?? documents.at(0);
    if (main === undefined)
      throw new InputError(`${fileName} is a zip with no KML file in it; export it as GeoJSON, GPX, KML or KMZ`);
    if (main.originalSize > LARGEST_FILE_BYTES)
      throw new InputError(`${fileName} unpacks to more than ${LARGEST_FILE_BYTES / 1e6} MB; simplify it`);
    let unpacked = 0;
    return unzipSync(bytes, { filter: ({ name }) => name === main.name && unpacked++ === 0 })[main.name];
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${fileName} is a damaged zip; export it again`);
  }
}
