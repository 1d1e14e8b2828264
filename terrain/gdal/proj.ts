import { CrsError, type Projection } from "../formats/crs.js";
import { InputError } from "../input-error.js";
import { crsDefinition, Gdal, GDAL_FOLDER, OPEN_RASTER, withGdal } from "./gdal.js";

/** The three tags in which a GeoTIFF holds its keys. */
export interface KeyTags {
  directory: number[];
  doubles: number[];
  text: string;
}

/** An EPSG code, a PROJ string, WKT or the text of a .prj file; or a GeoTIFF's keys. */
export type CrsSource = string | KeyTags;

const [TEXT, SHORT, DOUBLE] = [2, 3, 12];
const BYTE = 1;

/** A TIFF of one cell with these keys, so that GDAL can read a DEM's CRS without a copy of the DEM. */
function tiffWith({ directory, doubles, text }: KeyTags): Buffer {
  type Tag = [code: number, type: number, values: Uint8Array | Uint16Array | Float64Array];
  const layout = Object.entries({ 256: 1, 257: 1, 258: 8, 262: 1, 273: 8, 279: 1 });
  const tags: Tag[] = [
    ...layout.map(([code, value]): Tag => [Number(code), SHORT, Uint16Array.of(value)]),
    [34735, SHORT, Uint16Array.from(directory)],
    [34736, DOUBLE, Float64Array.from([...doubles, 0])],
    [34737, TEXT, Buffer.from(`${text}\0`)],
  ];
  const header = Buffer.alloc(14 + 12 * tags.length);
  header.write("II*\0\x08\0\0\0", "latin1");
  header.writeUInt16LE(tags.length, 8);
  const parts: Buffer[] = [header];
  tags.forEach(([code, type, values], index) => {
    const entry = header.subarray(10 + 12 * index);
    const bytes = Buffer.from(values.buffer, values.byteOffset, values.byteLength);
    entry.writeUInt16LE(code);
    entry.writeUInt16LE(type, 2);
    entry.writeUInt32LE(values.length, 4);
    if (bytes.length <= 4) return void bytes.copy(entry, 8);
    entry.writeUInt32LE(Buffer.concat(parts).length, 8);
    parts.push(bytes);
  });
  return Buffer.concat(parts);
}

function datasetWith(gdal: Gdal, source: CrsSource): number {
  if (typeof source !== "string") {
    gdal.wasm.FS.writeFile(`${GDAL_FOLDER}/keys.tif`, tiffWith(source));
    return gdal.open("keys.tif", OPEN_RASTER, ["GTiff"]);
  }
  // GDAL reads the older form of .prj, with one keyword on each line, only from a file.
  const isOldPrj = /^\s*Projection\s/i.test(source);
  if (isOldPrj) gdal.wasm.FS.writeFile(`${GDAL_FOLDER}/old.prj`, Buffer.from(source));
  const crs = gdal.crs(isOldPrj ? `ESRI::${GDAL_FOLDER}/old.prj` : source);
  const dataset = gdal.make(
    "GDALCreate",
    "GDALClose",
    gdal.call("GDALGetDriverByName", "MEM"),
    "",
    1,
    1,
    1,
    BYTE,
    null,
  );
  gdal.call("GDALSetProjection", dataset, gdal.string(isOldPrj ? gdal.wkt1(crs) : crsDefinition(source)));
  return dataset;
}

/** A CRS as WKT 2 on one line; empty if PROJ cannot read it. */
export async function wktOf(source: CrsSource): Promise<string> {
  try {
    return await withGdal((gdal) => {
      const dataset = datasetWith(gdal, source);
      return dataset === 0 ? "" : (gdal.info(dataset).coordinateSystem?.wkt ?? "").replace(/\n\s*/g, "");
    });
  } catch (error) {
    if (error instanceof InputError) return "";
    throw error;
  }
}

// PROJ takes up to half a second to choose a transform, and all the tiles of a folder need the same one.
const projections = new Map<string, Projection>();

/** PROJ's own transform between a CRS and longitude and latitude. */
export async function projectionOf(wkt: string, geographic: string = "EPSG:4326"): Promise<Projection> {
  const key = geographic + wkt;
  const projection =
    projections.get(key) ??
    (await withGdal(({ wasm }): Projection => {
      // This job is never ended, since the transforms are used for as long as a DEM is open.
      const gdal = new Gdal(wasm);
      // PROJ finds a polar CRS again by its name, and then takes EPSG's order of axes in place of the file's.
      const definition = /,MERIDIAN\[/.test(wkt) ? wkt.replace(/PROJCRS\["[^"]*"/, 'PROJCRS["unknown"') : wkt;
      const [own, other] = [gdal.crs(definition), gdal.crs(geographic)];
      const [forward, back] = [gdal.transformer(own, other), gdal.transformer(other, own)];
      if (forward === undefined || back === undefined) throw new CrsError("PROJ cannot apply its CRS");
      return { toLonLat: (...point) => forward([point])[0], fromLonLat: (...place) => back([place])[0] };
    }));
  projections.set(key, projection);
  return projection;
}
