import { readdirSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { DemFile, explainFileErrors } from "../formats/dem-file.js";
import { looksLikeDem } from "../formats/open-raster.js";
import { InputError } from "../input-error.js";

export interface Paths {
  /** From a name in a study to a path on disk. It may throw to refuse the name. */
  resolve(name: string): string;
  /** From a name in a study to the one that reports show. */
  display(name: string): string;
}

/** The file `name`; or, if `name` is a folder, the DEMs in it and in its subfolders. */
export function findFiles(name: string, paths: Paths): DemFile[] {
  const location = paths.resolve(name);
  if (!explainFileErrors(name, () => statSync(location)).isDirectory())
    return [new DemFile(location, paths.display(name))];
  const files = filesBelow(name, paths, new Set());
  if (files.length === 0)
    throw new InputError(`${name} holds no terrain: no GeoTIFF (.tif), SRTM (.hgt) or DTED (.dt0 to .dt2) file`);
  return files;
}

function filesBelow(folder: string, paths: Paths, visited: Set<string>): DemFile[] {
  const location = paths.resolve(folder);
  const real = realpathSync(location);
  if (visited.has(real)) return [];
  visited.add(real);
  const entries = explainFileErrors(folder, () => readdirSync(location)).filter((entry) => !entry.startsWith("."));
  return entries.sort().flatMap((entry) => {
    const name = path.join(folder, entry);
    if (statSync(path.join(location, entry), { throwIfNoEntry: false })?.isDirectory())
      return filesBelow(name, paths, visited);
    return looksLikeDem(entry) ? [new DemFile(paths.resolve(name), paths.display(name))] : [];
  });
}
