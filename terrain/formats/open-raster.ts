import type { CacheOptions } from "../cache-folder.js";
import type { DemFile } from "./dem-file.js";
import { openDted } from "./dted.js";
import { openGeoTiff } from "./geotiff.js";
import { openHgt } from "./hgt.js";
import type { Raster, SourceSettings } from "./raster.js";
import { sideFileCaveats } from "./side-files.js";

// Masks, error maps and counts that Copernicus, ASTER and ALOS ship beside their heights.
const COMPANION = /_(EDM|FLM|HEM|WBM|NUM|MSK|STK)\.tiff?$/i;
/** The formats that are read where they lie. */
export const READ_DIRECTLY = /\.(tiff?|gtiff?|geotiff?|dt[0-2]|hgt|hgt\.gz|hgt\.zip)$/i;
/** The formats that GDAL converts. */
export const CONVERTED = /\.(asc|bil|bip|bsq|flt|img|xyz|vrt|gpkg|dem)$/i;

/** Whether a file found in a folder may be terrain. */
export function looksLikeDem(name: string): boolean {
  return (READ_DIRECTLY.test(name) || CONVERTED.test(name) || /\.zip$/i.test(name)) && !COMPANION.test(name);
}

/** Reads a file's header. Its content decides the format, except that a plain .hgt has nothing but its name. */
export async function openRaster(file: DemFile, settings: SourceSettings, options: CacheOptions): Promise<Raster> {
  const start = file.read(0, 4).toString("latin1");
  if (isTiff(file)) {
    const raster = await openGeoTiff(file, settings, options);
    return { ...raster, caveats: [...raster.caveats, ...sideFileCaveats(file)] };
  }
  if (/^(UHL|VOL|HDR)/.test(start)) return openDted(file, settings);
  if (isZip(file)) return openHgt(file, "zip", settings);
  if (/\.hgt$/i.test(file.name)) return openHgt(file, "plain", settings);
  if (start.startsWith("\x1f\x8b") && /\.hgt\.gz$/i.test(file.name)) return openHgt(file, "gzip", settings);
  if (file.bytes === 0) throw file.damaged("it is empty");
  throw file.refusal("is not a GeoTIFF or another kind of DEM that can be read; convert it with gdal_translate");
}

export const isTiff = (file: DemFile): boolean =>
  ["II*\0", "MM\0*", "II+\0", "MM\0+"].includes(file.read(0, 4).toString("latin1"));

export const isZip = (file: DemFile): boolean => file.read(0, 4).toString("latin1") === "PK\x03\x04";
