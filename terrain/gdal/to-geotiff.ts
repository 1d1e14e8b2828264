import { InputError } from "../input-error.js";
import { GDAL_FOLDER, OPEN_RASTER, OPEN_VECTOR, withGdal } from "./gdal.js";

/** GDAL's drivers that may read a DEM, and our names for their formats. */
const FORMATS: Record<string, string> = {
  GTiff: "GeoTIFF",
  VRT: "VRT",
  GPKG: "GeoPackage",
  HFA: "Erdas IMG",
  AAIGrid: "ASCII grid",
  GRASSASCIIGrid: "GRASS ASCII grid",
  USGSDEM: "USGS DEM",
  EHdr: "ESRI BIL or FLT",
  ENVI: "ENVI",
  XYZ: "XYZ",
};

/** A small VRT can claim any size, so this bounds the time and the disk that one file takes. */
const MOST_CELLS = 2 ** 30;

/** What GDAL found in a file. */
export type Conversion = { format: string; wkt?: string } | { notHeights: string };

/** Writes the first band of `input` as the GeoTIFF `output`. Both are in `folder`, which holds nothing but copies. */
export function toGeoTiff(
  folder: string,
  input: { copy: string; name: string; bytes: number },
  output: string,
): Promise<Conversion> {
  const refusal = (reason: string): InputError => new InputError(`${input.name} ${reason}`);
  return withGdal((gdal): Conversion => {
    const unreadable = (): InputError =>
      refusal(`cannot be read: ${gdal.failure()?.replace(/\bcopies\/\d+\//g, "") ?? "it is damaged"}`);
    const dataset = gdal.open(input.copy, OPEN_RASTER, Object.keys(FORMATS));
    if (dataset === 0) {
      const error = unreadable();
      if (gdal.open(input.copy, OPEN_VECTOR, ["GPKG"]) !== 0) return { notHeights: "holds no raster" };
      throw error;
    }
    const { driverShortName: driver, size, bands, geoTransform, coordinateSystem } = gdal.info(dataset);
    if (bands.length === 0) throw refusal("holds several rasters; export the one with the heights from your GIS");
    if (bands.length >= 3 && bands[0].type === "Byte")
      return { notHeights: "is a colour picture, not a grid of heights; use the DEM from which it was drawn" };
    if (geoTransform === undefined) throw refusal("does not say where it lies; give its world file with it");
    const cells = size[0] * size[1];
    if (cells > MOST_CELLS)
      throw refusal(
        `has ${size.join(" × ")} cells, too many to convert; name the folder of its tiles, or make it a GeoTIFF`,
      );
    // GDAL reads the absent end of a raw file as zeros.
    if (
      ["ENVI", "EHdr"].includes(driver) &&
      input.bytes < (cells * bands.length * Number(/\d+/.exec(bands[0].type) ?? 8)) / 8
    )
      throw refusal("is damaged or cut short (it is smaller than its .hdr says); fetch or export it again");

    const options = gdal.options("GDALTranslate", [
      ...["-of", "GTiff", "-b", "1", "-mask", bands[0].mask?.flags.includes("PER_DATASET") ? "mask,1" : "none"],
      ...["TILED=YES", "COMPRESS=DEFLATE", "ZLEVEL=1", "BIGTIFF=IF_SAFER"].flatMap((option) => ["-co", option]),
    ]);
    gdal.call("CPLErrorReset");
    const written = gdal.call("GDALTranslate", `${GDAL_FOLDER}/${output}`, dataset, options, null);
    if (written !== 0) gdal.call("GDALClose", written);
    if (written === 0 || gdal.failure() !== undefined) throw unreadable();
    // GDAL gives a raster that has no CRS none, a local one, or in a GeoPackage one that is named "Undefined".
    const wkt = /^$|^ENGCRS|^\w+\["Undefined/i.test(coordinateSystem?.wkt ?? "") ? undefined : coordinateSystem?.wkt;
    return { format: FORMATS[driver], wkt };
  }, folder).catch((error: unknown) => {
    if (error instanceof InputError) throw error;
    throw refusal("cannot be read: GDAL failed on it, or ran out of memory; export it as a GeoTIFF");
  });
}
