import type { DemFile } from "./dem-file.js";
import { openDted } from "./dted.js";
import { openGeoTiff } from "./geotiff.js";
import { openHgt, TILE_NAME } from "./hgt.js";
import type { Raster, SourceSettings } from "./raster.js";

// Masks, error maps and counts that Copernicus, ASTER and ALOS ship beside their heights.
const COMPANION = /_(EDM|FLM|HEM|WBM|NUM|MSK|STK)\.tiff?$/i;

/** Whether a file found in a folder should be read as terrain. */
export function looksLikeDem(name: string): boolean {
  if (/\.zip$/i.test(name)) return TILE_NAME.test(name) && /hgt|^[NS]\d\d[EW]\d{3}\.zip$/i.test(name);
  return /\.(tiff?|gtiff?|geotiff?|dt[0-2]|hgt|hgt\.gz)$/i.test(name) && !COMPANION.test(name);
}

/** Reads a file's header. Its content decides the format, except that a plain .hgt has nothing but its name. */
export async function openRaster(file: DemFile, settings: SourceSettings): Promise<Raster> {
  const start = file.read(0, 4).toString("latin1");
  if (["II*\0", "MM\0*", "II+\0", "MM\0+"].includes(start)) return openGeoTiff(file, settings);
  if (/^(UHL|VOL|HDR)/.test(start)) return openDted(file, settings);
  if (start === "PK\x03\x04") return openHgt(file, "zip", settings);
  if (/\.hgt$/i.test(file.name)) return openHgt(file, "plain", settings);
  if (start.startsWith("\x1f\x8b") && /\.hgt\.gz$/i.test(file.name)) return openHgt(file, "gzip", settings);
  if (file.bytes === 0) throw file.damaged("it is empty");
  throw file.refusal("is not a GeoTIFF, an SRTM .hgt or a DTED file; unpack it, or convert it with gdal_translate");
}
