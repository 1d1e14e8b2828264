import { statSync } from "node:fs";
import path from "node:path";
import type { CacheOptions } from "../cache-folder.js";
import { openConverted } from "../formats/convert.js";
import { DemFile, explainFileErrors, NotHeights, type Paths, Unplaced } from "../formats/dem-file.js";
import { CONVERTED, isTiff, isZip, looksLikeDem, openRaster, READ_DIRECTLY } from "../formats/open-raster.js";
import { fileCaveat, type Raster, type SourceSettings } from "../formats/raster.js";
import { sideFilesOf } from "../formats/side-files.js";
import { entriesOf, unpacked } from "../formats/unpack.js";
import { isPlainMosaic, vrtSources } from "../formats/vrt.js";
import { InputError } from "../input-error.js";
import { filesBelow } from "./find-files.js";

/** Endings that a DEM may have, but that are too common to be taken for one in a folder. */
const CONVERTED_IF_NAMED = /\.(txt|agr|grd|raw|dat|bin)$/i;

interface Opening {
  paths: Paths;
  settings: SourceSettings;
  options: CacheOptions;
}

const fileAt = (name: string, paths: Paths): DemFile => new DemFile(paths.resolve(name), paths.display(name));

async function openZip(zip: DemFile, opening: Opening): Promise<Raster[]> {
  const names = entriesOf(zip).flatMap(({ name }) => (looksLikeDem(name) ? [name] : []));
  if (names.length === 0) throw new NotHeights(`${zip.name} holds no terrain`);
  if (names.length === 1 && /\.hgt$/i.test(names[0])) return [await openRaster(zip, opening.settings, opening.options)];
  const folder = await unpacked(zip, opening.options);
  const resolve = (name: string): string => {
    if (path.win32.isAbsolute(name) || name.split(path.sep)[0] === "..")
      throw zip.refusal(`holds a file that refers to ${name}, which is outside it`);
    return path.join(folder, name);
  };
  const paths = { resolve, display: (name: string) => path.join(zip.name, name) };
  const rasters = await openFolder(".", { ...opening, paths });
  return rasters.map((raster) => ({
    ...raster,
    origin: { files: [zip], bytes: (raster.origin ?? raster.file).bytes },
  }));
}

async function openFile(name: string, opening: Opening): Promise<Raster[]> {
  const { paths, settings, options } = opening;
  options.signal?.throwIfAborted();
  const file = fileAt(name, paths);
  if (isZip(file)) return openZip(file, opening);
  if ((CONVERTED.test(name) || CONVERTED_IF_NAMED.test(name)) && !isTiff(file) && file.bytes > 0)
    return [await openConverted(name, paths, settings, options)];
  try {
    return [await openRaster(file, settings, options)];
  } catch (error) {
    if (!(error instanceof Unplaced) || sideFilesOf(name, file, paths).length === 0) throw error;
    return [await openConverted(name, paths, settings, options)];
  }
}

/** What each of a folder's files holds, or why it cannot be read. */
async function openEach(names: string[], opening: Opening): Promise<Map<string, Raster[] | InputError>> {
  const found = new Map<string, Raster[] | InputError>();
  const faultOf = (error: unknown): InputError => {
    if (error instanceof InputError) return error;
    throw error;
  };
  const isVrt = (name: string): boolean => /\.vrt$/i.test(name);
  for (const name of names.filter((one) => !isVrt(one))) found.set(name, await openFile(name, opening).catch(faultOf));
  const alone = new Map(found);
  const openVrt = async (name: string): Promise<Raster[]> => {
    const file = fileAt(name, opening.paths);
    const sources = vrtSources(file, name);
    const tiles = sources.map((source) => alone.get(source)).filter((held) => Array.isArray(held));
    const nodata = tiles.flat().map(({ blocks }) => blocks.scale.nodata[0]);
    // Tiles that can be read by themselves need not be converted into one large file.
    if (tiles.length === sources.length && isPlainMosaic(file, nodata)) return [];
    const rasters = await openFile(name, opening);
    for (const source of sources) if (alone.has(source)) found.delete(source);
    return rasters;
  };
  for (const name of names.filter(isVrt)) found.set(name, await openVrt(name).catch(faultOf));
  return found;
}

async function openFolder(folder: string, opening: Opening): Promise<Raster[]> {
  const found = [...(await openEach(filesBelow(folder, opening.paths), opening))];
  const rasters = found.flatMap(([, held]) => (held instanceof InputError ? [] : held));
  const faults = found.flatMap(([name, held]) => (held instanceof InputError ? [{ name, error: held }] : []));
  const serious = faults.filter(({ error }) => !(error instanceof NotHeights));
  // Beside GeoTIFF, SRTM or DTED files, other formats are often working files. Otherwise they are the terrain itself.
  const hasDirect = found.some(([name, held]) => READ_DIRECTLY.test(name) && !(held instanceof InputError));
  const fatal = serious.find(
    ({ name }) => !hasDirect || READ_DIRECTLY.test(name) || /^[NS]\d\d[EW]\d{3}\.zip$/i.test(path.basename(name)),
  );
  if (fatal !== undefined) throw fatal.error;
  if (rasters.length === 0) {
    const reason =
      faults[0]?.error.message ?? "no GeoTIFF (.tif), SRTM (.hgt), DTED, ASCII grid (.asc) or other DEM file";
    throw new NotHeights(`${opening.paths.display(folder)} holds no terrain: ${reason}`);
  }
  const caveats = serious.map(({ error }) =>
    fileCaveat("terrain-file-skipped", `A file in a folder of terrain was left out: ${error.message.split(";")[0]}.`),
  );
  return rasters.map((raster) => ({ ...raster, caveats: [...raster.caveats, ...caveats] }));
}

/** The DEMs in a file, a zip, or a folder and its subfolders. */
export function openFiles(name: string, opening: Opening): Promise<Raster[]> {
  const location = opening.paths.resolve(name);
  const isFolder = explainFileErrors(name, () => statSync(location)).isDirectory();
  return isFolder ? openFolder(name, opening) : openFile(name, opening);
}
