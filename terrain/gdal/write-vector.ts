import { GDAL_FOLDER, OPEN_VECTOR, withGdal } from "./gdal.js";

export interface VectorLayer {
  name: string;
  /** As `ogr2ogr -nlt` takes it, such as "MULTIPOLYGON" or "NONE". */
  geometryType: string;
  /** A FeatureCollection in WGS 84. */
  geoJson: Uint8Array;
}

const SHAPEFILE_PARTS = ["shp", "shx", "dbf", "prj", "cpg"];

/** Writes layers as one GeoPackage, named "layers.gpkg", or as a Shapefile each. Returns the files by name. */
export function writeVector(layers: VectorLayer[], format: "gpkg" | "shp"): Promise<Record<string, Uint8Array>> {
  return withGdal((gdal) => {
    const { FS } = gdal.wasm;
    for (const [index, { name, geometryType, geoJson }] of layers.entries()) {
      FS.writeFile(`${GDAL_FOLDER}/${name}.geojson`, geoJson);
      const source = gdal.open(`${name}.geojson`, OPEN_VECTOR, ["GeoJSON"]);
      const words = format === "shp" ? ["-f", "ESRI Shapefile", "-lco", "ENCODING=UTF-8"] : ["-f", "GPKG"];
      if (format === "gpkg" && index > 0) words.push("-update");
      const options = gdal.options("GDALVectorTranslate", [...words, "-nln", name, "-nlt", geometryType]);
      const file = `${GDAL_FOLDER}/${format === "shp" ? name : "layers"}.${format}`;
      if (source === 0 || !gdal.translateVector(source, file, options))
        throw new Error(`GDAL could not write the layer ${name}: ${gdal.failure()}`);
    }
    const names =
      format === "gpkg"
        ? ["layers.gpkg"]
        : layers.flatMap(({ name }) => SHAPEFILE_PARTS.map((end) => `${name}.${end}`));
    return Object.fromEntries(names.map((name) => [name, FS.readFile(`${GDAL_FOLDER}/${name}`)]));
  });
}
