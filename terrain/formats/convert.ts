import { constants } from "node:fs";
import { copyFile, mkdir, open, readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { type CacheOptions, keptFolder } from "../cache-folder.js";
import type { Conversion } from "../gdal/to-geotiff.js";
import { DemFile, NotHeights, type Paths } from "./dem-file.js";
import { openGeoTiff } from "./geotiff.js";
import type { Raster, SourceSettings } from "./raster.js";
import { sideFilesOf } from "./side-files.js";
import { isVrt, vrtSources, withSourcesAt } from "./vrt.js";

// GDAL converts a DEM once, to a GeoTIFF in the cache. It works on copies of the files that `Paths` has let through, so
// a reference that we overlook finds nothing.

const MOST_NESTED = 8;
const MOST_PRJ_BYTES = 2 ** 16;

/** A raster file and the files beside it that describe it. */
interface Part {
  file: DemFile;
  sideFiles: DemFile[];
}

/** Adds the file `name`, and if it is a VRT all that it is made of. */
function gather(name: string, paths: Paths, parts: Map<string, Part>, within: string[]): void {
  const file = new DemFile(paths.resolve(name), paths.display(name));
  if (within.includes(name) || within.length > MOST_NESTED) throw file.refusal("is a VRT that refers to itself");
  if (parts.has(name)) return;
  parts.set(name, { file, sideFiles: sideFilesOf(name, file, paths) });
  if (isVrt(file)) for (const source of vrtSources(file, name)) gather(source, paths, parts, [...within, name]);
}

/** Each part gets a folder of its own, and a name that needs no escaping in XML. Its side files are named to match. */
function copyName(index: number, main: string, own: string = main): string {
  const stem = path.parse(main).name;
  const plain = (text: string): string => text.toLowerCase().replace(/[^\w.-]/g, "_");
  return `copies/${index}/${plain(stem)}${plain(path.basename(own).slice(stem.length))}`;
}

async function convert(parts: Map<string, Part>, folder: string, { signal }: CacheOptions): Promise<void> {
  const [{ GDAL_FOLDER }, { toGeoTiff }] = await Promise.all([
    import("../gdal/gdal.js"),
    import("../gdal/to-geotiff.js"),
  ]);
  const copies = new Map([...parts.keys()].map((name, index) => [name, copyName(index, name)]));
  for (const [index, [name, { file, sideFiles }]] of [...parts].entries()) {
    signal?.throwIfAborted();
    const copy = path.join(folder, copies.get(name)!);
    await mkdir(path.dirname(copy), { recursive: true });
    if (isVrt(file))
      await writeFile(
        copy,
        withSourcesAt(file, name, (source) => `${GDAL_FOLDER}/${copies.get(source)}`),
      );
    else await copyFile(file.path, copy, constants.COPYFILE_FICLONE);
    for (const side of sideFiles) await copyFile(side.path, path.join(folder, copyName(index, name, side.name)));
    for (const original of [file, ...sideFiles]) original.checkUnchanged();
  }
  const [[name, { file }]] = parts;
  const conversion = await toGeoTiff(
    folder,
    { copy: copies.get(name)!, name: file.name, bytes: file.bytes },
    "dem.tif",
  );
  await rm(path.join(folder, "copies"), { recursive: true });
  await rm(path.join(folder, "dem.tif.aux.xml"), { force: true });
  await writeFile(path.join(folder, "about.json"), JSON.stringify(conversion));
  for (const written of "format" in conversion ? ["dem.tif", "about.json"] : ["about.json"]) {
    const handle = await open(path.join(folder, written), "r+");
    await handle.sync().finally(() => handle.close());
  }
}

/** Opens a DEM that only GDAL can read, or a TIFF that is placed by its side files. */
export async function openConverted(
  name: string,
  paths: Paths,
  settings: SourceSettings,
  options: CacheOptions,
): Promise<Raster> {
  const parts = new Map<string, Part>();
  gather(name, paths, parts, []);
  const { file, sideFiles } = parts.get(name)!;
  const beside = (ending: RegExp): DemFile | undefined => sideFiles.find((side) => ending.test(side.name));
  if (/\.(bil|bip|bsq|flt)$/i.test(name) && beside(/\.hdr$/i) === undefined)
    throw file.refusal("cannot be read without its .hdr file; give them together");
  const files = [...parts.values()].flatMap((part) => [part.file, ...part.sideFiles]);
  const stamps = files.map(({ stamp }) => stamp);
  const folder = await keptFolder("converted", stamps, options, (draft) => convert(parts, draft, options));
  const conversion = JSON.parse(await readFile(path.join(folder, "about.json"), "utf8")) as Conversion;
  if ("notHeights" in conversion) throw new NotHeights(`${file.name} ${conversion.notHeights}`);

  // GDAL reads no .prj beside a TIFF or an XYZ file, and never the unit of height in one.
  const prj = beside(/\.prj$/i)
    ?.read(0, MOST_PRJ_BYTES)
    .toString("utf8")
    .trim();
  const declared = {
    crs: conversion.wkt ?? (prj || undefined),
    unitName: /^Zunits\s+(?!NO\b)(\S+)/im.exec(prj ?? "")?.[1],
  };
  const raster = await openGeoTiff(new DemFile(path.join(folder, "dem.tif"), file.name), settings, options, declared);
  return { ...raster, format: conversion.format, origin: { files, bytes: file.bytes } };
}
