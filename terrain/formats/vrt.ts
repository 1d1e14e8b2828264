import path from "node:path";
import type { DemFile } from "./dem-file.js";

const MOST_BYTES = 2 ** 26;
const SOURCE = /<(SourceFilename|SourceDataset)\b[^>]*>([^<]*)/gi;
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** GDAL knows a VRT by its content, whatever its name. */
export const isVrt = (file: DemFile): boolean => file.read(0, 1024).includes("<VRTDataset");

export function vrtText(file: DemFile): string {
  if (file.bytes > MOST_BYTES) throw file.refusal("is too large for a VRT; name the folder of its tiles");
  return file.read(0, file.bytes).toString("utf8");
}

/** The name of a VRT's source as a study would write it. `vrtName` is the VRT's own. */
function sourceName(file: DemFile, vrtName: string, written: string): string {
  const name = written.trim().replace(/&(amp|lt|gt|quot|apos);/g, (_, entity: string) => ENTITIES[entity]);
  // These are GDAL's virtual file systems, addresses, and a driver's prefix such as NETCDF:.
  if (/^$|^[\\/]vsi|^\w{2,}:/i.test(name))
    throw file.refusal(`refers to "${name}", which is not a plain file; a VRT's sources must be files on this machine`);
  return path.win32.isAbsolute(name) ? name : path.join(path.dirname(vrtName), name.replaceAll("\\", "/"));
}

export function vrtSources(file: DemFile, vrtName: string): string[] {
  return [...new Set([...vrtText(file).matchAll(SOURCE)].map((match) => sourceName(file, vrtName, match[2])))];
}

/** A VRT's text, with each source at the absolute path that `pathOf` gives. */
export function withSourcesAt(file: DemFile, vrtName: string, pathOf: (name: string) => string): string {
  return vrtText(file).replace(
    SOURCE,
    (_, tag: string, written: string) => `<${tag} relativeToVRT="0">${pathOf(sourceName(file, vrtName, written))}`,
  );
}

/** Whether a VRT only joins its sources, which have these nodata values, and leaves their heights as they are. */
export function isPlainMosaic(file: DemFile, nodata: number[]): boolean {
  const text = vrtText(file);
  const own = [...text.matchAll(/<(?:NoDataValue|NODATA)>([^<]*)/gi)].map((match) => Math.fround(Number(match[1])));
  return (
    !/<(Scale|Offset|LUT|PixelFunction|UnitType>(?!m))/i.test(text) &&
    own.every((value) => !(value > -9999) || nodata.every((other) => Math.fround(other) === value))
  );
}
